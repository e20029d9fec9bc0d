"""Steps through one period, short where the rates change quickly, and with no jump inside."""

from dataclasses import dataclass

import numpy as np

from lassa_engine.model.program import Program
from lassa_engine.model.system import System
from lassa_engine.model.values import vectorised
from lassa_engine.numerics import radau, structure
from lassa_engine.numerics.linear import chunks
from lassa_engine.numerics.pulses import landmarks

_STEPS = 24  # a few for each turn of a smooth seasonal rate
NODES = np.minimum(radau.NODES, 1 - radau.INSET)
# Lobatto's rule looks at both ends of a step, so it sees what Radau's misses.
_LOBATTO_NODES = np.array([radau.INSET, 0.5 - 0.05**0.5, 0.5 + 0.05**0.5, 1 - radau.INSET])
_LOBATTO_WEIGHTS = np.array([1, 5, 5, 1]) / 12
_ROUGH = 1e-7  # of a rate's integral over the period: a step on which the two rules differ more is halved
_MOST_HALVINGS = 30
_REPEATS = 1e-3  # of a rate's peak: enough for pi typed as 3.1416
_AT_THE_END = 1e-9  # of the period: a mark this near its end is the end
_LEAST_SIZE = 1e-9  # stands for the largest state where all are empty


@dataclass(frozen=True)
class Mesh:
    """`edges` has a row for each sample, from 0 to its period. Steps of length 0 fill up the rows."""

    edges: np.ndarray

    def __getitem__(self, rows: np.ndarray | slice) -> "Mesh":
        return Mesh(self.edges[rows])

    @property
    def times(self) -> np.ndarray:
        """The three nodes of each step, of shape (sample, node)."""
        nodes = self.edges[:, :-1, None] + np.diff(self.edges)[..., None] * NODES
        return nodes.reshape(len(self.edges), -1)

    def mean(self, values: np.ndarray) -> np.ndarray:
        """The mean over the period of values of shape (sample, node, ...)."""
        shares = np.diff(self.edges) / self.edges[:, -1:]
        return np.einsum("sn,sn...->s...", np.kron(shares, radau.WEIGHTS), values)

    def halved(self) -> "Mesh":
        return Mesh(np.sort(np.hstack([self.edges, _middles(self.edges)])))


def is_periodic(system: System) -> bool:
    return system.period is not None and system.varies_in_time


def mesh_for(system: System, x: np.ndarray, p: np.ndarray) -> Mesh:
    """A mesh for each sample. It is NaN where the sample's rates do not have the model's period."""
    program = system.program
    probe = (x + x.max(axis=1, keepdims=True).clip(_LEAST_SIZE)) * structure.generic(x.shape[1])
    even = _periods(system, p)[:, None] * np.linspace(0, 1, _STEPS + 1)
    is_smooth = not program.has("switches")
    for rows in chunks(program, len(p), radau.STAGES * _STEPS):
        at = probe[rows, None], p[rows, None]
        even[rows] = np.where(_repeats(program, *at, even[rows])[:, None], even[rows], np.nan)
        is_smooth = is_smooth and not _is_rough(program, *at, even[rows]).any()
    usable = np.flatnonzero(np.isfinite(even[:, -1])).tolist()
    if not usable:
        return Mesh(even)

    marker = _Marker(program, x, p, even)
    # A narrow pulse can hide between even steps. One sample tells whether the model has any.
    first = usable[0]
    if is_smooth and not _is_rough(program, probe[first], p[first], marker.edges(first)).any():
        return Mesh(even)

    own_edges = [_refined(program, probe[row], p[row], marker.edges(row)) for row in usable]
    padded = np.tile(even[:, -1:], max(map(len, own_edges)))
    for row, edges in zip(usable, own_edges, strict=True):
        padded[row, : len(edges)] = edges
    return Mesh(padded)


def _periods(system: System, p: np.ndarray) -> np.ndarray:
    columns = dict(zip(system.parameters, p.T, strict=True))
    (period,) = vectorised([system.period], columns.__getitem__)
    return period + np.zeros(len(p))


def _repeats(program: Program, x: np.ndarray, p: np.ndarray, edges: np.ndarray) -> np.ndarray:
    """Whether each sample's rates are the same one period later."""
    times, periods = Mesh(edges).times, edges[:, -1:]
    now = program.rates(x, p, times)
    later = program.rates(x, p, times + periods)
    is_same = np.abs(later - now) <= _REPEATS * np.abs(now).max(axis=1, keepdims=True)
    return is_same.all(axis=(1, 2)) & (periods[:, 0] > 0)


class _Marker:
    """Adds an edge at each pulse and switch. Samples mostly share their timing, so it remembers them."""

    def __init__(self, program: Program, x: np.ndarray, p: np.ndarray, even: np.ndarray) -> None:
        self.program, self.x, self.p, self.even = program, x, p, even
        self.known: dict[bytes, np.ndarray] = {}

    def edges(self, row: int) -> np.ndarray:
        x, p, even = self.x[row], self.p[row], self.even[row]
        period = even[-1]
        timing = self.program.evaluate("clocks", x, p, even).tobytes() + period.tobytes()
        if timing not in self.known:
            marks = np.union1d(even, landmarks(self.program, x[None], p[None], period))
            marks = np.union1d(marks, self.program.switch_times(p, marks))
            self.known[timing] = np.append(marks[marks < period * (1 - _AT_THE_END)], period)
        return self.known[timing]


def _middles(edges: np.ndarray) -> np.ndarray:
    return edges[..., 1:] - np.diff(edges) / 2


def _is_rough(program: Program, x: np.ndarray, p: np.ndarray, edges: np.ndarray) -> np.ndarray:
    """The steps over which Radau's and Lobatto's rules disagree on the integral of some rate."""
    starts, lengths = edges[..., :-1], np.diff(edges)

    def integrals(nodes: np.ndarray, weights: np.ndarray) -> np.ndarray:
        rates = [program.rates(x, p, starts + lengths * node) for node in nodes]
        return lengths[..., None] * np.tensordot(weights, rates, 1)

    by_radau = integrals(NODES, radau.WEIGHTS)
    by_lobatto = integrals(_LOBATTO_NODES, _LOBATTO_WEIGHTS)
    whole_period = np.abs(by_radau).sum(axis=-2, keepdims=True)
    return (np.abs(by_radau - by_lobatto) > _ROUGH * whole_period).any(axis=-1)


def _refined(program: Program, x: np.ndarray, p: np.ndarray, edges: np.ndarray) -> np.ndarray:
    for _ in range(_MOST_HALVINGS):
        rough = _is_rough(program, x, p, edges)
        if not rough.any():
            break
        edges = np.union1d(edges, _middles(edges)[rough])
    return edges
