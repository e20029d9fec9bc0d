"""The errors that a user can mend. The `lassa` command prints them without a traceback."""

import difflib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager


class LassaError(Exception):
    """A failure whose message says all that the user needs."""

    exit_code = 2

    def _render_traceback_(self) -> list[str]:
        """Make Jupyter show the message alone."""
        return [f"{type(self).__name__}: {self}"]


class InputError(LassaError, ValueError):
    """A wrong file, name or value."""


class AnalysisError(LassaError):
    """The model is well formed but does not have the quantity asked for."""


class SolverError(LassaError):
    """A simulation failed or turned negative."""


class TroughError(SolverError):
    """The infected grow back from a trough that is too deep to follow."""


class NotebookError(LassaError):
    """A notebook's own code failed."""

    exit_code = 1


@contextmanager
def located(place: object) -> Iterator[None]:
    """Put the file, row or key in front of any InputError raised inside."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def quoted(text: object, limit: int = 100) -> str:
    """The offending text, on one line and short enough to read."""
    shown = repr(text)
    return shown if len(shown) <= limit else shown[: limit - 3] + "..."


def unknown(kind: str, name: object, known: Iterable[str]) -> InputError:
    """An error for a name that is not among `known`, suggesting the nearest."""
    names = list(known)
    by_folded = {candidate.casefold(): candidate for candidate in reversed(names)}
    nearest = difflib.get_close_matches(str(name)[:100].casefold(), by_folded, n=1)
    if nearest:
        mend = f"Did you mean '{by_folded[nearest[0]]}'?"
    elif names:
        mend = f"Choose from: {', '.join(names[:45])}{', ...' if len(names) > 45 else ''}."
    else:
        mend = "There are none to choose from."
    return InputError(f"unknown {kind} {quoted(name)}. {mend}")
