"""The points at which global sensitivity runs a model: a Latin hypercube, and Saltelli's families."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.stats import qmc


@dataclass(frozen=True, eq=False)
class Design:
    """Points in the unit cube, and which of them serve each kind of index.

    Attributes:
        points: A row for each run, and a column for each parameter.
        independent: The rows that were drawn apart from each other, for PRCC.
        families: The rows for Sobol indices, of shape (member, family). A family's members are a point A,
            a point B, and for each parameter the point A with that one coordinate taken from B.
    """

    points: np.ndarray
    independent: np.ndarray
    families: np.ndarray

    def scaled_to(self, ranges: dict[str, tuple[float, float]]) -> pd.DataFrame:
        """The points as values of the parameters."""
        lows, highs = zip(*ranges.values(), strict=True)
        return pd.DataFrame(qmc.scale(self.points, lows, highs), columns=list(ranges))


def draw_design(parameters: int, samples: int, hypercubes: int, rng: np.random.Generator) -> Design:
    """At least `samples` families, after a hypercube with `hypercubes` points for each family."""
    fewest_for_prcc = parameters / 2 + 2  # a family gives it two points, and it needs parameters + 4
    wanted = max(samples, fewest_for_prcc)
    size = 2 ** int(np.ceil(np.log2(wanted)))  # Sobol points are evenly spread only in powers of 2

    hypercube = qmc.LatinHypercube(parameters, rng=rng).random(hypercubes * size)
    pairs = qmc.Sobol(2 * parameters, rng=rng).random(size)
    a, b = np.hsplit(pairs, 2)
    mixtures = [np.where(from_b, b, a) for from_b in np.eye(parameters, dtype=bool)]
    # A family's members stay together: they are alike, and so quicker to solve as one batch.
    by_family = np.stack([a, b, *mixtures], axis=1)
    points = np.vstack([hypercube, *by_family])

    hypercube_rows, family_rows = np.split(np.arange(len(points)), [len(hypercube)])
    families = family_rows.reshape(size, -1).T
    rows_of_a_and_b = families[:2].ravel()
    return Design(points, hypercube_rows if hypercubes else rows_of_a_and_b, families)
