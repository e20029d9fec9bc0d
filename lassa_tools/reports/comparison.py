"""Tables that put the papers side by side."""

from collections.abc import Callable, Mapping
from pathlib import Path

import numpy as np
import pandas as pd

import lassa_core as lc
import lassa_tools as lt
from lassa_core import papers
from lassa_core.locations import workspace
from lassa_engine.errors import InputError
from lassa_engine.formats.input_file import SWEEP_SUFFIX, Sweep, read_inputs
from lassa_engine.model.expression import symbol
from lassa_engine.model.model import Model
from lassa_engine.model.time_units import DAYS_IN
from lassa_tools.audit import summary, typeset
from lassa_tools.audit.rules import VERDICTS
from lassa_tools.plots import style
from lassa_tools.plots.comparison_plots import Panel

# The papers that give their rates no unit of time, and from what we inferred one.
INFERRED_UNITS = {
    "erinle2022": "its discussion speaks of months",
    "jenije2026": "its text gives the human birth and death rates per year",
}


def read_claims(folder: str, key: str) -> pd.DataFrame:
    file = (Path(folder) if folder else workspace("figures")) / key / "claims.csv"
    if not file.is_file():
        raise InputError(f"{file} is missing. Run `lassa figures {key}` first.")
    claims = pd.read_csv(file, index_col="id", dtype=str, keep_default_na=False, encoding="utf-8")
    if "weight" not in claims:  # as saved by the first release
        is_conclusion = claims.index == papers.paper(key).conclusion
        claims = claims.assign(weight=np.where(is_conclusion, "result", "step"), follows_from="")
        claims.attrs["unweighed"] = True
    return claims


def kind_counts(claims: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """Each paper's claims by kind, so that an error counts once however much follows from it."""
    counts = {}
    for key, table in claims.items():
        kinds = pd.Series(map(summary.kind, table["verdict"], table["weight"], table["follows_from"]))
        counts[key] = kinds.value_counts().reindex(list(summary.KINDS), fill_value=0)
    return pd.DataFrame(counts).T.rename_axis(index="paper", columns=None)


def panel(key: str, model: Model) -> Panel:
    """One of a paper's sweeps, or else a plain run of its first class of the ill."""
    paper, rows = papers.paper(key), read_inputs(papers.inputs_file(key))
    state, swept, label = paper.panel or (paper.ill[0], "", style.math(paper.ill[0]))
    span, values = rows.get("t_end"), rows.get(swept + SWEEP_SUFFIX)
    times = np.linspace(0, span.value if isinstance(span, lc.Parameter) else lt.time_span(model), 201)
    if isinstance(values, Sweep):
        runs = lc.sweep(model, times, {swept: values.values})[state]
    else:
        runs = lc.simulate(model, times)[[state]]
    title = f"{key}: {model.inputs[swept].description.partition(' (')[0].lower()}" if swept else key
    return Panel(title, runs, style.time_label(model.time_unit), label)


def verdict_counts(claims: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    counts = {
        key: table["verdict"].value_counts().reindex(VERDICTS, fill_value=0) for key, table in claims.items()
    }
    return pd.DataFrame(counts).T.rename_axis(index="paper", columns=None)


def conclusions(claims: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    rows = {
        key: table.loc[papers.paper(key).conclusion, ["claim", "computed", "verdict"]]
        for key, table in claims.items()
    }
    table = pd.DataFrame(rows).T.rename_axis("paper")
    return table.assign(computed=table["computed"].map(typeset.shortened))


def by_paper(models: Mapping[str, Model], row: Callable[[str, Model], dict[str, object]]) -> pd.DataFrame:
    return pd.DataFrame([row(key, model) for key, model in models.items()], pd.Index(models, name="paper"))


def time_unit(key: str, model: Model) -> str:
    """The unit of time, marked if it is our inference."""
    return f"{model.time_unit} (inferred)" if key in INFERRED_UNITS else model.time_unit or "not stated"


def our_inputs(model: Model, quantities: Callable[[Model], Mapping[str, float]]) -> str:
    """Which of the `quantities` move with parameters that the paper does not print, and with which."""
    before = pd.Series(quantities(model), dtype=float)
    moved_by: dict[str, list[str]] = {label: [] for label in before.index}
    for name, parameter in model.parameters.items():
        if parameter.provenance == "printed":
            continue
        nudged = model.with_values({name: 0.9 * model.values[name] or 0.1})
        after = pd.Series(quantities(nudged), dtype=float)
        for label in before.index[~np.isclose(before, after, rtol=1e-6, atol=0, equal_nan=True)]:
            moved_by[label].append(name)
    parts = [f"{label}: {_by_provenance(model, names)}" for label, names in moved_by.items() if names]
    return "; ".join(parts) or "none"


def _by_provenance(model: Model, names: list[str]) -> str:
    groups: dict[str, list[str]] = {}
    for name in names:
        groups.setdefault(model.parameters[name].provenance, []).append(name)
    return " and ".join(f"{', '.join(group)} ({provenance})" for provenance, group in groups.items())


def _rodents(key: str, model: Model) -> list[str]:
    return [name for name in model.infected if name in papers.paper(key).rodents]


def structure(key: str, model: Model) -> dict[str, object]:
    infected_rodents, F = _rodents(key, model), lc.next_generation(model).F
    kinds = {
        "people": [name for name in model.infected if name not in infected_rodents],
        "rodents": infected_rodents,
    }
    routes = [
        f"{giver} to {taker}"
        for giver in kinds
        for taker in kinds
        if F.loc[kinds[taker], kinds[giver]].any(axis=None)
    ]
    # Mass action doubles the rate per head when everyone is doubled; frequency dependence leaves it alone.
    x, p = np.ones((2, len(model.states))) * [[1], [2]], model.arrays()[1]
    once, twice = model.system.program.rates(x, p)[:, model.system.is_infection].sum(axis=1)
    return {
        "about": model.name,
        "states": len(model.states),
        "parameters": len(model.parameters),
        "routes": "; ".join(routes),
        "incidence": "mass action" if twice > 3 * once else "frequency-dependent",
        "time unit": model.time_unit or "not stated",
    }


def blocks(key: str, model: Model) -> dict[str, float]:
    """The reproduction numbers among people and among rodents."""
    rodents = _rodents(key, model)
    return {
        "human block": lc.r0(model, model.infected[0]),
        "rodent block": lc.r0(model, rodents[0]) if rodents else np.nan,
    }


def reproduction_numbers(key: str, model: Model) -> dict[str, object]:
    printed = model.evaluate(papers.paper(key).printed_r0)
    return {"printed formula": printed, **blocks(key, model), "R0": lc.r0(model)}


def mean_times(key: str, model: Model) -> dict[str, float]:
    """Mean times from V: its inverse holds the time that one who enters a state spends in each other."""
    paper, V = papers.paper(key), lc.next_generation(model).V
    times = {}
    for label, states in (("latent period", paper.latent), ("illness", paper.ill)):
        stays = np.linalg.inv(V.loc[list(states), list(states)])[:, :1]
        times[label] = float(f"{stays.sum():.4g}") if states else np.nan
    return times


def durations(key: str, model: Model, published_illness: float) -> dict[str, object]:
    times = mean_times(key, model)
    days = DAYS_IN.get(model.time_unit, np.nan)
    return {
        "time unit": model.time_unit or "not stated",
        **times,
        **{f"{label} (days)": round(time * days, 1) for label, time in times.items()},
        "days per unit that would fit": np.nan
        if model.time_unit
        else round(published_illness / times["illness"], 1),
    }


def controls(models: Mapping[str, Model]) -> pd.DataFrame:
    """Each control's sensitivity index, for the human block and for the rodents' if there is one."""
    rows = []
    for key, model in models.items():
        rodents = _rodents(key, model)
        human = lc.elasticities(model, block=model.infected[0]).round(4)
        rodent = lc.elasticities(model, block=rodents[0]).round(4) if rodents else human * np.nan
        rows += [
            (key, symbol(name), model.parameters[name].description, human[name], rodent[name])
            for name in papers.paper(key).controls
        ]
    return pd.DataFrame(rows, columns=["paper", "control", "description", "index", "rodent index"])
