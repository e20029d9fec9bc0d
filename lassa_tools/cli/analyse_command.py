"""`lassa analyse`."""

import json
import math
from argparse import Namespace
from collections.abc import Mapping
from typing import Any

import lassa_core as lc
import lassa_tools as lt
from lassa_engine.errors import AnalysisError
from lassa_tools.cli.arguments import add_command, given_model, warn

_AT_START = (
    "the rates vary in time, so R0 is for the rates at t = 0, and there is no fixed equilibrium. "
    "If the rates repeat, give 'period'."
)
_PERIODIC = (
    "R0 is that of the periodic system, which has no fixed equilibrium. The disease-free state is at t = 0."
)


def register(group: Any) -> None:
    add_command(group, analyse, "model", "values").add_argument(
        "--json", action="store_true", help="write JSON"
    )


def analyse(arguments: Namespace) -> None:
    """Give R0, its sensitivity indices, and the equilibria."""
    model = given_model(arguments)
    try:
        generation = lc.next_generation(model)
        endemic = [] if model.system.varies_in_time else lc.endemic_equilibria(model)
    except AnalysisError as error:  # often the symptom of a slip in one rate
        slips = [finding.message for finding in lt.review(model, []) if finding.check.startswith("drains")]
        raise AnalysisError(" Also, ".join([*slips, str(error)])) from None
    indices, rest = lc.elasticities(model), lc.disease_free(model).state
    warn(f"warning: {finding.check}: {finding.message}" for finding in lt.review(model, endemic))
    if model.system.varies_in_time:
        warn([f"note: {_AT_START if generation.mean_rate_r0 is None else _PERIODIC}"])
    if arguments.json:
        result: dict[str, object] = {
            "r0": generation.r0,
            "blocks": [{"states": block.states, "r0": block.r0} for block in generation.blocks],
            "elasticities": _for_json(indices),
            "disease_free": _for_json(rest),
            "endemic": [{"state": _for_json(item.state), "stable": item.stable} for item in endemic],
        }
        if generation.mean_rate_r0 is not None:
            result["mean_rate_r0"] = generation.mean_rate_r0
        print(json.dumps(result, indent=2))
        return
    sections = {
        f"R0 = {generation.r0:.10g}, by block": {
            ", ".join(block.states): block.r0 for block in generation.blocks
        }
    }
    if generation.mean_rate_r0 is not None:
        sections[f"With the rates at their means, R0 would be {generation.mean_rate_r0:.10g}"] = {}
    sections |= {"Sensitivity indices of R0": indices, "Disease-free state": rest}
    for number, item in enumerate(endemic, start=1):
        sections[f"Endemic equilibrium {number} ({'stable' if item.stable else 'unstable'})"] = item.state
    for title, values in sections.items():
        print(title, *(f"  {name:<12} {value:.10g}" for name, value in values.items()), sep="\n")
    if not endemic and not model.system.varies_in_time:
        print("No endemic equilibrium found")


def _for_json(values: Mapping[str, float]) -> dict[str, float | None]:
    return {name: value if math.isfinite(value) else None for name, value in values.items()}
