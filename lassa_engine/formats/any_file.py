"""Read a model's file in whichever format it has."""

from collections.abc import Sequence
from pathlib import Path

from lassa_engine.errors import InputError
from lassa_engine.formats import model_file
from lassa_engine.model.model import Model


def read_file(path: Path, infected: Sequence[str] = ()) -> Model:
    """The model in a model file (TOML) or an SBML file, whose `infected` species must be named."""
    if _is_sbml(path):
        from lassa_engine.formats.sbml.reader import read_sbml  # here, because libSBML is slow to import

        listed = infected if isinstance(infected, str) else " ".join(infected)
        return read_sbml(path, listed.replace(",", " ").split())
    if infected:
        raise InputError(
            f"{path}: the infected states are given only for an SBML file. A model file lists its own."
        )
    return model_file.read_model(path)


def _is_sbml(path: Path) -> bool:
    """By its suffix or, since downloads get many names, by the "<" with which no model file starts."""
    if path.suffix.casefold() in (".xml", ".sbml"):
        return True
    try:
        with path.open("rb") as file:
            return file.read(200).lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith(b"<")
    except (OSError, ValueError):
        return False
