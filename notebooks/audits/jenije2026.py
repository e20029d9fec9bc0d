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
# # The audit of Jenije et al. 2026
#
# Each statement of the paper that we could test, checked against the paper's own equations and values.
# [The paper's page](../../figures/jenije2026/README.md) explains the model and its symbols.

# %%
from functools import partial

import sympy

import lassa_core as lc
from lassa_core.locations import shipped
from lassa_tools.audit import rereading
from lassa_tools.notebook.audit_page import AuditPage
from lassa_tools.text import digits

page = AuditPage("jenije2026")
page.reserve_opening()

# %% tags=["parameters"]
output_dir: str = ""  # where the results go; if empty, under build/by-hand

# %%
page.save_to(output_dir)
audit = page.audit
paper = audit.model
parsed = audit.expression
mended = lc.load(shipped("data", "jenije2026", "mended.toml"))
audit.define(H1="k + mu_H + delta1", H2="phi1 + r2 + mu_H + delta2", H3="gamma + r3 + mu_H + delta3")
audit.define(H4="r1 + mu_H + delta4", G="sigma + n*pi + mu_H", W="q*H3 + gamma*(1 - q)")
audit.define(B="H2*H3 + q*k*H3 + gamma*k*(1 - q)", C="beta_H*(1 - n)*(sigma + mu_H)")

# %% [markdown]
# ## How we read the paper
#
# Our copy gives no rates for the rodents or the incubation, and no initial values, so we assumed them. Its
# $H_3$ also holds a rate $\phi_2$, which is in none of its equations and has no value; we take it as 0. $H_1$
# to $H_4$ are the paper's abbreviations, and the others are ours.
#
# ### The population
#
# We add up the paper's equations for the people and for the rodents, and compare the sums with its own. We
# test its bound on the population where that settles without infection.

# %%
missing = "The rates of spillover are not printed. We chose `beta_RH` to give this number, so it is no check."
claim = f"The simulations use {audit.printed['cases_2019'].value} cases a year"
audit.untestable("cases_2019", "Section 4", claim, missing)
claim = "Recruitment replaces the deaths in the population of 2019"
audit.number("recruitment", claim, f"mu_H*{audit.printed['population'].value}")

slopes, rest = paper.equations, lc.disease_free_formula(paper)
people, rodents = sum(list(slopes.values())[:8]), slopes["S_R"] + slopes["I_R"]
audit.define(D="delta1*I_H + delta2*J1 + delta3*J2 + delta4*I_S")
audit.formula(
    "total_people",
    "(16)",
    "The change in the number of people",
    "Lambda_H - (mu_H + n*pi)*N_H - D",
    people,
    "Becoming aware moves people, and removes none. We set `P = 0` here, so as to count that error once.",
    right="Lambda_H - mu_H*N_H - D",
    at={"P": 0},
)
audit.formula(
    "total_rodents",
    "Below (16)",
    "The change in the number of rodents",
    "Lambda_R - (mu_R + epsilon)*N_R",
    rodents,
)


def bounded_people(audit, bound="Lambda_H/(mu_H + n*pi)"):
    audit.statement(
        "bounded_people",
        "Lemma 2.1",
        f"The population ends below `{bound}`",
        "the disease-free population over this bound <= 1",
        (rest["S_W"] + rest["S_A"]) / parsed(bound),
        f"The bound is {digits(paper.evaluate(bound))} people.",
    )


bounded_people(audit)
proved = audit.holds(lambda audit: bounded_people(audit, "Lambda_H/mu_H"))
audit.follows("bounded_people", "total_people", proved, "Without `n*pi` the bound holds.")

# %% [markdown]
# ### The disease-free state and the reproduction numbers
#
# People do not infect rodents, so each population has a reproduction number of its own. We derive *the
# people's number* from the paper's equations, and compare the paper's (20) with it.

# %%
audit.formula(
    "disease_free",
    "(5), (18)",
    "The state (18) is an equilibrium of (5) and (6)",
    "Lambda_H*(sigma + mu_H)/(mu_H*G); Lambda_H*n*pi/(mu_H*G)",
    [rest["S_W"], rest["S_A"]],
    "The fault is in (5): it returns only the share `1 - P` of those whom (6) removes for forgetting. The "
    "prose above (5) returns them all, and for that (18) is right.",
    right="Lambda_H*(sigma + mu_H)/(mu_H*G + P*sigma*n*pi); Lambda_H*n*pi/(mu_H*G + P*sigma*n*pi)",
)


def population(audit):
    audit.number(
        "population", "The disease-free population is that of Nigeria", lambda t: t.rest()[:, :8].sum(axis=1)
    )


population(audit)
proved = audit.holds(population, paper.with_values(P=0))
audit.follows("population", "disease_free", proved, "It holds if all who forget return.")

derived = lc.r0_formulas(paper)
audit.untestable("f_matrix", "Section 3.2", "The matrix `F`", "Its rows are garbled in our copy.")
diagonal = "mu_H + theta; H1; H2; H3; H4; mu_R + epsilon"
audit.formula("v_matrix", "Section 3.2", "The diagonal of `V`", diagonal, derived.V.diagonal())
audit.rests_on(
    "v_matrix", "It holds only with `phi2 = 0`, as we assume: `H3` has that rate, and (10) does not."
)
audit.formula(
    "v_isolation",
    "Section 3.2",
    "The entry of `V` for isolation",
    "phi1",
    derived.V[4, 2],
    "One minus sign makes it exact. The other transfers in `V` have theirs, and no later step uses this "
    "entry.",
    right="-phi1",
    garbled=True,
)
audit.formula(
    "rodent_number", "(19)", "The rodents' reproduction number", "beta_R/(mu_R + epsilon)", derived.of("I_R")
)

audit.define(R_OH="C*B/(H1*H2*H3*G)")
R20, peoples = parsed("R_OH"), lc.r0(paper, "I_H")
audit.define(s="((1 - n)*(sigma + mu_H) + tau*n*pi)/G")  # the mean relative risk of the susceptible
audit.formula(
    "human_number",
    "(20)",
    "The formula for `R_OH` is the people's number",
    "R_OH",
    derived.of("I_H"),
    "It leaves out the infection of the aware, and spread from `E_H`, `J2` and `I_S`, which are all in (4) "
    f"and (7). It gives {digits(paper.evaluate(R20))}. The equations give {digits(peoples)} at our assumed "
    "incubation rate `theta`.",
    right="beta_H*s/(theta + mu_H)*(1 + theta/H1*(1 + (1 - q)*k/H3 + k*W/(H2*H3)*(1 + phi1/H4)))",
)


def local_stability(audit, number=R20):
    audit.search(
        "local_stability",
        "Lemma 3.2",
        "The disease-free state is stable if (19) and (20) are below 1",
        "the growth rate < 0",
        lambda t: t.growth(),
        given=lambda t: (t.value(number) < 1) & (t.value("beta_R/(mu_R + epsilon)") < 1),
        centre={"beta_H": lc.critical_value(paper, "beta_H", "I_H")},
        note="It holds for people at Table 1, so we searched where their number is near 1.",
    )


local_stability(audit)
proved = audit.holds(lambda audit: local_stability(audit, derived.of("I_H")))
audit.follows(
    "local_stability", "human_number", proved, "It holds with the people's number in place of (20)."
)

# %% [markdown]
# ### Limits and derivatives of (20)
#
# These claims are about the printed formula, so we compare them with its own limits and derivatives.

# %%
diagnosed = sympy.limit(R20.subs(parsed("q"), 1), parsed("k"), sympy.oo)
unused = "Both forms are far below 1 at Table 1."
audit.formula(
    "limit_21",
    "(21)",
    "The limit of fast and full diagnosis",
    "C/(H3*G)",
    diagnosed,
    unused,
    right="C/(H2*G)",
)
isolated = sympy.limit(diagnosed, parsed("phi1"), sympy.oo)
audit.formula("limit_22", "(22)", "The limit with fast isolation too", "C/G", isolated, unused, right="0")

all_aware = sympy.limit(isolated.subs(parsed("sigma"), 0), parsed("pi"), sympy.oo).subs(parsed("n"), 1)
FAST = 1e8  # per year: stands in for an infinite rate
every_control = paper.with_values(n=1, q=1, sigma=0, pi=FAST, k=FAST, phi1=FAST)
audit.formula(
    "limit_23",
    "(23)",
    "The limit with full awareness too",
    "0",
    all_aware,
    f"In this limit the equations give {digits(lc.r0(every_control, 'I_H'), 3)}, at our assumed `theta`, "
    "since they let the aware be infected and the isolated infect. That is the difference in (20), which we "
    "count once.",
)

slope = {name: R20.diff(parsed(name)) for name in ["n", "pi", "sigma", "q", "k", "phi1", "r2"]}
square = (
    "It is exact if the square covers the whole denominator. The sign, which is all the paper uses, is right."
)
for equation, name, numerator in [
    (24, "n", "-H1*H2*H3*beta_H*(sigma + mu_H)*(sigma + pi + mu_H)*B"),
    (25, "pi", "-n*H1*H2*H3*C*B"),
    (26, "sigma", "H1*H2*H3*beta_H*(1 - n)*n*pi*B"),
]:
    audit.formula(
        f"derivative_{equation}",
        f"({equation})",
        f"The derivative by `{name}`",
        f"{numerator}/(H1*H2*H3*G**2)",
        slope[name],
        square,
        right=f"{numerator}/(H1*H2*H3*G)**2",
        garbled=True,
    )

by_q = "C*(H3*(H2 + k) - gamma*k)/(H1*H2*H3*G)"
note = "Both forms are always positive."
audit.formula(
    "derivative_27",
    "(27)",
    "The derivative by `q`",
    by_q,
    slope["q"],
    note,
    right="C*(H3*k - gamma*k)/(H1*H2*H3*G)",
)
audit.formula(
    "threshold_28",
    "(28)",
    "The value of `H3` at which the derivative by `q` changes sign",
    "gamma*k/(H2 + k)",
    audit.root(slope["q"], "r3", "H3"),
    "`H3` always exceeds both, so the sign never changes.",
    right="gamma",
)
proved = audit.same("gamma*k/(H2 + k)", audit.root(by_q, "r3", "H3"))
audit.follows("threshold_28", "derivative_27", proved, "It is right for the printed (27).")
audit.formula(
    "derivative_29",
    "(29)",
    "The derivative by `k`",
    "(H2*H3*C*(mu_H + delta1)*W - H2*H3)/(H1**2*H2*H3*G)",
    slope["k"],
    "It is exact with one more bracket above, and the square over `H2*H3` too. (31) follows from that form.",
    right="H2*H3*C*((mu_H + delta1)*W - H2*H3)/((H1*H2*H3)**2*G)",
    garbled=True,
)
audit.formula("derivative_30", "(30)", "The derivative by `phi1`", "-C*k*W/(H1*H3*H2**2*G)", slope["phi1"])
audit.formula(
    "lemma_3_5",
    "(31), Lemma 3.5",
    "The value of `H2` at which the derivative by `k` changes sign",
    "(mu_H + delta1)*W/H3",
    audit.root(slope["k"], "r2", "H2"),
)
audit.formula(
    "derivative_32",
    "(32)",
    "The derivative by `r2`",
    "-C*k*W/(H1*H3*G*H2)",
    slope["r2"],
    "One square makes it exact. (30), which is the same derivative, has it.",
    right="-C*k*W/(H1*H3*G*H2**2)",
    garbled=True,
)
for id, where, claim, test, signs in [
    (
        "lemma_3_3",
        "Lemma 3.3",
        "Awareness lowers (20), and forgetting raises it",
        "signs of (24) to (26)",
        {"n": -1, "pi": -1, "sigma": 1},
    ),
    ("lemma_3_4", "Lemma 3.4", "Outside the condition (28), diagnosis raises (20)", "sign of (27)", {"q": 1}),
    (
        "lemma_3_6",
        "Lemma 3.6",
        "Isolation and treatment lower (20)",
        "signs of (30) and (32)",
        {"phi1": -1, "r2": -1},
    ),
]:
    audit.nonnegative(
        id, where, claim, f"our test: the {test}", [sign * slope[name] for name, sign in signs.items()]
    )

# %% [markdown]
# ### The lemmas, in the model itself
#
# The lemmas speak of the disease, so we also test them on the people's number, by its sensitivity index at
# Table 1. Where one fails there but holds for (20), it is a consequence of the error in (20).

# %%
less_aware = lc.elasticities(paper.with_values(n=0.4), block="I_H")  # the paper's other value of n
if_isolated = lc.elasticities(mended, block="I_H")["phi1"]
own_indices = lc.elasticities(paper, block="I_H")
slight = (
    "At Table 1 the aware have the higher risk, since `tau > 1 - n`. The effect is slight: at the paper's "
    "other value, `n = 0.4`, the index is {}."
)
joint_index = digits(own_indices["n"] + own_indices["pi"], 2)
together = f" Raising `n` and `pi` together, as Lemma 3.3 words it, does help (index {joint_index})."
for name, where, claim, test, note in [
    ("n", "Lemma 3.3", "A larger aware share lowers transmission", "< 0", ""),
    (
        "pi",
        "Below (25)",
        "Faster awareness lowers transmission",
        "< 0",
        slight.format(digits(less_aware["pi"], 2)) + together,
    ),
    (
        "sigma",
        "Lemma 3.3",
        "Forgetting raises transmission",
        "> 0",
        slight.format(digits(less_aware["sigma"], 2)),
    ),
    (
        "q",
        "Lemma 3.4",
        "Outside the condition (28), as at Table 1, diagnosing a larger share raises transmission",
        "> 0",
        "The equations side with the paper's Conclusion, which says that diagnosis helps.",
    ),
    ("k", "Lemma 3.5", "Faster diagnosis lowers transmission", "< 0", ""),
    (
        "phi1",
        "Lemma 3.6",
        "Faster isolation lowers transmission",
        "< 0",
        "In (4) the isolated stay fully infectious, and at Table 1 they recover no faster, so isolation "
        "has almost no effect; what is left comes from their lower death rate. If they infect no one (the "
        f"paper says that their contacts are minimal), the index is {digits(if_isolated, 3)}.",
    ),
    ("r2", "Below (32)", "Faster treatment lowers transmission", "< 0", ""),
]:
    id, test = f"effect_of_{name}", f"the index of `{name}` {test}"
    audit.statement(id, where, claim, test, lambda t, name=name: t.index(name), note)
    rereading.retest(audit, id, test, partial(rereading.index, name=name), block="I_H")
    of_20 = audit.index(R20, name)
    proved = audit.holds(lambda audit, test=test, of_20=of_20: audit.statement("", "", "", test, of_20))
    audit.follows(id, "human_number", proved, "It is true of (20).")

# %% [markdown]
# ### The figures
#
# Every curve rests on our assumed inputs. The paper calls the fall in cases "significant" and gives no size.
# We read that as a fall of at least 10% in the total, from one end of the swept range to the other. At our
# inputs almost all cases are caught from rodents, so we also try an outbreak without spillover.


# %%
def fall(trial, swept, states=lc.CUMULATIVE):
    sizes = trial.sizes(states, swept)
    return 100 * (1 - sizes[:, -1] / sizes[:, 0])


span = audit.own.draws["t_end"][0]


def cases(**changes):
    """The new cases in people over our span."""
    return lc.cumulative_incidence(paper.with_values(**changes), [span], ["E_H"]).iloc[0]


note = (
    "Our copy's caption says `pi` where the text says `n`, and we follow the text. With `pi` = 0.4 and 1 the "
    f"totals are {digits(cases(pi=0.4))} and {digits(cases(pi=1))}."
)
audit.trend(
    "figure2",
    "Abstract, Figure 2",
    "A larger aware share lowers the cumulative cases",
    lc.CUMULATIVE,
    "down",
    "n",
    note=note,
)
infected = "E_H I_H J1 J2 I_S"
audit.trend(
    "diagnosis_and_infected",
    "Abstract",
    "Diagnosing a larger share lowers the infected",
    infected,
    "down",
    "q",
)
audit.trend("figure4", "Figure 4", "Faster diagnosis lowers the infected", infected, "down", "k")
no_spillover = {"beta_RH": 0, "I_H": 327}  # an outbreak that starts from the cases that the paper quotes
for id, name, control in [
    ("awareness_and_cases", "n", "A larger aware share"),
    ("figure3", "q", "Diagnosing a larger share"),
    ("diagnosis_and_cases", "k", "Faster diagnosis"),
]:
    audit.statement(
        id,
        "Conclusion",
        f"{control} lowers the cumulative cases significantly",
        "the fall in per cent >= 10",
        lambda t, name=name: fall(t, name),
        also=no_spillover,
    )


def gain_from_treatment(trial):
    faster = trial.at(r2=2 * trial.draws["r2"])
    return fall(faster, "q", infected) - fall(trial, "q", infected)


audit.statement(
    "diagnosis_with_treatment",
    "Conclusion",
    "Diagnosis does more where treatment is faster",
    "the further fall of the infected, in per cent, with `r2` doubled > 0",
    gain_from_treatment,
)

# %% [markdown]
# ### Other readings
#
# Before we let (18) and (20) fail, we try [each reading](../../docs/audit.md#readings) that an author might
# mean. The signs of the indices got the same above.

# %%
as_printed = {
    "blocks": {"I_H": str(R20), "I_R": "beta_R/(mu_R + epsilon)"},
    "disease_free": {
        "S_W": str(parsed("Lambda_H*(sigma + mu_H)/(mu_H*G)")),
        "S_A": str(parsed("Lambda_H*n*pi/(mu_H*G)")),
    },
}
rereading.as_manuscript(audit, as_printed, {"human_number": "block_I_H", "disease_free": "disease_free"})
rereading.show_differences(audit)

# %%
audit.mark_results(
    "total_people", "bounded_people", "disease_free", "population", "rodent_number", "human_number"
)
audit.mark_results("local_stability", "diagnosis_and_infected", "figure4", "diagnosis_with_treatment")
audit.mark_results("awareness_and_cases", "figure3", "diagnosis_and_cases")
audit.mark_results(*(id for id in audit.claims if id.startswith("effect_of")))


def per_cent(trial, swept, states=lc.CUMULATIVE):
    return f"{digits(fall(trial, swept, states)[0], 2)}%"


own, outbreak = audit.own, audit.own.at(**no_spillover)
page.finding(
    "A larger aware share and more diagnosis lower the cases, as the paper concludes.",
    f"How much depends on inputs that we had to assume, such as our span of {span:g} years. Over the paper's "
    f"range, a larger aware share cuts the total of new cases by {per_cent(own, 'n')} (by "
    f"{per_cent(own.at(t_end=1), 'n')} in the first year). Diagnosing more of the ill cuts the number of "
    f"infected people, as a mean over the span, by {per_cent(own, 'q', infected)}, and diagnosing them "
    f"sooner cuts it by {per_cent(own, 'k', infected)}. These two cut new cases by {per_cent(own, 'q')} and "
    f"{per_cent(own, 'k')}, since they cannot stop the {cases(beta_H=0) / cases():.0%} of our cases that "
    f"come from rodents. In an outbreak without rodents they cut them by {per_cent(outbreak, 'q')} and "
    f"{per_cent(outbreak, 'k')}.",
    holds="figure2 diagnosis_and_infected figure4",
    depends="figure3 diagnosis_and_cases",
)

by_formula = paper.evaluate(R20)
both_below = " Both are below 1, so people alone cannot sustain the disease either way."
page.finding(
    f"By the paper's formula a case infects {digits(by_formula, 3)} other people, but by its equations "
    f"{digits(peoples, 3)}.",
    "The paper prints no value of this reproduction number, so we computed both from its parameters, the "
    "second with an incubation time that we assumed. The formula leaves out the infection of people who are "
    "aware of the disease, and spread from the exposed, the undiagnosed and the isolated."
    f"{both_below if max(by_formula, peoples) < 1 else ''}",
    fails="human_number",
)

totals = (
    f" Our {span:g} years have {digits(cases(pi=0))} cases if nobody gains awareness, and "
    f"{digits(cases())} at the paper's rate."
)
reversed_at_other_share = " At the paper's other aware share, 0.4, faster awareness lowers transmission."
page.finding(
    "At the paper's values the aware have the higher risk, so gaining awareness faster raises transmission.",
    f"Its equations multiply the risk of infection by {digits(paper.evaluate('tau'))} for the aware, and by "
    f"{digits(paper.evaluate('1 - n'))} (one less the aware share) for the unaware.{totals} The paper's "
    "formula does not show this, as it leaves out the infection of the aware."
    f"{reversed_at_other_share if less_aware['pi'] < 0 else ''}",
    fails="effect_of_pi",
)
page.finding(
    "At the paper's values, isolation does not lower transmission in its equations.",
    "In its formula (20) the isolated infect no one, but in its equation (4) they infect as much as anyone. "
    f"If they infect no one, 1% faster isolation cuts transmission by {digits(-if_isolated, 3)}%, so the "
    "advice to isolate is sound once (4) is mended.",
    fails="effect_of_phi1",
)

left = lc.disease_free(paper).state[["S_W", "S_A"]].sum()
all_return = own.at(P=0)
still_help = all(fall(all_return, name)[0] > 0 for name in "nqk")
unchanged = " If all return, a larger aware share and more diagnosis still lower the cases."
page.finding(
    "The equations lose people.",
    "Of those who forget their awareness, equation (5) returns only a share to the unaware, and the rest "
    f"vanish. The population settles at {digits(left / 1e6, 3)} million, not at Nigeria's "
    f"{digits(paper.evaluate('Lambda_H/mu_H') / 1e6, 3)} million. A separate step, (16), bounds it at "
    f"{digits(paper.evaluate('Lambda_H/(mu_H + n*pi)') / 1e6, 3)} million.{unchanged if still_help else ''}",
    fails="disease_free population total_people",
)

# %%
page.conclude()
