"""Export a model as SBML Level 3, with one reaction for each flow."""

import json
import re
from collections.abc import Mapping
from typing import Any

import libsbml
import sympy

from lassa_engine.formats.model_file import as_table
from lassa_engine.model.expression import TIME, symbol
from lassa_engine.model.model import Model
from lassa_engine.model.switches import If, Mod
from lassa_engine.model.time_units import DAYS_IN

NAMESPACE = "urn:lassa-core:model"
# libRoadRunner reads the first as its clock, in upper or lower case. The others are attributes of a runner.
_KEPT = {"time", "model", "integrator", "simulate", "reset"}
_OPERATORS = {
    "Add": libsbml.AST_PLUS,
    "Mul": libsbml.AST_TIMES,
    "Pow": libsbml.AST_FUNCTION_POWER,
    "exp": libsbml.AST_FUNCTION_EXP,
    "log": libsbml.AST_FUNCTION_LN,
    "sin": libsbml.AST_FUNCTION_SIN,
    "cos": libsbml.AST_FUNCTION_COS,
    "tanh": libsbml.AST_FUNCTION_TANH,
    "Abs": libsbml.AST_FUNCTION_ABS,
    "Min": libsbml.AST_FUNCTION_MIN,
    "Max": libsbml.AST_FUNCTION_MAX,
    "Floor": libsbml.AST_FUNCTION_FLOOR,
    "If": libsbml.AST_FUNCTION_PIECEWISE,
    "Less": libsbml.AST_RELATIONAL_LT,
    "LessOrEqual": libsbml.AST_RELATIONAL_LEQ,
    "And": libsbml.AST_LOGICAL_AND,
    "Or": libsbml.AST_LOGICAL_OR,
}


def sbml_ids(model: Model) -> dict[str, str]:
    """Each name's SBML id: its `wanted_id`, unless another name has that."""
    ids: dict[str, str] = {}
    for name in model.system.names:
        wanted = wanted_id(name)
        ids[name] = name if wanted == name else _unused(wanted, {*model.system.names, *ids.values()})
    return ids


def wanted_id(name: str) -> str:
    """The name, with any letter beyond ASCII spelled by its code point, and `Time` as `Time_`."""
    return f"{name}_" if name.casefold() in _KEPT else spelled(name)


def spelled(name: str) -> str:
    return re.sub(r"[^\x00-\x7f]", lambda letter: f"u{ord(letter[0]):04x}", name)


def _unused(wanted: str, taken: set[str]) -> str:
    while wanted in taken:
        wanted += "_"
    return wanted


def to_sbml(model: Model) -> str:
    """The text of an SBML Level 3 Version 2 file (Keating et al. 2020, Mol. Syst. Biol. 16).

    Args:
        model: Its states become species, counted as amounts; its flows reactions; its definitions rules;
            and its derived values initial assignments. An annotation holds what SBML has no place for.
    """
    ids = sbml_ids(model)
    taken = set(ids.values())
    names = {symbol(name): sbml_id for name, sbml_id in ids.items()}
    document = libsbml.SBMLDocument(3, 2)
    sbml = _filled(document.createModel(), Id=_unused("model", taken), Name=_xml_text(model.name))
    _filled(sbml, SubstanceUnits="item", ExtentUnits="item")
    if days := DAYS_IN.get(model.time_unit.casefold().removesuffix("s")):
        unit = _filled(sbml.createUnitDefinition(), Id="time_unit").createUnit()
        _filled(unit, Kind=libsbml.UNIT_KIND_SECOND, Exponent=1, Scale=0, Multiplier=round(86_400 * days))
        sbml.setTimeUnits("time_unit")
    place = _unused("population", taken)
    _filled(sbml.createCompartment(), Id=place, Size=1, SpatialDimensions=3, Constant=True)
    for name, initial in model.states.items():
        species = _filled(sbml.createSpecies(), Id=ids[name], Name=name, InitialAmount=initial.value)
        _filled(
            species, Compartment=place, HasOnlySubstanceUnits=True, BoundaryCondition=False, Constant=False
        )
    for name, parameter in model.parameters.items():
        _filled(sbml.createParameter(), Id=ids[name], Name=name, Value=parameter.value, Constant=True)
    for name, formula in model.derived.items():
        _filled(sbml.createInitialAssignment(), Symbol=ids[name], Math=_tree(formula, names))
    for defined, body in model.system.definitions.items():
        _filled(sbml.createParameter(), Id=names[defined], Name=defined.name, Constant=False)
        _filled(sbml.createAssignmentRule(), Variable=names[defined], Math=_tree(body, names))
    for number, (flow, rate) in enumerate(zip(model.flows, model.system.rates, strict=True), start=1):
        reaction = _filled(sbml.createReaction(), Id=_unused(f"flow{number}", taken), Reversible=False)
        for state, create in ((flow.source, reaction.createReactant), (flow.target, reaction.createProduct)):
            if state:
                _filled(create(), Species=ids[state], Stoichiometry=1, Constant=True)
        for state in sorted(model.system.uses(rate) & model.states.keys() - {flow.source, flow.target}):
            reaction.createModifier().setSpecies(ids[state])
        reaction.createKineticLaw().setMath(_tree(rate, names))
    stored = re.sub(
        "[<>&]", lambda sign: f"\\u{ord(sign[0]):04x}", json.dumps(as_table(model), default=float)
    )
    _filled(sbml, Annotation=f'<lassa:model xmlns:lassa="{NAMESPACE}">{stored}</lassa:model>')
    return libsbml.writeSBMLToString(document)


def _xml_text(text: str) -> str:
    """Text without control characters, which XML forbids, and with entities that libSBML would pass on."""
    return re.sub(r"[\x00-\x1f\ufffe\uffff]", " ", text).replace("&", "&amp;")


def _filled(element: Any, **attributes: object) -> Any:
    for attribute, value in attributes.items():
        if getattr(element, f"set{attribute}")(value) != libsbml.LIBSBML_OPERATION_SUCCESS:
            raise RuntimeError(f"libSBML refused {attribute} = {value!r}")
    return element


def _tree(expression: sympy.Expr, names: Mapping[sympy.Symbol, str]) -> Any:
    """Built node by node: libSBML's text parser would read a parameter called `pi` as the constant."""
    if isinstance(expression, Mod):  # MathML's rem differs below 0
        return _tree(expression.args[0] - expression.args[1] * expression.laps, names)
    if expression.is_Symbol:
        node = libsbml.ASTNode(libsbml.AST_NAME_TIME if expression == TIME else libsbml.AST_NAME)
        node.setName(names.get(expression, "time"))
    elif expression.is_Atom:
        node = libsbml.ASTNode(libsbml.AST_REAL)
        node.setValue(float(expression))
    else:
        node = libsbml.ASTNode(_OPERATORS[type(expression).__name__])
        first, *rest = expression.args
        for argument in (rest[0], first, rest[1]) if isinstance(expression, If) else expression.args:
            node.addChild(_tree(argument, names))
    return node
