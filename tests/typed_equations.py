"""The four models typed a second time from the papers, as plain Python that shares nothing with lassa_core.

``RHS[paper](y, p)`` gives the derivatives in the order of ``STATES[paper]``. ``PRINTED[paper]`` holds the
parameter and initial values that the paper prints, and nothing that was assumed or recovered.
"""


def onuorah2016(y, p):
    """Equations (2) to (6); the first line is what (9) leaves after taking away (2) to (4)."""
    S1, I1, S2, I2, R1, R2 = y
    people = S1 + I1 + S2 + I2
    unprotected = 1 - p["epsilon"] * p["tau"]
    men_infected = (p["c2"] * p["alpha1"] * unprotected * I2 + p["alpha3"] * R2) * S1 / people
    women_infected = (p["c1"] * p["alpha2"] * unprotected * I1 + p["alpha4"] * R2) * S2 / people
    leaving = p["mu1"] + p["delta1"] + p["gamma"]
    return [
        p["beta_H"] * p["theta"] * people + p["gamma"] * I1 - men_infected - p["mu1"] * S1,
        men_infected - leaving * I1,
        p["beta_H"] * (1 - p["theta"]) * people + p["gamma"] * I2 - women_infected - p["mu1"] * S2,
        women_infected - leaving * I2,
        p["beta_R"] * (R1 + R2) - (p["sigma"] + p["mu2"] + p["delta2"]) * R1,
        p["sigma"] * R1 - (p["mu2"] + p["delta2"]) * R2,
    ]


def nwasuka2019(y, p):
    """Equations (1) to (7), with the force of infection of (23), (24) and (31)."""
    S_H, E_H, I_H, J_H, T_H, S_R, I_R = y
    force = p["beta1"] * I_R + p["beta2"] * I_H
    return [
        p["pi_H"] + p["omega"] * T_H - force * S_H - p["mu_H"] * S_H,
        force * S_H - (p["mu_H"] + p["alpha"]) * E_H,
        p["alpha"] * E_H - (p["mu_H"] + p["delta"] + p["phi"]) * I_H,
        p["phi"] * I_H - (p["mu_H"] + p["delta"] + p["tau"]) * J_H,
        p["tau"] * J_H - (p["mu_H"] + p["omega"]) * T_H,
        p["pi_R"] - p["beta1"] * S_R * I_R - p["mu_R"] * S_R,
        p["beta1"] * S_R * I_R - p["mu_R"] * I_R,
    ]


def erinle2022(y, p):
    """Equations (1) to (4)."""
    S, E, I, R = y
    return [
        p["pi"] + p["rho1"] * R - p["beta"] * S * I - p["mu"] * S,
        p["beta"] * S * I - p["theta1"] * E - p["mu"] * E,
        p["theta1"] * E + p["rho2"] * R - p["theta2"] * I - p["mu"] * I - p["delta"] * I,
        p["theta2"] * I - p["rho1"] * R - p["rho2"] * R - p["mu"] * R,
    ]


def jenije2026(y, p):
    """Equations (3) to (14)."""
    S_W, S_A, E_H, I_H, J1, J2, I_S, R_H, S_R, I_R = y
    infected = E_H + I_H + J1 + J2 + I_S
    prevalence = I_R / (S_R + I_R)
    on_rodents = p["beta_R"] * prevalence
    on_people = p["beta_RH"] * prevalence + p["beta_H"] * infected / (S_W + S_A + infected + R_H)
    n, q, k, mu = p["n"], p["q"], p["k"], p["mu_H"]
    return [
        p["Lambda_H"]
        + p["sigma"] * (1 - p["P"]) * S_A
        + p["alpha1"] * R_H
        - ((1 - n) * on_people + n * p["pi"] + mu) * S_W,
        n * p["pi"] * S_W + p["alpha2"] * R_H - (p["sigma"] + p["tau"] * on_people + mu) * S_A,
        (1 - n) * on_people * S_W + p["tau"] * on_people * S_A - (p["theta"] + mu) * E_H,
        p["theta"] * E_H - (k + mu + p["delta1"]) * I_H,
        q * k * I_H + p["gamma"] * J2 - (p["phi1"] + p["r2"] + mu + p["delta2"]) * J1,
        (1 - q) * k * I_H - (p["gamma"] + p["r3"] + mu + p["delta3"]) * J2,
        p["phi1"] * J1 - (p["r1"] + mu + p["delta4"]) * I_S,
        p["r1"] * I_S + p["r2"] * J1 + p["r3"] * J2 - (p["alpha1"] + p["alpha2"] + mu) * R_H,
        p["Lambda_R"] - (on_rodents + p["mu_R"] + p["epsilon"]) * S_R,
        on_rodents * S_R - (p["mu_R"] + p["epsilon"]) * I_R,
    ]


RHS = {rhs.__name__: rhs for rhs in (onuorah2016, nwasuka2019, erinle2022, jenije2026)}

STATES = {
    "onuorah2016": ["S1", "I1", "S2", "I2", "R1", "R2"],
    "nwasuka2019": ["S_H", "E_H", "I_H", "J_H", "T_H", "S_R", "I_R"],
    "erinle2022": ["S", "E", "I", "R"],
    "jenije2026": ["S_W", "S_A", "E_H", "I_H", "J1", "J2", "I_S", "R_H", "S_R", "I_R"],
}

# fmt: off
PRINTED = {
    # Table 1, tau from Appendix A, and the initial values from the figure captions.
    "onuorah2016": dict(
        beta_H=0.038, beta_R=0.56, theta=0.6, alpha1=0.6, alpha2=0.5, alpha3=0.6, alpha4=0.6, c1=2, c2=3,
        mu1=0.02, mu2=0.6, gamma=0.9, sigma=0.8, delta1=0.2, delta2=0.3, epsilon=0.8, tau=0.6,
        S1=850, I1=350, S2=900, I2=500,
    ),
    # Tables 2 and 3; the second row named S_H is read as S_R.
    "nwasuka2019": dict(
        pi_H=2000, pi_R=500, beta1=0.2, beta2=0.2, alpha=0.003, phi=0.2, tau=0.75, mu_H=0.02, mu_R=0.02,
        delta=0.1, omega=0.54,
        S_H=10000, E_H=3000, I_H=2000, J_H=1500, T_H=600, S_R=200, I_R=125,
    ),
    # Table 1, which gives only a range for rho1, rho2 and theta2.
    "erinle2022": dict(pi=0.15, beta=0.08, mu=0.02, theta1=0.5, delta=0.3),
    # Table 1.
    "jenije2026": dict(
        beta_H=0.05, n=0.6, pi=3, P=0.2, sigma=0.1, tau=0.5, alpha1=0.03, alpha2=0.02, q=0.85, k=0.9,
        phi1=0.6, r1=0.7, r2=0.7, r3=0.25, mu_H=0.02041, gamma=0.3, Lambda_H=4098510,
        delta1=0.022, delta2=0.021, delta3=0.012, delta4=0.014,
    ),
}
# fmt: on
