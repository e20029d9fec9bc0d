"""What the commands on notebooks do. Each checks all that it can before a kernel starts."""

import os
import tempfile
from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path

from lassa_core import papers
from lassa_core.locations import workspace
from lassa_engine.errors import InputError, unknown
from lassa_tools.audit import stored
from lassa_tools.notebook.files import notebook_file
from lassa_tools.notebook.settings import Settings
from lassa_tools.run import comparing, jobs, results
from lassa_tools.run.jobs import progress
from lassa_tools.run.planning import Values, has_cases, notebooks, plan, with_audits
from lassa_tools.run.site import html as html

Runs = Mapping[str, Values]  # the parameters of each notebook to run
_FOR_ONE_MODEL: Values = {
    "r0_formula": "",
    "t_end": 0,
    "counts_file": "",
    "counts_reading": {},
    "counts_from": "",
    "counts_to": "",
    "fit_options": {},
}


def figures(names: Sequence[str], out: Path | None, values: Values) -> list[str]:
    """Write `out/<notebook>/` for the notebooks named, or for all. Returns those that ran."""
    runs = plan(names, values)
    out = _results_folder(out, has_changes=bool(values))
    is_committed = out == workspace("figures").resolve()

    if "surveillance" in runs and not has_cases(runs["surveillance"]):
        progress(
            "surveillance: skipped, as there are no case data. `make data` or `lassa data` downloads them."
        )
        del runs["surveillance"]
        if is_committed:
            jobs.update_pair("surveillance")

    stages = _stages(runs, out)
    in_order = [name for stage in stages for name in stage]
    for name in in_order:
        results.check_folder(out / name)

    run = partial(jobs.run_notebook, keep=is_committed, reuse_audit=bool(values))
    for stage in stages:
        # The newest papers and the case data take longest, so they start first.
        jobs.run_all([partial(run, name, stage[name], out / name) for name in reversed(list(stage))])
    return in_order


def _results_folder(out: Path | None, has_changes: bool) -> Path:
    """A checkout's figures/ holds the notebooks at their own parameters, and nothing else."""
    committed = workspace("figures").resolve()
    if not has_changes:
        return (out or committed).resolve()
    folder = (out or workspace("build", "figures")).resolve()
    is_checkout = committed.with_name("notebooks").is_dir()
    if is_checkout and folder.is_relative_to(committed):
        raise InputError(f"changed parameters never go into {committed}. Choose another --out.")
    return folder


def _stages(runs: Runs, out: Path) -> list[Runs]:
    """The comparison reads each paper's claims, so it runs last, after any paper that has none in `out`."""
    if "comparison" not in runs:
        return [runs]
    first = {name: values for name, values in runs.items() if name != "comparison"}
    for key in papers.keys():
        if not (out / key / stored.CLAIMS).is_file():
            first.setdefault(key, {})
    return [first, {"comparison": {"claims_dir": str(out), **runs["comparison"]}}]


def report(model: str, out: Path | None, values: Values) -> None:
    """The notebook `your_model`, run on a model file or a paper's key."""
    # os.path, because pathlib raises an error for a name that is too long.
    is_file = model not in papers.keys() and os.path.isfile(model)  # noqa: PTH113
    source = str(Path(model).resolve()) if is_file else model

    # What a user has saved in that notebook for another model must not reach this one.
    declared = Settings("your_model").names  # a released notebook has no fit
    blanks = {name: blank for name, blank in _FOR_ONE_MODEL.items() if name in declared}
    given = {"model_file": source, **blanks, **values}
    settings = {"values": {}, **plan(["your_model"], given)["your_model"]}
    if settings["r0_formula"]:
        papers.load(source).expression(str(settings["r0_formula"]))  # refuses one that cannot be read

    folder = (out or Path(f"{Path(model).stem}_report")).resolve()
    results.check_folder(folder)
    jobs.run_all([partial(jobs.run_report, settings, folder)])


def verify(names: Sequence[str]) -> list[str]:
    """Regenerate into a scratch folder, and return each way in which the committed results differ."""
    differences: list[str] = []
    with tempfile.TemporaryDirectory() as scratch:
        for name in figures(names, Path(scratch), {}):
            differences += comparing.differences(workspace("figures", name), Path(scratch, name))
    return differences


def pair(names: Sequence[str]) -> None:
    """Make or update the `.ipynb` beside the notebooks named, or beside all, in a checkout."""
    known = with_audits(notebooks())
    for name in names or known:
        if not notebook_file(name).is_file():
            raise unknown("notebook", name, known)
        jobs.update_pair(name)
