"""Compartmental models, and the analysis that any of them gets. `__init__.pyi` lists the public names."""

import sys

from lassa_core.aliases import ReleasedPaths
from lassa_core.lazy import public_names

__all__, __getattr__ = public_names(__file__)
sys.meta_path.insert(0, ReleasedPaths())


def __dir__() -> list[str]:
    return __all__
