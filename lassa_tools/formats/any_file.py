"""Find a model's file, and read it in whichever format it has."""

import os
from collections.abc import Sequence
from pathlib import Path

from lassa_core import papers
from lassa_core.errors import InputError, unknown
from lassa_core.locations import shipped
from lassa_core.model.core import Model
from lassa_tools.formats import model_file


def read_model(file: str | os.PathLike[str], infected: Sequence[str] = ()) -> Model:
    """The model in a file. `lassa_core.load` calls this for any name that is no paper's key.

    Args:
        file: A model file (TOML), an SBML file, or an example such as "examples/seir.toml".
        infected: The species of an SBML file that carry the infection.
    """
    name, path = os.fspath(file), Path(file).expanduser()
    if not os.path.exists(path) and path.parent == Path("examples"):  # noqa: PTH110 (never raises)
        path = shipped("examples", path.name)
    if _is_sbml(path):
        from lassa_tools.formats.sbml.reader import read_sbml  # here, because libSBML is slow to import

        listed = infected if isinstance(infected, str) else " ".join(infected)
        return read_sbml(path, listed.replace(",", " ").split())
    if infected:
        raise InputError(
            f"{name}: the infected states are given only for an SBML file. A model file lists its own."
        )
    if path.suffix or os.path.isfile(path):  # noqa: PTH113
        return model_file.read_model(path)
    raise InputError(
        f"{unknown('model', name, papers.keys())} A model is a paper's key, a .toml file or an SBML file."
    )


def _is_sbml(path: Path) -> bool:
    """By its suffix or, since downloads get many names, by the "<" with which no model file starts."""
    if path.suffix.casefold() in (".xml", ".sbml"):
        return True
    try:
        with path.open("rb") as file:
            return file.read(200).lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith(b"<")
    except (OSError, ValueError):
        return False
