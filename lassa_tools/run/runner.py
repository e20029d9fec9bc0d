"""Run the notebooks: check their parameters, execute them, and publish what they made."""

import json
import os
import re
import shutil
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any
from urllib.parse import quote

from lassa_core import papers
from lassa_core.locations import shipped, workspace
from lassa_engine.errors import InputError, unknown
from lassa_tools.audit import stored
from lassa_tools.notebook import gallery, links, pairing
from lassa_tools.notebook.settings import notebook_file
from lassa_tools.run import comparing, kernel, results
from lassa_tools.run.planning import Values, has_cases, notebooks, plan, with_audits
from lassa_tools.run.site import executed_file, html as html

_AT_ONCE = 2  # more would not fit Binder's memory


def progress(message: str) -> None:
    print(message + "\n", end="", file=sys.stderr, flush=True)


def figures(names: Sequence[str], out: Path | None, values: Values) -> list[str]:
    """Write `out/<notebook>/` for the notebooks named, or for all. Returns those that ran."""
    committed = workspace("figures").resolve()
    out = (out or (workspace("build", "figures") if values else committed)).resolve()
    runs = plan(names, values)
    if values and (out.is_relative_to(committed) and committed.with_name("notebooks").is_dir()):
        raise InputError(f"changed parameters never go into {committed}. Choose another --out.")
    if "surveillance" in runs and not has_cases(runs["surveillance"]):
        progress(
            "surveillance: skipped, as there are no case data. `make data` or `lassa data` downloads them."
        )
        del runs["surveillance"]
        if out == committed:
            _pair("surveillance")
    last = {}
    if "comparison" in runs:
        last["comparison"] = {"claims_dir": str(out), **runs.pop("comparison")}
        runs |= {
            key: {} for key in papers.keys() if key not in runs and not (out / key / "claims.csv").is_file()
        }
    for name in [*runs, *last]:
        results.check_folder(out / name)
    for stage in (runs, last):
        # The newest papers and the case data take longest, so they start first.
        run = partial(_run, keep=out == committed, reuse_audit=bool(values))
        _run_all([partial(run, name, stage[name], out / name) for name in reversed(stage)])
    return [*runs, *last]


def _run_all(runs: Sequence[Callable[[], None]]) -> None:
    """In threads, so that Ctrl-C reaches this one, which stops every kernel."""
    with ThreadPoolExecutor(min(_AT_ONCE, os.cpu_count() or 1)) as pool:
        jobs = [pool.submit(run) for run in runs]
        try:
            failures = [job.exception() for job in jobs]
        except KeyboardInterrupt:
            pool.shutdown(wait=False, cancel_futures=True)
            while any(job.running() for job in jobs):
                kernel.stop_all()
                time.sleep(0.1)
            raise
    for failure in filter(None, failures):
        raise failure


def _run(name: str, values: Values, folder: Path, keep: bool = False, reuse_audit: bool = False) -> None:
    """Run a notebook, after its audit if it has one. `keep` also saves them as executed, for a reader."""
    progress(f"{name}: running")
    started, executed = time.perf_counter(), {}
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        staged, audit = Path(scratch), stored.audit_notebook(name)
        if notebook_file(audit).is_file() and not (reuse_audit and _copy_audit(name, staged, folder)):
            executed[audit] = kernel.execute(notebook_file(audit), {"output_dir": scratch})
            _write(staged / stored.PAGE, _gallery(audit, executed[audit], staged, folder))
        executed[name] = kernel.execute(notebook_file(name), {**values, "output_dir": scratch})
        results.publish(staged, _gallery(name, executed[name], staged, folder), folder)
    for item, notebook in executed.items() if keep else ():
        executed_file(item).parent.mkdir(parents=True, exist_ok=True)
        _write(executed_file(item), json.dumps(notebook))
        _pair(item, notebook)
    progress(f"{name}: wrote {folder} in {time.perf_counter() - started:.0f} s")


def _write(file: Path, content: str) -> None:
    file.write_text(content, encoding="utf-8", newline="\n")


def _gallery(name: str, executed: Any, staged: Path, folder: Path) -> str:
    """A notebook's page, with links that work from `folder`. Its unnamed plots go into `staged`."""
    for file, content in gallery.unsaved_images(executed).items():
        (staged / file).write_bytes(content)
    source = notebook_file(name)
    address = links.from_folder(folder, shipped("figures", source.stem))
    relink = partial(links.relinked, base=source.parent, address=address)
    title, _, rest = gallery.as_markdown(executed, relink=relink).partition("\n")
    origin = relink(f"*The notebook [notebooks/{name}.py]({quote(source.name)}) makes this page.*")
    return f"{title}\n\n{origin}\n{rest}"


def _copy_audit(key: str, staged: Path, folder: Path) -> bool:
    """Take the files of an earlier audit of the same inputs, if there is one."""
    files = stored.CLAIMS, stored.FINDINGS, stored.PAGE
    earlier = stored.current(key, [*stored.places(key), folder], files)
    if earlier is None:
        return False
    for name in files:
        shutil.copyfile(earlier / name, staged / name)
    page = (earlier / stored.PAGE).read_text(encoding="utf-8")
    _write(staged / stored.PAGE, links.relinked(page, earlier, links.from_folder(folder, earlier)))
    return True


def _run_report(values: Values, folder: Path) -> None:
    def announce(heading: str) -> None:
        progress(f"report: {re.sub(r'[$_]', '', heading)}")

    progress("report: running")
    started = time.perf_counter()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        staged, source = Path(scratch), notebook_file("your_model")
        executed = kernel.execute(source, {**values, "output_dir": scratch}, on_section=announce)
        _write(staged / "report.ipynb", json.dumps(executed))
        # A report is sent to others, who do not have the files that it would link to.
        unlink = partial(links.relinked, base=source.parent, address=lambda _: None)
        _write(staged / "report.html", gallery.as_html(gallery.as_markdown(executed, True, unlink), {}))
        for file, content in gallery.unsaved_images(executed).items():
            (staged / file).write_bytes(content)
        results.publish(staged, gallery.as_markdown(executed, relink=unlink), folder)
    progress(f"report: wrote {folder} in {time.perf_counter() - started:.0f} s")


def report(model: str, out: Path | None, values: Values) -> None:
    """The notebook `your_model`, run on a model file or a paper's key."""
    source = str(Path(model).resolve()) if os.path.isfile(model) and model not in papers.keys() else model  # noqa: PTH113
    given = {"model_file": source, "r0_formula": "", "t_end": 0, **values}
    settings = {"values": {}, **plan(["your_model"], given)["your_model"]}
    if settings["r0_formula"]:
        papers.load(source).expression(str(settings["r0_formula"]))
    folder = (out or Path(f"{Path(model).stem}_report")).resolve()
    results.check_folder(folder)
    _run_all([partial(_run_report, settings, folder)])


def verify(names: Sequence[str]) -> list[str]:
    """Regenerate into a scratch folder, and return each way in which the committed results differ."""
    with tempfile.TemporaryDirectory() as scratch:
        ran = figures(names, Path(scratch), {})
        return [
            line
            for name in ran
            for line in comparing.differences(workspace("figures", name), Path(scratch, name))
        ]


def pair(names: Sequence[str]) -> None:
    """Make or update the `.ipynb` beside the notebooks named, or beside all, in a checkout."""
    known = with_audits(notebooks())
    for name in names or known:
        if not notebook_file(name).is_file():
            raise unknown("notebook", name, known)
        _pair(name)


def _pair(name: str, executed: Any = None) -> None:
    if notebook_file(name).is_relative_to(workspace("notebooks")):  # never inside an installed package
        pairing.refresh(notebook_file(name), executed)
