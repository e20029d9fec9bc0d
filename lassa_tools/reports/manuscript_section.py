"""The opening of a report on a model file that has a `[printed]` table."""

from collections.abc import Mapping

from lassa_engine.model.model import Model
from lassa_tools import text
from lassa_tools.audit import stored, summary, typeset
from lassa_tools.audit.manuscript import audit_manuscript
from lassa_tools.audit.rules import Claim
from lassa_tools.notebook.page import Page


def findings(page: Page, model: Model) -> None:
    """Say what holds and what does not, list every claim, and write claims.csv, if anything is printed."""
    audit = audit_manuscript(model) if model.printed else None
    if audit is None or not audit.claims:
        return
    page.save(stored.CLAIMS, text.csv_table(audit.table()))
    sentences = [typeset.markdown(sentence) for sentence in _sentences(audit.shown, audit.claims.get("r0"))]
    caution = (
        "This uses the file's own values. Check the file against the manuscript before you rely on a fault."
    )
    parts = ["\n".join(f"- {sentence}" for sentence in sentences), f"{summary.tally(audit.claims)} {caution}"]
    page.say("\n\n".join(["## Findings", *parts, summary.tables(audit.shown, "###")]))


def _sentences(claims: Mapping[str, Claim], r0: Claim | None) -> list[str]:
    sentences = []
    if holding := summary.of_kind(claims.values(), summary.HOLDING):
        sentences.append(f"What holds: {_named(holding)}.")
    for error in summary.of_kind(claims.values(), summary.ERRORS):
        sentence = f"{error.claim} is printed as {error.printed}, but the equations give {error.computed}."
        followers = [claim for claim in claims.values() if claim.follows_from == error.id]
        sentence += f" {error.note}" if error.note else ""
        sentences.append(f"{sentence} This also explains {_named(followers)}." if followers else sentence)
    if r0 and r0.verdict == "contradicted":
        printed, derived = float(r0.printed), float(r0.computed)
        fate = "does not change" if (printed < 1) == (derived < 1) else "changes"
        sentences.append(
            f"`R0` is {typeset.digits(derived)}, not {r0.printed}. It is "
            f"{'below' if derived < 1 else 'not below'} 1, so the conclusion on whether the infection "
            f"spreads {fate}."
        )
    for kind, lead in (
        (summary.DEPENDING, "What depends on assumed inputs"),
        (summary.UNTESTABLE, "What we cannot test"),
    ):
        if unsettled := summary.of_kind(claims.values(), kind):
            sentences.append(f"{lead}: {_named(unsettled)}.")
    return sentences


def _named(claims: list[Claim]) -> str:
    indices = [f"`{claim.id.removeprefix('index_')}`" for claim in claims if claim.id.startswith("index_")]
    names = [claim.claim.replace("The", "the", 1) for claim in claims if not claim.id.startswith("index_")]
    if indices:
        names.append(f"the sensitivity {'index' if len(indices) == 1 else 'indices'} of {', '.join(indices)}")
    return "; ".join(names)
