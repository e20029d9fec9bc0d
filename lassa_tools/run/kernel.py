"""Execute one Jupytext notebook with Papermill, on the interpreter that runs this code."""

import logging
import re
import sys
import weakref
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import jupytext
import papermill
from jupyter_client import AsyncKernelManager
from jupyter_client.kernelspec import KernelSpec
from nbclient.exceptions import DeadKernelError

from lassa_engine import errors
from lassa_engine.errors import NotebookError, quoted
from lassa_tools.notebook.gallery import is_interactive, without_colours

# Fixed hashing keeps SymPy's output the same from run to run, and one thread keeps sums in one order.
_ENVIRONMENT = {
    "PYTHONHASHSEED": "0",
    "OMP_NUM_THREADS": "1",
    "OPENBLAS_NUM_THREADS": "1",
    "MKL_NUM_THREADS": "1",
    "MPLBACKEND": "module://matplotlib_inline.backend_inline",  # or a user's own plots would not be kept
}
_OPTIONS = [
    "--HistoryManager.enabled=False",  # two kernels would contend for its database
    "--log-level=CRITICAL",
    "--IPKernelApp.code_to_run=__import__('gc').set_threshold(200_000)",  # saves a tenth of the time
]
_RUNNING: "weakref.WeakSet[_OwnKernel]" = weakref.WeakSet()


class _OwnKernel(AsyncKernelManager):
    """A kernel named python3 may belong to another environment, so we look none up."""

    @property
    def kernel_spec(self) -> KernelSpec:
        _RUNNING.add(self)
        command = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}", *_OPTIONS]
        return KernelSpec(argv=command, env=_ENVIRONMENT, language="python")


def stop_all() -> None:
    for kernel in list(_RUNNING):
        process = getattr(kernel.provisioner, "process", None)
        if process:
            process.kill()


def execute(
    source: Path,
    parameters: Mapping[str, object],
    scratch: Path | None = None,
    on_section: Callable[[str], None] = lambda _: None,
) -> Any:
    """The executed notebook. `on_section` gets each heading that the run reaches. `scratch` is not used."""

    def announce(cell: Any, **_: object) -> None:
        is_heading = cell.cell_type == "markdown" and cell.source.startswith("## ")
        if is_heading and not is_interactive(cell):
            on_section(cell.source.partition("\n")[0].removeprefix("## "))

    logging.getLogger("papermill").setLevel(logging.ERROR)
    try:
        executed = papermill.execute_notebook(
            jupytext.read(source),  # not a path, in which Papermill would read braces as a template
            None,
            dict(parameters),
            kernel_name="python3",
            language="python",
            progress_bar=False,
            request_save_on_cell_execute=False,
            kernel_manager_class=_OwnKernel,
            shutdown_kernel="immediate",
            skip_cells_with_tag="interactive",
            on_cell_start=announce,
        )
    except papermill.PapermillExecutionError as error:
        if error.ename in vars(errors):  # one of ours, whose message says all
            raise vars(errors)[error.ename](f"{source.stem}: {error.evalue}") from None
        trace = without_colours("\n".join(error.traceback))
        raise NotebookError(f"{source} failed. Its earlier results are unchanged.\n{trace}") from None
    except DeadKernelError:
        raise NotebookError(f"{source}: the kernel died. Its earlier results are unchanged.") from None
    _require_every_cell(source, executed)
    return _without_traces(executed)


def _require_every_cell(source: Path, executed: Any) -> None:
    """Papermill reports success when a cell raises SystemExit."""
    for cell in executed.cells:
        if cell.cell_type != "code" or not cell.source.strip() or is_interactive(cell):
            continue
        has_failed = any(output.output_type == "error" for output in cell.outputs)
        if has_failed or cell.execution_count is None:
            raise NotebookError(
                f"{source} stopped in the cell that begins {quoted(cell.source.splitlines()[0])}. Take out "
                "any `exit()` or `raise SystemExit` there. Its earlier results are unchanged."
            )


def _without_traces(notebook: Any) -> Any:
    """Remove what belongs to this run alone: its times, random ids, pairing and scratch folder."""
    notebook.metadata = {"kernelspec": notebook.metadata.get("kernelspec", {})}
    for number, cell in enumerate(notebook.cells):
        cell.id = f"cell-{number}"
        cell.metadata = {"tags": cell.metadata.get("tags", [])}
        if "injected-parameters" in cell.metadata["tags"]:
            cell.source = re.sub(r"\noutput_dir = .*", "", cell.source)
    return notebook
