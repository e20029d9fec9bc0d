"""What serves the notebooks and the command line. The equations and their analysis are in lassa_core."""

from lassa_core.lazy import public_names

__all__, __getattr__ = public_names(__file__)


def __dir__() -> list[str]:
    return __all__
