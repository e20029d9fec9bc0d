import contextlib
import math
import operator

import pytest
import sympy
from hypothesis import assume, given, strategies as st

from lassa_core import Flow, InputError, Model
from lassa_engine.model.expression import parse, symbol

VALUES = {"E": 1.3, "I": 0.7, "lambda": 2.1, "β": 0.4}
LEAVES = st.sampled_from([*VALUES.items(), ("2", 2.0), ("1e-3", 1e-3), (".5", 0.5), ("pi", math.pi)])
BINARY = {
    "({} + {})": operator.add,
    "({}-{})": operator.sub,
    "({}*{})": operator.mul,
    "min({}, {})": min,
    "max({},{})": max,
}
BINARY["({}/(1 + {}^2))"] = lambda a, b: a / (1 + b**2)
UNARY = {
    "(-{})": operator.neg,
    "sin({})": math.sin,
    "tanh({})": math.tanh,
    "sqrt(1 + abs({}))": lambda a: math.sqrt(1 + abs(a)),
}


def combined(children):
    def apply(table):
        return lambda form, *parts: (
            form.format(*(text for text, _ in parts)),
            table[form](*(value for _, value in parts)),
        )

    return st.builds(apply(BINARY), st.sampled_from(list(BINARY)), children, children) | st.builds(
        apply(UNARY), st.sampled_from(list(UNARY)), children
    )


@given(st.recursive(LEAVES, combined, max_leaves=8))
def test_generated_code_agrees_with_plain_arithmetic(case):
    text, expected = case
    assume(text.count("(") < 30)
    model = Model(states={"x": 1}, parameters=VALUES, flows=[Flow(None, "x", text)])
    x, p = model.arrays()
    assert model.system.program.slopes(x, p)[0, 0] == pytest.approx(expected, rel=1e-9, abs=1e-12)


@given(st.text("EI019.e+-*/^(), _[]'\"\\expminlog", max_size=24) | st.text(max_size=10))
def test_any_text_is_a_formula_in_our_names_or_an_input_error(text):
    with contextlib.suppress(InputError):
        assert {item.name for item in parse(text, VALUES).free_symbols} <= {*VALUES, "t"}


@pytest.mark.parametrize(
    ("text", "value"),
    [("-2**2", -4), ("2^3^2", 512), ("2**-1", 0.5), ("8/4/2", 1), ("1-2-3", -4), ("2 × 3 − 1", 5)],
)
def test_precedence_is_that_of_mathematics(text, value):
    assert parse(text, []) == pytest.approx(value)


def test_pi_is_the_constant_only_where_it_is_not_declared():
    assert parse("pi", []) == sympy.pi
    assert parse("pi", ["pi"]) == symbol("pi")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("__import__('os').getcwd()", "unknown function"),
        ("E.real", "expected an operator"),
        ("lamda*E", "Did you mean 'lambda'"),
        ("2 E", "expected an operator"),
        ("(E", r"expected '\)'"),
        ("9**9**9", "exponent is beyond"),
        ("(E**9999)**9999", "exponent is beyond"),
        ("exp(exp(exp(9)))", "beyond the limit"),
        ("1e999", "beyond the limit"),
        ("E/0", "divides by zero"),
        ("(" * 100 + "E" + ")" * 100, "nested deeper"),
        ("E+" * 20_000 + "E", "longer than"),
    ],
    ids=lambda text: text[:16],
)
def test_a_wrong_expression_is_refused_with_its_cause(text, message):
    with pytest.raises(InputError, match=message):
        parse(text, VALUES)
