"""Claims as Markdown: one at a time, counted, and as the tables of a full audit."""

from collections.abc import Iterable, Mapping

from lassa_tools.audit import rounding, typeset
from lassa_tools.audit.rules import Claim
from lassa_tools.text import counted, joined

# Each kind of claim, in the order of a full audit, and what it means.
KINDS = {
    "errors that change a result": "Each is counted once, at the step where it arises.",
    "slips that change nothing": "The statement fails as it stands, but no result of the paper needs it.",
    "consequences of an error": "These fail only because of an error above, so they are not counted again.",
    "claims that depend on our assumptions": "Each holds for some values of missing or rounded inputs only.",
    "claims that we cannot test": "Something is missing, or may be garbled in our copy. We count no error.",
    "claims that hold": "Any marked *recovered* needs inputs that we solved for or found elsewhere.",
}
ERRORS, SLIPS, CONSEQUENCES, DEPENDING, UNTESTABLE, HOLDING = KINDS
_SINGULAR = {ERRORS: "error that changes a result", SLIPS: "slip that changes nothing"}
_HEADER = ["| Where | Claim | Printed, or our test | We find | Note |", "| :-- | :-- | :-- | :-- | :-- |"]


def kind(verdict: str, weight: str, follows_from: str) -> str:
    if verdict == "depends":
        return DEPENDING
    if verdict == "untestable":
        return UNTESTABLE
    if verdict != "contradicted":
        return HOLDING
    if follows_from:
        return CONSEQUENCES
    return ERRORS if weight == "result" else SLIPS


def of_kind(claims: Iterable[Claim], wanted: str) -> list[Claim]:
    return [claim for claim in claims if kind(claim.verdict, claim.weight, claim.follows_from) == wanted]


def doubtful_inputs(claims: Mapping[str, Claim]) -> str:
    """What the claims with the verdict `depends` depend on."""
    depending = of_kind(claims.values(), DEPENDING)
    causes = {"rounded" if rounding.EXPLAINS in claim.note else "assumed" for claim in depending}
    return f"{joined(sorted(causes), 'or')} inputs"


def tally(claims: Mapping[str, Claim]) -> str:
    """How many claims hold, and how many distinct errors there are, in a few sentences."""
    count = {name: len(of_kind(claims.values(), name)) for name in KINDS}

    outcomes = [counted(count[HOLDING], "holds", "hold") if count[HOLDING] else "none holds"]
    if count[DEPENDING]:
        outcomes.append(counted(count[DEPENDING], "depends", "depend") + f" on {doubtful_inputs(claims)}")
    if count[UNTESTABLE]:
        outcomes.append(f"{count[UNTESTABLE]} cannot be tested")
    checked = f"We checked {counted(len(claims), 'claim', 'claims')}: {', '.join(outcomes)}."

    failing = count[ERRORS] + count[SLIPS] + count[CONSEQUENCES]
    if not failing:
        return checked
    distinct = joined(counted(count[name], one, name) for name, one in _SINGULAR.items() if count[name])
    return f"{checked} The {counted(failing, 'that fails comes', 'that fail come')} down to {distinct}."


def claim_line(claim: Claim) -> str:
    if "our test" in claim.printed:
        printed = claim.printed.replace("our test", "Our test", 1)
    else:
        printed = f"Printed: {claim.printed}"
    evidence = f" {printed}. We find {claim.computed}." if claim.computed else ""
    sentences = typeset.markdown(f"{claim.where}: {claim.claim}.{evidence} {claim.note}")
    return f"- **{claim.verdict.capitalize()}.** {sentences}".rstrip()


def tables(claims: Mapping[str, Claim], heading: str = "##") -> str:
    """Every claim, in a table for each kind, with the errors first."""
    errors = [*of_kind(claims.values(), ERRORS), *of_kind(claims.values(), SLIPS)]
    numbers = {claim.id: number for number, claim in enumerate(errors, start=1)}
    parts = []
    for name, meaning in KINDS.items():
        rows = [_row(claim, numbers) for claim in of_kind(claims.values(), name)]
        if rows:
            parts += [f"{heading} {name.capitalize()}", meaning, "\n".join([*_HEADER, *rows])]
    return "\n\n".join(parts)


def _row(claim: Claim, numbers: Mapping[str, int]) -> str:
    texts = claim.where, claim.claim, claim.printed, claim.computed, claim.note
    where, *middle, note = map(typeset.markdown, texts)
    if claim.id in numbers:
        where = f"**No. {numbers[claim.id]}.** {where}"
    elif claim.follows_from:
        note = f"*Follows from no. {numbers[claim.follows_from]}.* {note}"
    elif claim.verdict == "recovered":
        note = f"*Recovered.* {note}"
    return f"| {' | '.join([where, *middle, note])} |"
