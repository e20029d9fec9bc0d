"""Equations (2) to (6). Equation (1) is missing from our copy; (3) and the sum (9) fix it."""

from lassa_core.paper import Paper
from lassa_engine.model.parts import Flow

PAPER = Paper(
    title="Sexual and reservoir transmission",
    time_unit="",
    layout={"S1": (1.7, 0), "I1": (0, 0), "S2": (0, 2), "I2": (1.7, 2), "R1": (-1.2, 1), "R2": (-0.3, 1)},
    parameters="beta_H beta_R theta alpha1 alpha2 alpha3 alpha4 c1 c2 mu1 mu2 gamma sigma delta1 delta2 "
    "epsilon tau",
    infected=["I1", "I2", "R1", "R2"],
    definitions={
        "N_H": "S1 + I1 + S2 + I2",
        "N_R": "R1 + R2",
        "lambda1": "(c2*alpha1*(1 - epsilon*tau)*I2 + alpha3*R2)/N_H",
        "lambda2": "(c1*alpha2*(1 - epsilon*tau)*I1 + alpha4*R2)/N_H",
    },
    flows=[
        Flow(None, "S1", "beta_H*theta*N_H"),
        Flow("S1", "I1", "lambda1*S1", infection=True),
        Flow("I1", "S1", "gamma*I1"),
        Flow("S1", None, "mu1*S1"),
        Flow("I1", None, "(mu1 + delta1)*I1"),
        Flow(None, "S2", "beta_H*(1 - theta)*N_H"),
        Flow("S2", "I2", "lambda2*S2", infection=True),
        Flow("I2", "S2", "gamma*I2"),
        Flow("S2", None, "mu1*S2"),
        Flow("I2", None, "(mu1 + delta1)*I2"),
        # R1 and R2 are dormant and active rodents. Each carries the virus from birth, so a birth infects.
        Flow(None, "R1", "beta_R*N_R", infection=True),
        Flow("R1", "R2", "sigma*R1"),
        Flow("R1", None, "(mu2 + delta2)*R1"),
        Flow("R2", None, "(mu2 + delta2)*R2"),
    ],
    # The population never settles, but its shares of men and women tend to these. N_H is the initial one.
    disease_free={"S1": "theta*N_H", "S2": "(1 - theta)*N_H"},
    printed_r0="sqrt(c2*alpha1*(1 - epsilon*tau)*beta_H*theta*c1*alpha2*(1 - epsilon*tau)*beta_H*(1 - theta)"
    "/(mu1*(mu1 + delta1 + gamma)**2))",
    conclusion="births_lead",
    panel=("I1", "c2", "Infected men"),
    controls=["epsilon", "tau", "delta2"],
    ill=["I1"],
    rodents=["R1", "R2"],
    transmission=["alpha1", "alpha2", "alpha3", "alpha4"],
    reported=["I1", "I2"],
)
