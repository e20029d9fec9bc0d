"""The spectral radius of F V^-1 as a formula."""

import itertools
from collections.abc import Sequence

import numpy as np
import sympy

from lassa_engine.model.expression import symbol
from lassa_engine.model.switches import Floor, If
from lassa_engine.numerics.algebra import at_random, shortest
from lassa_engine.numerics.symbolic.sizes import NoFormula, fits

_MOST_OPERATIONS = 2_000  # in F V^-1, with each long entry of F and V as one symbol: pages, when printed
_LONGEST_WORKING = 100_000  # of all the entries during the elimination, much of which F V^-1 may not need
_LONGEST_RESULT = 10_000  # of F V^-1 with those entries written out; tidying that takes about a second


def spectral_radius(F: sympy.Matrix, V: sympy.Matrix) -> sympy.Expr | None:
    """The trace of F V^-1 if F has rank 1, and the larger root of a quadratic if it has rank 2."""
    entered = [row for row in range(F.rows) if any(F[row, :])]
    if not entered:
        return sympy.S.Zero
    rank = _rank(F)
    if rank > 2:
        return None
    try:
        K = _next_generation(F, V, entered)
    except NoFormula:
        return None
    return sympy.factor_terms(K.trace()) if rank == 1 else _larger_eigenvalue(K)


def _rank(matrix: sympy.Matrix) -> int:
    """The rank at a random point, which is almost surely the rank in symbols."""
    # A switch may be off at every such point, and on at the model's values.
    switches = matrix.atoms(sympy.Min, sympy.Max, sympy.Heaviside, If, Floor)
    masks = {switch: symbol(f"switch {number}") for number, switch in enumerate(sorted(switches, key=str))}
    values = np.nan_to_num(at_random(list(matrix.xreplace(masks)), 1))
    return int(np.linalg.matrix_rank(values.reshape(matrix.shape)))


def _next_generation(F: sympy.Matrix, V: sympy.Matrix, entered: Sequence[int]) -> sympy.Matrix:
    """F V^-1 for the states that infections enter. The other states only add eigenvalues of 0."""
    # Each long entry is one symbol during the algebra, which keeps that cheap and the result readable.
    # The entries of -V are masked, because those off the diagonal are rates of transfer, with no minus.
    long = dict.fromkeys(entry for entry in [*F, *-V] if sympy.count_ops(entry) > 1)
    masks = {entry: symbol(f"mask {number}") for number, entry in enumerate(long)}
    meanings = {mask: entry for entry, mask in masks.items()}

    def masked(matrix: sympy.Matrix) -> sympy.Matrix:
        return matrix.applyfunc(lambda entry: masks.get(entry, entry))

    stays = _columns_of_inverse(-masked(-V), entered)
    K = masked(F)[entered, :] * stays
    if not fits(K, _LONGEST_RESULT, meanings) or sum(map(sympy.count_ops, K)) >= _MOST_OPERATIONS:
        raise NoFormula
    return K.applyfunc(shortest).xreplace(meanings)


def _columns_of_inverse(V: sympy.Matrix, columns: Sequence[int]) -> sympy.Matrix:
    """Gaussian elimination, which simplifies nothing and checks the size of its working at each pivot.

    No rows are swapped: where R0 exists V is an M-matrix, and no pivot of such a matrix is 0.
    """
    size = V.rows
    rows = V.row_join(sympy.eye(size)[:, columns]).tolist()

    def subtract(target: int, multiple: sympy.Expr, source: int, start: int) -> None:
        for column in range(start, len(rows[target])):
            rows[target][column] -= multiple * rows[source][column]

    def check_size() -> None:
        if not fits(itertools.chain(*rows), _LONGEST_WORKING):
            raise NoFormula

    for pivot in range(size):
        if rows[pivot][pivot] == 0:
            raise NoFormula
        for below in range(pivot + 1, size):
            if rows[below][pivot] != 0:
                subtract(below, rows[below][pivot] / rows[pivot][pivot], pivot, start=pivot + 1)
        check_size()
    for pivot in reversed(range(size)):
        for below in range(pivot + 1, size):
            subtract(pivot, rows[pivot][below], below, start=size)
        rows[pivot][size:] = [entry / rows[pivot][pivot] for entry in rows[pivot][size:]]
        check_size()
    return sympy.Matrix([row[size:] for row in rows])


def _larger_eigenvalue(K: sympy.Matrix) -> sympy.Expr:
    """Where K has rank 2, its eigenvalues other than 0 solve x^2 = trace*x + crossed."""
    trace = K.trace()
    if K.rows == 2 and trace != 0:
        groups_are_alike = K[0, 0] == K[1, 1] and K[0, 1] == K[1, 0]
        if groups_are_alike:
            return sympy.factor_terms(K[0, 0] + K[0, 1])
        return (trace + sympy.sqrt((K[0, 0] - K[1, 1]) ** 2 + 4 * K[0, 1] * K[1, 0])) / 2
    pairs = itertools.combinations(range(K.rows), 2)
    crossed = sympy.Add(*(K[i, j] * K[j, i] - K[i, i] * K[j, j] for i, j in pairs))
    if trace == 0:  # host and vector
        return sympy.Pow(sympy.factor_terms(crossed), sympy.S.Half, evaluate=False)
    return (trace + sympy.sqrt(trace**2 + 4 * crossed)) / 2
