"""The opening of a report on a model file that has a `[printed]` table."""

from collections.abc import Mapping

from lassa_engine.model.model import Model
from lassa_tools import text
from lassa_tools.audit import stored, summary, typeset
from lassa_tools.audit.manuscript import audit_manuscript
from lassa_tools.audit.rules import OTHER_FORMULA, Claim
from lassa_tools.notebook.page import Page

_CAUTION = (
    "This uses the file's own values. Check the file against the manuscript before you rely on a fault."
)


def findings(page: Page, model: Model) -> None:
    """Say what holds and what does not, list every claim, and write claims.csv, if anything is printed."""
    audit = audit_manuscript(model) if model.printed else None
    if audit is None or not audit.claims:
        return
    page.save(stored.CLAIMS, text.csv_table(audit.table()))
    sentences = _sentences(audit.shown, audit.claims.get("r0"))
    points = "\n".join(f"- {typeset.markdown(sentence)}" for sentence in sentences)
    tally = f"{summary.tally(audit.claims)} {_CAUTION}"
    page.say("\n\n".join(["## Findings", points, tally, summary.tables(audit.shown, "###")]))


def _sentences(claims: Mapping[str, Claim], r0: Claim | None) -> list[str]:
    sentences = _group(claims, summary.HOLDING, "What holds")
    sentences += _readings(claims)
    sentences += [_error(error, claims) for error in summary.of_kind(claims.values(), summary.ERRORS)]
    if r0 and r0.verdict == "contradicted":
        sentences.append(_wrong_r0(r0))
    sentences += _group(claims, summary.DEPENDING, f"What depends on {summary.doubtful_inputs(claims)}")
    sentences += _group(claims, summary.UNTESTABLE, "What we cannot test")
    return sentences


def _group(claims: Mapping[str, Claim], kind: str, lead: str) -> list[str]:
    """A sentence that names the claims of one kind, if there are any."""
    found = summary.of_kind(claims.values(), kind)
    return [f"{lead}: {_named(found)}."] if found else []


def _readings(claims: Mapping[str, Claim]) -> list[str]:
    """How the manuscript's R0 is read, if it holds in another sense than the rest of the report uses."""
    holding = summary.of_kind(claims.values(), summary.HOLDING)
    noted = [claim for claim in holding if claim.id in ("r0_formula", "r0") and claim.note]
    return [f"{claim.claim} holds. {claim.note}" for claim in noted[:1]]


def _error(error: Claim, claims: Mapping[str, Claim]) -> str:
    sentence = f"{error.claim} is printed as {error.printed}, but the equations give {error.computed}."
    if error.computed == OTHER_FORMULA:
        sentence = f"{error.claim} is printed as {error.printed}, which does not follow from the equations."
    if error.note:
        sentence += f" {error.note}"
    followers = [claim for claim in claims.values() if claim.follows_from == error.id]
    if followers:
        sentence += f" This also explains {_named(followers)}."
    return sentence


def _wrong_r0(r0: Claim) -> str:
    printed = float(r0.printed)
    derived = float(r0.computed)
    side = "below" if derived < 1 else "not below"
    fate = "does not change" if (printed < 1) == (derived < 1) else "changes"
    return (
        f"`R0` is {text.digits(derived)}, not {r0.printed}. It is {side} 1, so the conclusion on whether "
        f"the infection spreads {fate}."
    )


def _named(claims: list[Claim]) -> str:
    """The claims in a few words each, with the sensitivity indices together at the end."""
    indices = [claim.id.removeprefix("index_") for claim in claims if claim.id.startswith("index_")]
    names = [claim.claim.replace("The", "the", 1) for claim in claims if not claim.id.startswith("index_")]
    if indices:
        noun = "index" if len(indices) == 1 else "indices"
        names.append(f"the sensitivity {noun} of {text.listed_as_code(indices)}")
    return "; ".join(names)
