"""Small models with closed forms."""

from lassa_core import Flow, Model


def deaths(states, rate="mu"):
    return [Flow(state, None, f"{rate}*{state}") for state in states]


def closed_sir(**more):
    return Model(
        states={"S": 990, "I": 10, "R": 0},
        parameters={"beta": 0.3, "gamma": 0.1},
        infected=["I"],
        flows=[Flow("S", "I", "beta*S*I/(S + I + R)", True), Flow("I", "R", "gamma*I")],
        **more,
    )


def sis(flows=(), states=None, infection="beta*S*I/(S + I)", **more):
    return Model(
        states=states or {"S": 990, "I": 10},
        parameters={"beta": 0.3, "gamma": 0.1, **more.pop("parameters", {})},
        infected=["I"],
        flows=[Flow("S", "I", infection, True), Flow("I", "S", "gamma*I"), *flows],
        **more,
    )


def open_sis(flows=(), **more):
    parameters = {"mu": 0.01, "Lambda": 10, **more.pop("parameters", {})}
    return sis([Flow(None, "S", "Lambda"), *deaths("SI"), *flows], parameters=parameters, **more)


def host_vector():
    return Model(
        states={"S": 1000, "I": 1, "U": 5000, "V": 0},
        parameters={"a": 0.3, "b": 0.4, "c": 0.5, "r": 0.05, "g": 0.1, "mu": 0.001, "L": 1, "M": 500},
        infected=["I", "V"],
        flows=[
            Flow(None, "S", "L"),
            Flow("S", "I", "a*b*V*S/(S + I)", True),
            Flow("I", "S", "r*I"),
            Flow(None, "U", "M"),
            Flow("U", "V", "a*c*U*I/(S + I)", True),
            *deaths("SI"),
            *deaths("UV", "g"),
        ],
    )


def staged(count):
    stages = [f"I{number}" for number in range(count)]
    return Model(
        states={"S": 1000, **dict.fromkeys(stages, 1), "R": 0},
        parameters={"beta": 3e-4, "gamma": 0.1 * count, "mu": 0.001, "L": 1},
        infected=stages,
        flows=[
            Flow(None, "S", "L"),
            Flow("S", "I0", f"beta*S*({'+'.join(stages)})", True),
            *(
                Flow(one, other, f"gamma*{one}")
                for one, other in zip(stages, [*stages[1:], "R"], strict=True)
            ),
            *deaths(["S", *stages, "R"]),
        ],
    )


def two_strains():
    return Model(
        states={"S": 1000, "A": 1, "B": 1, "R": 0},
        parameters={"a": 3e-4, "b": 2e-4, "gamma": 0.09, "mu": 0.01, "L": 10},
        infected=["A", "B"],
        flows=[
            Flow(None, "S", "L"),
            Flow("S", "A", "a*S*A", True),
            Flow("S", "B", "b*S*B", True),
            *(Flow(strain, "R", f"gamma*{strain}") for strain in "AB"),
            *deaths("SABR"),
        ],
    )


def leaky_vaccine(beta=0.5, closed=False):
    """SIS with a leaky vaccine, in a population of 1. It has a backward bifurcation."""
    return Model(
        states={"S": 0.9, "V": 0, "I": 0.1},
        parameters={"beta": beta, "gamma": 0.1, "phi": 0.05, "theta": 0.001, "s": 0.1, "mu": 0.001},
        infected=["I"],
        flows=[
            Flow("S", "I", "beta*S*I", True),
            Flow("V", "I", "s*beta*V*I", True),
            Flow("I", "S", "gamma*I"),
            Flow("S", "V", "phi*S"),
            Flow("V", "S", "theta*V"),
            Flow(None, "S", "mu*(S + V + I)" if closed else "mu"),
            *deaths("SVI"),
        ],
        disease_free={"S": "(theta + mu)/(theta + mu + phi)"} if closed else None,
    )
