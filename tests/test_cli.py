import io
import json

import pandas as pd
import pytest

import lassa_core as lc
from lassa_tools.run import kernel


def test_simulate_writes_time_and_the_states_to_ten_digits(lassa):
    code, output, _ = lassa(
        "simulate", "erinle2022", "--until", "1e1", "--points", 3, "-p", "beta", "1e-3", "-p", "S", 2
    )
    table = pd.read_csv(io.StringIO(output), index_col="time")
    assert code == 0
    assert list(table) == ["S", "E", "I", "R"]
    assert table.to_numpy() == pytest.approx(
        lc.simulate(lc.load("erinle2022"), [0, 5, 10], beta=0.001, S=2).to_numpy(), rel=1e-10
    )


def test_analyse_writes_json_and_keeps_warnings_apart(lassa):
    code, output, messages = lassa("analyse", "jenije2026", "--json")
    result = json.loads(output)
    assert code == 0
    assert list(result) == ["r0", "blocks", "elasticities", "disease_free", "endemic"]
    assert result["blocks"][1] == {"states": ["I_R"], "r0": pytest.approx(4 / 3)}
    assert result["endemic"][0]["stable"] is True
    assert result["endemic"][0]["state"]["I_R"] == pytest.approx(250_000)
    assert "spillover" in messages


def test_an_r0_of_0_is_still_valid_json(lassa):
    result = json.loads(
        lassa("analyse", "erinle2022", "--json", "-p", "beta", 0)[1], parse_constant=pytest.fail
    )
    assert (result["r0"], result["elasticities"]["mu"]) == (0, None)


def test_p_wins_over_a_file(lassa, tmp_path):
    (tmp_path / "values.yaml").write_text("beta: 16e-2\npi: 9\nt_end: 5\n", encoding="utf-8")
    assert (
        "R0 = 1.575216592"
        in lassa("analyse", "erinle2022", "-f", tmp_path / "values.yaml", "-p", "pi", 0.15)[1]
    )


def test_export_writes_sbml(lassa, tmp_path):
    assert lassa("export", "examples/seir.toml", "-o", tmp_path / "seir.xml")[0] == 0
    assert (tmp_path / "seir.xml").read_text(encoding="utf-8") == lc.to_sbml(lc.load("examples/seir.toml"))


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("figures erinle2022 -p bta 0.2", "Did you mean 'beta'"),
        ("figures erinle2022 -p beta fast", "'fast' is not"),
        ("figures erinle2022 -p beta -1e-3", "negative"),
        ("figures erinle2022 -p beta nan", "not a finite"),
        ("figures onuorah2016 -p tau 1.2", "fraction"),
        ("figures erinle2022 -p rho1_values 0.1,0.2", "same length"),
        ("figures erinle2022 -p t_end 0", "t_end: a time span must be above 0"),
        ("figures erinle2022 -p r0_samples 0", "r0_samples: '0' will not do"),
        ("figures controls -p rodent_price -1", "rodent_price: -1 is negative"),
        ("figures your_model -p run_samples 4", "run_samples: '4' will not do"),
        ("figures erinle", "Did you mean 'erinle2022'"),
        ("figures erinle2022 -f missing.yaml", "missing.yaml: cannot read"),
        ("figures erinle2022 -p beta 0.2 --out {root}/figures", "never go into"),
        ("figures erinle2022 --out {root}/LICENSE", "cannot write"),
        ("report examples/seir.toml -p gama 1", "Did you mean 'gamma'"),
        ("report examples/seir.toml -p r0_formula bta", "Did you mean 'beta'"),
        ("report examples/seir.toml --out {root}", "README.md was not written by lassa"),
        ("report missing.toml", "missing.toml: cannot read"),
        ("analyse erinle2021", "Did you mean 'erinle2022'"),
        ("simulate erinle2022 --until 0", "--until"),
        ("simulate erinle2022 --until 1 --points 1", "--points"),
        ("simulate erinle2022", "required: --until"),
        ("export erinle2022 -o {root}", "is a folder"),
    ],
)
def test_bad_input_gets_one_message_before_any_kernel_starts(lassa, monkeypatch, root, command, message):
    monkeypatch.setattr(kernel, "execute", lambda *_: pytest.fail("a kernel was started"))
    code, output, messages = lassa(*(word.format(root=root) for word in command.split()))
    assert (code, output, messages.count("\n")) == (2, "", 1)
    assert message in messages
