"""The page of a notebook under notebooks/audits/."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

import pandas as pd

from lassa_core import papers
from lassa_core.locations import workspace
from lassa_tools.audit import stored, summary
from lassa_tools.audit.audit import paper_audit
from lassa_tools.pages import text
from lassa_tools.pages.page import Page


class AuditPage(Page):
    def __init__(self, key: str, namespace: dict[str, Any]) -> None:
        super().__init__(stored.audit_notebook(key), namespace)
        self.key, self.paper = key, papers.paper(key)
        self.folder = workspace("build", "by-hand", key)
        self.audit = paper_audit(key, lambda claim: self.say(summary.claim_line(claim)))

    def conclude(self, headlines: Sequence[str]) -> None:
        self.save(stored.CLAIMS, text.csv_table(pd.DataFrame(map(asdict, self.audit.claims.values()))))
        opening = summary.opening(self.audit.claims, self.paper.conclusion, headlines)
        self.save(stored.FINDINGS, f"{opening}\n\n{stored.stamp(self.key)}")
        self.fill_opening(opening)
