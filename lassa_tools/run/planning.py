"""Which notebooks a command runs, and with which parameters. Nothing here starts a kernel."""

from collections.abc import Mapping, Sequence

from lassa_core import papers
from lassa_core.locations import shipped
from lassa_engine.errors import unknown
from lassa_engine.model.model import Model
from lassa_tools.audit.stored import audit_notebook
from lassa_tools.notebook.files import notebook_file
from lassa_tools.notebook.settings import Settings, has_parameters
from lassa_tools.surveillance.counts.download import default_series

Values = Mapping[str, object]
_SET_BY_THE_COMMAND = ("output_dir", "values")


def notebooks() -> list[str]:
    """The papers, oldest first, then the other notebooks."""
    keys = papers.keys()
    sources = {path.stem: path for path in shipped("notebooks").glob("*.py")}
    others = [name for name in sorted(sources) if name not in keys and has_parameters(sources[name])]
    return [*(key for key in keys if key in sources), *others]


def with_audits(names: Sequence[str]) -> list[str]:
    """These notebooks, each followed by its audit if it has one."""
    every = [item for name in names for item in (name, audit_notebook(name))]
    return [name for name in every if notebook_file(name).is_file()]


def plan(names: Sequence[str], values: Values) -> dict[str, dict[str, object]]:
    """Each notebook to run, with its checked parameters. A value goes to every notebook that has its name."""
    available = notebooks()
    for name in names:
        if name not in available:
            raise unknown("notebook", name, available)

    runs = {}
    known: list[str] = []
    for name in dict.fromkeys(names or available):
        settings = Settings(name)
        takes = [item for item in settings.names if item not in _SET_BY_THE_COMMAND]
        known += takes
        parameters = settings.checked({item: value for item, value in values.items() if item in takes})

        if names and "model_file" in takes:  # a value may then be one of that model's
            model = papers.load(str({**settings.literals, **parameters}.get("model_file")))
            known += model.inputs
            others = {item: value for item, value in values.items() if item not in parameters}
            changes = _model_values(model, others)
            if changes:
                parameters["values"] = changes

        # With values but no names, only the notebooks that take one of the values run.
        if names or parameters or not values:
            runs[name] = parameters

    for item in values:
        if item not in known:
            raise unknown("parameter", item, dict.fromkeys(known))
    return runs


def _model_values(model: Model, values: Values) -> dict[str, float]:
    """Those of the values that are the model's, checked and as numbers."""
    changes = {name: value for name, value in values.items() if name in model.inputs}
    numbers = model.with_values(changes).values
    return {name: numbers[name] for name in changes}


def has_cases(values: Values) -> bool:
    """Whether the notebook `surveillance` has counts to work on."""
    given = {**Settings("surveillance").literals, **values}
    return bool(given.get("cases_file") or default_series())
