"""Time and memory of the notebooks, against the release in the same run."""

import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import jupytext
from measure import RELEASE, ROOT, environment, export, watch

from lassa_core import papers


def first_figure(checkout: Path, key: str) -> float:
    """Seconds from a cold start until the notebook has drawn the first of the paper's plotted figures."""
    notebook = jupytext.read(checkout / "notebooks" / f"{key}.py")
    code = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "code")
    folder = checkout / "build" / "by-hand" / key
    shutil.rmtree(folder, ignore_errors=True)
    started = time.perf_counter()
    command = [sys.executable, "-c", code]
    with subprocess.Popen(command, cwd=checkout, env=environment(checkout), stdout=subprocess.DEVNULL) as run:
        while not any(path.stat().st_size for path in folder.glob("figure*.png")):
            if run.poll() is not None:
                sys.exit(f"{key} drew no figure")
            time.sleep(0.05)
        run.kill()
    return time.perf_counter() - started


with tempfile.TemporaryDirectory() as scratch:
    # `git stash create` names the working tree, changes included, and alters nothing.
    working = subprocess.run(
        ["git", "stash", "create"], cwd=ROOT, capture_output=True, text=True
    ).stdout.strip()
    then, now = export(RELEASE, Path(scratch, "then")), export(working or "HEAD", Path(scratch, "now"))
    seconds = []
    for label, checkout in ((f"release {RELEASE}", then), ("today", now)):
        command = ["make", "figures", "VENV=", f"RUN={sys.executable}"]
        taken, largest, together = watch(command, cwd=checkout, env=environment(checkout))
        seconds.append(taken)
        print(
            f"make figures, {label}: {taken:.0f} s; largest process {largest:.0f} MB; all {together:.0f} MB"
        )
    print(f"make figures, without case data: {seconds[1] / seconds[0]:.2f} times the release")
    for key in papers.keys():
        if (then / "notebooks" / f"{key}.py").is_file():
            before, after = first_figure(then, key), first_figure(now, key)
            print(f"{key}, first figure: {after:.1f} s against {before:.1f} s, or {after / before:.2f} times")
