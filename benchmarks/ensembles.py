"""`simulate_many` against a loop over `solve_ivp`, in one run and at like accuracy."""

import importlib.util
import time

import numpy as np
import pandas as pd
from scipy.integrate import solve_ivp

import lassa_core as lc

SOLVES, CHECKED = 4096, 8
TIMES = np.linspace(0, 100, 101)


def loop(model: lc.Model, samples: pd.DataFrame, method: str, rtol: float, atol: float) -> np.ndarray:
    """The rival gets our generated right-hand side, which is as fast as one typed by hand."""
    slopes = model.system.program.function("slopes", scalar=True)

    def run(x: np.ndarray, p: list[float]) -> np.ndarray:
        return solve_ivp(
            lambda t, y: slopes(y.tolist(), t, p), (0, 100), x, method, TIMES, rtol=rtol, atol=atol
        ).y.T

    return np.array([run(x, p.tolist()) for x, p in zip(*model.arrays(samples), strict=True)])


def compare(key: str) -> None:
    model, rng = lc.load(key), np.random.default_rng(0)
    samples = pd.DataFrame(
        {name: item.value * rng.uniform(0.75, 1.25, SOLVES) for name, item in model.parameters.items()}
    )
    exact = loop(model, samples[:CHECKED], "Radau", 1e-11, 1e-13)
    engines = ["lsoda", "roadrunner"][: 2 if importlib.util.find_spec("roadrunner") else 1]
    baseline = 0.0
    for engine, workers in [
        ("solve_ivp loop", 1),
        *((engine, workers) for engine in engines for workers in (1, 2)),
    ]:
        started = time.perf_counter()
        if baseline:
            result = lc.simulate_many(model, samples, TIMES, engine=engine, workers=workers, progress=False)
        else:
            result = loop(model, samples, "LSODA", 1e-8, 1e-10)
        seconds = time.perf_counter() - started
        baseline = baseline or seconds
        error = (np.abs(result[:CHECKED] - exact) / exact.max(axis=1, keepdims=True)).max()
        print(
            f"{key} {engine}, {workers} core(s): {seconds:.1f} s, {baseline / seconds:.1f} times the loop's "
            f"speed, error {error:.0e} of the peak",
            flush=True,
        )


if __name__ == "__main__":
    compare("erinle2022")
    compare("nwasuka2019")
