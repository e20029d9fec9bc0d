"""One module for each paper, found by its name: adding a module here adds a paper."""

import os
import pkgutil
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from lassa_core.errors import InputError, unknown
from lassa_core.locations import shipped
from lassa_core.model.core import Model
from lassa_core.model.model_file import read_model
from lassa_core.model.paper import Paper


def keys() -> list[str]:
    """The papers' keys, oldest first."""
    return sorted((module.name for module in pkgutil.iter_modules(__path__)), key=lambda key: (key[-4:], key))


def paper(key: str) -> Paper:
    return import_module(f"{__name__}.{key}").PAPER


def inputs_file(key: str) -> Path:
    return shipped("data", key, "inputs.csv")


def load(key_or_path: str | os.PathLike[str], infected: Sequence[str] = ()) -> Model:
    """A model by its name or from its file.

    Args:
        key_or_path: A paper's key, a model file (TOML), an SBML file, or an example such as
            "examples/seir.toml", which is found from any folder.
        infected: The species of an SBML file that carry the infection. R0 needs them; a simulation does not.
    """
    name, path = os.fspath(key_or_path), Path(key_or_path).expanduser()
    if not os.path.exists(path) and path.parent == Path("examples"):  # noqa: PTH110 (never raises)
        path = shipped("examples", path.name)
    if name not in keys() and _is_sbml(path):
        from lassa_core.model.sbml_reader import read_sbml  # here, because libSBML is slow to import

        return read_sbml(
            path, " ".join([infected] if isinstance(infected, str) else infected).replace(",", " ").split()
        )
    if infected:
        raise InputError(
            f"{name}: the infected states are given only for an SBML file. A model file lists its own."
        )
    if name in keys():
        return paper(name).model(inputs_file(name))
    if path.suffix or os.path.isfile(path):  # noqa: PTH113
        return read_model(path)
    raise InputError(
        f"{unknown('model', name, keys())} A model is a paper's key, a .toml file or an SBML file."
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
