"""Import a package's public names on first use, so that worker processes start without SymPy and pandas."""

import ast
from collections.abc import Callable
from importlib import import_module
from pathlib import Path


def public_names(
    init_file: str, otherwise: Callable[[str], object] | None = None
) -> tuple[list[str], Callable[[str], object]]:
    """The names that the `__init__.pyi` beside `init_file` imports, and a `__getattr__` that finds them.

    `otherwise` is asked for any other name.
    """
    stub = Path(init_file).with_suffix(".pyi")
    homes = {
        item.name: str(statement.module)
        for statement in ast.parse(stub.read_text(encoding="utf-8")).body
        if isinstance(statement, ast.ImportFrom)
        for item in statement.names
    }

    def find(name: str) -> object:
        if name in homes:
            return getattr(import_module(homes[name]), name)
        if otherwise:
            return otherwise(name)
        raise AttributeError(f"module {stub.parent.name!r} has no attribute {name!r}")

    return sorted(homes), find
