import models
import pytest

import lassa_core as lc


@pytest.mark.parametrize("beta", [0.0, 0.33, 0.5, 1.0])
def test_a_value_is_recovered_even_at_a_bound(beta):
    model = models.open_sis()
    target = lc.r0(model, beta=beta)
    assert lc.recover(model, lambda trial: [lc.r0(trial) - target], ["beta"])["beta"] == pytest.approx(
        beta, abs=1e-5
    )


@pytest.mark.parametrize(
    "misfit",
    [
        lambda b: [b - 2],
        lambda b: [b + 0.01],
        lambda b: [(b - 0.3) ** 2 + 1],
        lambda b: [1.0],
        lambda b: [b - 2, b - 3],
    ],
)
def test_it_says_when_no_value_fits(misfit):
    with pytest.raises(lc.AnalysisError, match="no values"):
        lc.recover(models.open_sis(), lambda trial: misfit(trial.values["beta"]), ["beta"])


def test_more_results_than_names_get_the_least_squares_value():
    found = lc.recover(
        models.open_sis(), lambda trial: [trial.values["beta"] - item for item in (0.2, 0.4)], ["beta"]
    )
    assert found["beta"] == pytest.approx(0.3)
