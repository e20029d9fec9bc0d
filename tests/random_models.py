"""Seeded random SEIRS models with vaccination, in many spellings, and their independent answers."""

import re
from dataclasses import dataclass, replace

import numpy as np
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

from lassa_core import Flow, Model, Parameter

ANY_SIGN = (-50, 50)


@dataclass(frozen=True)
class Seirs:
    """Births L, deaths mu (and a more from the disease), vaccination v into R, and waning w out of it."""

    b: float
    sigma: float
    g: float
    a: float
    mu: float
    v: float
    w: float
    size: float
    cases: float

    @classmethod
    def endemic(cls, seed):
        rng = np.random.default_rng(seed)
        sigma, g, a, mu, v, w = 10 ** rng.uniform([-1.3, -1.3, -3, -3, -3, -3], [0, -0.5, -1.5, -2, -1.5, -2])
        size = 10 ** rng.uniform(2, 7)
        return cls(1, sigma, g, a, mu, v, w, size, 0.01 * size).with_r0(rng.uniform(1.5, 5))

    @classmethod
    def with_troughs(cls, seed):
        """Immunity lasts for years, so the infection all but vanishes between waves."""
        rng = np.random.default_rng(seed)
        sigma, g = rng.uniform(0.2, 0.5, 2)
        model = cls(1, sigma, g, 0, 0, 0, 1 / (365 * rng.uniform(10, 16)), 10 ** rng.uniform(3, 6), 1)
        return model.with_r0(rng.uniform(2.2, 3.5))

    def with_r0(self, r0):
        return replace(self, b=self.b * r0 / self.r0)

    def in_other_units(self, time, head):
        """A unit of time is `time` old ones, and a unit of population `head` old ones."""
        rates = {name: time * getattr(self, name) for name in ("b", "sigma", "g", "a", "mu", "v", "w")}
        return replace(self, **rates, size=self.size / head, cases=self.cases / head)

    @property
    def susceptible_share(self):
        return (self.mu + self.w) / (self.mu + self.w + self.v)

    @property
    def r0(self):
        survives = self.sigma / (self.sigma + self.mu)
        return self.b * self.susceptible_share * survives / (self.g + self.mu + self.a)

    def index(self, name):
        higher, lower = (replace(self, **{name: getattr(self, name) * (1 + h)}).r0 for h in (1e-5, -1e-5))
        return (higher - lower) / (2e-5 * self.r0)

    def endemic_state(self):
        """S, E, I and R. For a given force of infection the equations are linear."""
        mu, w = self.mu, self.w

        def state(force):
            matrix = [
                [-force - mu - self.v, 0, 0, w],
                [force, -self.sigma - mu, 0, 0],
                [0, self.sigma, -self.g - mu - self.a, 0],
                [self.v, 0, self.g, -mu - w],
            ]
            return np.linalg.solve(matrix, [-mu * self.size, 0, 0, 0])

        def excess(force):
            return self.b * state(force)[2] / state(force).sum() / force - 1

        return state(brentq(excess, 1e-9 * self.b, self.b, xtol=1e-300))

    def run(self, times):
        """S, E, I, R and the infections so far, solved in the logarithms of E and I, which lose no trough."""

        def slopes(t, y):
            S, log_E, log_I, R, _ = y
            E, I = np.exp([log_E, log_I])
            per_case = self.b * S / (S + E + I + R)
            return [
                self.mu * self.size - per_case * I - (self.mu + self.v) * S + self.w * R,
                per_case * np.exp(log_I - log_E) - self.sigma - self.mu,
                self.sigma * np.exp(log_E - log_I) - self.g - self.mu - self.a,
                self.g * I + self.v * S - (self.mu + self.w) * R,
                per_case * I,
            ]

        start = [self.size - 2 * self.cases, np.log(self.cases), np.log(self.cases), 0, 0]
        atol = 1e-11 * np.array([self.cases, 1, 1, self.cases, self.cases])
        run = solve_ivp(slopes, (0, times[-1]), start, "LSODA", times, rtol=1e-11, atol=atol).y.T
        run[:, 1:3] = np.exp(run[:, 1:3])
        return run

    def model(self, spelling="plain", as_equations=False, names=None, order=None):
        """The model in one of the SPELLINGS, with other `names`, and shuffled by the generator `order`."""
        parts = self._parts() | SPELLINGS[spelling](self)
        return _built(parts, as_equations, names or {}, order)

    def _parts(self):
        rates = {name: getattr(self, name) for name in ("sigma", "g", "a", "mu", "w")}
        return {
            "force": "b*I/N",
            "uptake": "v",
            "shared": rates | {"L": self.mu * self.size},
            "own": {"b": self.b, "v": self.v},
            "states": {"S": self.size - 2 * self.cases, "E": self.cases, "I": self.cases, "R": 0},
            "total": None,
            "definitions": {},
        }


SPELLINGS = {
    "plain": lambda m: {},
    "definitions": lambda m: {"force": "f", "uptake": "u", "definitions": {"f": "b*I/N", "u": "2*v - v"}},
    "exp of a logarithm": lambda m: {
        "force": "exp(log_b)*I/N",
        "own": {"log_b": Parameter(np.log(m.b), ANY_SIGN), "v": m.v},
    },
    "a chance in a time": lambda m: {
        "force": "-log(1 - q)*I/N",
        "uptake": "-log(1 - p)/T",
        "own": {"q": -np.expm1(-m.b), "p": -np.expm1(-30 * m.v), "T": 30},
    },
    "negative parameters": lambda m: {
        "force": "-less_b*I/N",
        "uptake": "-less_v",
        "own": {"less_b": Parameter(-m.b, ANY_SIGN), "less_v": Parameter(-m.v, ANY_SIGN)},
    },
    "a guard": lambda m: {"force": "if(I > 0, b*I/N, 0)"},
    "a guard the other way round": lambda m: {"force": "if(I <= 0 or N <= 0, 0, b*I/N)"},
    "max": lambda m: {"force": "b*max(I, 0)/N"},
    "a condition on a parameter": lambda m: {
        "force": "if(dose > 44, b, 0)*I/N",
        "uptake": "if(dose > 44, v, 0)",
        "own": {"b": m.b, "v": m.v, "dose": 45},
    },
    "a condition on the population": lambda m: {"force": "if(N > 2, b*I/N, 0)", "uptake": "if(N > 2, v, 0)"},
    "a ramp on a parameter": lambda m: {
        "uptake": "v*max(dose - 44, 0)",
        "own": {"b": m.b, "v": m.v, "dose": 45},
    },
    "a total with its own equation": lambda m: {"total": m.size},
}


def _built(parts, as_equations, names, order):
    flows = [
        (None, "S", "L"),
        ("S", "E", f"({parts['force']})*S"),
        ("S", "R", f"({parts['uptake']})*S"),
        ("E", "I", "sigma*E"),
        ("I", "R", "g*I"),
        ("R", "S", "w*R"),
        ("I", None, "a*I"),
        *((state, None, f"mu*{state}") for state in "SEIR"),
    ]
    states, definitions = dict(parts["states"]), dict(parts["definitions"])
    if parts["total"] is None:
        definitions["N"] = "S + E + I + R"
    else:
        states["N"] = parts["total"]
        flows += [(None, "N", "L"), ("N", None, "mu*N"), ("N", None, "a*I")]

    def renamed(text):
        return text and re.sub(r"[A-Za-z_]\w*", lambda word: names.get(word[0], word[0]), text)

    def shuffled(items):
        items = list(items)
        return items if order is None else [items[place] for place in order.permutation(len(items))]

    arguments = {
        "states": {renamed(name): value for name, value in shuffled(states.items())},
        "parameters": {
            renamed(name): value for name, value in shuffled((parts["shared"] | parts["own"]).items())
        },
        "definitions": {renamed(name): renamed(text) for name, text in definitions.items()},
        "infected": shuffled(map(renamed, "EI")),
    }
    flows = [(*map(renamed, flow), flow[1] == "E") for flow in shuffled(flows)]
    if not as_equations:
        return Model(flows=[Flow(*flow) for flow in flows], **arguments)
    equations = dict.fromkeys(arguments["states"], "0")
    for source, target, rate, _ in flows:
        for state, sign in ((source, "-"), (target, "+")):
            if state:
                equations[state] += f" {sign} {rate}"
    return Model(equations=equations, **arguments)
