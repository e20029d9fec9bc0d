"""However a rate is spelt, the equations give the flows and the new infections of its plain form."""

import math

import numpy as np
import pytest

import lassa_core as lc
from lassa_engine.model.equations.signs import Bounds
from lassa_engine.model.equations.totals import totals

# Each spells the parameter k, whose value is below 1: its text, and the values of its new names.
RATES = {
    "minus log": ("(-log(1 - k_p)/k_T)", lambda k: {"k_p": 1 - math.exp(-3 * k), "k_T": 3}),
    "minus log of a share": ("(-log(k_q))", lambda k: {"k_q": math.exp(-k)}),
    "log of 1": ("(-log(1 - k_p))", lambda k: {"k_p": 0}),
    "negative": ("(-k_n)", lambda k: {"k_n": lc.Parameter(-k, (-1, 0))}),
    "negative, at 0": ("(-k_n)", lambda k: {"k_n": lc.Parameter(0, (-1, 0))}),
    "negative divisor": ("(-1/k_n)", lambda k: {"k_n": lc.Parameter(-1 / k, (-99, 0))}),
    "exp of a log": ("exp(k_l)", lambda k: {"k_l": lc.Parameter(math.log(k), (-9, 0))}),
    "chance": ("(1 - exp(-k_h))", lambda k: {"k_h": -math.log(1 - k)}),
    "growth": ("((exp(k_h) - 1)/k_T)", lambda k: {"k_h": math.log(1 + 2 * k), "k_T": 2}),
    "dose": ("if(k_d > 44, k, 0)", lambda k: {"k_d": 50}),
    "no dose": ("if(k_d > 44, k, 0)", lambda k: {"k_d": 10}),
    "campaign": ("if(20000.5 < t < 20001, k, 0)", lambda k: {}),
    "campaign in a log": ("(-log(1 - if(37 < t < 38, k, 0)))", lambda k: {}),
    "zero": ("k_z", lambda k: {"k_z": 0}),
    "fully controlled": ("(1 - k_u)*k", lambda k: {"k_u": 1}),
}
GUARDS = ["max({0}, 0)", "if({0} > 0, {0}, 0)", "abs({0})"]
MODELS = {
    "vaccination": (
        {
            "S": "{L} - {b}*{S}*{I}/N - {mu}*{S} - {v}*{S}",
            "I": "{b}*{S}*{I}/N - {g}*{I} - {mu}*{I} - {a}*{I}",
            "R": "{g}*{I} + {v}*{S} - {mu}*R",
        },
        "{L} - {mu}*N - {a}*{I}",
        {("S", "I")},
    ),
    "shedding": (
        {
            "S": "{mu}*N - {b}*{S}*B - {mu}*{S}",
            "I": "{b}*{S}*B - {g}*{I} - {mu}*{I}",
            "R": "{g}*{I} - {mu}*R",
            "B": "{v}*{I} - {a}*B",
        },
        "{mu}*({S} + {I} + R) - {mu}*N",
        {("S", "I")},
    ),
    "no equation for the susceptible": (
        {"I": "{b}*Y*(1 - {I}) - {g}*{I}", "Y": "{v}*{I}*(1 - Y) - {a}*Y"},
        None,
        {(None, "I"), (None, "Y")},
    ),
}
INITIAL = {"S": 0.9, "I": 0.1, "R": 0, "B": 0, "Y": 0.1, "N": 1}


def built(name, rng, spelt=(), guard="{0}", with_total=False):
    """The model at seeded values, with (parameter, spelling) pairs, and a guard on some uses of S and I."""
    equations, total, _ = MODELS[name]
    values = {key: rng.uniform(0.1, 0.9) for key in ("L", "b", "g", "mu", "v", "a")}
    words = {key: key for key in values}
    for key, spelling in spelt:
        text, new_values = RATES[spelling]
        words[key] = text.replace("k", key)
        values |= {new.replace("k", key): value for new, value in new_values(values[key]).items()}
    equations = equations | ({"N": total} if with_total else {})
    typed = {}
    for state, text in equations.items():
        states = {key: guard.format(key) if rng.random() < 0.6 else key for key in "SI"}
        typed[state] = text.format(**words, **states)
    return lc.Model(
        states={state: INITIAL[state] for state in typed},
        parameters=values,
        equations=typed,
        definitions={"N": "S + I + R"} if total and not with_total else {},
        infected=[state for state in typed if state in "IBY"],
    )


def arrows(model):
    """The arrows, without the births and deaths of a total."""
    ends = [(flow.source, flow.target, flow.infection) for flow in model.flows]
    return {end for end in ends if {*end[:2]} != {"N", None}}


def assert_as_plain(model, name):
    assert arrows(model) == arrows(built(name, np.random.default_rng(0)))
    assert {(flow.source, flow.target) for flow in model.flows if flow.infection} == MODELS[name][2]
    assert model.derivation.findings == ()


@pytest.mark.parametrize("spelling", RATES)
@pytest.mark.parametrize("name", MODELS)
@pytest.mark.slow
def test_a_spelling_gives_the_flows_and_infections_of_the_plain_rate(name, spelling):
    for seed, key in enumerate(["b", "v", "a", "mu"]):
        assert_as_plain(built(name, np.random.default_rng(seed), [(key, spelling)]), name)


@pytest.mark.parametrize("seed", range(24))
def test_so_do_mixed_spellings_with_guards_and_a_total(seed):
    rng = np.random.default_rng(seed)
    name = list(MODELS)[seed % 3]
    spelt = [
        (key, rng.choice(list(RATES)))
        for key in rng.choice(["b", "g", "v", "a", "mu", "L"], 3, replace=False).tolist()
    ]
    with_total = bool(MODELS[name][1]) and seed % 2 == 0
    assert_as_plain(built(name, rng, spelt, rng.choice(GUARDS), with_total), name)


def sir(force, rest="", **values):
    return lc.Model(
        states={"S": 990, "I": 10, "R": 0},
        parameters={"b": 0.3, "g": 0.1} | values,
        definitions={"N": "S + I + R"},
        equations={"S": f"-({force})", "I": f"{force} - g*I{rest}", "R": "g*I"},
        infected=["I"],
    )


@pytest.mark.parametrize("force", ["-S*log(1 - b*I/N)", "-S*log((N - b*I)/N)", "-log(exp(-b))*S*I/N"])
def test_a_logarithm_in_the_force_of_infection_keeps_its_r0(force):
    assert lc.r0(sir(force), S=1000, I=0) == pytest.approx(3)


@pytest.mark.parametrize(
    "share", ["(1 - tanh(I - 50))/2", "(1 + tanh(50 - I))/2", "(1 - if(I > 50, 0.5, 0))"]
)
def test_a_removal_that_a_state_switches_off_is_no_birth(share):
    model = sir("b*S*I/N", f" - a*{share}*I", a=0.05)
    assert arrows(model) == {("S", "I", True), ("I", "R", False), ("I", None, False)}


def test_a_rate_of_no_known_sign_leaves_the_susceptible():
    assert lc.r0(sir("-log(q)*S*I/N", q=1), q=math.exp(-0.3), S=1000, I=0) == pytest.approx(3)


def test_a_guard_against_an_empty_population_stays_in_the_flow():
    model = sir("if(N > 0, b*S*I/N + g*S*I/N, 0)", "")
    assert model.system.program.rates(np.zeros(3), model.arrays()[1][0]).tolist() == [0, 0]


def test_the_recovered_are_no_total_however_many_they_are():
    model = sir("b*S*I/N").with_values(R=5000)
    assert totals(model.system, model.inputs) == {}


@pytest.mark.parametrize(
    "text",
    ["log(1 - b*I/N)", "b^-3*(g - b)^3", "1/(S - b)", "exp(-t)*cos(t) - mod(t, g)", "min(S, g)*tanh(-I)^2"],
)
def test_the_bounds_hold_every_value(text):
    model, rng = sir("b*S*I/N"), np.random.default_rng(0)
    expression = model.expression(text)
    low, high = Bounds.at(model.system, {"b": 0.3, "g": 0.1}).of(expression)
    for point in 10 ** rng.uniform(-3, 3, (10, 4)):
        known = dict(zip("SIRt", point, strict=True)) | {"b": 0.3, "g": 0.1}
        value = float(expression.xreplace({name: known[name.name] for name in expression.free_symbols}))
        assert low - 1e-12 <= value <= high + 1e-12
