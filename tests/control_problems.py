"""Small models for the tests of optimal control."""

import lassa_core as lc
from lassa_core import Flow


def sir(infection="beta*(1 - u)*S*I", more=(), states=None, definitions=None, control=None, **values):
    return lc.Model(
        states=states or {"S": 0.99, "I": 0.01},
        parameters={"beta": 0.4, "gamma": 0.1, "u": 0, **values},
        infected=["I"],
        definitions=definitions,
        flows=[Flow("S", "I", infection, infection=True), Flow("I", None, "gamma*I"), *more],
        control=control,
    )


def vaccination():
    return sir("beta*S*I", [Flow("S", None, "u*S")], {"S": 0.95, "I": 0.05}, beta=0.5, gamma=0.2)


def growing_seir():
    losses = [("S", 0.5), ("E", 0.5), ("I", 0.7), ("R", 0.5)]
    return lc.Model(
        states={"S": 1000, "E": 100, "I": 50, "R": 15},
        parameters={"u": 0},
        infected=["E", "I"],
        flows=[
            Flow(None, "S", "0.525*(S + E + I + R)"),
            Flow("S", "E", "0.001*S*I", infection=True),
            Flow("S", "R", "u*S"),
            Flow("E", "I", "0.5*E"),
            Flow("I", "R", "0.1*I"),
            *(Flow(state, None, f"{rate}*{state}") for state, rate in losses),
        ],
    )


def drain(start=1.0):
    """x' = -u."""
    return lc.Model(states={"x": start}, parameters={"u": 0}, flows=[Flow("x", None, "u")])
