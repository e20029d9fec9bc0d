import pytest

import lassa_core as lc

MODEL = """
infected = ["I"]
cases = ["I"]
period = "T"
flows = [
  { from = "S", to = "I", rate = "β*(1 + cos(2*pi*t/T))*S*I", infection = true },
  { from = "I", rate = "gamma*I" },
]
states = { S = 1, I = 0.01 }
parameters = { β = 0.3, gamma = { value = 0.1, source = "assumed" }, T = 365 }

[printed]
r0 = 0.130
r0_formula = "β/gamma"
indices.β = 1
indices.gamma = "−1.00"
disease_free = { S = "1" }

[control]
until = 20
minimise = "I + gamma^2"
bounds = { gamma = [0, 0.9] }
"""


def load(tmp_path, text):
    (tmp_path / "my.toml").write_text(text, encoding="utf-8")
    return lc.load(tmp_path / "my.toml")


def test_printed_values_keep_their_digits_and_mark_the_inputs(tmp_path):
    model = load(tmp_path, MODEL)
    assert model.printed == {
        "r0": "0.130",
        "r0_formula": "β/gamma",
        "indices": {"β": "1", "gamma": "-1.00"},
        "disease_free": {"S": "1"},
    }
    assert [model.inputs[name].provenance for name in ("S", "β", "gamma")] == [
        "printed",
        "printed",
        "assumed",
    ]
    assert model.control == {"until": 20, "minimise": "I + gamma^2", "bounds": {"gamma": [0, 0.9]}}
    assert (model.cases, model.period, model.with_values(T=12).period) == (("I",), 365, 12)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("r0 = 0.130", 'r0 = "high"', "printed.r0: 'high'"),
        ("r0 = 0.130", "r_0 = 0.130", "printed: .*Did you mean 'r0'"),
        ("β/gamma", "β/gama", "printed.r0_formula: .*Did you mean 'gamma'"),
        ("indices.gamma", "indices.gama", "printed.indices.gama: unknown parameter"),
        ('{ S = "1" }', '{ Q = "1" }', "printed.disease_free.Q: unknown state"),
        ("until = 20", "", "control: 'until' is missing"),
        ("I + gamma^2", "I +", "control.minimise: "),
        ("gamma = [0, 0.9]", "S = [0, 0.9]", "control.bounds.S: unknown parameter"),
        ("[0, 0.9]", "[0.9, 0]", "control.bounds.gamma: .*lower end first"),
        ('cases = ["I"]', 'cases = ["S"]', "cases: S is not listed"),
        ('period = "T"', 'period = "S"', "period: S changes with time"),
        ('period = "T"', "period = -1", "period: .*above 0"),
    ],
)
def test_a_fault_names_the_file_and_the_place(tmp_path, old, new, message):
    with pytest.raises(lc.InputError, match=f"my.toml: {message}"):
        load(tmp_path, MODEL.replace(old, new))
