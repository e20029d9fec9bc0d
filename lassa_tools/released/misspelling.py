"""Tell a misspelt parameter from a variable of the user's own."""

import ast
import numbers
from collections.abc import Collection, Iterable, Mapping, Sequence

from lassa_engine.errors import InputError, unknown

_PAPERMILL_CELL = "# Parameters\n"
_SHORTEST_TYPO = 3  # x and N are one letter away from S, and no slip for it


def names_in(cells: Iterable[str], use: type[ast.expr_context]) -> set[str]:
    """The names that these cells assign (`ast.Store`) or read (`ast.Load`)."""
    names = set()
    for cell in cells:
        try:
            nodes = ast.walk(ast.parse(cell))
        except SyntaxError:
            continue
        names |= {node.id for node in nodes if isinstance(node, ast.Name) and isinstance(node.ctx, use)}
    return names


def cells_since_parameters(history: Sequence[str], parameters: Collection[str]) -> Sequence[str]:
    """The cells that have run, from the last run of the one that assigns most of the parameters."""
    for place in reversed(range(len(history))):
        assigned = names_in([history[place]], ast.Store).intersection(parameters)
        if 2 * len(assigned) > len(parameters) and not history[place].startswith(_PAPERMILL_CELL):
            return history[place:]
    return history


def check_injected(cells: Sequence[str], parameters: Collection[str]) -> None:
    """Papermill's cell can only mean parameters, so each of its names must be one."""
    injected = names_in([cell for cell in cells[1:] if cell.startswith(_PAPERMILL_CELL)], ast.Store)
    for name in sorted(injected.difference(parameters)):
        if not name.startswith("PAPERMILL_"):
            raise unknown("parameter", name, parameters)


def check_unused(unused: Mapping[str, object], parameters: Mapping[str, object]) -> None:
    """Refuse a variable that nothing reads, if its name is one slip from that of a parameter."""
    for name, value in unused.items():
        for meant, present in parameters.items():
            if name != meant and _one_slip_apart(name, meant) and _could_replace(value, present):
                raise InputError(
                    f"unknown parameter '{name}', which nothing uses. Did you mean '{meant}'? Correct it, or "
                    "give a variable of your own a name less like it, and run the parameters cell again."
                )


def _could_replace(value: object, present: object) -> bool:
    if isinstance(value, list | tuple | dict):
        return isinstance(present, list | tuple | dict)
    return isinstance(value, numbers.Real | str)


def _one_slip_apart(one: str, other: str) -> bool:
    """Apart from case and underscores, the same but for one letter added, lost, changed or swapped."""
    one, other = (name.casefold().replace("_", "") for name in (one, other))
    if one == other:
        return True
    if max(len(one), len(other)) < _SHORTEST_TYPO:
        return False
    while one and other and one[0] == other[0]:
        one, other = one[1:], other[1:]
    while one and other and one[-1] == other[-1]:
        one, other = one[:-1], other[:-1]
    return max(len(one), len(other)) == 1 or (len(one) == 2 and one == other[::-1])
