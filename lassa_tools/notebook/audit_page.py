"""The page of a notebook under notebooks/audits/."""

from lassa_core import papers
from lassa_core.locations import workspace
from lassa_engine.model import maths
from lassa_tools import text
from lassa_tools.audit import stored, summary, typeset
from lassa_tools.audit.audit import paper_audit
from lassa_tools.audit.rules import Claim
from lassa_tools.notebook.page import Page

_CAUTION = "We worked from machine-extracted text without images, and have not asked the authors."
_RULES = (
    "Numbers in brackets are the paper's equations. A *draw* is one random choice of the inputs that we "
    "assumed or, in a search, of all inputs. [The rules of the audit](../../docs/audit.md) say how each "
    "verdict is reached, and `claims.csv` has every digit."
)


class AuditPage(Page):
    """Make its checks on `audit`, state each `finding`, and end with `conclude`."""

    def __init__(self, key: str) -> None:
        super().__init__(stored.audit_notebook(key))
        self.key = key
        self.paper = papers.paper(key)
        self.folder = workspace("build", "by-hand", key)  # where the paper's notebook looks for the findings
        self.audit = paper_audit(key, self._show_claim)
        self._findings: dict[str, str] = {}

    def _show_claim(self, claim: Claim) -> None:
        self.say(summary.claim_line(claim), in_gallery=False)

    def finding(
        self, title: str, sentences: str, *, holds: str = "", fails: str = "", depends: str = ""
    ) -> None:
        """A main finding. It stands only while the claims that it names by their ids have those verdicts."""
        changed = [
            *self._judged_otherwise(holds, "reproduced", "recovered"),
            *self._judged_otherwise(fails, "contradicted"),
            *self._judged_otherwise(depends, "depends"),
        ]
        if changed:
            ids = text.listed_as_code(changed)
            self._findings[title] = (
                f"*A finding is left out, since these inputs change the verdict on {ids}.*"
            )
        else:
            self._findings[title] = f"**{typeset.markdown(title)}** {typeset.markdown(sentences)}"

    def _judged_otherwise(self, ids: str, *verdicts: str) -> list[str]:
        return [id for id in ids.split() if self.audit.verdict(id) not in verdicts]

    def conclude(self) -> None:
        """Write claims.csv and the findings, and put the full audit at the top of the notebook."""
        self.audit.mark_results(self.paper.conclusion)
        self.save(stored.CLAIMS, text.csv_table(self.audit.table()))

        numbered = [f"{number}. {line}" for number, line in enumerate(self._findings.values(), start=1)]
        findings = "\n".join([*numbered, "", f"{summary.tally(self.audit.claims)} {_CAUTION}"])
        self.save(stored.FINDINGS, f"{findings}\n\n{stored.stamp(self.key)}")

        parts = ["## Findings", findings, _RULES, summary.tables(self.audit.shown), *self._abbreviations()]
        self.fill_opening("\n\n".join(parts))

    def _abbreviations(self) -> list[str]:
        """A heading and the definitions of the short names in the claims' formulas, if they have any."""
        claims = self.audit.shown.values()
        wording = " ".join(f"{item.claim} {item.printed} {item.computed} {item.note}" for item in claims)
        between_backticks = wording.split("`")[1::2]
        abbreviations = self.audit.abbreviations(" ".join(between_backticks))
        if not abbreviations:
            return []
        rows = [(typeset.latex(name), typeset.latex(body)) for name, body in sorted(abbreviations.items())]
        return ["## Abbreviations in these tables", f"$$\n{maths.aligned(rows)}\n$$"]
