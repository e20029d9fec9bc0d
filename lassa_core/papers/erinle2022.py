"""Equations (1) to (4). R counts as infected, because it returns to I without a new infection."""

from lassa_core.model.paper import Paper
from lassa_core.model.parts import Flow

PAPER = Paper(
    title="Relapse and reinfection",
    citation="Erinle-Ibrahim, Adebimpe, Lawal and Agbomola (2022), Tanz. J. Sci. 48(2), "
    "doi:10.4314/tjs.v48i2.16",
    time_unit="month",
    layout={"S": (0, 0), "E": (1.2, 0), "I": (1.2, 1.2), "R": (0, 1.2)},
    parameters="pi beta mu theta1 theta2 delta rho1 rho2",
    infected=["E", "I", "R"],
    flows=[
        Flow(None, "S", "pi"),
        Flow("S", "E", "beta*S*I", infection=True),
        Flow("E", "I", "theta1*E"),
        Flow("I", "R", "theta2*I"),
        Flow("R", "S", "rho1*R"),
        Flow("R", "I", "rho2*R"),
        *(Flow(state, None, f"mu*{state}") for state in "SER"),
        Flow("I", None, "(mu + delta)*I"),
    ],
)
