"""Whether the cases that a fit counts are people. A model does not say, so each guess is said aloud."""

import re

from lassa_engine.errors import InputError
from lassa_engine.model.model import Model
from lassa_engine.numerics.counting import host_populations
from lassa_tools.surveillance.fits.incidence import Incidence

Host = tuple[str, ...]  # the states of a population that has new infections

_RODENT_WORD = re.compile(r"\b(rodents?|rats?|mastomys|mice|vectors?|reservoirs?)\b", re.IGNORECASE)
_RODENT_NAME = re.compile(r"[a-z]_?r|.*rodents?|.*_rats?", re.IGNORECASE)  # such as I_R, Ir or I_rat


def refuse_rodents_by_default(incidence: Incidence) -> None:
    if incidence.entering is not None or incidence.model.cases:
        return
    suspects = _entered_by_rodents(incidence)
    if suspects:
        raise InputError(
            f"the first population, with {suspects}, looks like rodents, which are not counted by default. "
            "In `entering`, name the states that a reported case enters."
        )


def host_warnings(incidence: Incidence) -> list[str]:
    """If the cases seem to be rodents, or add up several populations."""
    suspects = _entered_by_rodents(incidence)
    if suspects:
        return [
            f"Rodents seem to be counted as cases: those who enter {suspects}. If the counts are of people, "
            "name only states of people in `entering`."
        ]
    populations = len(_counted_hosts(incidence))
    has_rodents_elsewhere = any(_is_like_rodents(incidence.model, host) for host in _hosts(incidence.model))
    if populations > 1 and not has_rodents_elsewhere:  # if it has, these are groups of people
        return [
            f"The cases add up {populations} populations: those who enter {', '.join(incidence.entered)}. "
            "If one is of rodents, leave it out of `entering`."
        ]
    return []


def host_notes(incidence: Incidence) -> list[str]:
    """Which population was counted, if there are several and nobody chose."""
    model = incidence.model
    if incidence.entering is not None or model.cases:
        return []
    counted = _counted_hosts(incidence)
    others = [
        name for host in _hosts(model) if host not in counted for name in host if name in model.infected
    ]
    if not others:
        return []
    return [
        f"The cases are the new infections into {', '.join(incidence.entered)}, in the model's first "
        f"population. Those of {', '.join(others)} are not counted. To count others, give `entering`."
    ]


def _hosts(model: Model) -> list[Host]:
    return [model.system.named(host) for host in host_populations(model.system)]


def _counted_hosts(incidence: Incidence) -> list[Host]:
    return [host for host in _hosts(incidence.model) if set(host) & set(incidence.entered)]


def _entered_by_rodents(incidence: Incidence) -> str:
    """The counted states that lie in a population like that of rodents, as a list for a sentence."""
    rodents = [host for host in _counted_hosts(incidence) if _is_like_rodents(incidence.model, host)]
    return ", ".join(name for name in incidence.entered if any(name in host for host in rodents))


def _is_like_rodents(model: Model, host: Host) -> bool:
    """Whether it is one of several, and is named like rodents or infects others that never infect it."""
    others = [other for other in _hosts(model) if other != host]
    if not others:
        return False
    if _is_named_like_rodents(model, host):
        return True
    if any(_is_named_like_rodents(model, other) for other in others):
        return False
    spills_over = any(_infects(model, host, other) for other in others)
    return spills_over and not any(_infects(model, other, host) for other in others)


def _is_named_like_rodents(model: Model, host: Host) -> bool:
    infected = {name: model.states[name] for name in host if name in model.infected}
    return all(
        _RODENT_NAME.fullmatch(name) or _RODENT_WORD.search(f"{item.description} {item.unit}")
        for name, item in infected.items()
    )


def _infects(model: Model, source: Host, target: Host) -> bool:
    flows = zip(model.flows, model.system.rates, strict=True)
    rates = [rate for flow, rate in flows if flow.infection and flow.target in target]
    return bool(model.system.uses(*rates) & set(source) & set(model.infected))
