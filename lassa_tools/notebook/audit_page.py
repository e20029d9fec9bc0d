"""The page of a notebook under notebooks/audits/."""

from typing import Any

from lassa_core import papers
from lassa_core.locations import workspace
from lassa_engine.model import maths
from lassa_tools import text
from lassa_tools.audit import stored, summary, typeset
from lassa_tools.audit.audit import paper_audit
from lassa_tools.notebook.page import Page

_CAUTION = "We worked from machine-extracted text without images, and have not asked the authors."
_RULES = (
    "Numbers in brackets are the paper's equations. A *draw* is one random choice of the inputs that we "
    "assumed or, in a search, of all inputs. [The rules of the audit](../../docs/audit.md) say how each "
    "verdict is reached, and `claims.csv` has every digit."
)
_FATES = {"holds": ("reproduced", "recovered"), "fails": ("contradicted",), "depends": ("depends",)}


class AuditPage(Page):
    """Make its checks on `audit`, state each `finding`, and end with `conclude`."""

    def __init__(self, key: str, namespace: dict[str, Any]) -> None:
        super().__init__(stored.audit_notebook(key), namespace)
        self.key, self.paper = key, papers.paper(key)
        self.folder = workspace("build", "by-hand", key)
        self.audit = paper_audit(key, lambda claim: self.say(summary.claim_line(claim), in_gallery=False))
        self._findings: dict[str, str] = {}

    def finding(
        self, title: str, sentences: str, *, holds: str = "", fails: str = "", depends: str = ""
    ) -> None:
        """A main finding. It stands only while the claims that it names by their ids have those verdicts."""
        named = {"holds": holds, "fails": fails, "depends": depends}
        changed = [
            id for fate in named for id in named[fate].split() if self.audit.verdict(id) not in _FATES[fate]
        ]
        line = f"**{typeset.markdown(title)}** {typeset.markdown(sentences)}"
        if changed:
            line = (
                f"*A finding is left out, since these inputs change the verdict on `{'`, `'.join(changed)}`.*"
            )
        self._findings[title] = line

    def conclude(self) -> None:
        """Write claims.csv and the findings, and put the full audit at the top of the notebook."""
        audit = self.audit
        audit.mark_results(self.paper.conclusion)
        self.save(stored.CLAIMS, text.csv_table(audit.table()))
        listed = [f"{number}. {line}" for number, line in enumerate(self._findings.values(), start=1)]
        findings = "\n".join([*listed, "", f"{summary.tally(audit.claims)} {_CAUTION}"])
        self.save(stored.FINDINGS, f"{findings}\n\n{stored.stamp(self.key)}")
        parts = ["## Findings", findings, _RULES, summary.tables(audit.shown)]
        worded = " ".join(
            f"{item.claim} {item.printed} {item.computed} {item.note}" for item in audit.shown.values()
        )
        if short := audit.abbreviations(" ".join(worded.split("`")[1::2])):
            rows = [(typeset.latex(name), typeset.latex(body)) for name, body in sorted(short.items())]
            parts += ["## Abbreviations in these tables", f"$$\n{maths.aligned(rows)}\n$$"]
        self.fill_opening("\n\n".join(parts))
