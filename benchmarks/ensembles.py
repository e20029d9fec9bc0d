"""`simulate_many` against its peers, and its default workers against one, in one run and at like accuracy."""

import importlib.util
import time
from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd
from joblib.externals.loky import get_reusable_executor
from scipy.integrate import solve_ivp

import lassa_core as lc
import lassa_tools as lt

CHECKED, REPEATS = 8, 3
SOLVES = {"erinle2022": 4096, "nwasuka2019": 1024}
SIZES = {"erinle2022": (100, 1_000, 10_000, 100_000), "nwasuka2019": (100, 1_000, 20_000)}
TIMES = np.linspace(0, 100, 101)
Solver = Callable[[pd.DataFrame], np.ndarray]


def draws(model: lc.Model, count: int) -> pd.DataFrame:
    rng = np.random.default_rng(0)
    return pd.DataFrame(
        {name: item.value * rng.uniform(0.75, 1.25, count) for name, item in model.parameters.items()}
    )


def with_scipy(model: lc.Model, method: str = "LSODA", rtol: float = 1e-8) -> Solver:
    """The rival gets our generated right-hand side, which is as fast as one typed by hand."""
    slopes = model.system.program.function("slopes", scalar=True)

    def run(x: np.ndarray, p: list[float]) -> np.ndarray:
        return solve_ivp(
            lambda t, y: slopes(y.tolist(), t, p), (0, 100), x, method, TIMES, rtol=rtol, atol=rtol / 100
        ).y.T

    return lambda samples: np.array([run(x, p.tolist()) for x, p in zip(*model.arrays(samples), strict=True)])


def with_heyoka(model: lc.Model) -> Solver:
    """Batch mode at the width that heyoka recommends, from the model's symbolic equations."""
    import heyoka

    known = {name: heyoka.par[index] for index, name in enumerate(model.parameters)}
    known |= {name: heyoka.expression(name) for name in model.states}
    equations = [
        (known[name], heyoka.from_sympy(slope, {item: known[item.name] for item in slope.free_symbols}))
        for name, slope in model.equations.items()
    ]
    lanes = heyoka.recommended_simd_size()
    integrator = heyoka.taylor_adaptive_batch(equations, np.ones((len(equations), lanes)), tol=1e-9)
    grids = np.tile(TIMES[:, None], lanes)

    def run(samples: pd.DataFrame) -> np.ndarray:
        x, p = model.arrays(samples)
        result = np.empty((len(x), len(TIMES), len(equations)))
        for start in range(0, len(x), lanes):
            rows = slice(start, start + lanes)
            integrator.set_time(0.0)
            integrator.state[:], integrator.pars[:] = x[rows].T, p[rows, : len(integrator.pars)].T
            result[rows] = integrator.propagate_grid(grids)[1].transpose(2, 0, 1)
        return result

    return run


def with_roadrunner(model: lc.Model) -> Solver:
    import roadrunner

    runner = roadrunner.RoadRunner(lt.to_sbml(model))
    runner.timeCourseSelections = list(model.states)
    runner.integrator.relative_tolerance, runner.integrator.absolute_tolerance = 1e-8, 1e-12
    places = np.arange(len(model.parameters), dtype=np.int32)

    def run(x: np.ndarray, p: np.ndarray) -> np.ndarray:
        runner.model.setFloatingSpeciesAmounts(x.copy())
        runner.model.setGlobalParameterValues(places, p.copy())
        return np.array(runner.simulate(0, 100, len(TIMES)))

    return lambda samples: np.array([run(x, p) for x, p in zip(*model.arrays(samples), strict=True)])


def timed(solver: Solver, samples: pd.DataFrame) -> tuple[float, np.ndarray]:
    started = time.perf_counter()
    result = solver(samples)
    return time.perf_counter() - started, result


def compare_engines(key: str) -> None:
    """On one core and once compiled: the best of a few rounds, in each of which every solver has a turn."""
    model = lc.load(key)
    samples = draws(model, solves := SOLVES[key])
    exact = with_scipy(model, "Radau", 1e-11)(samples[:CHECKED])
    ours = partial(lt.simulate_many, model, times=TIMES, workers=1, progress=False)
    solvers = {"fast": (partial(ours, engine="fast"), solves), "default": (ours, solves)}
    solvers["solve_ivp"] = (with_scipy(model), 32)
    for_heyoka = solves if key == "erinle2022" else 32  # it is slow on the stiff model
    for name, peer, count in (("heyoka", with_heyoka, for_heyoka), ("roadrunner", with_roadrunner, 512)):
        if importlib.util.find_spec(name):
            solvers[f"{name} directly"] = (peer(model), count)
        else:
            print(f"{name} is not installed, so it is left out")
    best, errors = dict.fromkeys(solvers, np.inf), {}
    for _ in range(2 * REPEATS):
        for name, (solver, count) in solvers.items():
            seconds, result = timed(solver, samples[:count])
            best[name] = min(best[name], seconds / count)
            errors[name] = (np.abs(result[:CHECKED] - exact) / exact.max(axis=1, keepdims=True)).max()
    for name, seconds in best.items():
        print(
            f"{key}, {name}: {1e6 * seconds:,.0f} microseconds a solve, {seconds / best['fast']:.2f} times "
            f'the time of engine="fast", error {errors[name]:.0e} of the peak',
            flush=True,
        )


def compare_workers(key: str, count: int) -> None:
    """Workers are stopped after each job, so that the default always pays for starting them."""
    model = lc.load(key)
    samples, best = draws(model, count), {-1: np.inf, 1: np.inf}
    for _ in range(2 * REPEATS if count <= 1_000 else REPEATS if count <= 10_000 else 1):
        for workers in best:
            solver = partial(lt.simulate_many, model, times=TIMES, workers=workers, progress=False)
            best[workers] = min(best[workers], timed(solver, samples)[0])
            get_reusable_executor(reuse=True).shutdown()
    print(
        f"{key}, {count:,} solves: the default takes {best[-1] / best[1]:.2f} times "
        f"one worker's {best[1]:.3g} s",
        flush=True,
    )


if __name__ == "__main__":
    for key in SIZES:
        compare_engines(key)
    for key, counts in SIZES.items():
        for count in counts:
            compare_workers(key, count)
