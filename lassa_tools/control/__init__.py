"""Optimal control: the controls u(t), within bounds, that minimise J, the integral of a cost L(t, x, u).

Each control runs straight from one *knot* in time to the next, so J is a function of its values at the knots.
The states x are solved forwards, which gives J. The adjoints lambda are solved backwards, which gives the
gradient of J: it is dH/du, where H = L + lambda . x' is the Hamiltonian. L-BFGS-B follows that gradient
downhill. At an optimum u minimises H at each time (Pontryagin's principle), so knots are added where it does
not, and the descent is repeated.

Read the solver in this order:

    solver.py       `optimal_control`: the stages of a solve, and the checks of its result
    problem.py      the model, bounds and cost as numbers, and a simulation under given controls
    grids.py        the grids of time, and how they are cut and joined
    trajectory.py   forwards: the states and J, on a mesh that is fine enough for integrals
    adjoint.py      backwards: the adjoints, the Hamiltonian and the gradient of J
    descent.py      downhill on fixed knots
    starts.py       where the descent starts: the best constant controls, and two ramps
    optimality.py   how far the controls are from minimising H
    refinement.py   where knots are added, and when to stop

The rest explains a problem or its solution, and the solver uses none of it:

    checks.py       the verdict and the cautions, in words
    derivation.py   Pontryagin's conditions, as formulas
    strategies.py   what each subset of the controls averts and costs
    payments.py     which terms of the cost pay for the controls
    ratios.py       the ranking of strategies by their cost-effectiveness
"""
