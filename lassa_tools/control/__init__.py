"""Optimal control: the solver, the conditions as formulas, and the strategies with their costs."""
