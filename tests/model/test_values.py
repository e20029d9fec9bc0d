import numpy as np
import pandas as pd
import pytest

import lassa_core as lc


def sir(S="N - I", **parameters):
    return lc.Model(
        states={"S": S, "I": 1},
        parameters={"beta": "ratio*gamma", "ratio": 3, "gamma": "1/14", "N": 1000} | parameters,
        infected=["I"],
        flows=[lc.Flow("S", "I", "beta*S*I/N", infection=True), lc.Flow("I", None, "gamma*I")],
        disease_free={"S": "N"},
    )


def test_values_follow_those_that_they_are_worked_out_from():
    model = sir().with_values(N=50, I=2, gamma="1/7")
    assert model.values == pytest.approx(
        {"S": 48, "I": 2, "beta": 3 / 7, "ratio": 3, "gamma": 1 / 7, "N": 50}
    )
    assert list(model.derived) in (["S", "beta"], ["beta", "S"])
    assert sir().values["S"] == 999


def test_a_number_given_for_a_derived_value_wins_even_if_it_is_the_same():
    assert sir().with_values(S=999, N=50).values["S"] == 999
    assert sir().with_values(S=999).with_values(N=50).values["S"] == 999


def test_samples_are_followed_and_an_impossible_value_is_nan():
    x, p = sir().arrays(pd.DataFrame({"N": [10, 0.5], "gamma": [1, 2]}))
    np.testing.assert_equal([x[:, 0], p[:, 0]], [[9, np.nan], [3, 6]])
    assert sir().arrays(pd.DataFrame({"beta": [5], "gamma": [1]}))[1][0, 0] == 5
    with pytest.raises(lc.SolverError, match="worked out from the others"):
        lc.simulate_many(sir(), pd.DataFrame({"N": [10, 0.5]}), [1], workers=1)
    assert lc.critical_value(sir(), "ratio") == pytest.approx(1)


def test_shares_that_add_up_to_one_leave_zero():
    assert sir(S="1 - a - b", a=0.9, b=0.1).values["S"] == 0


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"ratio": "beta/gamma"}, "values: .*beta.* is a circle"),
        ({"N": "N + 1"}, "N -> N is a circle"),
        ({"N": "S + I"}, r"parameters.N: I changes with time.*\[definitions\]"),
        ({"gamma": "t/2"}, "parameters.gamma: t changes with time"),
        ({"gamma": "1/D"}, "parameters.gamma: .*unknown name 'D'"),
        ({"gamma": "1/D", "D": 0}, "parameters.gamma = '1/D': inf is not a finite"),
        ({"N": 0.5}, "states.S = 'N - I': -0.5 is negative"),
        ({"N": "1,5"}, "parameters.N: '1,5' is not a finite number"),
    ],
)
def test_a_wrong_value_is_refused_with_its_place(changes, message):
    with pytest.raises(lc.InputError, match=message):
        sir(**changes)
