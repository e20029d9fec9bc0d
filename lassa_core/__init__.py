"""Four papers' equations, and the analysis that any model gets. `__init__.pyi` lists the public names."""

import sys

from lassa_core import aliases
from lassa_engine.lazy import public_names

__all__, __getattr__ = public_names(__file__, otherwise=aliases.moved_from(__name__))
sys.meta_path.insert(0, aliases.ReleasedPaths())


def __dir__() -> list[str]:
    return __all__
