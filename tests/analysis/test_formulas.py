"""Formulas are right, and what is too large for them depends on the input alone."""

import itertools
import random
import re
import sys

import models
import pytest
import sympy
from sympy.core.cache import clear_cache

import lassa_core as lc
from lassa_core import Flow, Model
from lassa_engine.model.expression import FUNCTIONS, parse, symbol
from lassa_engine.numerics.algebra import shortest
from lassa_engine.numerics.symbolic.elimination import solved
from lassa_engine.numerics.symbolic.factoring import factored
from lassa_engine.numerics.symbolic.sizes import NoFormula, fits, terms_multiplied_out
from lassa_tools.audit.formula_comparison import discrepancy, identical
from lassa_tools.audit.rules import never_negative

VALUES = {"K": 1000, "L": 10, "mu": 0.02, "r": 0.08}


def names_in(text):
    return [name for name in dict.fromkeys(re.findall(r"\b[A-Za-z]\w*", text)) if name not in FUNCTIONS]


def formula(text):
    """A formula in any names. S_init is the initial value of S."""
    names = names_in(text)
    initial = {symbol(name): symbol(name.replace("_init", r"^\mathrm{init}")) for name in names}
    return parse(text, names).xreplace(initial)


def model(healthy, flows, infected=("I",)):
    """Flows written "S I rate", with - for the outside and a final ! for a new infection."""
    built = []
    for flow in flows:
        source, target, rate = flow.rstrip("!").split(" ", 2)
        built.append(Flow(source.strip("-") or None, target.strip("-") or None, rate, flow.endswith("!")))
    states = dict.fromkeys(healthy, 100) | dict.fromkeys(infected, 1)
    rng = random.Random(0)
    names = [name for name in names_in(" ".join(flow.rate for flow in built)) if name not in states]
    parameters = {name: VALUES.get(name, rng.uniform(0.1, 0.4)) for name in names}
    return Model(states=states, parameters=parameters, flows=built, infected=infected)


def born(births, infection="beta*S*I"):
    return model(["S"], [f"- S {births}", "S - mu*S", f"S I {infection}!", "I - g*I"])


def patches(count, births="L{0}"):
    """Each patch sends healthy people to every other, at a rate of its own. The infection is in the first."""
    flows = ["S0 I beta*S0*I!", "I - g*I"]
    for patch in range(count):
        flows += [f"- S{patch} {births.format(patch)}", f"S{patch} - mu*S{patch}"]
    flows += [f"S{i} S{j} m{i}_{j}*S{i}" for i, j in itertools.permutations(range(count), 2)]
    return model([f"S{patch}" for patch in range(count)], flows)


def ages(count):
    flows = ["- S0 L", "S0 I beta*S0*I!", "I - g*I"]
    flows += [f"S{age} - mu*S{age}" for age in range(count)]
    flows += [f"S{age} S{age + 1} a{age}*S{age}" for age in range(count - 1)]
    return model([f"S{age}" for age in range(count)], flows)


def stages(count):
    """Each stage of infection leads to every other."""
    names = [f"I{stage}" for stage in range(count)]
    flows = ["- S L", "S - mu*S", f"S I0 beta*S*({'+'.join(names)})!"]
    flows += [f"{name} - g{name}*{name}" for name in names]
    flows += [f"{one} {other} m{one}{other}*{one}" for one, other in itertools.permutations(names, 2)]
    return model(["S"], flows, names)


def nested_choices(depth):
    rate = "beta"
    for level in range(depth):
        rate = f"{('min', 'max')[level % 2]}(a{level} + I/K, b{level}, {rate})"
    return born("L", f"S*I*{rate}")


def fractions(count, letter):
    return " + ".join(f"{letter}{index}/(c{index} + d{index})" for index in range(count))


@pytest.mark.parametrize(
    ("births", "size"),
    [
        ("L", "L/mu"),
        ("r*S*(1 - S/K)", "K*(1 - mu/r)"),
        ("0.5*S*(1 - S/K)", "K*(1 - 2*mu)"),
        ("r*S/(1 + S/K)", "K*(r/mu - 1)"),
        ("L - r*S^2", "(sqrt(mu^2 + 4*r*L) - mu)/(2*r)"),
        ("r*S*log(K/S)", "K*exp(-mu/r)"),
        ("r*S/(1 + S/K)^c", "K*((r/mu)^(1/c) - 1)"),
        ("r*S*(1 - (S/K)^2.7)", "K*(1 - mu/r)^(1/2.7)"),
        ("r*sqrt(S)", "(r/mu)^2"),
    ],
)
def test_births_give_their_textbook_population(births, size):
    population = born(births)
    assert population.evaluate(lc.disease_free_formula(population)["S"]) == pytest.approx(
        population.evaluate(size), rel=1e-12
    )
    assert population.evaluate(lc.r0_formulas(population).of("I")) == pytest.approx(
        population.evaluate(f"beta*{size}/g"), rel=1e-12
    )


@pytest.mark.parametrize(
    ("flows", "rest"),
    [
        (["S V a*S", "V S b*V"], "b*(S_init + V_init + I_init)/(a + b)"),
        # Densities in two places of the sizes u and w conserve u*S + w*V.
        (
            ["S - a*S/u", "- V a*S/w", "V - b*V/w", "- S b*V/u"],
            "b*(u*(S_init + I_init) + w*V_init)/(b*u + a*w)",
        ),
        (["- S r*S*(1 - (S + a*V)/K)", "- V c*V*(1 - (V + b*S)/K)"], "K*(1 - a)/(1 - a*b)"),
    ],
    ids=["a closed total", "a weighted total", "competitors"],
)
def test_two_states_are_solved_together(flows, rest):
    both = model(["S", "V"], [*flows, "S I beta*S*I!", "I S g*I"])
    assert identical(lc.disease_free_formula(both)["S"], formula(rest))


def test_the_numbers_choose_between_the_roots_of_rickers_equation():
    S, ricker = symbol("S"), formula("r*S*exp(-S/K) - mu*S")
    assert identical(solved([ricker], [S], VALUES | {"S": 1386.29})[S], formula("K*log(r/mu)"))
    assert solved([ricker], [S], VALUES | {"S": 0}) == {S: 0}


def test_a_balance_that_holds_only_at_these_values_is_no_formula():
    balanced = born("b*S").with_values(b=VALUES["mu"])
    assert lc.disease_free_formula(balanced)["S"] == symbol("S^0")


def test_many_separate_populations_each_get_their_formula():
    names = [f"S{index}" for index in range(20)]
    flows = [f"- {name} r*{name}*(1 - {name}/K{name})" for name in names]
    found = lc.disease_free_formula(model(names, [*flows, "S0 I beta*S0*I!", "I - g*I"]))
    assert found == {name: symbol(f"K{name}") for name in names} | {"I": 0}


@pytest.mark.parametrize("build", [lambda: patches(3), lambda: ages(6), lambda: stages(4)])
def test_elimination_gives_the_number_that_is_found_without_algebra(build):
    large = build()
    derived = lc.r0_formulas(large).of(large.infected[0])
    assert large.evaluate(derived) == pytest.approx(lc.r0(large), rel=1e-9)


NO_FORMULA_AT_REST = {
    "dense transfers": lambda: patches(12),
    "many ages": lambda: ages(60),
    "logistic patches": lambda: patches(3, "r*S{0}*(1 - S{0}/K)"),
    "mixed births": lambda: born("L*exp(-S/K) + r*S/(1 + S/K) + a*log(1 + S)"),
    "a quintic": lambda: born("L + r*S*(1 - (S/K)^4)"),
    "a high power of a state": lambda: born("L/(1 + S/K/100)^200"),
    "a high power of a sum": lambda: born("L*(a + b + c + d + e)^25"),
}


@pytest.mark.parametrize("name", NO_FORMULA_AT_REST)
def test_a_hard_disease_free_state_stands_as_its_name(name):
    hard = NO_FORMULA_AT_REST[name]()
    at_rest = symbol(f"{next(iter(hard.states))}^0")
    assert lc.r0_formulas(hard).of("I") == symbol("beta") * at_rest / symbol("g")


def test_dense_stages_have_f_and_v_but_no_r0():
    formulas = lc.r0_formulas(stages(15))
    assert formulas.of("I0") is None
    assert formulas.V[1, 0] == -symbol("mI0I1")


@pytest.mark.parametrize(
    "build",
    [
        lambda: nested_choices(12),
        lambda: born("L", f"S*I*min({', '.join(f'a{index} + I' for index in range(40))})"),
        lambda: born("L", "S*I*" + "*".join(f"(a{index} + I)" for index in range(150))),
    ],
    ids=["nested min and max", "a wide min", "a long product"],
)
def test_a_hard_derivative_gives_no_formulas(build):
    assert lc.r0_formulas(build()) is None


def test_a_few_choices_keep_their_formula():
    capped = nested_choices(2)
    expected = capped.evaluate("L/mu*max(a1, b1, min(a0, b0, beta))/g")
    assert capped.evaluate(lc.r0_formulas(capped).of("I")) == pytest.approx(expected)


def test_a_high_power_is_not_multiplied_out():
    derived = lc.r0_formulas(born("L", "S*I*(1 - (1 - a - b - c)^365)")).of("I")
    assert identical(derived, formula("L*(1 - (1 - a - b - c)^365)/(mu*g)"))


def test_a_long_difference_is_explained_only_if_it_is_short():
    nothing = "it differs from the derived formula by no short factor or term"
    long = formula(fractions(200, "a"))
    assert discrepancy(long, formula(fractions(200, "b"))) == nothing
    assert discrepancy(formula("(a + b + c + d)^60"), formula("(a + b + c + e)^60")) == (
        "it is the derived formula times (a + b + c + d)**60/(a + b + c + e)**60"
    )
    assert discrepancy(long**40, long**39 + 1) == nothing
    assert discrepancy(3 * long, long) == "it is the derived formula times 3"
    assert discrepancy(formula("(a + b)^2 + c"), formula("a^2 + b^2")).endswith("plus 2*a*b + c")
    assert discrepancy(formula("a/(b + c) + 1"), formula("d/(b + c) + 1")).endswith("plus (a - d)/(b + c)")


def test_a_proof_that_would_be_too_long_is_not_given():
    rates = born("L", "S*I*(a + b + c + d + e)").with_values(a=2, b=2, c=2, d=2, e=2)
    assert never_negative(formula("(a + b + c + d + e)^3 - a^3"), rates)
    assert not never_negative(formula("(a + b + c + d + e)^3 - 2*a^3"), rates)
    assert not never_negative(formula("(a + b + c + d + e)^90 - a^90"), rates)


def test_a_proof_is_judged_by_its_size_after_cancelling():
    paper = lc.load("erinle2022")
    r0 = lc.r0_formulas(paper).of(paper.infected[0])
    index = r0.diff(symbol("mu")) * symbol("mu") / r0
    assert never_negative(-1 - index, paper)  # R0 is 1/mu times a factor that falls with mu


def test_fractions_within_fractions_are_given_up_before_they_grow():
    continued = formula("".join(f"1/(a{level} + " for level in range(19)) + "x" + ")" * 19)
    with pytest.raises(NoFormula):
        factored(continued, 10**9)


def random_formula(rng, depth):
    if depth == 0:
        return rng.choice([*map(symbol, "abcdxy"), sympy.Integer(2), sympy.Rational(-1, 3)])
    one, other = random_formula(rng, depth - 1), random_formula(rng, depth - 1)
    quotient = one if sympy.cancel(other) == 0 else one / other
    return rng.choice([one + other, one - other, one * other, quotient, one**2 + other])


@pytest.mark.parametrize("seed", range(40))
def test_factors_are_sympys_and_the_estimates_are_never_too_low(seed):
    expression = random_formula(random.Random(seed), 3)
    assert factored(expression, 400) == sympy.factor(expression)
    assert len(sympy.Add.make_args(expression.expand())) <= terms_multiplied_out(expression)


def test_a_product_that_was_multiplied_out_comes_back():
    product = formula("(a + b)^2*(x*y - c)*(a*x + b*y + c)*(x^2 + y^2)*(x + y)*(x - y)")
    assert factored(product.expand(), 400) == product
    with pytest.raises(NoFormula):
        factored(product.expand(), 10)
    assert shortest(formula("a*x + a*y + b*x + b*y")) == formula("(a + b)*(x + y)")


def test_sizes_are_those_counted_by_hand():
    assert terms_multiplied_out(formula("(a + b + c)^2*(x + y) + 1")) == 6 * 2 + 1
    meanings = {symbol("x"): formula("a + b"), symbol("y"): formula("x*exp(x)")}
    assert [fits([symbol("y")], longest, meanings) for longest in (7, 8)] == [False, True]


@pytest.mark.parametrize(
    "work",
    [
        lambda: lc.r0_formulas(models.host_vector()),
        # These two lie on either side of the limit on the disease-free state.
        lambda: lc.r0_formulas(patches(3)),
        lambda: lc.r0_formulas(patches(4)),
        lambda: lc.r0_formulas(stages(3)),
        lambda: discrepancy(formula(fractions(3, "a")), formula(fractions(2, "a") + " + a2/c2 + x")),
    ],
)
def test_the_answer_is_the_same_cold_and_warm_and_under_a_debugger(work):
    clear_cache()
    cold = str(work())
    assert str(work()) == cold

    seen = set()

    def debugger(frame, event, argument):
        seen.add(frame.f_code.co_name)

    before = sys.gettrace()
    sys.settrace(debugger)
    try:
        traced = str(work())
    finally:
        sys.settrace(before)
    assert traced == cold
    assert "factored" in seen  # the debugger saw the algebra, so no other hook took its place
