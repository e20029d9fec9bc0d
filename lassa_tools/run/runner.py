"""Run the notebooks: check their parameters, execute them, and publish what they made."""

import json
import os
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

from lassa_core import papers
from lassa_core.errors import InputError
from lassa_core.locations import workspace
from lassa_tools.pages import gallery
from lassa_tools.pages.settings import notebook_file
from lassa_tools.run import kernel, results
from lassa_tools.run.planning import Values, has_cases, notebooks, plan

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
    last = {}
    if "comparison" in runs:
        last["comparison"] = {"claims_dir": str(out), **runs.pop("comparison")}
        runs |= {
            key: {} for key in papers.keys() if key not in runs and not (out / key / "claims.csv").is_file()
        }
    for name in [*runs, *last]:
        _check_folder(out / name)
    for stage in (runs, last):
        # The newest papers and the case data take longest, so they start first.
        _run_all([partial(_run, name, stage[name], out / name, out == committed) for name in reversed(stage)])
    return [*runs, *last]


def _check_folder(folder: Path) -> None:
    existing = next(path for path in [folder, *folder.parents] if path.exists())
    if not existing.is_dir() or not os.access(existing, os.W_OK):
        raise InputError(f"cannot write into {existing}. Choose another --out.")
    results.generated_files(folder)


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


def _run(name: str, values: Values, folder: Path, keep: bool = False, standalone: bool = False) -> None:
    """`keep` saves the executed notebook under build/; `standalone` adds it and its HTML to the results."""
    progress(f"{name}: running")
    started = time.perf_counter()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        staged = Path(scratch, "results")
        staged.mkdir()
        executed = kernel.execute(notebook_file(name), {**values, "output_dir": str(staged)}, Path(scratch))
        if standalone:
            (staged / "report.ipynb").write_text(json.dumps(executed), encoding="utf-8")
            page = gallery.as_html(gallery.as_markdown(executed, standalone=True), {})
            (staged / "report.html").write_text(page, encoding="utf-8")
        results.publish(staged, gallery.as_markdown(executed), folder)
    if keep:
        workspace("build", "executed").mkdir(parents=True, exist_ok=True)
        workspace("build", "executed", f"{name}.ipynb").write_text(json.dumps(executed), encoding="utf-8")
    progress(f"{name}: wrote {folder} in {time.perf_counter() - started:.0f} s")


def report(model: str, out: Path | None, values: Values) -> None:
    """The notebook `your_model`, run on a model file or a paper's key."""
    source = str(Path(model).resolve()) if os.path.isfile(model) and model not in papers.keys() else model  # noqa: PTH113
    given = {"model_file": source, "r0_formula": "", "t_end": 0, **values}
    settings = {"values": {}, **plan(["your_model"], given)["your_model"]}
    if settings["r0_formula"]:
        papers.load(source).expression(str(settings["r0_formula"]))
    folder = (out or Path(f"{Path(model).stem}_report")).resolve()
    _check_folder(folder)
    _run_all([partial(_run, "your_model", settings, folder, standalone=True)])


def verify(names: Sequence[str]) -> list[str]:
    """Regenerate into a scratch folder, and return each way in which the committed results differ."""
    with tempfile.TemporaryDirectory() as scratch:
        ran = figures(names, Path(scratch), {})
        return [
            line
            for name in ran
            for line in results.differences(workspace("figures", name), Path(scratch, name))
        ]


def html() -> Path:
    """Linked pages of the notebooks as `lassa figures` last executed them. Returns the first page."""
    files = {name: workspace("build", "executed", f"{name}.ipynb") for name in notebooks()}
    pages = {
        name: gallery.as_markdown(json.loads(file.read_text(encoding="utf-8")), standalone=True)
        for name, file in files.items()
        if file.is_file()
    }
    if not pages:
        raise InputError("no notebook has been executed yet. Run `lassa figures` first.")
    contents = [
        f"- [{name}]({name}.html): {page.partition(chr(10))[0].lstrip('# ')}" for name, page in pages.items()
    ]
    pages = {"index": "\n".join(["# A compendium of Lassa fever models", "", *contents]), **pages}
    folder = workspace("build", "html")
    folder.mkdir(parents=True, exist_ok=True)
    for name, page in pages.items():
        (folder / f"{name}.html").write_text(
            gallery.as_html(page, {item: f"{item}.html" for item in pages}), encoding="utf-8"
        )
    return folder / "index.html"
