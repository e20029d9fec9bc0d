"""Cost-effectiveness ratios, against a table worked by hand and against a search."""

import numpy as np
import pandas as pd
import pytest

import lassa_core as lc
import lassa_tools as lt


def ranked(**rows):
    return lt.cost_effectiveness(pd.DataFrame(rows, ["cost", "averted"]).T)


def test_a_table_with_both_kinds_of_dominance():
    table = ranked(E=(900, 40), A=(100, 10), B=(150, 8), C=(400, 20), D=(500, 30), F=(500, 25))
    assert table["status"].to_dict() == {
        "A": "efficient",
        "B": "dominated",  # by A
        "C": "extendedly dominated",  # half of A and half of D avert 20 for 300
        "D": "efficient",
        "F": "dominated",  # by D
        "E": "efficient",
    }
    assert table["ICER"].dropna().to_dict() == {"A": 10, "D": 20, "E": 40}
    assert table["ACER"].tolist() == pytest.approx([10, 18.75, 20, 50 / 3, 20, 22.5])


def test_doing_nothing_is_ranked_too():
    assert ranked(harmful=(5, -1), useless=(5, 0))["status"].tolist() == ["dominated"] * 2
    table = ranked(saving=(-10, 5), more=(20, 8))
    assert table["ICER"].dropna().to_dict() == {"more": 10}


def test_a_strategy_that_is_struck_out_can_expose_the_one_before():
    # B falls to C, whose ICER from A is then 6, below A's own 10.
    table = ranked(A=(100, 10), B=(210, 20), C=(220, 30))
    assert table["status"].tolist() == ["extendedly dominated", "extendedly dominated", "efficient"]
    assert table["ICER"].dropna().to_dict() == {"C": 220 / 30}


def test_an_equal_icer_is_efficient_and_a_repeated_strategy_is_not():
    table = ranked(A=(10, 1), again=(10, 1), B=(20, 2))
    assert table["status"].tolist() == ["efficient", "dominated", "efficient"]


@pytest.mark.parametrize("seed", range(10))
def test_a_strategy_is_efficient_if_it_is_the_best_at_some_price(seed):
    cost, averted = np.random.default_rng(seed).uniform(-1, 9, (2, 8))
    table = lt.cost_effectiveness(pd.DataFrame({"cost": cost, "averted": averted}))
    benefits = np.geomspace(1e-5, 1e5, 20_000)[:, None] * np.append(averted, 0) - np.append(cost, 0)
    assert set(table.index[table["status"] == "efficient"]) == set(benefits.argmax(axis=1)) - {8}


def test_a_missing_number_is_refused():
    with pytest.raises(lc.InputError, match="'cost' and 'averted'"):
        ranked(A=(1, np.nan))
