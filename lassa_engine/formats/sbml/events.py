"""Turn SBML's events, where they set parameters at set times, into steps in time."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, Protocol

import libsbml

from lassa_engine.errors import InputError, located
from lassa_engine.formats.model_file import from_table
from lassa_engine.formats.sbml.mathml import CLOCK, Meaning, as_condition, bracketed, operands, product

_ABOVE = {libsbml.AST_RELATIONAL_GT: ">", libsbml.AST_RELATIONAL_GEQ: ">="}
_BELOW = {libsbml.AST_RELATIONAL_LT: ">", libsbml.AST_RELATIONAL_LEQ: ">="}  # as read from the right


class _Parts(Protocol):
    """What the events need of the rest of the file, which parts.py reads."""

    sbml: Any
    elements: dict[str, Any]
    names: dict[str, str]
    states: list[str]
    rules: dict[str, Any]
    stepped: dict[str, str]
    parameters: dict[str, dict[str, Any]]

    @property
    def text(self) -> Callable[..., str]: ...
    def fresh(self, wanted: str) -> str: ...
    def fixed(self, key: str) -> str: ...
    def running(self, key: str) -> str: ...
    def formula(self, key: str, meaning: Meaning) -> str: ...


@dataclass(frozen=True, eq=False)
class _Event:
    label: str
    comparison: str
    time: str
    guards: list[str]  # conditions on parameters, without which it does not happen
    assignments: dict[str, Any]


class Timeline:
    """`steps` gives the value in time of each parameter that events set, as nested ifs."""

    def __init__(self, parts: _Parts) -> None:
        self.parts = parts
        events = []
        for number, element in enumerate(parts.sbml.events, start=1):
            with located(label := f"event {element.getId() or number}"):
                events.append(self._event(element, label))
        state = parts.fresh("x")
        table = {"states": {state: 0}, "parameters": parts.parameters, "flows": [{"to": state, "rate": 0}]}
        self.values = from_table(table)
        self.events = sorted(events, key=lambda event: self.values.evaluate(event.time))
        self.ordered: set[frozenset[_Event]] = set()
        self.latest = {key: parts.names[key] for key in parts.stepped}
        self.steps = dict(self.latest)
        for event in self.events:
            with located(event.label):
                assigned = {key: self._assigned(event, key) for key in event.assignments}
            self.latest |= assigned
            for key, value in assigned.items():
                self.steps[key] = f"if(t {event.comparison} {event.time}, {value}, {self.steps[key]})"

    def _event(self, element: Any, label: str) -> _Event:
        parts, trigger = self.parts, element.getTrigger()
        fixed = partial(parts.text, meaning=parts.fixed)
        assignments = {item.getVariable(): item.getMath() for item in element.getListOfEventAssignments()}
        for key in assignments:
            if parts.sbml.getParameter(key) is None or key in parts.states or key in parts.rules:
                kind = parts.elements[key].getElementName() if key in parts.elements else "id"
                raise InputError(
                    f"it sets the {kind} {key}. We can only represent events on parameters with no rule."
                )
        if element.isSetDelay() and parts.text(element.getDelay().getMath(), parts.running) != "0":
            raise InputError("we cannot represent a delay. Add it to the time in the trigger.")
        whole = trigger.getMath() if trigger else None
        conditions = operands(whole) if whole and whole.getType() == libsbml.AST_LOGICAL_AND else [whole]
        starts = [start for condition in conditions if (start := _bound(condition, _ABOVE, _BELOW))]
        if len(starts) != 1:
            raise InputError("we can only represent an event at a set time, with a trigger like time > 4.")
        comparison = starts[0][0]
        time = start_time = fixed(starts[0][1])
        guards = []
        # A trigger that holds from the outset fires only if the file says that it was false before.
        if not trigger.getInitialValue():
            time = f"max({time}, 0)"
        elif not re.fullmatch(r"[1-9][\d.]*", time):
            guards.append(f"{time} {'>=' if comparison == '>' else '>'} 0")
        for condition in conditions:
            end = _bound(condition, _BELOW, _ABOVE)
            if end:  # the trigger must hold at some time from 0 on, if only for an instant
                last = fixed(end[1])
                guards.append(f"{last} {'>=' if comparison == end[0] == '>=' else '>'} {start_time}")
                guards.append(f"{last} {end[0]} 0")
            elif not _bound(condition, _ABOVE, _BELOW):
                guards.append(bracketed(as_condition(fixed(condition))))
        return _Event(label, comparison, time, guards, assignments)

    def _assigned(self, event: _Event, key: str) -> str:
        value, before = (
            self.parts.text(event.assignments[key], partial(self._at, event)),
            self._at(event, key),
        )
        return f"if({' and '.join(event.guards)}, {value}, {before})" if event.guards else value

    def _at(self, event: _Event, key: str) -> str:
        """An id's meaning just before an event."""
        if key == CLOCK:
            return event.time
        if key in self.parts.rules:
            return self.parts.formula(key, partial(self._at, event))
        for other in self.events:
            if key in other.assignments and other is not event and {event, other} not in self.ordered:
                self._keep_order(*sorted((event, other), key=self.events.index))
        return self.latest.get(key) or self.parts.fixed(key)

    def _keep_order(self, first: _Event, second: _Event) -> None:
        self.ordered.add(frozenset((first, second)))
        gap = f"{second.time} - {product(first.time)}"
        clash = " and ".join([f"{gap} <= 0", *first.guards, *second.guards])
        if self.values.evaluate(f"if({clash}, 1, 0)"):
            raise InputError(
                f"{first.label} and {second.label} share a parameter and a time. Join them in one."
            )
        if self.values.expression(gap).free_symbols:
            # It may not be negative, so values that would put the events in another order are refused.
            about = f"The time from {first.label} to {second.label}"
            self.parts.parameters[self.parts.fresh("time_between_events")] = {
                "value": gap,
                "description": about,
            }


def _bound(condition: Any, time_first: dict[int, str], time_last: dict[int, str]) -> tuple[str, Any] | None:
    """The comparison and its other side, if a condition compares time in one of these ways."""
    for side, kinds in enumerate((time_first, time_last)):
        is_comparison = condition and condition.getType() in kinds and condition.getNumChildren() == 2
        if is_comparison and condition.getChild(side).getType() == libsbml.AST_NAME_TIME:
            return kinds[condition.getType()], condition.getChild(1 - side)
    return None
