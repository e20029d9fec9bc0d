"""The sections that show what a model is: its equations and its schematic."""

import lassa_tools as lt
from lassa_engine.model import maths
from lassa_engine.model.model import Model
from lassa_tools.notebook.page import Page
from lassa_tools.plots.layout import feeds
from lassa_tools.plots.schematic import schematic, with_dots

# A larger schematic could not be read.
_MOST_STATES = 40
_MOST_FLOWS = 160


def structure(page: Page, model: Model, title: str = "Schematic") -> None:
    """The equations, the schematic and the SBML file."""
    equations(page, model)
    diagram(page, model, title)


def equations(page: Page, model: Model) -> None:
    page.formulas("equations", with_dots(model.equations_latex()))


def diagram(page: Page, model: Model, title: str = "Schematic") -> None:
    """The schematic and the SBML file."""
    page.save("model.xml", lt.to_sbml(model))
    if len(model.states) > _MOST_STATES or len(model.flows) > _MOST_FLOWS:
        page.say(f"*There is no schematic beyond {_MOST_STATES} states or {_MOST_FLOWS} flows.*")
        return
    figure, long_rates = schematic(model)
    sentences = [f"**{title}.** Orange boxes are infected, and thick arrows are new infections."]
    if any(line.get_linestyle() == ":" for line in figure.axes[0].lines):
        sentences.append("A dotted arrow shows one population infecting another.")
    if feeds(model):
        sentences.append("A dashed arrow fills a state and takes from none, as shedding does.")
    sentences.append("A rate that is proportional to the state it leaves is given per head.")
    sentences += [f"${name} = {with_dots(maths.latex(rate))}$." for name, rate in long_rates]
    sentences.append("The file `model.xml` holds the model as SBML, for other simulators.")
    page.figure("schematic", figure, None, " ".join(sentences))
