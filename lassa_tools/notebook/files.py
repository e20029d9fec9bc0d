"""Where a notebook's source is, and where the files are that its parameters name."""

import os
from pathlib import Path

from lassa_core import papers
from lassa_core.locations import shipped


def notebook_file(name: str) -> Path:
    return shipped("notebooks", f"{name}.py")


def find_file(name: str | os.PathLike[str]) -> str:
    """A file in the current folder, or else in the checkout or its notebooks/. Any other name stays as it is.

    A notebook runs in notebooks/ under JupyterLab but above it under make, so a name may start from either.
    """
    file = str(name)
    # os.path, because pathlib raises an error for a name that is too long.
    if not file or file in papers.keys() or os.path.exists(file):  # noqa: PTH110
        return file
    places = [str(shipped(file)), str(shipped("notebooks", file))]
    return next(filter(os.path.isfile, places), file)
