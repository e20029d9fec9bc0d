"""Steps through one period, short where the rates change quickly, and with no jump inside."""

from dataclasses import dataclass

import numpy as np

from lassa_engine.model.program import Program
from lassa_engine.model.system import System
from lassa_engine.numerics import structure
from lassa_engine.numerics.algebra import vectorised
from lassa_engine.numerics.linear import chunks
from lassa_engine.numerics.pulses import landmarks

_STEPS = 24
_INSET = 1e-7  # keeps a point at the end of a step on that step's side of a jump
_ROOT = 6**0.5
# The three-stage Radau IIA method, of order 5. Its last row is a rule for integrals.
NODES = np.array([(4 - _ROOT) / 10, (4 + _ROOT) / 10, 1 - _INSET])
RADAU = np.array(
    [
        [(88 - 7 * _ROOT) / 360, (296 - 169 * _ROOT) / 1800, (-2 + 3 * _ROOT) / 225],
        [(296 + 169 * _ROOT) / 1800, (88 + 7 * _ROOT) / 360, (-2 - 3 * _ROOT) / 225],
        [(16 - _ROOT) / 36, (16 + _ROOT) / 36, 1 / 9],
    ]
)
_LOBATTO = np.array(
    [[_INSET, 0.5 - 0.05**0.5, 0.5 + 0.05**0.5, 1 - _INSET], [1 / 12, 5 / 12, 5 / 12, 1 / 12]]
)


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
        weights = np.kron(np.diff(self.edges) / self.edges[:, -1:], RADAU[-1])
        return np.einsum("sn,sn...->s...", weights, values)

    def halved(self) -> "Mesh":
        return Mesh(np.sort(np.hstack([self.edges, self.edges[:, 1:] - np.diff(self.edges) / 2])))


def is_periodic(system: System) -> bool:
    return system.period is not None and system.varies_in_time


def mesh_for(system: System, x: np.ndarray, p: np.ndarray) -> Mesh:
    """A mesh for each sample. It is NaN where the sample's rates do not have the model's period."""
    program, columns = system.program, dict(zip(system.parameters, p.T, strict=True))
    period = vectorised([system.period], columns.__getitem__)[0] + np.zeros(len(p))
    probe = (x + x.max(axis=1, keepdims=True).clip(1e-9)) * structure.generic(x.shape[1])
    edges, smooth = period[:, None] * np.linspace(0, 1, _STEPS + 1), not program.has("switches")
    for rows in chunks(program, len(p), 3 * _STEPS):
        times, at = Mesh(edges[rows]).times, (probe[rows, None], p[rows, None])
        now, later = (program.rates(*at, times + lap * period[rows, None]) for lap in (0, 1))
        repeats = (np.abs(later - now) <= 1e-3 * np.abs(now).max(axis=1, keepdims=True)).all(axis=(1, 2))
        edges[rows][~(repeats & (period[rows] > 0))] = np.nan
        smooth = smooth and not _is_rough(program, *at, edges[rows]).any()
    usable = np.flatnonzero(np.isfinite(edges[:, -1])).tolist()

    known: dict[bytes, np.ndarray] = {}  # samples mostly share their timing

    def fitted(row: int) -> np.ndarray:
        timing = program.evaluate("clocks", x[row], p[row], edges[row]).tobytes() + period[row].tobytes()
        if timing not in known:
            marks = np.union1d(edges[row], landmarks(program, x[[row]], p[[row]], period[row]))
            marks = np.union1d(marks, program.switch_times(p[row], marks))
            known[timing] = np.append(marks[marks < period[row] * (1 - 1e-9)], period[row])
        return known[timing]

    # A narrow pulse can hide between even steps. One sample tells whether the model has any.
    if not len(usable) or (
        smooth and not _is_rough(program, probe[usable[0]], p[usable[0]], fitted(usable[0])).any()
    ):
        return Mesh(edges)
    own = [_refined(program, probe[row], p[row], fitted(row)) for row in usable]
    edges = np.tile(edges[:, -1:], max(map(len, own)))
    for row, marks in zip(usable, own, strict=True):
        edges[row, : len(marks)] = marks
    return Mesh(edges)


def _is_rough(program: Program, x: np.ndarray, p: np.ndarray, edges: np.ndarray) -> np.ndarray:
    """The steps over which Radau's and Lobatto's rules disagree on the integral of some rate."""
    starts, lengths = edges[..., :-1], np.diff(edges)

    def integrals(nodes: np.ndarray, weights: np.ndarray) -> np.ndarray:
        rates = [program.rates(x, p, starts + lengths * node) for node in nodes]
        return lengths[..., None] * np.tensordot(weights, rates, 1)

    radau, lobatto = integrals(NODES, RADAU[-1]), integrals(*_LOBATTO)
    return (np.abs(radau - lobatto) > 1e-7 * np.abs(radau).sum(axis=-2, keepdims=True)).any(axis=-1)


def _refined(program: Program, x: np.ndarray, p: np.ndarray, edges: np.ndarray) -> np.ndarray:
    for _ in range(30):
        rough = _is_rough(program, x, p, edges)
        if not rough.any():
            break
        edges = np.union1d(edges, (edges[1:] - np.diff(edges) / 2)[rough])
    return edges
