"""A paper's table of inputs: the values that its notebook looks up, and those that may take their place."""

from collections.abc import Mapping

from lassa_core import papers
from lassa_engine.errors import InputError
from lassa_engine.formats.input_file import SWEEP_SUFFIX, Sweep, number_list, read_inputs
from lassa_tools.notebook import checks
from lassa_tools.text import joined


class PaperInputs:
    """The `rows` are the model's parameters and initial values, the time spans and the swept lists."""

    def __init__(self, key: str) -> None:
        self.model = papers.load(key)
        self.rows = read_inputs(papers.inputs_file(key))
        self._swept_together = papers.paper(key).swept_together

    @property
    def values(self) -> dict[str, float | list[float]]:
        return {
            name: list(row.values) if isinstance(row, Sweep) else row.value for name, row in self.rows.items()
        }

    def kind(self, name: str) -> checks.Kind:
        """The check of a value for one of the rows."""
        if name in self.model.inputs:
            return self.model.inputs[name].checked
        if name.endswith(SWEEP_SUFFIX):
            swept = self.model.inputs[name.removesuffix(SWEEP_SUFFIX)]
            return lambda values: [swept.checked(value) for value in number_list(values)]
        return checks.span

    def check_lengths(self, changes: Mapping[str, object]) -> None:
        """Refuse changes that give unequal lengths to lists which are swept together."""
        values = {**self.values, **changes}
        lengths = {len(number_list(values[name])) for name in self._swept_together}
        if len(lengths) > 1:
            raise InputError(f"{joined(self._swept_together)} move together. Give them the same length.")
