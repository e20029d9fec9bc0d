"""The `.ipynb` beside each notebook's `.py` source, which holds its outputs and which Papermill runs."""

import hashlib
import json
import os
from contextlib import suppress
from pathlib import Path
from typing import Any

from lassa_engine.errors import InputError

_OURS = "lassa_outputs"  # in the metadata: a digest of the outputs that we put there


def refresh(source: Path, executed: Any = None) -> None:
    """Bring the pair of `source` up to date, with the outputs of `executed`. A user's own work stays."""
    import jupytext
    import nbformat
    from jupytext.combine import combine_inputs_with_outputs

    pair, notebook = source.with_suffix(".ipynb"), jupytext.read(source)
    written = source.stat()
    if pair.exists():
        try:
            earlier = nbformat.read(pair, as_version=4)
        except (ValueError, nbformat.ValidationError):
            return  # not ours to replace
        same_cells = _sources(earlier) == _sources(notebook)
        if not same_cells and pair.stat().st_mtime_ns > written.st_mtime_ns:
            return  # edited without Jupytext, so the edit is nowhere else
        has_outputs = any(cell.get("outputs") for cell in earlier.cells)
        if has_outputs and earlier.metadata.get(_OURS) != _digest(earlier):
            executed = None
        if executed is None and same_cells:
            os.utime(pair, ns=(written.st_atime_ns, written.st_mtime_ns))
            return
        if executed is None:
            were_ours = earlier.metadata.pop(_OURS, None) == _digest(earlier)
            notebook = combine_inputs_with_outputs(notebook, earlier)
            if were_ours:
                notebook.metadata[_OURS] = _digest(notebook)
    if executed is not None:
        _copy_outputs(executed, notebook)
    scratch = pair.with_name(f".{pair.stem}-{os.getpid()}.ipynb")
    nbformat.write(notebook, scratch)
    # Jupytext will not open a pair whose .ipynb is the newer.
    os.utime(scratch, ns=(written.st_atime_ns, written.st_mtime_ns))
    scratch.replace(pair)


def _sources(notebook: Any) -> list[str]:
    return [cell.source.strip() for cell in notebook.cells]


def _digest(notebook: Any) -> str:
    shown = [
        item.get("data", item.get("text")) for cell in notebook.cells for item in cell.get("outputs", [])
    ]
    return hashlib.sha256(json.dumps(shown, sort_keys=True).encode()).hexdigest()


def _copy_outputs(executed: Any, notebook: Any) -> None:
    ran = [cell for cell in executed.cells if "injected-parameters" not in cell.metadata.get("tags", [])]
    for cell, done in zip(notebook.cells, ran, strict=False):
        if cell.cell_type == "code" and cell.source == done.source:
            cell.outputs, cell.execution_count = done.outputs, done.execution_count
    notebook.metadata[_OURS] = _digest(notebook)


def refuse_stale_run() -> None:
    """Stop if the program that started this kernel is Papermill, on a pair whose source has changed since."""
    pair = _papermill_input()
    source = pair and pair.with_suffix(".py")
    if pair and source and source.is_file() and source.stat().st_mtime_ns > pair.stat().st_mtime_ns:
        import jupytext

        if _sources(jupytext.read(source)) != _sources(jupytext.read(pair)):
            raise InputError(f"{source.name} has changed since {pair.name} was made. Run `lassa pair` first.")


def _papermill_input() -> Path | None:
    import psutil

    with suppress(psutil.Error, KeyError, ValueError):
        for process in psutil.Process().parents()[:2]:  # on Windows a launcher stands between
            words = process.cmdline()
            if any(Path(word).stem == "papermill" for word in words[:3]):
                files = [Path(process.cwd(), word) for word in words if word.endswith(".ipynb")]
                return files[0] if files and files[0].is_file() else None
    return None
