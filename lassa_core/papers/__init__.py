"""One module for each paper, found by its name: adding a module here adds a paper."""

import os
import pkgutil
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from lassa_core.locations import shipped
from lassa_core.paper import Paper
from lassa_engine.errors import InputError, unknown
from lassa_engine.formats.any_file import read_file
from lassa_engine.model.model import Model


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
    name = os.fspath(key_or_path)
    if name not in keys():
        return read_model(name, infected)
    if infected:
        raise InputError(
            f"{name}: the infected states are given only for an SBML file. A paper lists its own."
        )
    return paper(name).model(inputs_file(name))


def read_model(file: str | os.PathLike[str], infected: Sequence[str] = ()) -> Model:
    """The model in a file. `lassa_core.load` calls this for any name that is no paper's key.

    Args:
        file: A model file (TOML), an SBML file, or an example such as "examples/seir.toml".
        infected: The species of an SBML file that carry the infection.
    """
    path = Path(file).expanduser()
    # os.path, because pathlib raises an error for a name that is too long.
    if not os.path.exists(path) and path.parent == Path("examples"):  # noqa: PTH110
        path = shipped("examples", path.name)
    if not path.suffix and not os.path.isfile(path):  # noqa: PTH113
        mistake = unknown("model", os.fspath(file), keys())
        raise InputError(f"{mistake} A model is a paper's key, a .toml file or an SBML file.")
    return read_file(path, infected)
