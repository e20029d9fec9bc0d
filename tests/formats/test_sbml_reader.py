import os
from pathlib import Path

import libsbml
import numpy as np
import pytest

import lassa_core as lc
from lassa_engine.formats.sbml.reader import read_sbml
from lassa_engine.formats.sbml.writer import to_sbml
from lassa_tools.ensembles import roadrunner

FOLDER = os.environ.get("LASSA_BIOMODELS")
CURATED = sorted(Path(FOLDER).glob("*.xml")) if FOLDER else []
REFUSED = {"BIOMD0000000956": "event Peak_time_record_start", "BIOMD0000000963": "event Simulation_end"}
curated = pytest.mark.skipif(not FOLDER, reason="LASSA_BIOMODELS does not name a folder of SBML files")
TIMES = np.linspace(0, 20, 9)


def filled(element, **attributes):
    for key, value in attributes.items():
        value = libsbml.parseL3Formula(value) if key == "Math" else value
        assert getattr(element, f"set{key}")(value) == 0
    return element


class Sir:
    """An SBML file to add parts to. R0 is 3."""

    def __init__(self, size=1, infection="c*beta*S*I/1000"):
        self.document = libsbml.SBMLDocument(3, 2)
        self.sbml = self.document.createModel()
        filled(self.sbml.createCompartment(), Id="c", Size=size, Constant=True)
        self.species("S", 999).species("I", 1).species("R", 0).parameter("beta", 0.3).parameter("gamma", 0.1)
        self.reaction({"S": 1}, {"I": 1}, infection).reaction({"I": 1}, {"R": 1}, "c*gamma*I")

    def species(self, key, value, start="InitialConcentration", **more):
        flags = {"HasOnlySubstanceUnits": False, "BoundaryCondition": False, "Constant": False}
        filled(self.sbml.createSpecies(), **{"Id": key, "Compartment": "c", start: value, **flags, **more})
        return self

    def parameter(self, key, value):
        filled(self.sbml.createParameter(), Id=key, Value=value, Constant=False)
        return self

    def reaction(self, used, made, rate, reversible=False, **local):
        reaction = filled(
            self.sbml.createReaction(), Id=f"r{self.sbml.getNumReactions()}", Reversible=reversible
        )
        for counts, create in ((used, reaction.createReactant), (made, reaction.createProduct)):
            for key, count in counts.items():
                filled(create(), Species=key, Stoichiometry=count, Constant=True)
        law = filled(reaction.createKineticLaw(), Math=rate)
        for key, value in local.items():
            filled(law.createLocalParameter(), Id=key, Value=value)
        return self

    def add(self, kind, **attributes):
        filled(getattr(self.sbml, f"create{kind}")(), **attributes)
        return self

    def event(self, trigger, delay=None, before=True, **assigned):
        event = filled(
            self.sbml.createEvent(), Id=f"e{self.sbml.getNumEvents()}", UseValuesFromTriggerTime=True
        )
        filled(event.createTrigger(), Math=trigger, InitialValue=before, Persistent=True)
        if delay:
            filled(event.createDelay(), Math=delay)
        for key, value in assigned.items():
            filled(event.createEventAssignment(), Variable=key, Math=value)
        return self

    def save(self, folder, change=lambda text: text, encoding="utf-8"):
        (folder / "sir.xml").write_text(change(libsbml.writeSBMLToString(self.document)), encoding=encoding)
        return folder / "sir.xml"


def check_against_libroadrunner(path, times=TIMES):
    model, runner = read_sbml(path), pytest.importorskip("roadrunner").RoadRunner(str(path))
    runner.integrator.relative_tolerance, runner.integrator.absolute_tolerance = 1e-12, 1e-16
    ours = lc.simulate(model, times)
    states = ours[list(model.states)].to_numpy()
    if model.outputs:
        ours[list(model.outputs)] = model.system.program.evaluate("outputs", states, model.arrays()[1], times)
    document = libsbml.readSBMLFromFile(str(path))
    ids = {item.getId(): item.getHasOnlySubstanceUnits() for item in document.getModel().species}
    runner.timeCourseSelections = [key if is_amount else f"[{key}]" for key, is_amount in ids.items()]
    theirs = np.asarray(runner.simulate(times=list(times)))
    peaks = np.nanmax(np.abs(theirs), axis=0).clip(1e-300)
    np.testing.assert_allclose(ours[list(ids)] / peaks, theirs / peaks, rtol=0, atol=1e-6)


@curated
@pytest.mark.parametrize("path", CURATED, ids=lambda path: path.stem)
@pytest.mark.slow
def test_a_curated_model_matches_libroadrunner_or_is_refused_by_name(path):
    if path.stem in REFUSED:
        with pytest.raises(lc.InputError, match=REFUSED[path.stem]):
            read_sbml(path)
    else:
        check_against_libroadrunner(path, np.linspace(0, 100, 101))


@curated
@pytest.mark.parametrize(
    ("number", "infected", "r0"),
    [(708, ["I_a", "I_h"], 1.34687), (955, ["Infected", "Diagnosed", "Ailing", "Recognized"], 2.378)],
)
def test_a_curated_model_has_its_known_r0(number, infected, r0):
    assert lc.r0(read_sbml(Path(FOLDER, f"BIOMD{number:010}.xml"), infected)) == pytest.approx(r0, rel=2e-4)


def two_compartments():
    sir = Sir(2.5).add("Compartment", Id="d", Size=0.2, Constant=True)
    sir.species("A", 4, "InitialAmount", Compartment="d").species("B", 4, HasOnlySubstanceUnits=True)
    return sir.reaction({"I": 1}, {"A": 1}, "0.1*I").reaction({"A": 1}, {"B": 1}, "0.01*A*B")


def rules():
    sir = (
        Sir().species("N", 0, BoundaryCondition=True).species("C", 0).parameter("w", 1).parameter("share", 0)
    )
    sir.add("AssignmentRule", Variable="N", Math="S + I").add("RateRule", Variable="C", Math="r1*w")
    sir.add("AssignmentRule", Variable="share", Math="R/(R + C)")  # 0/0 at first, and used by no rate
    return sir.add("RateRule", Variable="w", Math="-w*N/9000")


def initial_assignments():
    sir = (
        Sir()
        .parameter("N", 0)
        .parameter("first", 0)
        .add("AssignmentRule", Variable="N", Math="I + 500 + time")
    )
    sir.add("InitialAssignment", Symbol="S", Math="N - I").add(
        "InitialAssignment", Symbol="first", Math="S/2"
    )
    return sir.reaction({}, {"S": 1}, "first/100")


def events():
    sir = Sir().parameter("day", 6).parameter("on", 0).event("day + 3 <= time", beta="beta*2 + gamma")
    sir.event("time > day && time < 30", beta="beta/3", gamma="beta/time").event(
        "on == 1 && time > 2", beta="0"
    )
    return sir.event("time >= 0", gamma="5").event("time > -1", before=False, gamma="0.2")


def named_stoichiometry():
    sir = Sir().reaction({"I": 1}, {"R": 2.5}, "0.01*I*made")
    sir.sbml.getReaction(2).getProduct(0).setId("made")
    return sir


def truth_values():
    late = "piecewise(time > 12, time > 6, piecewise(true, time > 3, false))"
    sir = Sir().parameter("flag", 0).add("AssignmentRule", Variable="flag", Math="time > 9")
    return sir.reaction({}, {"R": 1}, f"piecewise(5, {late}, 1) + piecewise(7, flag && !{late}, 0)")


MATHS = (
    "tan(0.3 + time/99) + sinh(time/9) - -cosh(time/9)/(2/3) + root(3, 1 + time) + log(2 + time)"
    " + log(3, 4 + time) + ceil(time/7) + rem(time - 9, 4)^2 + (-2)^2 + 2^-time + exponentiale*pi + 1.5e-1"
    " + piecewise(1, !(time > 3), 2, xor(time > 8, time > 12), 3, time != 50) + max(time, 2, 3)"
    " + 2*(time > 5)"
)
FEATURES = {
    "compartments": two_compartments,
    "stoichiometry": lambda: Sir().reaction({"S": 1, "I": 1}, {"I": 2, "R": 0.5}, "S*I/9000"),
    "reversible": lambda: Sir().reaction({"R": 1}, {"S": 1}, "R - 0.01*S", reversible=True),
    "boundary": lambda: Sir().species("V", 3, BoundaryCondition=True).reaction({"V": 1}, {"I": 1}, "V"),
    "local parameters": lambda: Sir().reaction({"R": 1}, {}, "-beta*R*gamma", beta=-2),
    "function": lambda: Sir(1, "f(I, S + 1)").add(
        "FunctionDefinition", Id="f", Math="lambda(S, I, S*I/3000)"
    ),
    "reserved name": lambda: Sir(1, "t*S*I").parameter("t", 0.001),
    "rules": rules,
    "initial assignments": initial_assignments,
    "events": events,
    "a stoichiometry's id": named_stoichiometry,
    "truth values": truth_values,
    "maths": lambda: Sir().reaction({}, {"R": 1}, MATHS),
}


@pytest.mark.parametrize("feature", FEATURES)
def test_each_feature_matches_libroadrunner(feature, tmp_path):
    check_against_libroadrunner(FEATURES[feature]().save(tmp_path))


@pytest.mark.parametrize(
    ("sir", "r0"),
    [
        (lambda: Sir(2.5), 3),
        (lambda: Sir(1, "0").reaction({"S": 1, "I": 1}, {"I": 2}, "beta*S*I/1000"), 3),
        (lambda: Sir(1, "0").reaction({"S": 1}, {"I": 1}, "beta*S*I/1000 - 0.2*I", reversible=True), 1),
        (lambda: Sir(1, "0").species("V", 2, BoundaryCondition=True).reaction({"V": 1}, {"I": 1}, "V*I"), 20),
    ],
)
def test_the_new_infections_are_chosen(sir, r0, tmp_path):
    assert lc.r0(read_sbml(sir().save(tmp_path), ["I"])) == pytest.approx(r0)


def test_initial_values_and_events_follow_changed_parameters(tmp_path):
    assert read_sbml(initial_assignments().save(tmp_path)).with_values(I=7).values["S"] == 500
    sir = Sir().parameter("day", 6).event("time > day", beta="0.1").event("time > 10", beta="beta*2")
    model = read_sbml(sir.save(tmp_path))
    sir.sbml.getParameter("day").setValue(3)
    assert lc.simulate(model, TIMES, day=3).equals(lc.simulate(read_sbml(sir.save(tmp_path)), TIMES))
    with pytest.raises(lc.InputError, match="time_between_events"):
        model.with_values(day=12)


@pytest.mark.parametrize(
    ("trigger", "before", "start"),
    [
        ("time >= 2 && time <= 2", True, 2),
        ("2 <= time && 2 >= time", True, 2),
        ("time > 2 && time <= 2", True, np.inf),
        ("time >= 2 && time < 2", True, np.inf),
        ("time > -1 && time <= 0", False, 0),
        ("time >= -2 && time <= -1", False, np.inf),
    ],
)
def test_an_event_fires_if_its_trigger_holds_for_an_instant(trigger, before, start, tmp_path):
    sir = Sir(1, "0").event(trigger, before=before, gamma="0")
    left = lc.simulate(read_sbml(sir.save(tmp_path)), [10])["I"].iloc[0]
    assert left == pytest.approx(np.exp(-0.1 * min(start, 10)), rel=1e-8)


def test_level_1_is_refused(tmp_path):
    document = libsbml.SBMLDocument(1, 2)
    filled(document.createModel().createCompartment(), Id="c")
    libsbml.writeSBMLToFile(document, str(tmp_path / "old.xml"))
    with pytest.raises(lc.InputError, match="old.xml: this is SBML Level 1, .* Convert it to Level 2 or 3"):
        read_sbml(tmp_path / "old.xml")


@pytest.mark.parametrize("name", ["Time", "TIME", "integrator", "pi"])
@pytest.mark.parametrize("is_state", [True, False])
def test_libroadrunner_takes_no_name_of_ours_for_its_own(name, is_state, tmp_path):
    pytest.importorskip("roadrunner")
    state, rate = (name, "Time_") if is_state else ("X", name)
    model = lc.Model(
        states={state: 1000}, parameters={rate: 0.5}, flows=[lc.Flow(state, None, f"{rate}*{state}")]
    )
    (run,) = roadrunner.solve_or_nan(roadrunner.export(model), *model.arrays(), np.array([2.0]), 1e-9)
    assert run[0, 0] == pytest.approx(1000 / np.e, rel=1e-6)


def test_an_edited_export_keeps_the_name_time(tmp_path):
    model = lc.Model(states={"Time": 1}, parameters={"k": 0.5}, flows=[lc.Flow("Time", None, "k*Time")])
    (tmp_path / "model.xml").write_text(to_sbml(model).replace('value="0.5"', 'value="2"'), encoding="utf-8")
    assert read_sbml(tmp_path / "model.xml").values == {"Time": 1, "k": 2}


def doubling_functions():
    sir = Sir(1, "f40(I)").add("FunctionDefinition", Id="f0", Math="lambda(x, x + x)")
    for level in range(40):
        sir.add("FunctionDefinition", Id=f"f{level + 1}", Math=f"lambda(x, f{level}(f{level}(x)))")
    return sir


@pytest.mark.parametrize(
    ("sir", "message"),
    [
        (lambda: Sir(1, "delay(I, 2)"), "reaction r1: .* a delay"),
        (lambda: Sir().event("time > 2", delay="1", beta="0"), "event e1: .* a delay"),
        (lambda: Sir().add("AlgebraicRule", Math="S - 1"), "algebraic rule"),
        (lambda: Sir().event("time > 2", S="0"), "event e1: .* species S"),
        (lambda: Sir().event("I > 2", beta="0"), "event e1: .* set time"),
        (lambda: Sir().event("time > I", beta="0"), "event e1: .* depends on I"),
        (lambda: Sir().event("time > 2", beta="I"), "event e1: .* depends on I"),
        (lambda: Sir().event("time > 2", beta="0").event("time > 2", beta="1"), "e1 and event e2"),
        (lambda: Sir().add("RateRule", Variable="c", Math="1"), "compartment of S"),
        (lambda: Sir(1, "factorial(I)"), "function factorial"),
        (lambda: Sir(1, "bta*I"), "Did you mean 'beta'"),
        (lambda: Sir().parameter("k", np.nan), "parameter k: it has no finite value"),
        (lambda: Sir(1, "f(I)").add("FunctionDefinition", Id="f", Math="lambda(x, f(x))"), "uses itself"),
        (doubling_functions, "beyond the limit"),
    ],
)
def test_what_we_cannot_represent_is_refused_by_name(sir, message, tmp_path):
    with pytest.raises(lc.InputError, match=f"sir.xml: .*{message}"):
        read_sbml(sir().save(tmp_path))


COMP = 'xmlns:comp="http://www.sbml.org/sbml/level3/version1/comp/version1" comp:required="true"'


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("<sbml ", '<!DOCTYPE sbml [<!ENTITY other SYSTEM "other.txt">]><sbml ', "DOCTYPE"),
        ("<sbml ", f"<sbml {COMP} ", "package comp"),
        ("<model", '<model conversionFactor="beta"', "conversionFactor"),
        ("</sbml>", "", "not well-formed"),
        ("listOfReactions", "listOfReaction", "not valid SBML"),
        ("<ci> gamma </ci>", "<apply><minus/>" * 300 + "<cn>1</cn>" + "</apply>" * 300, "limit of 200"),
        ("<ci> gamma </ci>", "<apply><plus/>" * 3 + ("<cn>1</cn>" * 900 + "</apply>") * 3, "1,000 terms"),
    ],
    ids=range(7),
)
def test_a_wrong_file_is_refused(old, new, message, tmp_path):
    with pytest.raises(lc.InputError, match=message):
        read_sbml(Sir().save(tmp_path, lambda text: text.replace(old, new)))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_any_encoding_gives_the_same_model(encoding, tmp_path):
    def change(text):
        return text.replace("UTF-8", encoding).replace("<model", '<model name="Fièvre"')

    assert read_sbml(Sir().save(tmp_path, change, encoding)).name == "Fièvre"
