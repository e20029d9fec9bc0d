import re

import numpy as np
import pytest
import sympy
from published_equations import MODELS, PAPERS

import lassa_core as lc
from lassa_engine.model.expression import symbol

REGROUPINGS = {
    "expanded": lambda slope, states: sympy.expand(slope),
    "collected": lambda slope, states: sympy.collect(sympy.expand_mul(slope), list(map(symbol, states))),
    "over one denominator": lambda slope, states: sympy.together(slope),
}


def table(text):
    return dict(map(str.strip, line.split("=")) for line in text.split(";"))


def from_text(text, infected, definitions=None, values=None, **more):
    """A model of equations such as "S = ...; I = ...", with seeded values."""
    equations, definitions, rng = table(text), definitions or {}, np.random.default_rng(1)
    words = set(re.findall(r"[A-Za-z]\w*\b(?!\()", " ".join([*equations.values(), *definitions.values()])))
    parameters = {name: rng.uniform(0.1, 0.9) for name in sorted(words - {*equations, *definitions, "t"})}
    return lc.Model(
        states={name: 0.01 if index else 1 for index, name in enumerate(equations)},
        parameters=parameters | (values or {}),
        equations=equations,
        infected=infected.split(),
        definitions=definitions,
        **more,
    )


def retyped(model, equations):
    return lc.Model(
        states=model.states,
        parameters=model.parameters,
        infected=model.infected,
        equations=equations,
        **model.typed,
    )


def regrouped(model, regrouping):
    return retyped(
        model, {name: str(regrouping(slope, model.states)) for name, slope in model.equations.items()}
    )


def arrows(model):
    return {(flow.source, flow.target, flow.infection) for flow in model.flows}


def assert_same_slopes(model, equations):
    x = np.random.default_rng(0).uniform(0.1, 1, len(model.states))
    there = model.with_values(dict(zip(model.states, x, strict=True)))
    slopes = model.system.program.slopes(x, model.arrays()[1][0])
    assert slopes == pytest.approx([there.evaluate(slope) for slope in equations.values()], rel=1e-10)


@pytest.mark.parametrize("name", MODELS)
def test_a_published_model_has_its_r0_however_it_is_grouped(name):
    text, infected, r0, definitions, disease_free = MODELS[name]
    model = from_text(text, infected, definitions, disease_free=disease_free)
    for typed in (model, *(regrouped(model, regrouping) for regrouping in REGROUPINGS.values())):
        assert_same_slopes(typed, table(text))
        assert lc.r0(typed) == pytest.approx(model.evaluate(r0), rel=1e-9)
        assert typed.derivation.findings == ()


@pytest.mark.parametrize("key", PAPERS)
def test_a_paper_typed_as_equations_is_the_same_as_its_flows(key):
    paper, times = lc.load(key), np.linspace(0, 10, 11)
    model = retyped(paper, table(PAPERS[key]))
    assert arrows(model) == arrows(paper)
    assert lc.simulate(model, times).to_numpy() == pytest.approx(
        lc.simulate(paper, times).to_numpy(), rel=1e-7
    )
    assert lc.r0(model) == pytest.approx(lc.r0(paper), rel=1e-10)
    lost = (
        "sigma*S_A leaves S_A, but only part of it arrives in S_W. The rest, P*sigma*S_A, leaves the model."
    )
    assert model.derivation.findings == ((lost,) if key == "jenije2026" else ())


def random_model(rng):
    healthy, ill = [f"S{n}" for n in range(rng.integers(1, 4))], [f"I{n}" for n in range(rng.integers(1, 5))]
    people, parameters, flows = [*healthy, *ill, "R"], {}, []

    def new():
        parameters[f"k{len(parameters)}"] = rng.uniform(0.1, 0.9)
        return f"k{len(parameters) - 1}"

    def split(source, targets, rate, infection=False):
        share = new()
        shares = [share, f"(1 - {share})"] if len(targets) > 1 and rng.random() < 0.5 else ["1"]
        for factor, target in zip(shares, rng.permutation(targets).tolist(), strict=False):
            flows.append(lc.Flow(source, target, f"{factor}*{rate}", infection))

    death = new()
    flows += [lc.Flow(None, name, new()) for name in healthy]
    flows += [lc.Flow(name, None, f"({death} + {rng.choice([new(), '0'])})*{name}") for name in people]
    flows += [lc.Flow(None, "B", f"{new()}*{ill[-1]}"), lc.Flow("B", None, f"{new()}*B")]
    for name in healthy:
        force = " + ".join(f"{new()}*{other}" for other in rng.choice([*ill, "B"], 2, replace=False))
        split(name, ill, f"({force})*{name}{rng.choice(['', '/N', f'/(1 + {new()}*I0)'])}", infection=True)
    for name in people:
        allowed = people if name in ill else healthy
        split(name, [other for other in allowed if other != name], f"{new()}*{name}")
    return lc.Model(
        states=dict.fromkeys([*people, "B"], 1.0),
        parameters=parameters,
        infected=[*ill, "B"],
        definitions={"N": " + ".join(people)},
        flows=flows,
    )


@pytest.mark.parametrize("seed", range(6))
def test_random_flows_come_back_from_their_regrouped_equations(seed):
    model = random_model(np.random.default_rng(seed))
    derived = regrouped(model, list(REGROUPINGS.values())[seed % 3])
    assert_same_slopes(derived, model.equations)
    assert arrows(derived) == arrows(model)
    assert lc.r0(derived) == pytest.approx(lc.r0(model), rel=1e-9)
    assert derived.derivation.findings == ()


SEIR = "S = L - b*S*I - mu*S; E = p*b*S*I - (k + mu)*E; I = (1 - p)*b*S*I + k*E - (g + mu)*I; B = x*I - d*B"


@pytest.mark.parametrize(
    ("infections", "marked"),
    [
        (["b*S*I"], {("S", "E"), ("S", "I")}),
        (["p*b*S*I"], {("S", "E")}),
        (["I*S*b - p*I*S*b"], {("S", "I")}),
        (["b*S*I", "x*I"], {("S", "E"), ("S", "I"), (None, "B")}),
        (["k*E"], {("E", "I")}),
    ],
)
def test_listed_infections_replace_our_choice(infections, marked):
    model = from_text(SEIR, "E I B", infections=infections)
    assert {(flow.source, flow.target) for flow in model.flows if flow.infection} == marked
    assert not model.derivation.chose_infections


@pytest.mark.parametrize(
    ("text", "values", "finding"),
    [
        (
            "S = -b*S*I; I = b*S*I - g*I; D = f*g*I",
            {},
            r"only part of it arrives in D. The rest, g\*I\*\(1 - f\)",
        ),
        ("S = -b*S*I; I = (1 - u)*b*S*I - g*I", {}, r"b\*S\*I leaves S, but only part"),
        ("S = -b*S*I + 2*g*I; I = b*S*I - g*I", {}, r"too little for the 2\*g\*I that arrives in S"),
        ("S = -b*S*I; I = c*S*I - g*I", {}, r"c\*S\*I arrives in I, but no such term leaves S"),
        ("S = -b*S*I + p*g*I; I = b*S*I - g*I; R = q*g*I", {"p": 0.3, "q": 0.7}, None),
        ("S = -b*S*I; I = b*S*I - k*I; R = g*I", {"k": "g + b"}, None),
        ("S = -0.3*S*I; I = 0.3*S*I - 0.12*I; R = 0.1*I", {}, None),
    ],
)
def test_a_term_that_does_not_arrive_whole_is_a_finding(text, values, finding):
    model = from_text(text, "I", values=values)
    assert_same_slopes(model, table(text))
    assert [bool(re.search(finding, found)) for found in model.derivation.findings] == [True] * bool(finding)
    assert finding or ("I", "R", False) in arrows(model)


def test_terms_are_matched_inside_an_if():
    model = from_text("S = if(t > 4, -a*S*I, -b*S*I); I = if(t > 4, a, b)*S*I - g*I", "I")
    assert arrows(model) == {("S", "I", True), ("I", None, False)}


def test_long_products_are_not_multiplied_out():
    rate = "*".join(f"(a{n} + b{n})" for n in range(40)) + "*S*I*(1 + S + I)^500"
    model = from_text(f"S = -({rate} + mu*S); I = {rate} - g*I", "I")
    assert arrows(model) == {("S", "I", True), ("S", None, False), ("I", None, False)}


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"equations": {"S": "0", "I": "-I", "Q": "I"}}, "equations.Q: unknown state 'Q'"),
        ({"equations": {"S": "-S"}}, "equations: there is none for I"),
        ({"equations": {"S": "-S*J", "I": "0"}}, "equations.S: in '-S\\*J': unknown name 'J'"),
        ({"equations": {"S": ["-S"], "I": "0"}}, "equations.S: .* is not an expression"),
        ({"flows": [lc.Flow("S", "I", "S")]}, "both flows and equations"),
        ({"equations": None}, r"flows: there are none.*\[equations\]"),
        ({"infections": ["S*S"]}, r"infections: 'S\*S' is not among the gains"),
        ({"infections": "S*I"}, "infections: list terms"),
        ({"equations": None, "infections": ["S*I"]}, "infection = true"),
    ],
)
def test_a_fault_names_its_place(changes, message):
    arguments = {"states": {"S": 1, "I": 1}, "infected": ["I"], "equations": {"S": "-S*I", "I": "S*I - I"}}
    with pytest.raises(lc.InputError, match=message):
        lc.Model(**arguments | changes)
