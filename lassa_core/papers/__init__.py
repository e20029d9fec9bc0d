"""One module for each paper, found by its name: adding a module here adds a paper."""

import os
import pkgutil
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from lassa_core import aliases
from lassa_core.errors import InputError
from lassa_core.locations import shipped
from lassa_core.model.core import Model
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
    name = os.fspath(key_or_path)
    if name not in keys():
        return aliases.read_model(name, infected)
    if infected:
        raise InputError(
            f"{name}: the infected states are given only for an SBML file. A paper lists its own."
        )
    return paper(name).model(inputs_file(name))
