"""The record of an audit's claims: their verdicts, their weights, and which error follows from which."""

from collections.abc import Callable, Sequence
from dataclasses import asdict, replace

import pandas as pd

from lassa_engine.errors import InputError, unknown
from lassa_engine.model.model import Model
from lassa_tools.audit import typeset
from lassa_tools.audit.notation import Notation
from lassa_tools.audit.rules import Claim


class Ledger(Notation):
    """`claims` holds plain text with every digit, and `shown` the same claims as a page words them."""

    def __init__(self, model: Model, show: Callable[[Claim], None]) -> None:
        super().__init__(model)
        self.claims: dict[str, Claim] = {}
        self.shown: dict[str, Claim] = {}
        self._show = show

    def record(self, *fields: str, notes: Sequence[str], on_page: tuple[str, str] | None = None) -> None:
        """Add a claim by its first six fields. `on_page` words its `printed` and `computed` for a reader."""
        claim = Claim(*fields, note=" ".join(filter(None, notes)))  # type: ignore[misc]
        self.claims[claim.id] = Claim(*map(typeset.plain, asdict(claim).values()))
        printed, computed = on_page or (claim.printed, typeset.shortened(claim.computed))
        self.shown[claim.id] = replace(claim, printed=printed, computed=computed)
        self._show(self.shown[claim.id])

    def _amend(self, id: str, note: str = "", **changes: str) -> None:
        for claims, added in ((self.claims, typeset.plain(note)), (self.shown, note)):
            before = claims[id].note.removesuffix(added).strip()  # a cell may run twice
            claims[id] = replace(claims[id], note=f"{before} {added}".strip(), **changes)

    def verdict(self, id: str) -> str:
        if id not in self.claims:
            raise unknown("claim", id, self.claims)
        return self.claims[id].verdict

    def mark_results(self, *ids: str) -> None:
        """Give these claims the weight `result`: a result of the paper changes if one fails."""
        for id in ids:
            self.verdict(id)
            self._amend(id, weight="result")

    def rests_on(self, id: str, assumption: str) -> None:
        """A claim that holds does so only under an assumption of ours that is no input."""
        if self.verdict(id) in ("reproduced", "recovered"):
            self._amend(id, assumption, verdict="depends")

    def excuse(self, id: str, proved: bool, mark: str) -> None:
        """A failure is untestable if it is `proved` to go once a `mark` that our copy may lack is back."""
        if self.verdict(id) == "contradicted" and proved:
            self._amend(id, mark, verdict="untestable")

    def annotate(self, id: str, note: str, verdict: str = "") -> None:
        """Add a sentence to a claim's note, with the `verdict` that it justifies if that is another."""
        self._amend(id, note, verdict=verdict or self.verdict(id))
        if self.verdict(id) != "contradicted":  # so it is no error, and no consequence of one
            for claim in list(self.claims.values()):
                if id in (claim.id, claim.follows_from):
                    self._amend(claim.id, follows_from="")

    def follows(self, id: str, root: str, proved: bool, proof: str) -> None:
        """Count the failure of `id` as a consequence of `root`, if both fail and the link is `proved`.

        `proof` says in a sentence what was computed to prove it.
        """
        if self.verdict(id) == self.verdict(root) == "contradicted" and proved:
            root = self.claims[root].follows_from or root
            if root == id:
                raise InputError(f"{id} cannot follow from itself.")
            self._amend(id, proof, follows_from=root)
            for other in [claim.id for claim in self.claims.values() if claim.follows_from == id]:
                self._amend(other, follows_from=root)

    def table(self) -> pd.DataFrame:
        """The content of claims.csv."""
        return pd.DataFrame(map(asdict, self.claims.values()))
