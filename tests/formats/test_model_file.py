import pytest

import lassa_core as lc
from lassa_core.locations import shipped

SEIR = shipped("examples", "seir.toml").read_text(encoding="utf-8")
R0 = 0.3 * 0.1 / (0.1 + 4e-5) ** 2


def load(tmp_path, text, encoding="utf-8"):
    (tmp_path / "my.toml").write_bytes(text.encode(encoding))
    return lc.load(tmp_path / "my.toml")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_a_notepad_file_with_greek_names_loads(tmp_path, encoding, newline):
    model = load(tmp_path, SEIR.replace("beta", "β").replace("\n", newline), encoding)
    assert lc.r0(model) == pytest.approx(R0)
    assert lc.r0(model, β=0.6) == pytest.approx(2 * R0)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("sigma * E", "sigm * E", r"flow 3 \(E -> I\).*'sigm \* E'.*Did you mean 'sigma'"),
        ('to = "R"', 'to = "Q"', "flow 4.*unknown state 'Q'"),
        ("gamma = 0.1", "gamma = -0.1", "parameters.gamma.*negative"),
        ("gamma = 0.1", "gamma = nan", "parameters.gamma.*not a finite number"),
        ("gamma = 0.1", "gamma = true", "parameters.gamma.*not a number"),
        ("gamma = 0.1", 'gamma = "fast"', "parameters.gamma.*'fast'"),
        ("gamma = 0.1", "gamma = 0,1", "line .*'gamma = 0,1'"),
        ("gamma = 0.1", "gamma = 0.1\nS = 1", "'S' is already in states"),
        ("infection = true", "infectious = true", "flow 2.*Did you mean 'infection'"),
        ("infection = true", 'infection = "false"', "flow 2.*true or false"),
        ('["E", "I"]', '["I"]', "flow 2.*listed in 'infected'"),
        ("[0.2, 0.5]", "[0.5, 0.2]", "parameters.beta.*range"),
        ('"S + E + I + R"', '"S + M"\nM = "N"', "circle"),
    ],
)
def test_a_fault_names_the_file_the_place_and_the_text(tmp_path, old, new, message):
    with pytest.raises(lc.InputError, match=f"my.toml: .*{message}"):
        load(tmp_path, SEIR.replace(old, new))


@pytest.mark.parametrize(
    "text",
    [
        SEIR + "#" * 1_000_000,
        SEIR.replace("R = 0", "R = 0\n" + "\n".join(f"X{number} = 0" for number in range(500))),
        SEIR.replace(
            "[definitions]",
            '[definitions]\nd0 = "S"\n' + "\n".join(f'd{n + 1} = "d{n} + sin(d{n})"' for n in range(60)),
        ),
    ],
    ids=["bytes", "states", "definitions that double"],
)
def test_a_model_beyond_the_limits_is_refused(tmp_path, text):
    with pytest.raises(lc.InputError, match="limit"):
        load(tmp_path, text)


def test_a_model_shows_its_equations_as_maths():
    model = lc.Model(states={"I_H": 1}, parameters={"mu1": 2}, flows=[lc.Flow("I_H", None, "mu1*I_H")])
    lines = [r"$$\begin{aligned}", r"\frac{dI_{H}}{dt} &= - \mu_{1} I_{H}", r"\end{aligned}$$"]
    assert model._repr_latex_().splitlines() == lines
