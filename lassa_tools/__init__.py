"""What goes beyond the four papers, and what serves the notebooks. `__init__.pyi` lists the public names."""

from lassa_core import aliases
from lassa_engine.lazy import public_names

__all__, __getattr__ = public_names(__file__, otherwise=aliases.moved_from(__name__))


def __dir__() -> list[str]:
    return __all__
