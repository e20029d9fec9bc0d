"""The comparison tells the papers' values from ours."""

from functools import partial

import pytest

import lassa_core as lc
from lassa_tools.reports import comparison


@pytest.mark.parametrize(
    ("key", "ours"),
    [
        ("nwasuka2019", "none"),
        ("erinle2022", "illness: theta2 (recovered)"),  # 1/(theta2 + mu + delta)
        ("jenije2026", "latent period: theta (assumed)"),  # 1/(theta + mu_H)
    ],
)
def test_a_duration_names_the_inputs_that_are_ours(key, ours):
    assert comparison.our_inputs(lc.load(key), partial(comparison.mean_times, key)) == ours


def test_rodenticide_acts_on_the_rodent_block_alone():
    table = comparison.controls({"onuorah2016": lc.load("onuorah2016")})
    rodenticide = table.set_index(table["control"].map(str)).loc["delta2"]
    # The block is beta_R/(mu2 + delta2), with mu2 = 0.6 and delta2 = 0.3.
    assert rodenticide["rodent index"] == pytest.approx(-0.3 / 0.9, abs=1e-4)
    assert rodenticide["index"] == 0
