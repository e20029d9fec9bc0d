"""Equations (1) to (7). The force of infection has the plus of (23), (24) and (31), not the minus of (8)."""

from lassa_core.paper import Paper
from lassa_engine.model.parts import Flow

PAPER = Paper(
    title="Separation and treatment",
    time_unit="",
    layout={
        "S_H": (0, 1.5),
        "E_H": (1, 1.5),
        "I_H": (2, 1.5),
        "J_H": (2, 2.6),
        "T_H": (0, 2.6),
        "S_R": (0, 0),
        "I_R": (1, 0),
    },
    parameters="pi_H pi_R beta1 beta2 alpha phi tau mu_H mu_R delta omega",
    infected=["E_H", "I_H", "J_H", "T_H", "I_R"],
    definitions={"lambda": "beta1*I_R + beta2*I_H"},
    flows=[
        Flow(None, "S_H", "pi_H"),
        Flow("S_H", "E_H", "lambda*S_H", infection=True),
        Flow("E_H", "I_H", "alpha*E_H"),
        Flow("I_H", "J_H", "phi*I_H"),
        Flow("J_H", "T_H", "tau*J_H"),
        Flow("T_H", "S_H", "omega*T_H"),
        *(Flow(state, None, f"mu_H*{state}") for state in ("S_H", "E_H", "T_H")),
        *(Flow(state, None, f"(mu_H + delta)*{state}") for state in ("I_H", "J_H")),
        Flow(None, "S_R", "pi_R"),
        Flow("S_R", "I_R", "beta1*I_R*S_R", infection=True),
        *(Flow(state, None, f"mu_R*{state}") for state in ("S_R", "I_R")),
    ],
    printed_r0="beta2*alpha*pi_H/(mu_H*(mu_H + alpha)*(mu_H + delta + phi))",
    conclusion="r_eff_below_1",
    panel=("I_H", "phi", "Infected people"),
    controls=["phi", "tau"],
    ill=["I_H", "J_H", "T_H"],
    latent=["E_H"],
    rodents=["S_R", "I_R"],
    transmission=["beta1", "beta2"],
    reported=["I_H"],
)
