"""Stop a released notebook that Papermill runs from an `.ipynb` older than its source."""

from contextlib import suppress
from pathlib import Path

from lassa_engine.errors import InputError
from lassa_tools.notebook.pairing import same_cells


def refuse_stale_run() -> None:
    """Stop if the program that started this kernel is Papermill, on a pair whose source has changed since."""
    pair = _papermill_input()
    if pair is None:
        return
    source = pair.with_suffix(".py")
    if source.is_file() and source.stat().st_mtime_ns > pair.stat().st_mtime_ns:
        import jupytext

        if not same_cells(jupytext.read(source), jupytext.read(pair)):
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
