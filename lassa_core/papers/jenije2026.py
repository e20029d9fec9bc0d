"""Equations (3) to (14) as printed."""

from lassa_core.paper import Paper
from lassa_engine.model.parts import Flow

PAPER = Paper(
    title="Awareness and diagnosis",
    time_unit="year",
    layout={
        "S_W": (0, 1.3),
        "S_A": (0.95, 2.4),
        "E_H": (1.7, 1.3),
        "I_H": (2.9, 1.3),
        "J1": (3.6, 2.4),
        "J2": (2.5, 2.4),
        "I_S": (3.6, 4.1),
        "R_H": (0.8, 4.1),
        "S_R": (0.45, 0),
        "I_R": (1.45, 0),
    },
    parameters="Lambda_H Lambda_R beta_H beta_RH beta_R n pi P sigma tau alpha1 alpha2 theta q k gamma phi1 "
    "r1 r2 r3 mu_H mu_R epsilon delta1 delta2 delta3 delta4",
    infected=["E_H", "I_H", "J1", "J2", "I_S", "I_R"],
    definitions={
        "N_H": "S_W + S_A + E_H + I_H + J1 + J2 + I_S + R_H",
        "N_R": "S_R + I_R",
        "lambda_H": "beta_RH*I_R/N_R + beta_H*(E_H + I_H + J1 + J2 + I_S)/N_H",
        "lambda_R": "beta_R*I_R/N_R",
    },
    flows=[
        Flow(None, "S_W", "Lambda_H"),
        Flow("S_W", "S_A", "n*pi*S_W"),
        # (6) removes sigma*S_A but (5) returns only the share 1 - P: the rest leaves the population.
        Flow("S_A", "S_W", "sigma*(1 - P)*S_A"),
        Flow("S_A", None, "(mu_H + sigma*P)*S_A"),
        Flow("S_W", "E_H", "(1 - n)*lambda_H*S_W", infection=True),
        Flow("S_A", "E_H", "tau*lambda_H*S_A", infection=True),
        Flow("E_H", "I_H", "theta*E_H"),
        Flow("I_H", "J1", "q*k*I_H"),
        Flow("I_H", "J2", "(1 - q)*k*I_H"),
        Flow("J2", "J1", "gamma*J2"),
        Flow("J1", "I_S", "phi1*J1"),
        Flow("I_S", "R_H", "r1*I_S"),
        Flow("J1", "R_H", "r2*J1"),
        Flow("J2", "R_H", "r3*J2"),
        Flow("R_H", "S_W", "alpha1*R_H"),
        Flow("R_H", "S_A", "alpha2*R_H"),
        *(Flow(state, None, f"mu_H*{state}") for state in ("S_W", "E_H", "R_H")),
        *(
            Flow(state, None, f"(mu_H + delta{number})*{state}")
            for number, state in enumerate(("I_H", "J1", "J2", "I_S"), start=1)
        ),
        Flow(None, "S_R", "Lambda_R"),
        Flow("S_R", "I_R", "lambda_R*S_R", infection=True),
        *(Flow(state, None, f"(mu_R + epsilon)*{state}") for state in ("S_R", "I_R")),
    ],
    printed_r0="beta_H*(1 - n)*(sigma + mu_H)/((k + mu_H + delta1)*(sigma + n*pi + mu_H))"
    "*(1 + k*(q + gamma*(1 - q)/(gamma + r3 + mu_H + delta3))/(phi1 + r2 + mu_H + delta2))",
    conclusion="figure2",
    panel=("I_H", "k", "Infectious people"),
    controls=["n", "pi", "q", "k", "phi1"],
    ill=["I_H", "J1", "J2", "I_S"],
    latent=["E_H"],
    rodents=["S_R", "I_R"],
    transmission=["beta_H", "beta_RH", "beta_R"],
    reported=["J1"],
    run_in_years=10,  # it starts with nobody infected
)
