"""Tools for deriving the audit's contradictions again from typed_equations, without lassa_core."""

import csv
import re
from pathlib import Path
from types import SimpleNamespace

import numpy as np
from scipy.integrate import solve_ivp
from typed_equations import PRINTED, RHS, STATES

ROOT = Path(__file__).parents[1]
NUMBER = re.compile(r"(?<![\w.])-?\d+(?:\.\d+)?(?:e[-+]?\d+)?")
STEP = 1e-30  # A complex step subtracts nothing, so it can be this small.


def read(path):
    with (ROOT / path).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


class Values(SimpleNamespace):
    """Inputs by name. Calling it gives a copy with some of them changed."""

    def __call__(self, **changes):
        return Values(**{**vars(self), **changes})


def derivative(function, v, name):
    return function(v(**{name: getattr(v, name) + STEP * 1j})).imag / STEP


def index(function, v, name):
    """The normalised sensitivity index."""
    return derivative(function, v, name) * getattr(v, name) / function(v)


class Paper:
    """One paper's typed equations and inputs, beside what the audit wrote about it."""

    def __init__(self, key):
        self.key, self.states, self.rederived = key, STATES[key], set()
        unprinted = {}
        for row in read(f"data/{key}/inputs.csv"):
            numbers = [float(word) for word in row["value"].split()]
            unprinted[row["name"]] = numbers if len(numbers) > 1 else numbers[0]
        self.values = Values(**{**unprinted, **PRINTED[key]})

    def generic(self):
        """Values moved off the paper's, so that no two are equal and no state is 0."""
        rng = np.random.default_rng(1)
        scalars = {name: value for name, value in sorted(vars(self.values).items()) if np.isscalar(value)}
        return Values(**{name: (value or 1e6) * rng.uniform(0.6, 1) for name, value in scalars.items()})

    def state(self, v):
        return [getattr(v, name) for name in self.states]

    def slopes(self, v):
        return dict(zip(self.states, RHS[self.key](self.state(v), vars(v)), strict=True))

    def jacobian(self, v):
        columns = [derivative(lambda w: np.array([*self.slopes(w).values()]), v, s) for s in self.states]
        return np.transpose(columns)

    def growth(self, v):
        return np.linalg.eigvals(self.jacobian(v)).real.max()

    def run(self, v, times):
        rhs, p = RHS[self.key], vars(v)
        solution = solve_ivp(
            lambda t, y: rhs(y, p), (0, times[-1]), self.state(v), "Radau", times, rtol=1e-8, atol=1e-10
        )
        assert solution.success, solution.message
        return dict(zip(self.states, solution.y, strict=True))

    def excuses(self, *ids):
        """Whether these claims count as untestable, as a difference that our copy could explain must."""
        return all(self.claims()[id]["verdict"] == "untestable" for id in ids)

    def refutes(self, *ids):
        """Mark a test as the second derivation of these claims."""
        self.rederived.update(ids)
        return lambda test: test

    def claims(self):
        return {row["id"]: row for row in read(f"figures/{self.key}/claims.csv")}

    def contradicted(self):
        return {name for name, row in self.claims().items() if row["verdict"] == "contradicted"}

    def numbers(self, claim, column="computed"):
        return [
            float(word)
            for word in NUMBER.findall(re.sub(r"(?<=\d),(?=\d{3})", "", self.claims()[claim][column]))
        ]

    def computed(self, claim):
        """The audit's result: the last number of its cell."""
        return self.numbers(claim)[-1]

    def notes(self, claim, *values):
        """Whether the audit's note quotes every one of these values, to the three or four digits it shows."""
        quoted = set(self.numbers(claim, "note"))
        return all(
            {float(f"{value:.{digits}g}") for digits in (3, 4, len(str(int(value))) if value > 1e4 else 4)}
            & quoted
            for value in values
        )
