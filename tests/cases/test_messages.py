"""A warning is true, obeying it never changes the problem, and each number says whose it is."""

import json
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.integrate import solve_ivp

import lassa_core as lc
import lassa_tools as lt
from lassa_engine.errors import SolverError
from lassa_tools.audit.slips import slips
from lassa_tools.control.course import CLOSE
from lassa_tools.notebook.folder_page import FolderPage
from lassa_tools.reports import outbreak_sections
from lassa_tools.reports.fade_out import fade_out

FOLDER = Path(__file__).parent / "models"


def case(name):
    return lc.load(FOLDER / f"{name}.toml")


def sis(births="10", beta="b", definitions=None, **values):
    return lc.Model(
        states={"S": 990, "I": 10},
        parameters={"b": 3e-4} | values,
        definitions=definitions,
        equations={"S": f"{births} - {beta}*S*I - 0.01*S", "I": f"{beta}*S*I - 0.1*I"},
        infected=["I"],
    )


def checks(findings):
    return [finding.check for finding in findings]


# pi


@pytest.mark.parametrize(
    ("name", "warning"),
    [("pi_twice", "inside sin or cos it is 10,"), ("pi_forgotten", "in the equation of S it is 3.14159")],
)
@pytest.mark.parametrize("command", ["analyse", "simulate", "control", "export"])
@pytest.mark.slow
def test_each_command_warns_once_of_a_doubtful_pi(lassa, tmp_path, command, name, warning):
    flags = {
        "simulate": ["--until", 1],
        "control": ["--control", "g", "0", "1", "--minimise", "g", "--until", "0.1", "--json"],
        "export": ["-o", tmp_path / "model.xml"],
    }
    code, _, messages = lassa(command, FOLDER / f"{name}.toml", *flags.get(command, []))
    assert (code, messages.count(warning)) == (0, 1)


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ({"beta": "b*(1 + cos(w*t))", "definitions": {"w": "2*pi/365"}}, []),
        ({"beta": "b*(1 + cos(w*t))", "w": "2*pi/T", "T": 365}, []),
        ({"beta": "b*(1 + cos(w*t))", "w": "2*pi/365"}, []),
        ({"births": "exp(-(t - 50)^2/(2*s^2))/(s*sqrt(2*pi))", "s": 5}, []),
        ({"births": "exp(-(t - 50)^2/(2*s^2))/sqrt(2*pi*s^2)", "s": 5}, []),
        ({"births": "pi*r^2", "r": 2}, []),
        ({"births": "pi", "pi": 10}, []),
        ({"beta": "b*(1 + cos(2*pi*t))", "pi": 3.14}, []),
        ({"births": "pi", "beta": "b*(1 + cos(2*π*t))", "pi": 10}, []),
        ({"births": "π", "beta": "b*(1 + cos(w*t))", "w": "2*π/365", "π": 10}, ["pi is not the constant"]),
        ({"births": "pi*exp(-t^2/2)/sqrt(2*pi)", "pi": 10}, ["pi is not the constant"]),
        ({"births": "pi*(1 + cos(2*pi*t))"}, ["pi is the constant"]),
        ({"births": "L", "definitions": {"L": "(1 - p)*π"}, "p": 0.5}, ["pi is the constant"]),
    ],
)
def test_only_a_doubtful_pi_is_queried(arguments, expected):
    assert checks(slips(sis(**arguments))) == expected


@pytest.mark.parametrize("key", ["erinle2022", "jenije2026", "nwasuka2019", "onuorah2016"])
def test_the_papers_have_no_slips(key):
    assert slips(lc.load(key)) == []


# Drains and growth

TOTALS = {
    "R left out": {"S": "mu*N - b*S*I/N - mu*S", "I": "b*S*I/N - (g + mu + a)*I", "N": "-a*I"},
    "R as the rest": {"S": "w*(N - S - I) - b*S*I/N", "I": "b*S*I/N - (g + a)*I", "N": "-a*I"},
    "S left out": {"E": "b*(N - E - I)*I/N - w*E", "I": "w*E - (g + a)*I", "N": "-a*I"},
    "the dead counted": {"S": "-b*S*I/N", "I": "b*S*I/N - (g + a)*I", "R": "g*I", "D": "a*I", "N": "-a*I"},
    "two sexes": {
        "S": "w - b*S*J/N - mu*S",
        "I": "b*S*J/N - (mu + a)*I",
        "U": "w - b*U*I/N - mu*U",
        "J": "b*U*I/N - (mu + a)*J",
        "N": "2*w - mu*N - a*(I + J)",
    },
}


def with_total(equations, total=1000):
    initial = {"S": 490, "U": 490, "I": 10, "J": 10, "N": total}
    return lc.Model(
        states={name: initial.get(name, 0) for name in equations},
        parameters={"mu": 0.01, "g": 0.08, "b": 0.3, "a": 0.01, "w": 0.02},
        equations=equations,
        infected=[name for name in equations if name in "EIJ"],
    )


def drained(model):
    found = [finding.message for finding in lt.review(model, []) if finding.check == "drains an empty state"]
    return {re.search(r"so (\w+) can turn negative", message)[1] for message in found}


@pytest.mark.parametrize("name", TOTALS)
def test_a_total_with_its_own_equation_drains_nothing_and_joins_no_flow(name):
    model = with_total(TOTALS[name])
    assert not [
        flow for flow in model.flows if "N" in (flow.source, flow.target) and flow.source and flow.target
    ]
    assert model.derivation.findings == ()
    assert "N" not in drained(model)
    assert "S" not in drained(model)


@pytest.mark.parametrize(("slope", "total"), [("-20*a*I", 1000), ("-a*I - 1", 1000), ("-a*I", 5)])
def test_a_state_that_is_no_total_is_still_drained(slope, total):
    assert drained(with_total(TOTALS["the dead counted"] | {"N": slope}, total)) == {"N"}


@pytest.mark.parametrize("doses", ["if(5000 < t < 5000.1, 3, 0)", "if(mod(t - 90, 365) < 0.01, 3, 0)"])
def test_a_drain_in_a_brief_campaign_is_found(doses):
    assert drained(sis(births=f"-{doses}")) == {"S"}


@pytest.mark.parametrize(
    ("births", "grows"),
    [
        ("0.01*(1 + cos(2*pi*t/365))*S", False),
        ("if(t < 900, 0.1, 0.005)*S", False),
        ("if(t > 3000, 0.02, 0)*S", True),
    ],
)
def test_growth_without_bound_is_judged_in_the_long_run(births, grows):
    assert ("unbounded population" in checks(lt.review(sis(births), []))) == grows


# Advice


def test_a_delay_is_refused_as_one(lassa):
    code, output, messages = lassa("analyse", FOLDER / "delay.toml")
    assert (code, output) == (2, "")
    assert re.search(r"delay.toml: equations.S: .* delays are not supported", messages)


@pytest.mark.parametrize(
    ("beta", "advice"),
    [
        ("b*I(t)", r"write I, not I\(t\)\.$"),
        ("b(t)", r"write b, not b\(t\)\. If it varies"),
        ("b*I[t - 1]", "delays are not supported"),
        ("delay(b, 1)", "delays are not supported"),
        ("b(t - 1)", r"write b\*\(...\) if you mean a product"),
        ("b/S(0)", "a parameter of its own"),
        ("b(1 - I)", r"an operator such as \*"),
    ],
)
def test_a_bracket_after_a_name_gets_advice_that_keeps_its_meaning(beta, advice):
    with pytest.raises(lc.InputError, match=advice):
        sis(beta=beta)


@pytest.mark.parametrize("flag", ["--maximise", "--maximize"])
def test_following_the_advice_on_the_flag_maximises(lassa, flag):
    request = ["control", FOLDER / "minus_log.toml", "--control", "g", 0, 1, "--until", 2, "--json"]
    code, _, messages = lassa(*request, flag, "g - g^2")
    assert code == 2
    advice = re.search(r'(--minimise) "(.*)"', messages).groups()
    result = json.loads(lassa(*request, *advice)[1])
    assert result["constant"]["controls"]["g"] == pytest.approx(0.5, abs=1e-3)


def test_a_table_that_maximises_is_told_to_minimise_the_negative():
    with pytest.raises(lc.InputError, match=re.escape('minimise its negative: minimise = "-(R - 1000*v^2)"')):
        case("maximise")


# Stochastic runs


def rats_and_people(force, definitions=None):
    pytest.importorskip("roadrunner")
    return lc.Model(
        states={"Sr": 2, "Ir": 1, "Sh": 200, "Ih": 0},
        definitions={"Nr": "Sr + Ir"} | (definitions or {}),
        flows=[lc.Flow("Sr", None, "50*Sr"), lc.Flow("Ir", None, "50*Ir"), lc.Flow("Sh", "Ih", force, True)],
        infected=["Ir", "Ih"],
    )


def test_the_ill_go_on_recovering_when_the_rats_have_died_out():
    pytest.importorskip("roadrunner")
    result = lt.extinction_chance(case("rats_die_out"), until=80)
    assert result.low < (1 - np.exp(-8)) ** 50 < result.high


@pytest.mark.parametrize(
    ("force", "definitions"),
    [
        ("(0.01*Ir/Nr + 0.5)*Sh", {}),
        ("f*Sh", {"f": "0.01*Ir/Nr + 0.5"}),
        ("(c*Ir + 0.5)*Sh", {"c": "0.01/Nr"}),
        ("Sh*max(0.5, 0.01*sqrt(Ir/Nr))", {}),
        ("Sh*(0.5 - 0.01*Ir/Nr)", {}),
        ("Sh*(0.5 + if(Ir > 0, 0.01*Ir/Nr, 0))", {}),
        ("Sh*(0.5 + 0.01*(Ir/Nr)^q)", {"q": "1.5*Sh/(Sh + 1)"}),
    ],
)
@pytest.mark.parametrize("rats", [1, 0])
@pytest.mark.slow
def test_the_other_terms_of_a_force_of_infection_outlive_the_rats(force, definitions, rats):
    model = rats_and_people(force, definitions).with_values(Sr=2 * rats, Ir=rats)
    left = lt.gillespie(model, [2], runs=50)[:, 0, 2]
    assert left.mean() == pytest.approx(200 / np.e, abs=3)  # three standard errors


@pytest.mark.parametrize("force", ["1e-30*Sh/Nr", "0.01*Sh*(1 - Sr/Nr)", "-0.01*Sh*log(Nr/9)"])
def test_a_rate_with_no_value_is_refused(force):
    with pytest.raises(SolverError, match="Sr = 0, Ir = 0, .* the flow Sh -> Ih, .* has no value"):
        lt.gillespie(rats_and_people(force), [0.2], runs=20)


# Optimal control


def printed_table(output, title):
    """The rows of numbers under a title, by their first word."""
    block = next(part for part in output.split("\n\n") if part.startswith(title))
    header, *rows = block.splitlines()[1:]
    return header, [re.split(r"\s{2,}", row.strip()) for row in rows]


@pytest.mark.slow
def test_control_counts_people_and_rats_apart(lassa, tmp_path):
    output = lassa("control", FOLDER / "rats_counted.toml")[1]
    header, rows = printed_table(output, "Against constant")
    assert re.findall(r"new infections \((\w+)\)", header) == ["Ih", "Ir"]
    assert [float(cell) for cell in rows[0][2:]] == pytest.approx([751.8, 25834 - 751.8], rel=1e-4)
    header, rows = printed_table(output, "Strategies")
    assert re.findall(r"averted \((\w+)\)", header) == ["Ih", "Ir"]
    by_name = {row[0]: row for row in rows}
    assert [float(by_name[name][3]) for name in ("u1", "u2")] == pytest.approx([677.2, 328.2], rel=1e-3)
    assert by_name["u2"][-1].endswith("dominated")
    assert "count only the infections into Ih" in output

    result = json.loads(
        lassa("control", FOLDER / "rats_counted.toml", "--json", "--out", tmp_path / "out")[1]
    )
    baselines = {tuple(entry["into"]): entry["baseline"] for entry in result["new_infections"]}
    assert baselines == pytest.approx({("Ih",): 751.8, ("Ir",): 25834 - 751.8}, rel=1e-4)
    saved = pd.read_csv(tmp_path / "out/control_strategies.csv", index_col="strategy")
    assert saved.loc["u1", "averted"] == pytest.approx(677.2, rel=1e-3)


@pytest.mark.slow
def test_the_printed_controls_show_each_short_season(lassa):
    _, rows = printed_table(lassa("control", FOLDER / "short_season.toml")[1], "The controls")
    times, printed = np.array(rows, dtype=float).T
    assert np.interp(90 + 365 * np.arange(5), times, printed) == pytest.approx(0.9, abs=0.9 * CLOSE)
    assert np.interp(270 + 365 * np.arange(5), times, printed) == pytest.approx(0, abs=0.9 * CLOSE)


# The report's simulation


def sirs(size=10_000, imports=0):
    return lc.Model(
        states={"S": 0.9999 * size, "I": 0.0001 * size, "R": 0},
        equations={
            "S": f"R/1000 - 0.47*S*I/{size} - {imports}*S",
            "I": f"0.47*S*I/{size} + {imports}*S - 0.2*I",
            "R": "0.2*I - R/1000",
        },
        infected=["I"],
        time_unit="day",
    )


def test_the_trough_has_the_times_and_the_depth_of_a_second_solver(tmp_path):
    def slopes(_, y):  # of S and log(I)
        return [(1e4 - y[0] - np.exp(y[1])) / 1000 - 0.47e-4 * y[0] * np.exp(y[1]), 0.47e-4 * y[0] - 0.2]

    events = [lambda _, y: y[1] + 1e-9, lambda t, y: slopes(t, y)[1]]
    run = solve_ivp(slopes, (0, 1500), [9999, 0], events=events, rtol=1e-10, atol=1e-10)
    found = fade_out(sirs(), 1500)
    expected = run.t_events[0][0], run.t_events[1][1], np.exp(run.y_events[1][1, 1])
    assert (found.below_one, found.lowest_at, found.lowest) == pytest.approx(expected, rel=1e-4)
    page = FolderPage(tmp_path)
    outbreak_sections.simulation(page, sirs(), 1500)
    assert f"and to {expected[2]:.2g} at day {expected[1]:.4g}." in page.parts[-1]


@pytest.mark.parametrize(
    ("model", "until"),
    [(sirs(), 600), (sirs(size=1), 1500), (sirs(imports=1e-9), 1500), (sirs(size=1e14), 1500)],
    ids=["no later wave", "shares", "imports", "never below one"],
)
def test_no_other_outbreak_is_said_to_end(model, until):
    assert fade_out(model, until) is None


def test_a_trough_that_the_solver_refuses_is_the_reason_given(tmp_path):
    page = FolderPage(tmp_path)
    outbreak_sections.simulation(page, case("deepest_trough").with_values(mu=1 / 36500), 40000)
    (reason,) = page.parts
    lost_by = float(re.search(r"Not available: I falls below 1e-262 by t = (\d+)", reason)[1])
    assert 4500 < lost_by < 5500  # it falls by 0.13 a day, from 2e5


def test_the_simulation_gives_each_population_its_own_total(tmp_path):
    page = FolderPage(tmp_path)
    outbreak_sections.simulation(page, case("rats_counted"), 52)
    assert re.search(r"751\.8 new infections into \$I_{h}\$ and 25,083 into \$I_{r}\$", page.parts[-1])
    last = pd.read_csv(tmp_path / "simulation.csv").iloc[-1]
    assert last["cumulative infections"] == pytest.approx(751.8, rel=1e-4)
