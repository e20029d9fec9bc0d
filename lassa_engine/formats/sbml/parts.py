"""Turn libSBML's species, parameters, rules and reactions into the content of a model file."""

import math
from collections import defaultdict
from functools import partial
from typing import Any

import libsbml

from lassa_engine.errors import InputError, located, unknown
from lassa_engine.formats.sbml.events import Timeline
from lassa_engine.formats.sbml.mathml import CLOCK, Maths, Meaning, number, product, quotient
from lassa_engine.formats.sbml.writer import wanted_id
from lassa_engine.model.expression import FUNCTIONS, NAME, TIME
from lassa_engine.model.system import MAX_NAME
from lassa_engine.model.time_units import DAYS_IN

_RESERVED = {"t", "time", "and", "or", *FUNCTIONS}


class Parts:
    """An id's text depends on the moment: it is `running` in a rate, and `at_start` in an initial value."""

    def __init__(self, sbml: Any) -> None:
        self.sbml, self.text = sbml, Maths(sbml).text
        self.rules = {rule.getVariable(): rule.getMath() for rule in sbml.rules if rule.isAssignment()}
        self.slopes = {rule.getVariable(): rule.getMath() for rule in sbml.rules if rule.isRate()}
        self.initial = {item.getSymbol(): item.getMath() for item in sbml.getListOfInitialAssignments()}
        parts = [*sbml.species, *sbml.parameters, *sbml.compartments]
        self.elements = {item.getId(): item for item in parts}
        ends = [item for reaction in sbml.reactions for item in (*reaction.reactants, *reaction.products)]
        self.references = {item.getId(): item for item in ends if item.isSetId()}
        targets = [*self.rules, *self.slopes, *self.initial]
        if len(self.elements) < len(parts) or len({*self.rules, *self.slopes}) < sbml.getNumRules():
            raise InputError("two parts have the same id, or two rules the same variable. Keep one.")
        if strays := [key for key in targets if key not in self.elements]:
            raise InputError(
                f"{strays[0]}: we can only represent a rule for a species, parameter or compartment."
            )
        self.taken = self.elements.keys() | _RESERVED
        self.names = {key: self.own_name(element) for key, element in self.elements.items()}
        for place in sbml.compartments:
            if place.getId() not in targets and (not place.isSetSize() or place.getSize() == 1):
                self.names[place.getId()] = "1"
        self.states = [
            key
            for key in self.elements
            if key in self.slopes or (sbml.getSpecies(key) and key not in self.rules)
        ]
        changed = [item.getVariable() for event in sbml.events for item in event.getListOfEventAssignments()]
        self.stepped = {key: self.fresh(f"{key}_t") for key in dict.fromkeys(changed)}
        self.parameters: dict[str, dict[str, Any]] = {}
        self.locals: dict[str, dict[str, str]] = {}

    def own_name(self, element: Any) -> str:
        key, name = element.getId(), element.getName()
        if key in _RESERVED or len(key) > MAX_NAME:
            return self.fresh(key)
        is_our_id = NAME.fullmatch(name) and name not in self.taken and wanted_id(name) == key
        return name if is_our_id else key

    def fresh(self, wanted: str) -> str:
        name = wanted[: MAX_NAME - 8]
        while name in self.taken:
            name += "_"
        self.taken.add(name)
        return name

    def table(self, name: str) -> dict[str, Any]:
        for reaction in self.sbml.reactions:
            self.promote_locals(reaction)
        states, definitions, shared = {}, {}, {}
        for key, element in self.elements.items():
            with located(f"{element.getElementName()} {key}"):
                if key in self.rules:
                    definitions[self.names[key]] = self.text(self.rules[key], self.running)
                elif key in self.states:
                    states[self.names[key]] = _entry(element, self.start(key, names_states=True))
                elif self.names[key] != "1":
                    shared[self.names[key]] = _entry(element, self.start(key))
        self.parameters = shared | self.parameters
        if self.sbml.getNumEvents():
            definitions |= {self.stepped[key]: steps for key, steps in Timeline(self).steps.items()}
        return {
            "name": self.sbml.getName() or self.sbml.getId() or name,
            "time_unit": _time_unit(self.sbml),
            "states": states,
            "parameters": self.parameters,
            "definitions": definitions,
            "outputs": [self.names[key] for key in self.rules if self.sbml.getSpecies(key)],
            **self.dynamics(),
        }

    def promote_locals(self, reaction: Any) -> None:
        key, law = reaction.getId(), reaction.getKineticLaw()
        if law is None:
            raise InputError(f"reaction {key}: it has no kinetic law. Give it one.")
        self.locals[key] = {}
        for item in map(law.getParameter, range(law.getNumParameters())):
            name = self.locals[key][item.getId()] = self.fresh(f"{key}_{item.getId()}")
            with located(f"reaction {key}, parameter {item.getId()}"):
                self.parameters[name] = _entry(item, number(item.getValue()))

    def running(self, key: str) -> str:
        if key == CLOCK:
            return TIME.name
        return self.stepped.get(key) or self.names.get(key) or self.formula(key, self.running)

    def formula(self, key: str, meaning: Meaning) -> str:
        """A rule, a reaction's rate or a stoichiometry, written out."""
        if key in self.rules:
            return self.text(self.rules[key], meaning)
        if key in self.references:
            return number(self.references[key].getStoichiometry())
        if key not in self.locals:
            raise unknown("id", key, self.elements)
        own = self.locals[key]
        return self.text(
            self.sbml.getReaction(key).getKineticLaw().getMath(), lambda name: own.get(name) or meaning(name)
        )

    def at_start(self, key: str, names_states: bool = False) -> str:
        if key == CLOCK:
            return "0"
        if key in self.rules or key not in self.names:
            return self.formula(key, partial(self.at_start, names_states=names_states))
        return self.start(key) if key in self.states and not names_states else self.names[key]

    def start(self, key: str, names_states: bool = False) -> str:
        """An initial value. That of a species is a concentration, unless it has only substance units."""
        if key in self.initial:
            return self.text(self.initial[key], partial(self.at_start, names_states=names_states))
        if (species := self.sbml.getSpecies(key)) is None:
            place = self.sbml.getCompartment(key)
            return number(place.getSize() if place else self.elements[key].getValue())
        size, is_amount = self.at_start(species.getCompartment()), species.getHasOnlySubstanceUnits()
        if species.isSetInitialAmount():
            return quotient(number(species.getInitialAmount()), "1" if is_amount else size)
        return product(number(species.getInitialConcentration()), size if is_amount else "1")

    def fixed(self, key: str) -> str:
        """The meaning of an id that must never change."""
        if key == CLOCK or key in self.stepped or key in self.states:
            raise InputError(f"we cannot represent this, as it depends on {key.strip('<>')}, which changes.")
        return (
            self.formula(key, self.fixed) if key in self.rules or key not in self.names else self.names[key]
        )

    def dynamics(self) -> dict[str, Any]:
        """Flows, if each reaction moves one individual one way. Else equations, to derive them from."""
        sizes = {key: self.size(key) for key in self.states}
        terms: dict[str, list[str]] = {key: [] for key in self.states}
        flows, are_flows = [], not self.slopes
        for reaction in self.sbml.reactions:
            with located(f"reaction {reaction.getId()}"):
                rate, ends, rates = self.formula(reaction.getId(), self.running), [], set()
                for key, count in self.changes(reaction).items():
                    rates.add(term := quotient(product(number(abs(count)), rate), sizes[key]))
                    terms[key].append(f"+ {term}" if count > 0 else f"- {product(term)}")
                    ends.append(("to" if count > 0 else "from", self.names[key]))
            flows += [dict(ends, rate=rate) for rate in rates]
            are_flows &= len(dict(ends)) == len(ends) and len(rates) <= 1 and not reaction.getReversible()
        if are_flows:
            return {"flows": flows}
        for key, slope in self.slopes.items():
            with located(f"the rate rule for {key}"):
                terms[key].append(self.text(slope, self.running))
        return {"equations": {self.names[key]: " ".join(own) or "0" for key, own in terms.items()}}

    def changes(self, reaction: Any) -> dict[str, float]:
        """The net stoichiometry of the species that a reaction changes."""
        net: dict[str, float] = defaultdict(float)
        for sign, items in ((-1, reaction.reactants), (1, reaction.products)):
            for item in items:
                if (species := self.sbml.getSpecies(item.getSpecies())) is None:
                    raise unknown("species", item.getSpecies(), self.states)
                if species.getBoundaryCondition() or species.getConstant():
                    continue
                if species.getId() in self.rules or species.getId() in self.slopes:
                    raise InputError(f"{species.getId()} is also set by a rule. Make it a boundary species.")
                net[species.getId()] += sign * item.getStoichiometry()
        return {key: count for key, count in net.items() if count}

    def size(self, key: str) -> str:
        species = self.sbml.getSpecies(key)
        with located(f"the compartment of {key}"):
            return (
                "1"
                if species is None or species.getHasOnlySubstanceUnits()
                else self.fixed(species.getCompartment())
            )


def _entry(element: Any, value: str) -> dict[str, Any]:
    """A value as in a model file. A negative parameter needs a range, and gets the usual 25%."""
    entry: dict[str, Any] = {"value": value}
    if element.getId() not in (element.getName(), wanted_id(element.getName())) and element.getName():
        entry["description"] = element.getName()
    if isinstance(element, libsbml.Parameter) and element.getValue() < 0:
        entry["range"] = [1.25 * element.getValue(), 0.75 * element.getValue()]
    return entry


def _time_unit(sbml: Any) -> str:
    definition = sbml.getUnitDefinition(sbml.getTimeUnits() or "time")
    if definition is None or definition.getNumUnits() != 1 or not definition.getUnit(0).isSecond():
        return ""
    unit = definition.getUnit(0)
    days = unit.getMultiplier() * 10.0 ** min(unit.getScale(), 99) / 86_400
    return next((name for name, length in DAYS_IN.items() if math.isclose(days, length, rel_tol=0.02)), "")
