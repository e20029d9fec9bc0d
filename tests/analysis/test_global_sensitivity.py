import models
import numpy as np
import pandas as pd
import pytest
from scipy.stats import rankdata

import lassa_core as lc
from lassa_core.analysis.global_sensitivity import analyse
from lassa_core.analysis.indices import prcc

CUBE = dict.fromkeys("xyz", (-np.pi, np.pi))


def ishigami(draws):
    return pd.DataFrame({"f": np.sin(draws.x) * (1 + 0.1 * draws.z**4) + 7 * np.sin(draws.y) ** 2})


def test_sobol_indices_of_the_ishigami_function():
    of_x, of_y, of_xz = (1 + 0.1 * np.pi**4 / 5) ** 2 / 2, 49 / 8, 0.01 * np.pi**8 * 8 / 225
    table = analyse(ishigami, CUBE, 4096, 0).table
    for column, parts in {"first": [of_x, of_y, 0], "total": [of_x + of_xz, of_y, of_xz]}.items():
        exact = np.array(parts) / (of_x + of_y + of_xz)
        assert list(table[column]) == pytest.approx(exact, abs=0.01)
        assert ((table[f"{column}_low"] < exact) & (exact < table[f"{column}_high"])).all()


def test_prcc_is_the_correlation_of_rank_residuals():
    rng = np.random.default_rng(3)
    inputs = rng.uniform(size=(200, 4))
    outcome = np.exp(inputs @ [3, -1, 0.3, 0]) + rng.normal(0, 0.5, 200)
    ranks, expected = rankdata(np.column_stack([inputs, outcome]), axis=0), []
    for column in range(4):
        others = np.column_stack([np.ones(200), np.delete(ranks[:, :4], column, axis=1)])
        pair = ranks[:, [column, 4]]
        expected.append(np.corrcoef((pair - others @ np.linalg.lstsq(others, pair)[0]).T)[0, 1])
    assert prcc(inputs, outcome)["prcc"] == pytest.approx(expected, abs=1e-8)


def test_the_seed_fixes_the_result_even_when_it_is_0():
    one, again, other = (
        lc.global_sensitivity(models.open_sis(), samples=32, seed=seed).table for seed in (0, 0, 1)
    )
    assert one.equals(again)
    assert not one.equals(other)


def test_failed_runs_are_counted_and_left_out():
    failures = []

    def partly_failing(draws):
        failures.append((draws.x > 3).sum())
        return ishigami(draws).where(draws.x <= 3)

    result = analyse(partly_failing, CUBE, 256, 0)
    assert result.failed == failures[0] > 0
    assert result.table.notna().all(axis=None)


def test_outcomes_of_a_simulation_rise_with_transmission_and_fall_with_recovery():
    table = lc.global_sensitivity(models.closed_sir(), np.linspace(0, 200, 201), samples=32).table
    for outcome in ["peak infected", lc.CUMULATIVE]:
        assert table.loc[(outcome, "beta"), "prcc_low"] > 0.9
        assert table.loc[(outcome, "gamma"), "prcc_high"] < -0.9
