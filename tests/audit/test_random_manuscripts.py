"""Manuscripts for random models, from closed forms: none that is correct is accused, and a slip is found."""

from dataclasses import dataclass
from itertools import product

import numpy as np
import pytest
import sympy

import lassa_core as lc
import lassa_tools as lt

READINGS = ["usual", "population", "square", "root", "shedding", "births", "fixed", "state"]
SLIPS = ["dropped factor", "wrong sign", "wrong exponent"]
NAMES = "N0 L mu v b g s1 s2 p bw xi c Lr br mr bs S V E1 E2 I W Sr Ir"
SYMBOLS = {name: sympy.Symbol(name) for name in NAMES.split()}


def parsed(formula):
    return sympy.sympify(formula, locals=SYMBOLS)


@dataclass
class Manuscript:
    equations: dict
    infected: list
    values: dict  # as the author had them, before the table rounded them
    printed: dict
    follows: bool  # whether L is worked out as mu*N0

    def text(self):
        table = {name: f"{value:.2e}" for name, value in self.values.items()}
        if self.follows:
            table["L"] = '"mu*N0"'
        else:
            del table["N0"]
        lines = [f"infected = {self.infected}", "[equations]"]
        lines += [f'{name} = "{slope}"' for name, slope in self.equations.items()]
        lines += ["[states]", *(f"{name} = {1 if name in self.infected else 500}" for name in self.equations)]
        lines += ["[parameters]", *(f"{name} = {value}" for name, value in table.items())]
        lines += ["[printed]", *(f'{key} = "{self.printed[key]}"' for key in ("r0", "r0_formula"))]
        for key in self.printed.keys() - {"r0", "r0_formula"}:
            lines += [f"[printed.{key}]", *(f'{name} = "{text}"' for name, text in self.printed[key].items())]
        return "\n".join(lines)

    def verdicts(self, folder):
        (folder / "manuscript.toml").write_text(self.text(), encoding="utf-8")
        claims = lt.audit_manuscript(lc.load(folder / "manuscript.toml")).claims
        return {id: claim.verdict for id, claim in claims.items()}


def equations_of(stages, has):
    """People with so many latent stages, and vaccination; with shedding, infected births or rodents."""
    force = "b*I" + " + bw*W" * has["shedding"] + " + bs*Ir" * has["population"]
    equations = {"S": f"L - ({force})*S - (mu + v)*S", "V": "v*S - mu*V"}
    inflow = f"({force})*S" + " + p*mu*I" * has["births"]
    for stage in range(1, stages + 1):
        equations[f"E{stage}"] = f"{inflow} - (s{stage} + mu)*E{stage}"
        inflow = f"s{stage}*E{stage}"
    equations["I"] = f"{inflow} - (g + mu)*I"
    if has["shedding"]:
        equations["W"] = "xi*I - c*W"
    if has["population"]:
        equations |= {"Sr": "Lr - br*Sr*Ir - mr*Sr", "Ir": "br*Sr*Ir - mr*Ir"}
    return equations


def peoples_number(stages, has, readings):
    """By counting routes: a case lives to be infectious, and then infects for the time that it stays so."""
    time = parsed("*".join(["1/(g + mu)", *(f"s{k}/(s{k} + mu)" for k in range(1, stages + 1))]))
    direct = parsed("b*S") * time
    by_water = parsed("bw*S*xi/c") * time * has["shedding"]
    by_birth = parsed("p*mu") * time * has["births"]
    if "births" in readings:  # as transfers, they lengthen each line of cases
        direct, by_water, by_birth = direct / (1 - by_birth), by_water / (1 - by_birth), 0
    if "shedding" in readings:  # as new infections, they make that route take two generations
        return (direct + by_birth + sympy.sqrt((direct + by_birth) ** 2 + 4 * by_water)) / 2
    return direct + by_birth + by_water


def random_values(rng):
    typical = {"N0": 2000, "mu": 0.03, "v": 0.02, "b": 1e-3, "g": 0.1, "s1": 0.1, "s2": 0.2, "p": 0.4}
    typical |= {"bw": 4e-4, "xi": 0.3, "c": 0.2, "Lr": 20, "br": 2e-3, "mr": 0.1, "bs": 1e-4}
    values = {name: value * 1.3 ** rng.uniform(-1, 1) for name, value in typical.items()}
    return values | {"L": values["mu"] * values["N0"]}


def written(seed, *readings):
    """A correct manuscript under the given readings, and its formula and numbers before they are printed."""
    rng = np.random.default_rng(seed)
    stages = int(rng.integers(3))
    has = {part: int(part in readings or rng.random() < 0.3) for part in ("shedding", "births", "population")}
    follows = "fixed" in readings or bool(rng.random() < 0.3)
    equations, values = equations_of(stages, has), random_values(rng)
    power = 2 if "square" in readings else sympy.S.Half if "root" in readings else 1

    rest = {SYMBOLS["S"]: parsed("L/(mu + v)")}
    people, rodents = peoples_number(stages, has, readings) ** power, parsed("br*Lr/mr**2") ** power

    def value(formula):
        return float(
            formula.xreplace(rest).xreplace(
                {SYMBOLS[name]: sympy.Float(item) for name, item in values.items()}
            )
        )

    formula = people
    if has["population"] and "population" not in readings:
        formula = sympy.Max(people, rodents, evaluate=False)
    deciding = rodents if formula != people and value(rodents) > value(people) else people
    varied = deciding.xreplace(rest)
    if follows and "fixed" not in readings:
        varied = varied.subs(SYMBOLS["L"], parsed("mu*N0"))
    indices = {
        name: value(SYMBOLS[name] * varied.diff(SYMBOLS[name]) / varied) for name in ("b", "g", "mu", "v")
    }

    shown = formula if "state" in readings else formula.xreplace(rest)
    printed = {
        "r0": f"{value(deciding):#.3g}",
        "r0_formula": str(shown).replace("Max", "max"),
        "indices": {name: f"{index:#.3g}" for name, index in indices.items()},
        "disease_free": {"S": f"{value(SYMBOLS['S']):.2e}", "V": "v*S/mu"},
    }
    if has["population"]:
        printed["blocks"] = {"I": f"{value(people):#.3g}", "Ir": str(rodents)}
        printed["endemic"] = {"Sr": f"{value(parsed('mr/br')):.2e}", "Ir": "Lr/mr - mr/br"}
    else:
        printed["endemic"] = {"V": "v*S/mu"}
    used = {str(name) for slope in equations.values() for name in parsed(slope).free_symbols}
    values = {name: item for name, item in values.items() if name in used | {"N0"}}
    infected = [name for name in equations if name not in ("S", "V", "Sr")]
    return Manuscript(equations, infected, values, printed, follows)


TOGETHER = [
    ("population", "square", "fixed"),
    ("shedding", "births", "state"),
    ("population", "shedding", "fixed"),
    ("births", "root", "fixed", "state"),
]
CASES = [(reading,) for reading in READINGS] + TOGETHER


def rounds(cases, quick):
    """Each case with two seeds. All but the first seed of the `quick` ones are slow."""
    for case, round in product(cases, range(2)):
        marks = [] if case in quick and round == 0 else pytest.mark.slow
        yield pytest.param(case, round, marks=marks, id=f"{'+'.join(np.atleast_1d(case))}-{round}")


@pytest.mark.parametrize(
    ("readings", "round"), list(rounds(CASES, quick=[("square",), ("shedding",), ("births",), ("fixed",)]))
)
def test_no_correct_manuscript_is_accused(tmp_path, readings, round):
    manuscript = written(100 * round + CASES.index(readings), *readings)
    verdicts = manuscript.verdicts(tmp_path)
    assert set(verdicts.values()) <= {"reproduced", "depends"}, manuscript.text()
    assert verdicts["r0_formula"] == "reproduced"


def with_slip(text, slip, is_formula):
    if is_formula:  # each has mu in it, or else mr
        name = "mu" if "mu" in text else "mr"
        return {
            "dropped factor": f"({text})*{name}",
            "wrong sign": text.replace(" + ", " - ", 1) if " + " in text else f"-({text})",
            "wrong exponent": text.replace(name, f"({name}**2)", 1),
        }[slip]
    number = float(text)
    wrong = {"dropped factor": number / 0.7, "wrong sign": -number, "wrong exponent": number * 10}
    return f"{wrong[slip]:#.3g}"


PLACES = {
    "r0": ("r0",),
    "r0_formula": ("r0_formula",),
    "index_mu": ("indices", "mu"),
    "block_I": ("blocks", "I"),
    "block_Ir": ("blocks", "Ir"),
    "disease_free": ("disease_free", "V"),
    "endemic": ("endemic", "Ir"),
}


@pytest.mark.parametrize(("id", "round"), list(rounds(PLACES, quick=["index_mu"])))
def test_one_planted_slip_fails_its_claim_and_no_other(tmp_path, id, round):
    place = list(PLACES).index(id)
    seed = 1000 + len(PLACES) * round + place
    manuscript = written(seed, "population", *CASES[seed % len(CASES)])
    *tables, key = PLACES[id]
    table = manuscript.printed[tables[0]] if tables else manuscript.printed
    is_formula = id not in ("r0", "index_mu", "block_I")
    table[key] = with_slip(table[key], SLIPS[(place + round) % len(SLIPS)], is_formula)
    failed = [claim for claim, verdict in manuscript.verdicts(tmp_path).items() if verdict == "contradicted"]
    assert failed == [id], manuscript.text()
