"""Equations (1) to (4). R counts as infected, because it returns to I without a new infection."""

from lassa_core.paper import Paper
from lassa_engine.model.parts import Flow

PAPER = Paper(
    title="Relapse and reinfection",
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
    printed_r0="beta*pi*theta1*(rho2 + rho1 + mu)"
    "/(mu*(theta1 + mu)*((theta2 + mu + delta)*(rho2 + rho1 + mu) - theta2*rho2))",
    conclusion="becomes_endemic",
    panel=("I", "theta2", "Infectious (population units)"),
    controls=["theta2", "rho1", "rho2"],
    ill=["I"],
    latent=["E"],
    swept_together=["rho1_values", "rho2_values"],
    transmission=["beta"],
    reported=["I"],
)
