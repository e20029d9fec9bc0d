"""Where the notebooks, inputs and results are, in a checkout or in an installed wheel."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_INSTALLED = (_PACKAGE / "notebooks").is_dir()


def shipped(*parts: str) -> Path:
    """A path under `data/`, `notebooks/` or `examples/`, which the wheel carries inside the package."""
    return (_PACKAGE if _INSTALLED else _PACKAGE.parent).joinpath(*parts)


def workspace(*parts: str) -> Path:
    """A path to write to: in the checkout, or under the current folder when installed from a wheel."""
    return (Path.cwd() if _INSTALLED else _PACKAGE.parent).joinpath(*parts)
