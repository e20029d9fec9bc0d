"""The summary at the top of a notebook of the first release, which checked its paper's claims itself."""

from collections import Counter
from collections.abc import Mapping, Sequence

from lassa_tools.audit.rules import VERDICTS, Claim
from lassa_tools.text import markdown_text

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
        "and cannot be compared with the originals. The readings are model-labelled."
    )
    return "\n".join(f"- {line}" for line in lines)
