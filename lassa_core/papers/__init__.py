"""One module for each paper, found by its name: adding a module here adds a paper."""

import os
import pkgutil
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


def load(key_or_path: str | os.PathLike[str]) -> Model:
    """The model of a paper, of a model file, or of an example named like "examples/seir.toml"."""
    name, path = os.fspath(key_or_path), Path(key_or_path).expanduser()
    if name in keys():
        return paper(name).model(inputs_file(name))
    if not os.path.exists(path) and path.parent == Path("examples"):  # noqa: PTH110 (never raises)
        path = shipped("examples", path.name)
    if path.suffix or os.path.isfile(path):  # noqa: PTH113
        return read_model(path)
    raise InputError(f"{unknown('model', name, keys())} A model is a paper's key or a .toml file.")
