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
from lassa_tools.plots import style
from lassa_tools.plots.comparison_plots import Panel
from lassa_tools.text import by_provenance, joined, significant

# The papers that give their rates no unit of time, and from what we inferred one.
INFERRED_UNITS = {
    "erinle2022": "its discussion speaks of months",
    "jenije2026": "its text gives the human birth and death rates per year",
}
_POINTS = 201  # of a panel's curves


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
    paper = papers.paper(key)
    rows = read_inputs(papers.inputs_file(key))
    state, swept, label = paper.panel or (paper.ill[0], "", style.math(paper.ill[0]))

    span = rows.get("t_end")
    until = span.value if isinstance(span, lc.Parameter) else lt.time_span(model)
    times = np.linspace(0, until, _POINTS)
    values = rows.get(swept + SWEEP_SUFFIX)
    if isinstance(values, Sweep):
        runs = lc.sweep(model, times, {swept: values.values})[state]
    else:
        runs = lc.simulate(model, times)[[state]]

    title = key
    if swept:
        meaning = model.inputs[swept].description.partition(" (")[0]
        title = f"{key}: {meaning.lower()}"
    return Panel(title, runs, style.time_label(model.time_unit), label)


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
        nudged = 0.9 * parameter.value if parameter.value else 0.1  # which a fraction can take too
        after = pd.Series(quantities(model.with_values({name: nudged})), dtype=float)
        is_unmoved = np.isclose(before, after, rtol=1e-6, atol=0, equal_nan=True)
        for label in before.index[~is_unmoved]:
            moved_by[label].append(name)
    parts = [f"{label}: {_by_provenance(model, names)}" for label, names in moved_by.items() if names]
    return "; ".join(parts) or "none"


def _by_provenance(model: Model, names: list[str]) -> str:
    groups = by_provenance({name: model.parameters[name] for name in names})
    return joined(f"{', '.join(group)} ({provenance})" for provenance, group in groups.items())


def _rodents(key: str, model: Model) -> list[str]:
    return [name for name in model.infected if name in papers.paper(key).rodents]


def structure(key: str, model: Model) -> dict[str, object]:
    return {
        "about": model.name,
        "states": len(model.states),
        "parameters": len(model.parameters),
        "routes": "; ".join(_routes(key, model)),
        "incidence": "mass action" if _is_mass_action(model) else "frequency-dependent",
        "time unit": model.time_unit or "not stated",
    }


def _routes(key: str, model: Model) -> list[str]:
    """Who infects whom, read from the matrix of new infections."""
    rodents = _rodents(key, model)
    people = [name for name in model.infected if name not in rodents]
    hosts = {"people": people, "rodents": rodents}
    F = lc.next_generation(model).F
    return [
        f"{giver} to {taker}"
        for giver in hosts
        for taker in hosts
        if F.loc[hosts[taker], hosts[giver]].any(axis=None)
    ]


def _is_mass_action(model: Model) -> bool:
    """Twice as many of everyone give four times the infections by mass action, and else twice as many."""
    _, parameters = model.arrays()
    one_of_each = np.ones(len(model.states))
    rates = model.system.program.rates(np.array([one_of_each, 2 * one_of_each]), parameters)
    infections, when_doubled = rates[:, model.system.is_infection].sum(axis=1)
    return when_doubled > 3 * infections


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
    paper = papers.paper(key)
    V = lc.next_generation(model).V
    times = {}
    for label, states in (("latent period", paper.latent), ("illness", paper.ill)):
        stays = np.linalg.inv(V.loc[list(states), list(states)])[:, :1]
        times[label] = significant(stays.sum(), 4) if states else np.nan
    return times


def durations(key: str, model: Model, published_illness: float) -> dict[str, object]:
    times = mean_times(key, model)
    days = DAYS_IN.get(model.time_unit, np.nan)
    fitting_unit = np.nan if model.time_unit else round(published_illness / times["illness"], 1)
    return {
        "time unit": model.time_unit or "not stated",
        **times,
        **{f"{label} (days)": round(time * days, 1) for label, time in times.items()},
        "days per unit that would fit": fitting_unit,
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
