"""Read an SBML file as a Model. docs/sbml.md says what each part becomes, and what is refused."""

import json
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import libsbml

from lassa_engine.errors import InputError, located
from lassa_engine.formats.model_file import as_table, from_table
from lassa_engine.formats.sbml.parts import Parts
from lassa_engine.formats.sbml.writer import NAMESPACE, to_sbml
from lassa_engine.model.equations.infections import marked
from lassa_engine.model.model import Model
from lassa_engine.model.parts import Flow
from lassa_engine.reading import read_text

MAX_BYTES = 5_000_000
_MOST_LEVELS, _MOST_OPERANDS = 200, 1_000  # libSBML recurses over both, and would crash
_REFUSED = {
    "algebraicRule": "an algebraic rule",
    "constraint": "a constraint",
    "stoichiometryMath": "a formula for a stoichiometry",
}
_HARMLESS = re.compile("layout|render|annotation|notes", re.IGNORECASE)  # faults outside the equations


def read_sbml(path: Path, infected: Sequence[str] = ()) -> Model:
    """The model in an SBML file. What we cannot represent is an InputError that names it.

    Args:
        path: An SBML file of Level 2 or 3 (Keating et al. 2020, Mol. Syst. Biol. 16).
        infected: The ids of the species that carry the infection; the new infections are then chosen as for
            printed equations. A simulation needs none, and our own exports know theirs.
    """
    with located(path):
        try:
            text = read_text(Path(path), MAX_BYTES).strip()
            stored = _checked_xml(text).findtext(f".//{{{NAMESPACE}}}model")
            document = _checked_document(text)
            saved = _saved_model(stored) if stored else None
            if saved and libsbml.readSBMLFromString(to_sbml(saved)).toSBML() == document.toSBML():
                return _with_infected(as_table(saved), infected) if infected else saved
            table = Parts(document.getModel()).table(Path(path).stem)
            return _with_infected(_with_notes(table, as_table(saved)) if saved else table, infected)
        except RecursionError:
            raise InputError("a function or rule uses itself, or is nested too deeply.") from None


def _checked_xml(text: str) -> ElementTree.Element:
    """Look the XML over before libSBML sees it."""
    if re.search("<!(DOCTYPE|ENTITY)", text):
        raise InputError("it has a DOCTYPE or an entity, which could load other files. Remove it.")
    try:
        root = ElementTree.fromstring(text)
    except ElementTree.ParseError as error:
        raise InputError(f"this is not well-formed XML ({error}).") from None
    waiting = [(root, 0, 0)]
    while waiting:
        element, level, operands = waiting.pop()
        tag = element.tag.rpartition("}")[2]
        operands += len(element) if tag in ("apply", "piecewise") else 0
        if level > _MOST_LEVELS or operands > _MOST_OPERANDS:
            raise InputError(
                f"it is beyond the limit of {_MOST_LEVELS} levels, or {_MOST_OPERANDS:,} terms in a formula."
            )
        if tag in _REFUSED:
            raise InputError(f"we cannot represent {_REFUSED[tag]} (<{tag}>).")
        for key, value in element.items():
            needs_package = not level and key.endswith("}required")
            if key == "conversionFactor" or ((key == "fast" or needs_package) and value in ("true", "1")):
                what = (
                    f"the package {key.split('/')[-2]}"
                    if needs_package and "/" in key
                    else f'{key}="{value}"'
                )
                raise InputError(f"{tag} {element.get('id', '')}: we cannot represent {what}.")
        waiting += [(child, level + 1, operands) for child in element]
    return root


def _checked_document(text: str) -> Any:
    document = libsbml.readSBMLFromString(
        re.sub(r"^(<\?xml.*?\?>)?", '<?xml version="1.0" encoding="UTF-8"?>', text)
    )
    if document.getLevel() == 1:
        raise InputError("this is SBML Level 1, which we do not read. Convert it to Level 2 or 3.")
    for error in map(document.getError, range(document.getNumErrors())):
        cause = error.getMessage().strip().splitlines()[-1].strip()
        if error.getSeverity() >= libsbml.LIBSBML_SEV_ERROR and not _HARMLESS.search(cause):
            raise InputError(
                f"line {error.getLine()}: this is not valid SBML. {error.getShortMessage()}: {cause}"
            )
    if document.getModel() is None:
        raise InputError("there is no SBML model in it.")
    return document


def _saved_model(stored: str) -> Model:
    with located("the annotation of our export"):
        try:
            table = json.loads(stored)
        except ValueError:
            raise InputError("it is damaged. Remove it, or export the model again.") from None
        return from_table(table)


def _with_notes(table: dict[str, Any], saved: dict[str, Any]) -> dict[str, Any]:
    """An export that was edited since: its equations and values, with what only the annotation knows."""
    for section in ("states", "parameters"):
        for name, entry in saved.get(section, {}).items():
            if name in table[section] and isinstance(entry, dict):
                table[section][name] = entry | {"value": table[section][name]["value"]}
    ends = [[(flow.get("from"), flow.get("to")) for flow in each.get("flows", [])] for each in (table, saved)]
    if ends[0] == ends[1]:
        for flow, before in zip(table["flows"], saved["flows"], strict=True):
            flow["infection"] = before.get("infection", False)
    kept = ("infected", "cases", "period", "disease_free", "layout", "printed", "control", "time_unit")
    return table | {key: saved[key] for key in kept if key in saved}


def with_infections(model: Model) -> list[Flow]:
    """The model's flows, with our choice of new infections marked."""
    return marked(model.system, model.flows, model.inputs)


def _with_infected(table: dict[str, Any], infected: Sequence[str]) -> Model:
    """The model, with new infections chosen unless the table marks them for these infected states."""
    is_marked = any(flow.get("infection") for flow in table.get("flows", []))
    if infected and set(infected) != set(table.get("infected", ())):
        table, is_marked = table | {"infected": list(infected), "cases": []}, False
    if not is_marked and table.get("infected") and "flows" in table:
        table["flows"] = [flow | {"infection": False} for flow in table["flows"]]
        for flow, chosen in zip(table["flows"], with_infections(from_table(table)), strict=True):
            flow["infection"] = chosen.infection
    return from_table(table)
