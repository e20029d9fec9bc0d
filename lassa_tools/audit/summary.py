"""Claims as Markdown: one at a time, counted, and as the tables of a full audit."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from lassa_tools.audit import typeset
from lassa_tools.audit.rules import VERDICTS, Claim
from lassa_tools.text import markdown_text

# Each kind of claim, in the order of a full audit, and what it means.
KINDS = {
    "errors that change a result": "Each is counted once, at the step where it arises.",
    "slips that change nothing": "The statement fails as it stands, but no result of the paper needs it.",
    "consequences of an error": "These fail only because of an error above, so they are not counted again.",
    "claims that depend on our assumptions": "Each holds for some values of the missing inputs only.",
    "claims that we cannot test": "Something is missing, or may be garbled in our copy. We count no error.",
    "claims that hold": "Any marked *recovered* needs inputs that we solved for or found elsewhere.",
}
ERRORS, SLIPS, CONSEQUENCES, DEPENDING, UNTESTABLE, HOLDING = KINDS
_GROUPS = {
    "Stands": ("reproduced", "recovered"),
    "Does not stand": ("contradicted",),
    "Depends on what we assumed": ("depends",),
}
_FATES = {
    "reproduced": "survives",
    "recovered": "survives, with recovered inputs",
    "contradicted": "does not survive",
    "depends": "depends on inputs that we assumed",
    "untestable": "cannot be tested",
}


def kind(verdict: str, weight: str, follows_from: str) -> str:
    if verdict != "contradicted":
        return {"depends": DEPENDING, "untestable": UNTESTABLE}.get(verdict, HOLDING)
    return CONSEQUENCES if follows_from else ERRORS if weight == "result" else SLIPS


def of_kind(claims: Iterable[Claim], wanted: str) -> list[Claim]:
    return [claim for claim in claims if kind(claim.verdict, claim.weight, claim.follows_from) == wanted]


def counted(count: int, one: str, many: str) -> str:
    return f"{count or 'no'} {one if count == 1 else many}"


def tally(claims: Mapping[str, Claim]) -> str:
    """How many claims hold, and how many distinct errors there are, in a few sentences."""
    count = {name: len(of_kind(claims.values(), name)) for name in KINDS}
    checked = [counted(count[HOLDING], "holds", "hold").replace("no hold", "none holds")]
    if count[DEPENDING]:
        checked.append(counted(count[DEPENDING], "depends", "depend") + " on assumed inputs")
    if count[UNTESTABLE]:
        checked.append(f"{count[UNTESTABLE]} cannot be tested")
    singular = {ERRORS: "error that changes a result", SLIPS: "slip that changes nothing"}
    distinct = " and ".join(counted(count[name], one, name) for name, one in singular.items() if count[name])
    text = f"We checked {counted(len(claims), 'claim', 'claims')}: {', '.join(checked)}."
    if failing := count[ERRORS] + count[SLIPS] + count[CONSEQUENCES]:
        text += f" The {counted(failing, 'that fails comes', 'that fail come')} down to {distinct}."
    return text


def claim_line(claim: Claim) -> str:
    printed = claim.printed.replace("our test", "Our test", 1)
    printed = printed if printed != claim.printed else f"Printed: {printed}"
    evidence = f" {printed}. We find {claim.computed}." if claim.computed else ""
    sentences = typeset.markdown(f"{claim.where}: {claim.claim}.{evidence} {claim.note}")
    return f"- **{claim.verdict.capitalize()}.** {sentences}".rstrip()


def tables(claims: Mapping[str, Claim], heading: str = "##") -> str:
    """Every claim, in a table for each kind, with the errors first."""
    errors = [*of_kind(claims.values(), ERRORS), *of_kind(claims.values(), SLIPS)]
    numbers = {claim.id: number for number, claim in enumerate(errors, start=1)}
    parts = []
    for name, meaning in KINDS.items():
        if rows := [_row(claim, numbers) for claim in of_kind(claims.values(), name)]:
            header = ["| Where | Claim | Printed, or our test | We find | Note |", "| :-- " * 5 + "|"]
            parts += [f"{heading} {name.capitalize()}", meaning, "\n".join([*header, *rows])]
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


def _clause(claim: Claim) -> str:
    first, _, rest = claim.claim.partition(" ")
    return markdown_text(f"that {first.lower() if first.isalpha() else first} {rest}")


def opening(claims: Mapping[str, Claim], conclusion: str, headlines: Sequence[str]) -> str:
    """The summary of a notebook that ends with `PaperPage.conclude`, which names the claims to feature."""
    counts = Counter(claim.verdict for claim in claims.values())
    totals = ", ".join(f"{counts[verdict]} {verdict}" for verdict in VERDICTS if counts[verdict])
    main = claims[conclusion]
    lines = [
        f"**The paper's conclusion {_FATES[main.verdict]}.** It is {_clause(main)}. "
        f"Computed: `{main.computed}`."
    ]
    for title, verdicts in _GROUPS.items():
        if featured := [_clause(claims[name]) for name in headlines if claims[name].verdict in verdicts]:
            lines.append(f"**{title}:** {'; '.join(featured)}.")
    lines.append(f"**{len(claims)} claims checked:** {totals}. Each is below, and in full in `claims.csv`.")
    lines.append(
        "**Our copy** is machine-extracted text without images, so figures are rebuilt from their captions "
        "and "
        "cannot be compared with the originals. The readings are model-labelled."
    )
    return "\n".join(f"- {line}" for line in lines)
