"""What each subset of the controls averts and costs, as tables."""

import itertools
from collections.abc import Collection, Iterator, Mapping

import numpy as np
import pandas as pd
import sympy

import lassa_core as lc
from lassa_engine.errors import AnalysisError, InputError, SolverError
from lassa_engine.model.expression import parse, symbol
from lassa_engine.numerics.counting import counted_states, infection_weights
from lassa_tools.control.adjoint import Problem
from lassa_tools.control.derivation import opened
from lassa_tools.control.ratios import cost_effectiveness
from lassa_tools.control.solver import OptimalControl, optimal_control

MOST_CONTROLS = 6


def new_infections(model: lc.Model) -> sympy.Expr:
    """The rate of the new infections that totals count, which leaves out those of rodents and vectors."""
    if not model.system.is_infection.any():
        return sympy.S.Zero
    weights = infection_weights(model, counted_states(model, None))[0]
    return sympy.Add(*itertools.compress(model.system.rates, weights))


def spending(problem: Problem) -> sympy.Expr:
    """The terms of the running cost that pay for the controls. The rest is the harm of the disease.

    A term pays for a control if it holds one, unless it is a multiple of new infections or, as in
    (1 - u)*I, an amount of a state that the control takes away.
    """
    model, controls = problem.model, set(map(symbol, problem.bounds))
    moving = [*model.states, *problem.bounds]
    infections = [*itertools.compress(model.system.rates, model.system.is_infection), new_infections(model)]
    infections = [sympy.factor_terms(opened(problem, rate, moving)) for rate in infections if rate != 0]

    def holds(formula: sympy.Expr, names: Collection[str]) -> bool:
        return opened(problem, formula, names).has(*map(symbol, names))

    def paid(term: sympy.Expr) -> sympy.Expr:
        whole = sympy.factor_terms(opened(problem, term, moving))
        if not term.has(*controls) or any(not holds(whole / rate, moving) for rate in infections):
            return sympy.S.Zero
        if not holds(term, model.states) and not term.is_Add:
            return term
        parts = sympy.Add.make_args(sympy.expand_mul(term, deep=False))
        if len(parts) > 1:
            return sympy.Add(*map(paid, parts))
        return sympy.S.Zero if term.could_extract_minus_sign() else term

    return sympy.Add(*map(paid, sympy.Add.make_args(opened(problem, problem.cost, problem.bounds))))


def total(result: OptimalControl, rate: str | sympy.Expr, held: Mapping[str, float] | None = None) -> float:
    """The integral of a formula under the optimal controls, or with them `held` at the given values."""
    problem, times = result.problem, result.controls.index.to_numpy()
    formula = parse(rate, problem.model.system.names) if isinstance(rate, str) else rate
    counting = Problem(problem.model, problem.bounds, formula, problem.until)
    controls = result.controls if held is None else result.controls.assign(**held)
    return float(counting.simulate(times, controls.to_numpy(), times, tight=False)[-1, -1])


def comparison(result: OptimalControl) -> pd.DataFrame:
    """The objective and the new infections at the model's own values, the best constant and the optimum."""
    model, names = result.problem.model, list(result.controls)
    rows = {
        "The model's own values": (result.baseline, {name: model.values[name] for name in names}),
        "The best constant": (result.constant_objective, result.constant),
        "Varying in time": (result.objective, None),
    }
    rows = {label: row for label, row in rows.items() if np.isfinite(row[0])}
    table = pd.DataFrame({"objective": [row[0] for row in rows.values()]}, pd.Index(rows, name="controls"))
    if (infections := new_infections(model)) != 0:
        table["new infections"] = [total(result, infections, held) for _, held in rows.values()]
    return table


def strategies(result: OptimalControl, cost: str | None = None) -> pd.DataFrame:
    """Solve the problem for each subset of its controls, with the others at the model's own values.

    Args:
        result: The solution with all the controls, from `lassa_core.optimal_control`.
        cost: The rate at which money is spent. The default is `spending`, a part of the running cost.

    Returns:
        A row for each subset: its objective, that of its best constant, and the infections `averted` and
        the `cost` beyond the model's own values, with the ratios of `lassa_core.cost_effectiveness`.
        A subset that did not converge, or leaves a control unused, is not ranked, and its `status` says so.
    """
    problem, names = result.problem, list(result.controls)
    own = {name: problem.model.values[name] for name in names}
    if len(names) > MOST_CONTROLS:
        raise AnalysisError(
            f"{len(names)} controls give {2 ** len(names) - 1:,} strategies, too many to solve one by one. "
            f"Use at most {MOST_CONTROLS} controls."
        )
    rates = {"infections": new_infections(problem.model), "cost": cost or spending(problem)}
    if rates["infections"] == 0:
        raise AnalysisError("no flow is marked as an infection, so a strategy has nothing to avert.")
    if not np.isfinite(result.baseline):
        raise AnalysisError("the cost has no value at the model's own values, so there is no baseline.")
    baseline = {label: total(result, rate, own) for label, rate in rates.items()}
    rows, unranked = {}, {}
    for label, solved in _subsets(result):
        if solved is None or not solved.converged:
            unranked[label] = "not converged"
        elif unused := [name for name, path in solved.controls.items() if _stays(path, own[name], problem)]:
            unranked[label] = f"leaves {' and '.join(map(str, unused))} unused"
        else:
            averted = baseline["infections"] - total(solved, rates["infections"])
            # A difference within the solver's error is none.
            averted = averted if abs(averted) > 1e-6 * baseline["infections"] else 0.0
            spent = total(solved, rates["cost"]) - baseline["cost"]
            rows[label] = [solved.objective, solved.constant_objective, averted, spent]
    columns = ["objective", "if constant", "averted", "cost"]
    table = cost_effectiveness(pd.DataFrame(rows.values(), list(rows), columns, dtype=float))
    table = table.reindex([*table.index, *unranked]).rename_axis("strategy")
    return table.assign(status=[unranked.get(label, status) for label, status in table["status"].items()])


def _stays(path: pd.Series, value: float, problem: Problem) -> bool:
    return bool(np.allclose(path, value, rtol=1e-9, atol=1e-12 * np.ptp(problem.bounds[path.name])))


def _subsets(result: OptimalControl) -> Iterator[tuple[str, OptimalControl | None]]:
    problem, names = result.problem, list(result.controls)
    # Where every start led the whole problem to one optimum, one start will do for its parts.
    starts = 1 if np.ptp(result.starts) < 2e-3 * abs(result.baseline - result.objective) else 3
    for size in range(1, len(names)):
        for subset in itertools.combinations(names, size):
            bounds = {name: problem.bounds[name] for name in subset}
            try:
                solved = optimal_control(problem.model, bounds, result.minimise, problem.until, starts)
            except (InputError, SolverError):
                solved = None
            yield " + ".join(subset), solved
    yield " + ".join(names), result
