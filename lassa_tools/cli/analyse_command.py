"""`lassa analyse`."""

import json
from argparse import Namespace
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import lassa_core as lc
import lassa_tools as lt
from lassa_engine.errors import AnalysisError
from lassa_tools.cli.arguments import add_command, for_json, given_model, warn
from lassa_tools.cli.model_commands import warn_of_slips

if TYPE_CHECKING:  # so that `lassa` starts quickly
    import pandas as pd

    from lassa_core.analysis.equilibria import Equilibrium
    from lassa_core.analysis.threshold import NextGeneration

_AT_START = (
    "the rates vary in time, so R0 is for the rates at t = 0, and there is no fixed equilibrium. "
    "If the rates repeat, give 'period'."
)
_PERIODIC = (
    "R0 is that of the periodic system, which has no fixed equilibrium. The disease-free state is at t = 0."
)


@dataclass(frozen=True)
class _Analysis:
    generation: "NextGeneration"
    endemic: "list[Equilibrium]"
    indices: "pd.Series"
    disease_free: "pd.Series"


def register(group: Any) -> None:
    command = add_command(group, analyse, "model", "values")
    command.add_argument("--json", action="store_true", help="write JSON")


def analyse(arguments: Namespace) -> None:
    """Give R0, its sensitivity indices, and the equilibria."""
    model = given_model(arguments)
    analysis = _analysed(model)
    warn(f"warning: {finding.check}: {finding.message}" for finding in lt.review(model, analysis.endemic))
    if model.system.varies_in_time:
        warn([f"note: {_AT_START if analysis.generation.mean_rate_r0 is None else _PERIODIC}"])
    if arguments.json:
        print(_as_json(analysis))
        return
    _print(analysis)
    if not analysis.endemic and not model.system.varies_in_time:
        print("No endemic equilibrium found")


def _analysed(model: "lc.Model") -> _Analysis:
    try:
        generation = lc.next_generation(model)
        endemic = [] if model.system.varies_in_time else lc.endemic_equilibria(model)
    except AnalysisError as error:  # often the symptom of a slip in one rate
        warn_of_slips(model)
        drains = [finding.message for finding in lt.review(model, []) if finding.check.startswith("drains")]
        raise AnalysisError(" Also, ".join([*drains, str(error)])) from None
    return _Analysis(generation, endemic, lc.elasticities(model), lc.disease_free(model).state)


def _as_json(analysis: _Analysis) -> str:
    generation = analysis.generation
    content: dict[str, object] = {
        "r0": generation.r0,
        "blocks": [{"states": block.states, "r0": block.r0} for block in generation.blocks],
        "elasticities": for_json(analysis.indices),
        "disease_free": for_json(analysis.disease_free),
        "endemic": [{"state": for_json(item.state), "stable": item.stable} for item in analysis.endemic],
    }
    if generation.mean_rate_r0 is not None:
        content["mean_rate_r0"] = generation.mean_rate_r0
    return json.dumps(content, indent=2)


def _print(analysis: _Analysis) -> None:
    generation = analysis.generation
    blocks = {", ".join(block.states): block.r0 for block in generation.blocks}
    _print_values(f"R0 = {generation.r0:.10g}, by block", blocks)
    if generation.mean_rate_r0 is not None:
        print(f"With the rates at their means, R0 would be {generation.mean_rate_r0:.10g}")
    _print_values("Sensitivity indices of R0", analysis.indices)
    _print_values("Disease-free state", analysis.disease_free)
    for number, item in enumerate(analysis.endemic, start=1):
        _print_values(f"Endemic equilibrium {number} ({'stable' if item.stable else 'unstable'})", item.state)


def _print_values(title: str, values: Mapping[str, float]) -> None:
    print(title)
    for name, value in values.items():
        print(f"  {name:<12} {value:.10g}")
