"""Run the `lassa` command, and watch its time and memory; and unpack a release to compare with."""

import os
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import psutil

ROOT = Path(__file__).resolve().parents[1]
RELEASE = "bd3b771"


def export(revision: str, folder: Path) -> Path:
    folder.mkdir()
    archive = subprocess.run(["git", "archive", revision], cwd=ROOT, capture_output=True, check=True)
    subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)
    return folder


def environment(checkout: Path) -> dict[str, str]:
    kept = {
        name: value for name, value in os.environ.items() if not name.startswith(("MAKE", "MFLAGS", "LASSA"))
    }
    return kept | {"PYTHONPATH": str(checkout), "MPLBACKEND": "agg"}


def lassa(*arguments: str) -> tuple[float, float, float]:
    return watch([sys.executable, "-m", "lassa_tools", *arguments])


def watch(command: list[str], **options: object) -> tuple[float, float, float]:
    """Seconds, and the peak resident megabytes of the largest process and of all of them together."""
    started, largest, together = time.perf_counter(), 0, 0
    process = psutil.Popen(command, stdout=subprocess.DEVNULL, **options)
    while process.poll() is None:
        with suppress(psutil.Error):
            sizes = [item.memory_info().rss for item in [process, *process.children(recursive=True)]]
            largest, together = max(largest, *sizes), max(together, sum(sizes))
        time.sleep(0.5)  # looking more often would slow what it times
    if process.returncode:
        sys.exit(f"{' '.join(command)} failed")
    return time.perf_counter() - started, largest / 1e6, together / 1e6
