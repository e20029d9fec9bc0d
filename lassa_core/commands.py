"""What each `lassa` command does. Each imports what it needs itself, so that `lassa` starts quickly."""

import json
import math
import sys
import tempfile
from argparse import Namespace
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

import lassa_core as lc
from lassa_core.errors import AnalysisError, InputError, located
from lassa_core.reading import to_number

_MOST_NUMBERS = 50_000_000


def _warn(notes: Iterable[str]) -> None:
    for note in notes:
        print(note, file=sys.stderr)


def _values(arguments: Namespace, check: Callable[[dict[str, object]], object]) -> dict[str, object]:
    """The values of -f and then -p. Each file is checked alone, so that an error can name it."""
    from lassa_core.model.value_file import read_values

    merged: dict[str, object] = {}
    for file in arguments.f:
        values = read_values(file)
        with located(file):
            check(values)
        merged |= values
    return merged | dict(arguments.p)


def _model(arguments: Namespace) -> Any:
    from lassa_core import papers
    from lassa_core.model.input_file import read_inputs

    model, is_paper = lc.load(arguments.model), arguments.model in papers.keys()
    # One file can serve `lassa figures` too, whose time spans and swept lists mean nothing here.
    ignored = read_inputs(papers.inputs_file(arguments.model)).keys() - model.inputs if is_paper else set()

    def changed(values: dict[str, object]) -> Any:
        return model.with_values({name: values[name] for name in values if name not in ignored})

    return changed(_values(arguments, changed)).with_values(dict(arguments.p))


def figures(arguments: Namespace) -> None:
    """Run the notebooks, and write their figures and tables."""
    from lassa_core import runner

    names = [Path(name).stem for name in arguments.notebooks]
    if arguments.f:  # so that a fault in a notebook or its inputs is not blamed on the file
        runner.plan(names, {})
    runner.figures(names, arguments.out, _values(arguments, lambda values: runner.plan(names, values)))


def simulate(arguments: Namespace) -> None:
    """Write a model's trajectory as CSV."""
    import numpy as np

    with located("--until"):
        if (until := to_number(arguments.until)) <= 0:
            raise InputError("give a time above 0.")
    model = _model(arguments)
    most = _MOST_NUMBERS // (len(model.states) + 10)
    if not 2 <= arguments.points <= most:
        raise InputError(f"--points: give a number from 2 to {most:,}.")
    run = lc.simulate(model, np.linspace(0, until, arguments.points))
    run.to_csv(sys.stdout, float_format="%.12g", lineterminator="\n")


def analyse(arguments: Namespace) -> None:
    """Give R0, its sensitivity indices, and the equilibria."""
    model = _model(arguments)
    try:
        generation, endemic = lc.next_generation(model), lc.endemic_equilibria(model)
    except AnalysisError as error:  # often the symptom of a slip in one rate
        slips = [finding.message for finding in lc.review(model, []) if finding.check.startswith("drains")]
        raise AnalysisError(" Also, ".join([*slips, str(error)])) from None
    indices, rest = lc.elasticities(model), lc.disease_free(model).state
    _warn(f"warning: {finding.check}: {finding.message}" for finding in lc.review(model, endemic))
    if arguments.json:
        result = {
            "r0": generation.r0,
            "blocks": [{"states": block.states, "r0": block.r0} for block in generation.blocks],
            "elasticities": _for_json(indices),
            "disease_free": _for_json(rest),
            "endemic": [{"state": _for_json(item.state), "stable": item.stable} for item in endemic],
        }
        print(json.dumps(result, indent=2))
        return
    sections = {
        f"R0 = {generation.r0:.10g}, by block": {
            ", ".join(block.states): block.r0 for block in generation.blocks
        }
    }
    sections |= {"Sensitivity indices of R0": indices, "Disease-free state": rest}
    for number, item in enumerate(endemic, start=1):
        sections[f"Endemic equilibrium {number} ({'stable' if item.stable else 'unstable'})"] = item.state
    for title, values in sections.items():
        print(title, *(f"  {name:<12} {value:.10g}" for name, value in values.items()), sep="\n")
    if not endemic:
        print("No endemic equilibrium found")


def _for_json(values: Mapping[str, float]) -> dict[str, float | None]:
    return {name: value if math.isfinite(value) else None for name, value in values.items()}


def report(arguments: Namespace) -> None:
    """Write a model's whole analysis: figures, tables, LaTeX, a notebook and HTML."""
    from lassa_core import runner

    lc.load(arguments.model)
    values = _values(
        arguments, lambda values: runner.plan(["your_model"], {**values, "model_file": arguments.model})
    )
    runner.report(arguments.model, arguments.out, values)


def export(arguments: Namespace) -> None:
    """Write a model as SBML Level 3."""
    sbml, target = lc.to_sbml(_model(arguments)), arguments.out
    if (
        target.is_dir()
        or target.suffix.casefold() == ".toml"
        or target.resolve() == Path(arguments.model).resolve()
    ):
        raise InputError(f"-o: {target} is a folder or a model file. Give a name such as model.xml.")
    target.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=target.parent) as scratch:
        Path(scratch, "model.xml").write_text(sbml, encoding="utf-8", newline="\n")
        Path(scratch, "model.xml").replace(target)


def _weekly(arguments: Namespace) -> Any:
    from lassa_core.surveillance.cases import read_cases

    found = read_cases(arguments.file, arguments.column, arguments.state)
    _warn(found.notes)
    return found.weekly


def cases(arguments: Namespace) -> None:
    """Write a case file as weekly CSV."""
    _weekly(arguments).to_csv(sys.stdout, float_format="%.15g", date_format="%Y-%m-%d", lineterminator="\n")


def forecast(arguments: Namespace) -> None:
    """Write a research forecast of reported cases as CSV."""
    from lassa_core.surveillance.forecast import forecast

    result = forecast(_weekly(arguments), arguments.weeks)
    _warn(result.notes)
    result.quantiles.to_csv(
        sys.stdout, index=False, float_format="%.10g", date_format="%Y-%m-%d", lineterminator="\n"
    )


def data(_: Namespace) -> None:
    """Download the two national case series."""
    from lassa_core.locations import workspace
    from lassa_core.surveillance.download import download_all

    print(*download_all(workspace("downloads")), sep="\n")


def verify(arguments: Namespace) -> int:
    """Regenerate into a scratch folder, and compare the numbers with those in figures/."""
    from lassa_core import runner

    differences = runner.verify(arguments.notebooks)
    print(*differences or ["The regenerated numbers agree with those in figures/."], sep="\n")
    return int(bool(differences))


def html(_: Namespace) -> None:
    """Write linked HTML pages of the executed notebooks."""
    from lassa_core import runner

    print(runner.html())
