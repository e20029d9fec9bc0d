"""A solve on each engine, beside the last release in one run. The two take turns, each in its own process."""

import importlib.util
import json
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

import numpy as np
from ensembles import TIMES, draws
from measure import RELEASE, ROOT, environment, export

import lassa_core as lc
import lassa_tools as lt

TURNS, REPEATS = 6, 2
SOLVES = {
    "erinle2022": 2048,
    "nwasuka2019": 512,
    "a lockdown between two dates": 512,
    "a lockdown at 100 cases": 32,
}
CONTACTS = {
    "a lockdown between two dates": "if(20 < t < 50, cut, 1)",
    "a lockdown at 100 cases": "if(I > 100, cut, 1)",
}


def model_of(name: str) -> lc.Model:
    if name not in CONTACTS:
        return lc.load(name)
    return lc.Model(
        states={"S": 9990, "I": 10, "R": 0},
        parameters={"beta": 0.4, "gamma": 0.1, "cut": 0.7},
        infected=["I"],
        flows=[lc.Flow("S", "I", f"{CONTACTS[name]}*beta*S*I/10000", True), lc.Flow("I", "R", "gamma*I")],
    )


def seconds_a_solve() -> dict[str, float]:
    """For whichever version this process has imported: the best of a few tries, on one core."""
    engines = ["lsoda", "fast"] + ["roadrunner"] * bool(importlib.util.find_spec("roadrunner"))
    found = {}
    for name, solves in SOLVES.items():
        model = model_of(name)
        samples = draws(model, solves)
        jobs = {"simulate": (partial(lc.simulate, model, TIMES), 1)}
        for engine in engines if name not in CONTACTS else ["lsoda"]:
            jobs[engine] = (
                partial(lt.simulate_many, model, samples, TIMES, workers=1, engine=engine, progress=False),
                solves,
            )
        for label, (job, count) in jobs.items():
            repeats = REPEATS if count > 1 else 10 * REPEATS
            found[f"{name}, {label}"] = min(cpu_seconds(job) for _ in range(repeats)) / count
    return found


def cpu_seconds(job: partial) -> float:
    started = time.process_time()
    job()
    return time.process_time() - started


def in_a_process(checkout: Path) -> dict[str, float]:
    command = [sys.executable, __file__, "--measure"]
    return json.loads(subprocess.check_output(command, cwd=checkout, env=environment(checkout)))


def compare() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        release = export(RELEASE, Path(scratch, "release"))
        turns = [(in_a_process(release), in_a_process(ROOT)) for _ in range(TURNS)]
    for label in turns[0][0]:
        then, now = np.min([[side[label] for side in turn] for turn in turns], axis=0)
        print(f"{label}: {1e6 * now:,.0f} microseconds a solve, {now / then:.2f} times release {RELEASE}")


if __name__ == "__main__":
    if "--measure" in sys.argv:
        print(json.dumps(seconds_a_solve()))
    else:
        compare()
