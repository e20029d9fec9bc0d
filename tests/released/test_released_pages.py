"""The pages of released notebooks, by their released paths, in a real IPython shell where that matters."""

import jupytext
import numpy as np
import pandas as pd
import pytest
from IPython.core.interactiveshell import InteractiveShell
from lassa_tools.audit.audit_page import AuditPage
from lassa_tools.pages import sensitivity_sections
from lassa_tools.pages.folder_page import FolderPage
from lassa_tools.pages.paper_page import PaperPage
from lassa_tools.pages.settings import notebook_file
from traitlets.config import Config

import lassa_core as lc

OPENING = """from lassa_tools.pages.paper_page import PaperPage
page = PaperPage("erinle2022", globals())
inputs = page.inputs"""


def page_with(tmp_path, key="onuorah2016", **injected):
    namespace = {}
    page = namespace["page"] = PaperPage(key, namespace)
    namespace |= page.inputs | {"output_dir": str(tmp_path)} | injected
    return page, namespace


@pytest.mark.parametrize(
    ("injected", "message"),
    [
        ({"gama": 1}, "Did you mean 'gamma'"),
        ({"gamma": "false"}, "gamma: 'false' is not"),
        ({"gamma": True}, "gamma: True is not"),
        ({"gamma": -1}, "negative"),
        ({"gamma": float("nan")}, "not a finite"),
        ({"tau": 1.5}, "fraction"),
        ({"tau_values": [0.5, 2]}, "tau_values.*fraction"),
        ({"t_end": 0}, "above 0"),
        ({"seed": 0.5}, "whole number"),
    ],
)
def test_the_notebook_checks_what_papermill_injects(tmp_path, injected, message):
    with pytest.raises(lc.InputError, match=message):
        page_with(tmp_path, **injected)[0].begin()


def test_injected_values_reach_the_model_but_not_the_audit(tmp_path):
    page, namespace = page_with(tmp_path, gamma="1e-3", tau_values="0.1 0.2")
    model, audit = page.begin()
    assert (namespace["gamma"], namespace["tau_values"]) == (0.001, [0.1, 0.2])
    assert (model.values["gamma"], audit.model.values["gamma"]) == (0.001, 0.9)
    assert model.parameters["gamma"].provenance == "assumed"


@pytest.fixture
def student(tmp_path):
    """Runs the parameters cell with a line added, then any further cells, then the check. Gives its error."""
    shell = InteractiveShell(config=Config({"HistoryManager": {"enabled": False}}), ipython_dir=str(tmp_path))
    cells = [
        cell.source for cell in jupytext.read(notebook_file("erinle2022")).cells if cell.cell_type == "code"
    ]

    def run(added="", *between):
        parameters = [] if added is None else [f"{cells[2]}\noutput_dir = {str(tmp_path)!r}\n{added}"]
        for cell in [OPENING, *parameters, *between]:
            assert shell.run_cell(cell, store_history=True).success
        return shell.run_cell("model = page.make_model()", store_history=True).error_in_exec

    run.names = shell.user_ns
    yield run
    shell.restore_sys_module_state()


def test_a_users_own_names_work_anywhere_and_stay(student):
    own = "import scipy\nscale = -2\nx = 1\nbetas = [0.1]\nbeta_high = 0.3\nbeta0 = 0.04\nbeta = 2 * beta0"
    for _ in range(2):
        assert student(own, "from math import tau\nlabel = 'mine'\ndef thetas(): pass") is None
    assert (student.names["scale"], student.names["label"]) == (-2, "mine")


@pytest.mark.parametrize(
    ("typo", "meant"),
    [("bta", "beta"), ("Beta", "beta"), ("detla", "delta"), ("theta_2", "theta"), ("tend", "t_end")],
)
def test_a_misspelt_parameter_is_caught_on_every_run_until_it_is_mended(student, typo, meant):
    assert student() is None
    for error in [
        student(f"{typo} = 0.2"),
        student(None),
        student(f"{typo} = 0.2"),
        student("", f"{typo} = 1"),
    ]:
        assert f"Did you mean '{meant}" in str(error)
    assert student() is None


def test_the_figures_use_the_notebooks_model_and_count_as_sweep_does(tmp_path):
    page, namespace = page_with(tmp_path, "jenije2026")
    namespace["model"] = page.make_model().with_values(beta_H=0.5)
    times, swept = np.linspace(0, 1, 201), {"n": [0.6]}
    people = lc.sweep(namespace["model"], times, swept, into=["E_H"])
    assert page.sweep(1, **swept).equals(people)
    everyone = lc.sweep(namespace["model"], times, swept)
    assert page.sweep(1, into=["E_H", "I_R"], **swept).equals(everyone)
    assert (people[lc.CUMULATIVE].attrs["into"], everyone.attrs["into"]) == (("E_H",), ("E_H", "I_R"))
    assert "infections into E_H and I_R" in repr(everyone)


def test_a_student_can_change_an_equation_or_add_one(tmp_path):
    page, _ = page_with(tmp_path, "erinle2022")
    paper = lc.r0(page.make_model())
    assert lc.r0(page.make_model({"S->E": "2*beta*S*I"})) == pytest.approx(2 * paper)
    assert lc.r0(page.make_model({"S -> death": "4*mu*S"})) == pytest.approx(paper / 4)
    assert lc.r0(page.make_model({"S -> I": "beta*S*I"})) > 2 * paper
    with pytest.raises(lc.InputError, match="rates: .*bta"):
        page.make_model({"S -> E": "bta*S*I"})


@pytest.mark.parametrize(
    ("rates", "message"),
    [
        ({"lamda_H": "0"}, "unknown definition or flow 'lamda_H'. Did you mean 'lambda_H'"),
        ({"S_W > E_H": "0"}, "Did you mean 'S_W -> E_H'"),
        ({"S_W -> EH": "0"}, "unknown state 'EH'. Did you mean 'E_H'"),
        ({"lamda_H": "2*half", "half": "0.5"}, "Did you mean 'lambda_H'"),
        ({"beta_H": "0"}, "'beta_H' is already in parameters"),
    ],
)
def test_a_mistyped_name_in_rates_is_refused(tmp_path, rates, message):
    with pytest.raises(lc.InputError, match=f"rates: .*{message}"):
        page_with(tmp_path, "jenije2026")[0].make_model(rates)


def test_rates_take_a_new_definition_that_a_rate_uses(tmp_path):
    page, _ = page_with(tmp_path, "jenije2026")
    rodents = lc.r0(page.make_model(), block="I_R")
    halved = page.make_model({"lambda_R": "share*beta_R*I_R/N_R", "share": "1/parts", "parts": "2"})
    assert lc.r0(halved, block="I_R") == pytest.approx(rodents / 2)


def test_a_figure_in_time_names_our_inputs_without_being_asked(tmp_path):
    page, _ = page_with(tmp_path, "jenije2026")
    page.make_model()
    said = []
    page.say = said.append
    page.curves("printed", {"I": page.sweep(1, n=[0.4, 1])["I_H"]}, "By n.")
    page.curves("assumed", {"I": page.sweep(1, q=[0.4, 1])["I_H"]}, "By q.")
    assert said[0].startswith("By n. *Assumed:* the time span; $")
    assert said[1].startswith("By q. *Assumed:* the time span; the swept values; $")


def test_the_global_indices_take_their_samples_from_the_page_and_judge_a_ranking(tmp_path):
    page = FolderPage(tmp_path)
    page.values = {"r0_samples": 512, "run_samples": 8, "seed": 0}
    # R0 = beta/gamma, and beta has by far the wider range.
    model = lc.Model(
        states={"I": 1},
        parameters={"beta": lc.Parameter(1, (0.1, 2)), "gamma": lc.Parameter(1, (0.9, 1.1))},
        infected=["I"],
        flows=[lc.Flow(None, "I", "beta*I", infection=True), lc.Flow("I", None, "gamma*I")],
    )
    sensitivity_sections.overall(page, model, 1, None, ["gamma"])
    assert f"Of {(512 + 8) * (2 + 6):,} runs" in page.parts[-2]
    assert page.parts[-1].endswith(r"the first are $\beta$: **that ranking does not survive**.")


def test_an_audit_finds_its_folder_among_the_notebooks_variables(tmp_path):
    page = AuditPage("erinle2022", {"output_dir": str(tmp_path)})
    page.start()
    page.audit.formula(page.paper.conclusion, "", "", "mu", "pi")
    page.conclude()
    assert pd.read_csv(tmp_path / "claims.csv")["verdict"].tolist() == ["contradicted"]
