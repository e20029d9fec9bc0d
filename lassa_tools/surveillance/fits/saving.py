"""A fit as files: its numbers as JSON, the fitted model, and its values."""

import json
from typing import Any

import pandas as pd

from lassa_engine.formats.model_writer import as_toml
from lassa_tools.surveillance.fits.fitting import Fit
from lassa_tools.surveillance.fits.incidence import REPORTING
from lassa_tools.surveillance.fits.quantities import WHOLE_R0


def results_json(fitted: Fit) -> str:
    blocks = {} if fitted.r0 is None else _by_name(fitted.r0)
    content = {
        "estimates": _by_name(fitted.estimates),
        "r0": blocks.pop(WHOLE_R0, None),
        "blocks": blocks,
        "cases": list(fitted.incidence.entered),
        "dispersion": fitted.dispersion,
        "log_likelihood": fitted.log_likelihood,
        "aic": fitted.aic,
        "notes": list(fitted.notes),
    }
    return json.dumps(content, indent=2, ensure_ascii=False) + "\n"


def _by_name(table: pd.DataFrame) -> dict[Any, Any]:
    return table.to_dict("index")


def values_json(fitted: Fit) -> str:
    """For `-f`. The reporting is none of the model's values."""
    values = fitted.estimates["estimate"].drop(REPORTING, errors="ignore")
    return json.dumps(values.to_dict(), indent=2, ensure_ascii=False) + "\n"


def model_toml(fitted: Fit) -> str:
    """The fitted model, with a [fit] table that repeats this fit."""
    model = fitted.model  # a copy of our own
    model.printed = {}  # a paper's results are for its own values, and would be checked against ours
    box = fitted.box
    free = {name: [low, high] for name, low, high in zip(box.names, box.low, box.high, strict=True)}
    reporting = free.pop(REPORTING, None)
    table = {"free": free, "entering": fitted.incidence.entering, "reporting": reporting}
    model.fit = {key: value for key, value in table.items() if value}

    comments = [f"Fitted to case counts. Its t = 0 is {fitted.incidence.start:%Y-%m-%d}."]
    if reporting:
        comments.append(
            f"Also fitted, the cases {REPORTING}: {fitted.estimates.loc[REPORTING, 'estimate']:.6g}."
        )
    comments += [f"Warning: {warning}" for warning in fitted.warnings]
    return "".join(f"# {comment}\n" for comment in comments) + as_toml(model)
