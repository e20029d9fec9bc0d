"""Which notebooks a command runs, and with which parameters. Nothing here starts a kernel."""

from collections.abc import Mapping, Sequence

from lassa_core import papers
from lassa_core.locations import shipped
from lassa_engine.errors import unknown
from lassa_tools.audit.stored import audit_notebook
from lassa_tools.notebook.settings import Settings, has_parameters, notebook_file
from lassa_tools.surveillance.counts.download import default_series

Values = Mapping[str, object]


def notebooks() -> list[str]:
    """The papers, oldest first, then the other notebooks."""
    found = sorted(
        path.stem
        for path in shipped("notebooks").glob("*.py")
        if path.stem in papers.keys() or has_parameters(path)
    )
    return [
        *(key for key in papers.keys() if key in found),
        *(name for name in found if name not in papers.keys()),
    ]


def with_audits(names: Sequence[str]) -> list[str]:
    """These notebooks, each followed by its audit if it has one."""
    every = [item for name in names for item in (name, audit_notebook(name))]
    return [name for name in every if notebook_file(name).is_file()]


def plan(names: Sequence[str], values: Values) -> dict[str, dict[str, object]]:
    """Each notebook to run, with its checked parameters. A value goes to every notebook that has its name."""
    for name in names:
        if name not in notebooks():
            raise unknown("notebook", name, notebooks())
    runs, known = {}, []
    for name in dict.fromkeys(names or notebooks()):
        settings = Settings(name)
        takes = [item for item in settings.names if item not in ("output_dir", "values")]
        own = settings.checked({item: value for item, value in values.items() if item in takes})
        if "model_file" in takes and names:
            model = papers.load(str(own.get("model_file", settings.literals.get("model_file"))))
            if changes := {
                item: value for item, value in values.items() if item in model.inputs and item not in own
            }:
                changed = model.with_values(changes).values
                own["values"] = {item: changed[item] for item in changes}
            takes += model.inputs
        known += takes
        if names or own or not values:
            runs[name] = own
    for item in values:
        if item not in known:
            raise unknown("parameter", item, dict.fromkeys(known))
    return runs


def has_cases(values: Values) -> bool:
    """Whether the notebook `surveillance` has counts to work on."""
    given = {**Settings("surveillance").literals, **values}
    return bool(given.get("cases_file") or default_series())
