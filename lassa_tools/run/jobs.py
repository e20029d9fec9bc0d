"""One job: execute a notebook into a scratch folder, make its page, and publish both."""

import json
import os
import re
import shutil
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any
from urllib.parse import quote

from lassa_core.locations import shipped, workspace
from lassa_tools.audit import stored
from lassa_tools.notebook import gallery, links, pairing
from lassa_tools.notebook.files import notebook_file
from lassa_tools.run import kernel, results
from lassa_tools.run.planning import Values
from lassa_tools.run.site import executed_file

_AT_ONCE = 2  # more would not fit Binder's memory


def progress(message: str) -> None:
    print(message + "\n", end="", file=sys.stderr, flush=True)  # in one write, as two jobs may be printing


def run_all(jobs: Sequence[Callable[[], None]]) -> None:
    """In threads, so that Ctrl-C reaches this one, which stops every kernel. A failure stops no other job."""
    with ThreadPoolExecutor(min(_AT_ONCE, os.cpu_count() or 1)) as pool:
        futures = [pool.submit(job) for job in jobs]
        try:
            failures = [future.exception() for future in futures]
        except KeyboardInterrupt:
            pool.shutdown(wait=False, cancel_futures=True)
            while any(future.running() for future in futures):
                kernel.stop_all()
                time.sleep(0.1)
            raise
    for failure in failures:
        if failure is not None:
            raise failure


def run_notebook(name: str, values: Values, folder: Path, *, keep: bool, reuse_audit: bool) -> None:
    """Run a notebook, after its audit if it has one. `keep` also saves them as executed, for a reader."""
    executed = {}
    with _staging(name, folder) as staged:
        audit = stored.audit_notebook(name)
        if notebook_file(audit).is_file():
            earlier = _earlier_audit(name, folder) if reuse_audit else None
            if earlier:
                _copy_audit(earlier, staged, folder)
            else:
                executed[audit] = kernel.execute(notebook_file(audit), {"output_dir": str(staged)})
                _write(staged / stored.PAGE, _gallery(audit, executed[audit], staged, folder))

        executed[name] = kernel.execute(notebook_file(name), {**values, "output_dir": str(staged)})
        results.publish(staged, _gallery(name, executed[name], staged, folder), folder)
        if keep:
            for notebook, outputs in executed.items():
                _keep(notebook, outputs)


def run_report(values: Values, folder: Path) -> None:
    """Run the notebook `your_model`, and add it to its results, as a notebook and as HTML."""

    def announce(heading: str) -> None:
        progress(f"report: {re.sub(r'[$_]', '', heading)}")

    source = notebook_file("your_model")
    # A report is sent to others, who do not have the files that it would link to.
    unlink = partial(links.relinked, base=source.parent, address=lambda _: None)
    with _staging("report", folder) as staged:
        executed = kernel.execute(source, {**values, "output_dir": str(staged)}, on_section=announce)
        standalone = gallery.as_markdown(executed, standalone=True, relink=unlink)
        _write(staged / "report.ipynb", json.dumps(executed))
        _write(staged / "report.html", gallery.as_html(standalone, {}))
        _save_unnamed_plots(executed, staged)
        results.publish(staged, gallery.as_markdown(executed, relink=unlink), folder)


def update_pair(name: str, executed: Any = None) -> None:
    if notebook_file(name).is_relative_to(workspace("notebooks")):  # never inside an installed package
        pairing.refresh(notebook_file(name), executed)


@contextmanager
def _staging(job: str, folder: Path) -> Iterator[Path]:
    """A scratch folder for results that are bound for `folder`. Says when the job starts and ends."""
    progress(f"{job}: running")
    started = time.perf_counter()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        yield Path(scratch)
    progress(f"{job}: wrote {folder} in {time.perf_counter() - started:.0f} s")


def _earlier_audit(key: str, folder: Path) -> Path | None:
    """A folder with all the files of an audit of the same inputs."""
    return stored.current(key, [*stored.places(key), folder], (stored.CLAIMS, stored.FINDINGS, stored.PAGE))


def _copy_audit(earlier: Path, staged: Path, folder: Path) -> None:
    for name in (stored.CLAIMS, stored.FINDINGS):
        shutil.copyfile(earlier / name, staged / name)
    page = (earlier / stored.PAGE).read_text(encoding="utf-8")
    _write(staged / stored.PAGE, links.relinked(page, earlier, links.from_folder(folder, earlier)))


def _gallery(name: str, executed: Any, staged: Path, folder: Path) -> str:
    """A notebook's page, with links that work from `folder`. Its unnamed plots go into `staged`."""
    _save_unnamed_plots(executed, staged)
    source = notebook_file(name)
    address = links.from_folder(folder, shipped("figures", source.stem))
    relink = partial(links.relinked, base=source.parent, address=address)
    title, _, rest = gallery.as_markdown(executed, relink=relink).partition("\n")
    origin = relink(f"*The notebook [notebooks/{name}.py]({quote(source.name)}) makes this page.*")
    return f"{title}\n\n{origin}\n{rest}"


def _save_unnamed_plots(executed: Any, staged: Path) -> None:
    for file, content in gallery.unsaved_images(executed).items():
        (staged / file).write_bytes(content)


def _keep(name: str, executed: Any) -> None:
    """For `lassa html`, and so that the notebook opens with its outputs."""
    executed_file(name).parent.mkdir(parents=True, exist_ok=True)
    _write(executed_file(name), json.dumps(executed))
    update_pair(name, executed)


def _write(file: Path, content: str) -> None:
    file.write_text(content, encoding="utf-8", newline="\n")
