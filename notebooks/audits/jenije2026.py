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
# # The audit of jenije2026

# %%
import sympy

import lassa_core as lc
from lassa_tools.audit.audit_page import AuditPage

page = AuditPage("jenije2026", globals())
page.reserve_opening()

# %% tags=["parameters"]
output_dir: str = ""  # where the results go; if empty, under build/by-hand

# %%
page.start()
audit = page.audit
paper, x = audit.model, audit.expression

# %%
first_year = lc.cumulative_incidence(paper, [1], into=["E_H"]).iloc[0]
audit.untestable(
    "cases_2019",
    "Section 4",
    f"The simulations start from {audit.printed['cases_2019'].value} cases a year",
    f"The rates of spillover are missing. We chose beta_RH from this number, so our {first_year:.1f} is no "
    "check. The Introduction has 324.",
)
audit.number(
    "recruitment",
    "Recruitment replaces the deaths in the population of 2019",
    f"mu_H*{audit.printed['population'].value}",
)
audit.statement(
    "illness",
    "Introduction, Table 1",
    "The recovery rates fit an illness of at most 21 days",
    "days to recover at the fastest rate <= 21",
    "365/max(r1, r2, r3)",
    "Table 1 has no units. We infer years from Section 4, which gives mu_H and Lambda_H per year.",
)
slopes, rest = paper.equations, lc.disease_free_formula(paper)
people, rodents = sum(list(slopes.values())[:8]), slopes["S_R"] + slopes["I_R"]
audit.define(deaths="delta1*I_H + delta2*J1 + delta3*J2 + delta4*I_S")
audit.formula(
    "total_people",
    "(16), (17)",
    "The change in the number of people",
    "Lambda_H - (mu_H + n*pi)*N_H - deaths",
    people,
    "Becoming aware moves people, and removes none.",
)
audit.formula(
    "total_rodents",
    "Lemma 2.1",
    "The rodents tend to their bound",
    "Lambda_R - (mu_R + epsilon)*N_R",
    rodents,
)
audit.statement(
    "bounded_people",
    "Lemma 2.1",
    "The population ends below Lambda_H/(mu_H + n pi)",
    "disease-free population over the bound <= 1",
    (rest["S_W"] + rest["S_A"]) / x("Lambda_H/(mu_H + n*pi)"),
    f"The bound is {paper.evaluate('Lambda_H/(mu_H + n*pi)'):.0f} people.",
)
audit.define(G="sigma + n*pi + mu_H", H1="k + mu_H + delta1", H2="phi1 + r2 + mu_H + delta2")
audit.define(H3="gamma + r3 + mu_H + delta3", H4="r1 + mu_H + delta4")
audit.define(B="H2*H3 + q*k*H3 + gamma*k*(1 - q)", C="beta_H*(1 - n)*(sigma + mu_H)")
audit.define(R_OH=page.paper.printed_r0)
derived, R20, resting = lc.r0_formulas(paper), x("R_OH"), lc.disease_free(paper).state
audit.formula(
    "disease_free",
    "(18)",
    "The disease-free state is as printed",
    "Lambda_H*(sigma + mu_H)/(mu_H*G); Lambda_H*n*pi/(mu_H*G)",
    [rest["S_W"], rest["S_A"]],
    f"The factor is 1 only for P = 0. At Table 1, S_W is {resting['S_W']:.8g} and S_A is "
    f"{resting['S_A']:.9g}.",
)
audit.number(
    "population",
    "The disease-free population is that of Nigeria",
    rest["S_W"] + rest["S_A"],
    "Lambda_H/mu_H is the population only for P = 0.",
)
audit.untestable("f_matrix", "Section 3.2", "The matrix F", "Its rows are garbled in our copy.")
audit.formula(
    "v_matrix",
    "Section 3.2",
    "The diagonal of V",
    "mu_H + theta; H1; H2; H3; H4; mu_R + epsilon",
    derived.V.diagonal(),
)
audit.formula(
    "v_isolation",
    "Section 3.2",
    "The entry of V for isolation",
    "phi1",
    derived.V[4, 2],
    "Our copy may have lost a minus.",
)
audit.formula(
    "rodent_number",
    "(19)",
    "The rodents' reproduction number is right",
    "beta_R/(mu_R + epsilon)",
    derived.of("I_R"),
)
audit.formula(
    "human_number",
    "(20)",
    "The formula (20) is the number of the human block",
    "R_OH",
    derived.of("I_H"),
    "It leaves out the aware, deaths in E_H, and spread from E_H, J2 and I_S. It gives "
    f"{paper.evaluate(R20):.10g}; the equations give "
    f"{lc.r0(paper, 'I_H'):.10g} at our theta, and {lc.r0(paper, 'I_H', theta=0.5):.10g} at theta = 0.5.",
)
audit.search(
    "local_stability",
    "Lemma 3.2",
    "The disease-free state is stable if (19) and (20) are below 1",
    "growth rate < 0",
    lambda t: t.growth(),
    given=lambda t: t.value("max(R_OH, beta_R/(mu_R + epsilon))") < 1,
    centre={"beta_H": lc.critical_value(paper, "beta_H", "I_H")},
    note="It fails where the human block is above 1 and (20) is not.",
)
diagnosed = sympy.limit(R20.subs(x("q"), 1), x("k"), sympy.oo)
audit.formula(
    "limit_21",
    "(21)",
    "The limit of fast and full diagnosis",
    "C/(H3*G)",
    diagnosed,
    "It has H3 where H2 belongs.",
)
audit.formula(
    "limit_22",
    "(22)",
    "The limit with fast isolation too",
    "C/G",
    sympy.limit(diagnosed, x("phi1"), sympy.oo),
)
audit.formula("limit_23", "(23)", "The limit with full awareness too", "0", diagnosed.subs(x("n"), 1))
slope = {name: R20.diff(x(name)) for name in ["n", "pi", "sigma", "q", "k", "phi1", "r2"]}
audit.define(W="q*H3 + gamma*(1 - q)")
for equation, name, printed, note in [
    (
        24,
        "n",
        "-H1*H2*H3*beta_H*(sigma + mu_H)*(sigma + pi + mu_H)*B/(H1*H2*H3*G**2)",
        "",
    ),
    (25, "pi", "-n*H1*H2*H3*C*B/(H1*H2*H3*G**2)", ""),
    (26, "sigma", "H1*H2*H3*beta_H*(1 - n)*n*pi*B/(H1*H2*H3*G**2)", ""),
    (27, "q", "C*(H3*(H2 + k) - gamma*k)/(H1*H2*H3*G)", ""),
    (
        29,
        "k",
        "(H2*H3*C*(mu_H + delta1)*W - H2*H3)/(H1**2*H2*H3*G)",
        "The derivative is C ((mu_H + delta1) W - H2 H3) over the same denominator; our copy may be garbled.",
    ),
    (30, "phi1", "-C*k*W/(H1*H3*H2**2*G)", ""),
    (32, "r2", "-C*k*W/(H1*H3*G*H2)", "A square on H2 may be lost in our copy."),
]:
    numbers = paper.evaluate(x(printed)), paper.evaluate(slope[name])
    values = "At Table 1 the printed form is {:.7g}, and the derivative {:.7g}.".format(*numbers)
    audit.formula(
        f"derivative_{equation}",
        f"({equation})",
        f"The derivative by {name}",
        printed,
        slope[name],
        f"{values} {note}".strip(),
    )
audit.nonnegative(
    "lemma_3_3",
    "Lemma 3.3",
    "Awareness lowers (20), and forgetting raises it",
    "dR/dn, dR/dpi <= 0 <= dR/dsigma",
    [-slope["n"], -slope["pi"], slope["sigma"]],
)
audit.formula(
    "threshold_28",
    "(28)",
    "The derivative by q changes sign at this H3",
    "gamma*k/(H2 + k)",
    audit.root(slope["q"], "r3", "H3"),
    "H3 always exceeds gamma, so the sign never changes.",
)
audit.nonnegative(
    "lemma_3_4",
    "Lemma 3.4",
    "Below the threshold (28), diagnosis raises (20)",
    "dR/dq >= 0 and gamma <= gamma*",
    [slope["q"], "H3*(H2 + k)/k - gamma"],
    "Both always hold, so the lemma's case in which diagnosis helps never occurs.",
)
audit.formula(
    "lemma_3_5",
    "(31), Lemma 3.5",
    "The derivative by k changes sign at this H2",
    "(mu_H + delta1)*W/H3",
    audit.root(slope["k"], "r2", "H2"),
)
audit.nonnegative(
    "lemma_3_6",
    "Lemma 3.6, below (32)",
    "Isolation and treatment lower (20)",
    "dR/dphi1, dR/dr2 <= 0",
    [-slope["phi1"], -slope["r2"]],
)
aware = "This is true of (20). The equations reverse it because tau exceeds 1 - n."
for name, where, claim, test, note in [
    ("n", "Lemma 3.3", "A larger aware share lowers transmission", "index < 0", ""),
    ("pi", "Lemma 3.3", "Faster awareness lowers transmission", "index < 0", aware),
    ("sigma", "Lemma 3.3", "Forgetting raises transmission", "index > 0", aware),
    (
        "q",
        "Lemma 3.4",
        "At Table 1, diagnosing a larger share raises transmission",
        "index > 0",
        "This is true of (20). The equations side with the paper's Conclusion, which says the opposite.",
    ),
    ("k", "Lemma 3.5", "Faster diagnosis lowers transmission", "index < 0", ""),
    (
        "phi1",
        "Lemma 3.6",
        "Faster isolation lowers transmission",
        "index < 0",
        "This is true of (20). In (4) the isolated stay fully infectious.",
    ),
    ("r2", "Below (32)", "Faster treatment lowers transmission", "index < 0", ""),
]:
    audit.statement(f"effect_of_{name}", where, claim, test, lambda t, name=name: t.index(name), note)
audit.trend("figure2", "Figure 2", "Awareness lowers the cumulative cases", lc.CUMULATIVE, "down", "n")
slight = "The paper calls the fall significant. At our inputs it is slight, as most cases are spillover."
audit.trend(
    "figure3",
    "Figure 3, Conclusion",
    "Diagnosing a larger share lowers the cumulative cases",
    lc.CUMULATIVE,
    "down",
    "q",
    note=slight,
)
audit.trend(
    "diagnosis_and_infected",
    "Abstract",
    "Diagnosing a larger share lowers the infected",
    "E_H I_H J1 J2 I_S",
    "down",
    "q",
)
audit.trend("figure4", "Figure 4", "Faster diagnosis lowers the infected", "E_H I_H J1 J2 I_S", "down", "k")
audit.trend(
    "diagnosis_and_cases",
    "Conclusion",
    "Faster diagnosis lowers the cumulative cases",
    lc.CUMULATIVE,
    "down",
    "k",
    note=slight,
)
page.conclude(
    [
        "rodent_number",
        "figure3",
        "figure4",
        "human_number",
        "disease_free",
        "effect_of_pi",
        "effect_of_phi1",
        "illness",
    ]
)
