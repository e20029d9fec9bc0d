"""`lassa analyse`."""

import json
import math
from argparse import Namespace
from collections.abc import Mapping
from typing import Any

import lassa_core as lc
import lassa_tools as lt
from lassa_core.errors import AnalysisError
from lassa_tools.cli.arguments import add_command, given_model, warn


def register(group: Any) -> None:
    add_command(group, analyse, "model", "values").add_argument(
        "--json", action="store_true", help="write JSON"
    )


def analyse(arguments: Namespace) -> None:
    """Give R0, its sensitivity indices, and the equilibria."""
    model = given_model(arguments)
    try:
        generation, endemic = lc.next_generation(model), lc.endemic_equilibria(model)
    except AnalysisError as error:  # often the symptom of a slip in one rate
        slips = [finding.message for finding in lt.review(model, []) if finding.check.startswith("drains")]
        raise AnalysisError(" Also, ".join([*slips, str(error)])) from None
    indices, rest = lc.elasticities(model), lc.disease_free(model).state
    warn(f"warning: {finding.check}: {finding.message}" for finding in lt.review(model, endemic))
    if arguments.json:
        result = {
            "r0": generation.r0,
            "blocks": [{"states": block.states, "r0": block.r0} for block in generation.blocks],
            "elasticities": _for_json(indices),
            "disease_free": _for_json(rest),
            "endemic": [{"state": _for_json(item.state), "stable": item.stable} for item in endemic],
        }
        print(json.dumps(result, indent=2))
        return
    sections = {
        f"R0 = {generation.r0:.10g}, by block": {
            ", ".join(block.states): block.r0 for block in generation.blocks
        }
    }
    sections |= {"Sensitivity indices of R0": indices, "Disease-free state": rest}
    for number, item in enumerate(endemic, start=1):
        sections[f"Endemic equilibrium {number} ({'stable' if item.stable else 'unstable'})"] = item.state
    for title, values in sections.items():
        print(title, *(f"  {name:<12} {value:.10g}" for name, value in values.items()), sep="\n")
    if not endemic:
        print("No endemic equilibrium found")


def _for_json(values: Mapping[str, float]) -> dict[str, float | None]:
    return {name: value if math.isfinite(value) else None for name, value in values.items()}
