# ---
# jupyter:
#   jupytext:
#     formats: ipynb,py:percent
#     notebook_metadata_filter: -jupytext.text_representation.jupytext_version
#     text_representation:
#       extension: .py
#       format_name: percent
#       format_version: '1.3'
#   kernelspec:
#     display_name: Python 3 (ipykernel)
#     language: python
#     name: python3
# ---

# %% [markdown]
# # The audit of erinle2022

# %%
import numpy as np

import lassa_core as lc
from lassa_tools.audit.audit_page import AuditPage

page = AuditPage("erinle2022", globals())
page.reserve_opening()

# %% tags=["parameters"]
output_dir: str = ""  # where the results go; if empty, under build/by-hand

# %%
page.start()
audit = page.audit
paper, x = audit.model, audit.expression


def critical(name):
    return f"{lc.critical_value(paper, name):.8g}"


# %%
audit.define(k1="theta1 + mu", k2="theta2 + mu + delta", k3="rho1 + rho2 + mu")
audit.define(R14=page.paper.printed_r0)
unstated = audit.printed_table("table2")[["rho1", "rho2", "theta2"]]
slopes = paper.equations
total = sum(slopes.values())
audit.define(N="S + E + I + R")
audit.formula("total", "(7)", "The total changes by births and deaths", "pi - mu*N - delta*I", total)
audit.nonnegative(
    "upper_bound",
    "Theorem 2.1, (9)",
    "The total is bounded by pi/mu",
    "dN/dt <= pi - mu*N",
    [x("pi - mu*N") - total],
)
audit.positivity("positivity", "Lemma 1")
audit.formula(
    "decay_of_i",
    "Lemma 1",
    "I decays as one exponential",
    "-k2*I",
    slopes["I"],
    "The exponential is a lower bound, which is all that the lemma needs. Its R(t) is alike, with rho1 twice "
    "in our copy.",
)
audit.search(
    "lower_bound",
    "(10)",
    "The total never falls below its initial value",
    "N(1)/N(0) >= 1",
    lambda t: t.run("S E I R", [1])[:, 0] / t.value("N"),
    given=lambda t: t.value("N - pi/mu") < 1e-9,
    note="Deaths from the disease can lower it.",
)
rest, derived = lc.disease_free_formula(paper), lc.r0_formulas(paper)
R0 = derived.of("I")
audit.formula(
    "disease_free", "Equilibrium states", "The disease-free state", "pi/mu; 0; 0; 0", list(rest.values())
)
audit.formula(
    "transfers_of_s",
    "(12)",
    "F - V gives the equation for S",
    "pi + rho1*R - mu*S",
    slopes["S"],
    "R0 does not use this row.",
)
audit.formula(
    "f_and_v",
    "(13)",
    "The matrices F and V",
    "0; beta*pi/mu; 0; 0; 0; 0; 0; 0; 0; k1; 0; 0; -theta1; k2; -rho2; 0; -theta2; k3",
    [*derived.F, *derived.V],
)
audit.untestable("next_generation", "Below (13)", "The entries of F V^-1", "They are garbled in our copy.")
audit.formula("r0_formula", "(14)", "The formula for R0 is right", "R14", R0)
audit.statement("r0_below_1", "Conclusion", "R0 is below 1", "R0 < 1", lambda t: t.r0())
jacobian = paper.jacobian.subs({x(name): value for name, value in rest.items()})
_, a1, a2, a3 = jacobian[1:, 1:].charpoly().all_coeffs()
audit.formula(
    "jacobian",
    "(15)",
    "The Jacobian at the disease-free state",
    "-mu; 0; -beta*pi/mu; rho1; 0; -k1; beta*pi/mu; 0; 0; theta1; -k2; rho2; 0; 0; theta2; -k3",
    jacobian,
)
audit.formula("first_coefficient", "(16)", "The first coefficient of the cubic", "k1 + k2 + k3", a1)
audit.untestable(
    "other_coefficients",
    "(16)",
    "The other coefficients of the cubic",
    "Their brackets do not balance in our copy.",
)
audit.formula(
    "hurwitz",
    "(18)",
    "The last coefficient is positive where R0 < 1",
    "(mu*k1*(k2*k3 - rho2*theta2) - beta*pi*theta1*k3)/mu",
    a3,
    "The paper calls this the condition on a1 a2 - a3.",
)
audit.search(
    "local_stability",
    "Theorem 1",
    "The disease-free state is stable exactly when R0 < 1",
    "growth rate times (R0 - 1) > 0",
    lambda t: t.growth() * (t.r0() - 1),
)
audit.search(
    "global_stability",
    "Theorem 2",
    "With R0 < 1 the infection dies out from any start",
    "infected in the long run < 1e-6",
    lambda t: t.run("E I R", [1e7])[:, 0],
    given=lambda t: t.r0() < 1,
    note="In our copy the proof has 1 - pi S/mu for 1 - mu S/pi.",
)
audit.search(
    "endemic_state",
    "Theorem 3",
    "With R0 > 1 there is one endemic state",
    "endemic states = 1",
    lambda t: t.endemic_count(),
    given=lambda t: t.r0() > 1,
)
audit.formula(
    "endemic_s",
    "Theorem 3",
    "The endemic value of S",
    "(k1*k2*k3 - rho2*theta2)/(beta*theta1*k3)",
    rest["S"] / R0,
    "A bracket may be lost in our copy.",
)
audit.untestable(
    "endemic_rest", "Theorem 3", "The endemic values of E, I and R", "They are garbled in our copy."
)
for name in audit.printed_table("table2").index:
    circular = (
        "We solved for the rates from this row, so it is no independent check." if name in unstated else ""
    )
    audit.number(f"table2_{name}", f"The index of {name} is as printed", audit.index(R0, name), circular)
audit.number(
    "twenty_per_cent",
    "Raising pi by 20% raises R0 by 20%",
    lambda t: 100 * (t.at(pi=1.2 * t.value("pi")).r0() / t.r0() - 1),
    "Our copy's sentence names R0 twice; we read the first as pi.",
)
favoured = ["beta", "rho2", "theta1", "pi"]
audit.ranking(
    "ranking",
    "Conclusion",
    "R0 is most sensitive to beta, rho2, theta1 and pi",
    favoured,
    R0,
    "These four are the ones with a positive index.",
)
audit.trend(
    "figure1",
    "Figure 1",
    "Faster return raises the exposed",
    "E",
    "up",
    "rho1 rho2",
    note="We read its rise as one with the rates, not over time.",
)
audit.trend("figure2", "Figure 2", "Faster return raises the infectious", "I", "up", "rho1 rho2")
audit.statement(
    "becomes_endemic",
    "Discussion",
    "Rising relapse and reinfection make the disease endemic",
    "R0 at the highest rates > 1",
    lambda t: t.at(rho1=t.draws["rho1_values"][:, -1], rho2=t.draws["rho2_values"][:, -1]).r0(),
    f"Only rho2 raises R0, which passes 1 at rho2 = {critical('rho2')}. With both rates at 1, R0 is "
    f"{lc.r0(paper, rho1=1, rho2=1):.8g}.",
)
audit.statement(
    "figure3",
    "Figure 3",
    "With fast return, the recovered never decrease",
    "least change of R in a time step >= 0",
    lambda t: np.nanmin(np.diff(t.sweep("R", "rho1 rho2")[1][:, -1]), axis=1),
    also={"rho1_values": 0.2, "rho2_values": 0.9, "S": 7.4, "E": 0.05, "I": 0.05, "R": 0, "t_end": 24},
)


def left_after_5_months(trial, **prevention):
    infectious = trial.at(theta2=0.8, **prevention).run("I", np.linspace(0, 5, 51))
    return infectious[:, -1] / infectious.max(axis=1)


treated = paper.with_values(theta2=0.8)
generation = lc.next_generation(treated)
decay = -np.linalg.eigvals(generation.F - generation.V).real.max()
audit.trend(
    "figure4",
    "Figure 4",
    "Treatment lowers the infectious",
    "I",
    "down",
    "theta2",
    "t_treatment",
    f"R0 passes 1 at theta2 = {critical('theta2')}, and is {lc.r0(treated):.8g} at 0.8.",
)
audit.statement(
    "flattened",
    "Discussion",
    "With theta2 = 0.8 the curve has flattened after 5 months",
    "I(5)/peak < 0.5",
    left_after_5_months,
)
audit.statement(
    "gone",
    "Discussion",
    "With theta2 = 0.8 and full prevention there is no disease after 5 months",
    "I(5)/peak < 0.05",
    lambda t: left_after_5_months(t, beta=0, rho1=0, rho2=0),
    "We read full prevention as beta = rho1 = rho2 = 0. With treatment alone, after a first fast drop, "
    f"the infected decay at {decay:.3g} a month, a half-life of {np.log(2) / decay:.2g} months.",
)
audit.statement(
    "all_recover",
    "Figure 5",
    "With theta2 = 0.8 every infectious person recovers",
    "share of I that reaches R >= 1",
    lambda t: t.at(theta2=0.8).value("theta2/k2"),
    "The others die.",
)
page.conclude(
    [
        "r0_formula",
        "local_stability",
        "figure4",
        "table2_mu",
        "ranking",
        "lower_bound",
        "becomes_endemic",
        "gone",
    ]
)
