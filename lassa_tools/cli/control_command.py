"""`lassa control`."""

import json
import math
import re
import tempfile
from argparse import SUPPRESS, Namespace
from pathlib import Path
from typing import Any

import lassa_core as lc
import lassa_tools as lt
from lassa_engine.errors import AnalysisError, InputError
from lassa_tools.cli.arguments import add_command, for_json, given_model, warn
from lassa_tools.cli.model_commands import warn_of_slips

_FLAGS = {"bounds": "--control NAME LOW HIGH", "minimise": "--minimise EXPR", "until": "--until T"}
_RESULT = "control.json"


def register(group: Any) -> None:
    command = add_command(group, control, "model", "values", "out")
    about = "a parameter that may vary in time, and its bounds; repeat for each"
    command.add_argument("--control", nargs=3, action="append", metavar=("NAME", "LOW", "HIGH"), help=about)
    about = 'the running cost, such as "I + 0.5*u^2"'
    command.add_argument("--minimise", "--minimize", metavar="EXPR", help=about)
    command.add_argument("--maximise", "--maximize", help=SUPPRESS)  # only to say what to do instead
    command.add_argument("--until", metavar="T", help="the last time")
    command.add_argument("--json", action="store_true", help="write JSON")
    # A cost such as -u*x is a value, and no flag.
    command._negative_number_matcher = re.compile(r"-(?![pfh]$)[^-]")


def control(arguments: Namespace) -> int:
    """Find the controls over time that minimise a cost. A [control] table gives the defaults."""
    from lassa_engine.model.objective import minimise_instead
    from lassa_tools.control.checks import cautions, verdict

    if arguments.maximise is not None:
        raise InputError(f"--maximise: {minimise_instead(arguments.maximise, '--minimise')}")
    model = given_model(arguments)
    warn_of_slips(model)
    if arguments.out:
        _check_folder(arguments.out)
    result = _solved(model, _request(model, arguments))
    warn(f"warning: {note}" for note in cautions(result))
    if result.converged and arguments.out:
        _write(result, arguments.out)
    if arguments.json:
        print(_as_json(result))
    elif result.converged:
        _print_checks(result)
        _print_controls(result)
        if not arguments.out:
            _print_strategies(result)
    if not result.converged:
        warn([f"lassa: {verdict(result)}"])
    return int(not result.converged)


def _request(model: "lc.Model", arguments: Namespace) -> dict[str, Any]:
    """The arguments of `optimal_control`: the model's [control] table, with each flag in its key's place."""
    from lassa_tools.text import joined

    bounds: dict[str, list[str]] = {}
    for name, low, high in arguments.control or []:
        if name in bounds:
            raise InputError(f"--control: {name} is there twice. Keep one.")
        bounds[name] = [low, high]
    given = {"bounds": bounds or None, "minimise": arguments.minimise, "until": arguments.until}
    request = model.control | {key: value for key, value in given.items() if value is not None}
    missing = [flag for key, flag in _FLAGS.items() if key not in request]
    if missing:
        raise InputError(f"give {joined(missing)}, or a [control] table in the model file.")
    return request


def _solved(model: "lc.Model", request: dict[str, Any]) -> "lt.OptimalControl":
    try:
        return lt.optimal_control(model, **request)
    except InputError as error:  # name the flag, where the message names the key of a [control] table
        message = re.sub(r"^control\.bounds\.", "--control ", str(error))
        raise InputError(re.sub(r"^control\.", "--", message)) from None


def _as_json(result: "lt.OptimalControl") -> str:
    has_baseline = math.isfinite(result.baseline)
    content = {
        "objective": result.objective,
        "baseline": result.baseline if has_baseline else None,
        "converged": result.converged,
        "checks": for_json(result.checks),
        "constant": {"objective": result.constant_objective, "controls": result.constant},
        "new_infections": _new_infections(result),
        "times": result.controls.index.tolist(),
        "controls": result.controls.to_dict("list"),
        "states": result.states.to_dict("list"),
        "baseline_states": result.baseline_states.to_dict("list") if has_baseline else None,
    }
    # A line for each key, where indenting would give one to each of thousands of numbers.
    lines = [f'  "{key}": {json.dumps(value)}' for key, value in content.items()]
    return "{\n" + ",\n".join(lines) + "\n}"


def _new_infections(result: "lt.OptimalControl") -> list[dict[str, object]]:
    """For each population, the counted one first: the states that they enter, and their three totals."""
    from lassa_tools.control.strategies import infections_by_population, total

    model = result.problem.model
    own_values = {name: model.values[name] for name in result.problem.bounds}
    return [
        {
            "into": states,
            "baseline": total(result, rate, own_values) if math.isfinite(result.baseline) else None,
            "constant": total(result, rate, result.constant),
            "optimal": total(result, rate),
        }
        for states, rate in infections_by_population(model).items()
    ]


def _print_checks(result: "lt.OptimalControl") -> None:
    from lassa_tools.control.checks import CHECKS, verdict
    from lassa_tools.control.solver import LIMITS

    print(verdict(result), "\n\nChecks, as shares of the objective")
    for name, value in result.checks.items():
        print(f"  {CHECKS[name]}: {value:.1g} (limit {LIMITS[name]:g})")


def _print_controls(result: "lt.OptimalControl") -> None:
    from lassa_tools.control import strategies
    from lassa_tools.control.course import CLOSE, course

    constants = ", ".join(f"{name} = {value:.4g}" for name, value in result.constant.items())
    title = f"Against constant controls, of which the best is {constants}"
    _print_table(title, strategies.with_states_named(strategies.comparison(result), result.problem.model), 6)

    rows, is_close = course(result)
    title = (
        f"The controls. Straight lines between these rows miss at most {CLOSE:.0%} of each one's range"
        if is_close
        else "The controls, at their largest turns only. --json and --out give them all"
    )
    _print_table(title, rows.rename(index=lambda time: f"{time:.7g}"))


def _print_strategies(result: "lt.OptimalControl") -> None:
    from lassa_tools.control import strategies

    spending = str(strategies.spending(result.problem)).replace("**", "^")
    title = f"Strategies: infections averted, and the integral of {spending}, beyond the model's own values"
    try:
        table = strategies.strategies(result)
    except AnalysisError as error:
        warn([f"warning: the strategies are left out: {error}"])
    else:
        _print_table(title, strategies.with_states_named(table, result.problem.model))
        counted, *others = strategies.infections_by_population(result.problem.model)
        if others:
            print(
                f"Populations are not added up. The ratios and the status count only the infections into "
                f"{' + '.join(counted)}. To count others, give `cases` in the model."
            )
    print("\n--out DIR writes the derivation, the figures and the tables.")


def _print_table(title: str, table: Any, digits: int = 4) -> None:
    with_one_header_line = table.rename_axis(index=None, columns=table.index.name)
    lines = with_one_header_line.to_string(float_format=lambda value: f"{value:.{digits}g}", na_rep="")
    print(f"\n{title}\n{lines}", flush=True)


def _check_folder(folder: Path) -> None:
    """Refuse, before the solve, a folder that cannot be written or holds another command's results."""
    from lassa_tools.run.results import check_folder

    earlier = check_folder(folder)
    if earlier and _RESULT not in earlier:
        raise InputError(f"{folder} holds the results of another command. Choose another --out.")


def _write(result: "lt.OptimalControl", folder: Path) -> None:
    from lassa_tools.notebook.folder_page import FolderPage
    from lassa_tools.reports import control_sections
    from lassa_tools.run.results import publish
    from lassa_tools.text import markdown_text

    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        page = FolderPage(Path(scratch))
        page.say(f"# Optimal control\n\n## {markdown_text(result.problem.model.name)}")
        page.formulas("equations", result.problem.model.equations_latex())
        control_sections.show_all(page, result)
        page.save(_RESULT, _as_json(result) + "\n")
        publish(Path(scratch), page.as_markdown(), folder)
    warn([f"control: wrote {folder}"])
