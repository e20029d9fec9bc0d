"""One model has one answer, however it is typed and however it is solved. Each test changes one thing."""

import joblib
import numpy as np
import pandas as pd
import pytest
from random_models import SPELLINGS, Seirs

import lassa_core as lc
import lassa_tools as lt

SEEDS = range(4)
STATES = list("SEIR")
YEARS = 365 * np.array([0.0, 5, 10, 15, 20])


def assert_same_run(found, right, size, rtol=1e-4):
    """Even in a trough the infected must be right, as long as they are above 1e-15 of the population."""
    np.testing.assert_allclose(found, right, rtol=rtol, atol=1e-15 * size)


def assert_same_analysis(model, truth, names=None):
    def named(name):
        return (names or {}).get(name, name)

    states = list(map(named, STATES))
    assert lc.r0(model) == pytest.approx(truth.r0, rel=1e-8)
    share = truth.susceptible_share
    rest = lc.disease_free(model)
    assert rest.is_equilibrium
    assert rest.state[states].tolist() == pytest.approx(truth.size * np.array([share, 0, 0, 1 - share]))
    (endemic,) = lc.endemic_equilibria(model)
    assert endemic.state[states].tolist() == pytest.approx(truth.endemic_state(), rel=1e-7)
    assert endemic.stable
    indices = lc.elasticities(model)
    for name in ("sigma", "g", "a", "w"):
        assert indices[named(name)] == pytest.approx(truth.index(name), abs=1e-7)
    until = 10 / truth.g
    assert lc.cumulative_incidence(model, [until]).item() == pytest.approx(
        truth.run([until])[0, -1], rel=1e-6
    )


@pytest.mark.parametrize("seed", SEEDS)
def test_the_output_times_change_no_state(seed):
    truth = Seirs.with_troughs(seed)
    model, right = truth.model(), pd.DataFrame(truth.run(YEARS)[:, :4], YEARS)
    for times in (YEARS[-1:], YEARS[::2], np.linspace(0, YEARS[-1], 241)):
        run = lc.simulate(model, times)
        shared = run.index.intersection(right.index)
        assert_same_run(run.loc[shared], right.loc[shared], truth.size)


@pytest.mark.parametrize("engine", ["lsoda", "fast", pytest.param("roadrunner", marks=pytest.mark.slow)])
@pytest.mark.parametrize("seed", SEEDS[:2])
def test_the_engine_the_workers_and_the_other_rows_change_no_row(seed, engine):
    if engine == "roadrunner":
        pytest.importorskip("roadrunner")
    truths = [Seirs.with_troughs(seed), Seirs.endemic(seed), Seirs.with_troughs(seed + 100)]
    truths.append(truths[0].with_r0(0.5))
    samples = pd.DataFrame([truth.model().values for truth in truths])
    model, options = truths[0].model(), {"engine": engine, "progress": False}
    together = lt.simulate_many(model, samples, YEARS, workers=1, **options)
    with joblib.parallel_config("threading"):
        backwards = lt.simulate_many(model, samples[::-1], YEARS, workers=2, **options)[::-1]
    for row, truth in enumerate(truths):
        (alone,) = lt.simulate_many(model, samples[row : row + 1], YEARS, **options)
        right = truth.run(YEARS)[:, :4]
        for run in (together[row], backwards[row], alone):
            np.testing.assert_allclose(run, right, rtol=2e-3, atol=1e-12 * truth.size)


@pytest.mark.parametrize("switch", ["(1 + tanh(I - K))/2", "1/(1 + exp(K - I))", "(I/K)^60/(1 + (I/K)^60)"])
@pytest.mark.parametrize("seed", SEEDS[:2])
def test_no_engine_steps_over_a_steep_switch(seed, switch):
    limit = np.random.default_rng(seed).uniform(500, 2000)
    flows = [lc.Flow("S", "I", f"0.3*(1 - 0.9*{switch})*S*I/1e5", True), lc.Flow("I", None, "0.1*I")]
    model = lc.Model(states={"S": 1e5, "I": 2}, parameters={"K": limit}, infected=["I"], flows=flows)
    runs = lt.simulate_many(model, pd.DataFrame({"K": [limit]}), np.linspace(0, 100, 201), engine="fast")
    assert runs[0, :, 1].max() == pytest.approx(limit, rel=0.03)  # above the limit, a case infects 0.3 others


@pytest.mark.parametrize("as_equations", [False, True], ids=["flows", "equations"])
@pytest.mark.parametrize("seed", SEEDS)
def test_the_order_and_the_names_change_nothing(seed, as_equations):
    rng, truth = np.random.default_rng(seed), Seirs.endemic(seed)
    awkward = ["Time", "lambda", "pi", "x0", "p1", "beta", "γ", "e", "model", "I", "S", "N0", "d0", "floor"]
    names = dict(
        zip([*STATES, "b", "sigma", "g", "a", "mu", "v", "w"], rng.permutation(awkward), strict=False)
    )
    names = {old: str(new) for old, new in names.items()}
    assert_same_analysis(truth.model(as_equations=as_equations, names=names, order=rng), truth, names)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["Time", "TIME", "model", "avogadro"])
def test_a_name_changes_nothing_on_libroadrunner(name):
    pytest.importorskip("roadrunner")
    truth = Seirs.endemic(0)
    model = truth.model(names={"R": name})
    (run,) = lt.simulate_many(model, pd.DataFrame({"b": [truth.b]}), [0, 50], engine="roadrunner")
    np.testing.assert_allclose(run, truth.run([0, 50])[:, :4], rtol=1e-5)


@pytest.mark.slow
@pytest.mark.parametrize("spelling", SPELLINGS)
def test_a_spelling_changes_nothing_on_the_other_engines(spelling):
    pytest.importorskip("roadrunner")
    truth = Seirs.endemic(0)
    for engine in ("fast", "roadrunner"):
        (run,) = lt.simulate_many(
            truth.model(spelling), pd.DataFrame({"g": [truth.g]}), [0, 50], engine=engine
        )
        np.testing.assert_allclose(run[:, :4], truth.run([0, 50])[:, :4], rtol=1e-5)


@pytest.mark.parametrize(("time", "head"), [(365, 1), (1 / 86400, 1), (1, 1e9), (7, 1e-6)])
@pytest.mark.parametrize("seed", SEEDS[:2])
def test_the_units_change_neither_r0_nor_the_states(seed, time, head):
    truth = Seirs.endemic(seed).in_other_units(time, head)
    assert_same_analysis(truth.model(), truth)
    waves = Seirs.with_troughs(seed)
    run = lc.simulate(waves.in_other_units(time, head).model(), YEARS[::2] / time)
    assert_same_run(run * head, waves.run(YEARS[::2])[:, :4], waves.size)


@pytest.mark.parametrize("as_equations", [False, True], ids=["flows", "equations"])
@pytest.mark.parametrize("spelling", SPELLINGS)
@pytest.mark.parametrize("seed", SEEDS[:2])
def test_the_spelling_of_a_rate_changes_nothing(seed, spelling, as_equations):
    truth = Seirs.endemic(seed)
    model = truth.model(spelling, as_equations)
    assert_same_analysis(model, truth)
    assert [block.states for block in lc.next_generation(model).blocks] == [("E", "I")]
    formulas = lc.r0_formulas(model)
    formula = formulas and formulas.of("I")
    if formula is not None and not any("^" in item.name for item in formula.free_symbols):
        assert model.evaluate(formula) == pytest.approx(truth.r0, rel=1e-8)
