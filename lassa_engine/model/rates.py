"""Give some of a model's flows and definitions new formulas, by name."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from unicodedata import normalize

from lassa_engine.errors import InputError, quoted, unknown
from lassa_engine.model.expression import NAME
from lassa_engine.model.parts import Flow

_ARROW = "->"
_OUTSIDE = ("birth", "death")


def changed_rates(
    flows: Sequence[Flow], definitions: Mapping[str, str], infected: Collection[str], rates: Mapping[str, str]
) -> tuple[list[Flow], dict[str, str]]:
    """The flows and the definitions after the changes in `rates`, which `Model.with_rates` describes."""
    new_flows = list(flows)
    new_definitions = dict(definitions)
    for name, rate in rates.items():
        if _ARROW in name:
            new_flows = _with_flow(new_flows, _named_flow(name, rate, infected))
        else:
            new_definitions[name] = rate

    # A mistyped name would be taken for a new definition, and would change nothing.
    used = _names_in_use(new_flows, new_definitions)
    for name in new_definitions:
        if name not in definitions and _letters(name) not in used:
            mistake = unknown("definition or flow", name, [*definitions, *map(str, flows)])
            raise InputError(f"{mistake} No rate uses this name.")
    return new_flows, new_definitions


def _named_flow(name: str, rate: str, infected: Collection[str]) -> Flow:
    ends = [end.strip() for end in name.split(_ARROW, 1)]
    source, target = (None if end in _OUTSIDE else end for end in ends)
    return Flow(source, target, rate, infection=target in infected and source not in infected)


def _with_flow(flows: Sequence[Flow], new: Flow) -> list[Flow]:
    """The flows with the rate of `new` in place of its namesake's, or else with `new` added."""
    namesakes = [flow for flow in flows if _letters(flow) == _letters(new)]
    if not namesakes:
        return [*flows, new]
    if len(namesakes) > 1:
        raise InputError(
            f"{len(namesakes)} flows are named {quoted(str(new))}. Change a definition that one of them "
            "uses, or join them into one."
        )
    return [replace(flow, rate=new.rate) if flow in namesakes else flow for flow in flows]


def _names_in_use(flows: Sequence[Flow], definitions: Mapping[str, str]) -> set[str]:
    """The names that the flows use, directly or through definitions."""
    formulas = {_letters(name): formula for name, formula in definitions.items()}
    unread = [flow.rate for flow in flows]
    names: set[str] = set()
    while unread:
        found = set(NAME.findall(_letters(unread.pop()))) - names
        names |= found
        unread += [formulas[name] for name in found if name in formulas]
    return names


def _letters(text: object) -> str:
    """One spelling for look-alikes, such as the micro sign and Greek mu."""
    return normalize("NFKC", str(text))
