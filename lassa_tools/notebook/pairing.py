"""The `.ipynb` beside each notebook's `.py` source, which holds its outputs and which Papermill runs."""

import hashlib
import json
import os
from pathlib import Path
from typing import Any

import jupytext
import nbformat
from jupytext.combine import combine_inputs_with_outputs

_OURS = "lassa_outputs"  # in the metadata: a digest of the outputs that we put there


def refresh(source: Path, executed: Any = None) -> None:
    """Bring the pair of `source` up to date, with the outputs of `executed`. A user's own work stays."""
    pair = source.with_suffix(".ipynb")
    notebook = jupytext.read(source)
    source_times = source.stat()
    if not pair.exists():
        _write(_with_new_outputs(notebook, executed), pair, source_times)
        return

    try:
        earlier = nbformat.read(pair, as_version=4)
    except (ValueError, nbformat.ValidationError):
        return  # not ours to replace
    is_up_to_date = same_cells(earlier, notebook)
    if not is_up_to_date and pair.stat().st_mtime_ns > source_times.st_mtime_ns:
        return  # edited without Jupytext, so the edit is nowhere else

    if executed is not None and not _has_a_users_outputs(earlier):
        _write(_with_new_outputs(notebook, executed), pair, source_times)
    elif is_up_to_date:
        _date(pair, source_times)
    else:
        _write(_with_earlier_outputs(notebook, earlier), pair, source_times)


def same_cells(one: Any, other: Any) -> bool:
    return [cell.source.strip() for cell in one.cells] == [cell.source.strip() for cell in other.cells]


def _has_a_users_outputs(notebook: Any) -> bool:
    has_outputs = any(cell.get("outputs") for cell in notebook.cells)
    return has_outputs and notebook.metadata.get(_OURS) != _digest(notebook)


def _digest(notebook: Any) -> str:
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    shown = [output.get("data", output.get("text")) for output in outputs]
    return hashlib.sha256(json.dumps(shown, sort_keys=True).encode()).hexdigest()


def _with_new_outputs(notebook: Any, executed: Any) -> Any:
    if executed is None:
        return notebook
    ran = [cell for cell in executed.cells if "injected-parameters" not in cell.metadata.get("tags", [])]
    for cell, done in zip(notebook.cells, ran, strict=False):
        if cell.cell_type == "code" and cell.source == done.source:
            cell.outputs = done.outputs
            cell.execution_count = done.execution_count
    notebook.metadata[_OURS] = _digest(notebook)
    return notebook


def _with_earlier_outputs(notebook: Any, earlier: Any) -> Any:
    """The cells that an edit has left keep their outputs, which stay ours or the user's."""
    were_ours = earlier.metadata.pop(_OURS, None) == _digest(earlier)
    combined = combine_inputs_with_outputs(notebook, earlier)
    if were_ours:
        combined.metadata[_OURS] = _digest(combined)
    return combined


def _write(notebook: Any, pair: Path, source_times: os.stat_result) -> None:
    scratch = pair.with_name(f".{pair.stem}-{os.getpid()}.ipynb")
    nbformat.write(notebook, scratch)
    _date(scratch, source_times)
    scratch.replace(pair)


def _date(file: Path, source_times: os.stat_result) -> None:
    """Jupytext will not open a pair whose .ipynb is the newer."""
    os.utime(file, ns=(source_times.st_atime_ns, source_times.st_mtime_ns))
