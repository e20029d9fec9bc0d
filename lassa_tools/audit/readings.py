"""What a careful author may have meant by R0 and its indices. docs/audit.md has the table."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import chain, combinations, islice, product
from typing import TypeVar

import numpy as np

import lassa_core as lc
from lassa_engine.errors import AnalysisError, LassaError
from lassa_engine.formats.model_file import as_table, from_table
from lassa_engine.model.model import Model
from lassa_engine.numerics import structure
from lassa_tools import text

_Item = TypeVar("_Item")
_POWERS = {1: "", 2: "the square of ", 0.5: "the square root of "}
_MOST_SUBSETS = 32  # which is all of them for five items; of more we try the smallest, and the whole
_SOME = 0.1  # of the largest initial value: put into each state, so that no flow is 0 by chance
_TIMES = np.append(0.0, np.geomspace(0.01, 1e4, 30))  # a flow may be open for part of the time only


@dataclass(frozen=True)
class Reading:
    """What a paper may mean by R0: the number of one `block` or of all, to a `power`.

    Attributes:
        split: The model with other flows as its new infections, which `note` then names.
        held: The worked-out values that stay fixed while an index is taken.
        holds_states: Whether the disease-free states in the printed formula stay fixed too.
    """

    block: str | None = None
    power: float = 1
    note: str = field(default="", compare=False)
    split: Model | None = None
    held: tuple[str, ...] = ()
    holds_states: bool = False

    @property
    def _number(self) -> str:
        number = f"the number of `{self.block}` and its stages alone" if self.block else "the spectral radius"
        return _POWERS[self.power] + number

    def in_brief(self) -> str:
        split = " with another choice of new infections" if self.split else ""
        held = f" with {text.listed_as_code(self.held)} held fixed" if self.held else ""
        return self._number + split + held

    def of_number(self) -> str:
        """How the number is read, in sentences; nothing for the usual reading."""
        if self.block is None and self.power == 1:
            return self.note
        same_threshold = ", which passes 1 at the same place" if self.power != 1 else ""
        return f"We read it as {self._number}{same_threshold}. {self.note}".strip()

    def of_indices(self) -> str:
        held = [f"`{name}`" for name in self.held]
        if self.holds_states:
            held.append("the disease-free states in the formula")
        return f"It is taken with {text.joined(held)} held fixed." if held else ""


def readings(model: Model) -> Iterator[Reading]:
    """Every fair reading, with the more usual first. They are made as needed, since most are not."""
    holdings = list(_holdings(model))
    roots = []  # last, since a root mostly comes from another choice of new infections, which says more
    for split, note in chain([(None, "")], _other_splits(model)):
        for (held, holds_states), power, block in product(holdings, _POWERS, _fair_blocks(split or model)):
            reading = Reading(block, power, note, split, held, holds_states)
            if power < 1:
                roots.append(reading)
            else:
                yield reading
    yield from roots


def _subsets(items: Sequence[_Item]) -> list[tuple[_Item, ...]]:
    by_size = chain.from_iterable(combinations(items, size) for size in range(len(items) + 1))
    return list(dict.fromkeys([*islice(by_size, _MOST_SUBSETS), tuple(items)]))


def _fair_blocks(model: Model) -> list[str | None]:
    """None for the whole model, then each block that is on the same side of 1, from the largest."""
    generation = lc.next_generation(model)
    if len(generation.blocks) == 1:
        return [None]
    blocks = sorted(generation.blocks, key=lambda block: -block.r0)
    return [None, *(block.states[0] for block in blocks if (block.r0 < 1) == (generation.r0 < 1))]


def _holdings(model: Model) -> Iterator[tuple[tuple[str, ...], bool]]:
    """Each choice of what stays fixed while the printed indices are taken."""
    moving = set(model.printed.get("indices", ()))
    following = []
    for name, formula in model.derived.items():
        if moving & {item.name for item in formula.free_symbols}:
            moving.add(name)
            following.append(name)
    formula = model.expression(model.printed.get("r0_formula", "0"))
    has_states = bool(moving) and any(item.name in model.states for item in formula.free_symbols)
    for holds_states in [False, True] if has_states else [False]:
        for held in _subsets(following):
            yield held, holds_states


def _other_splits(model: Model) -> Iterator[tuple[Model, str]]:
    """The model with each other valid choice of new infections, and the sentence that gives that choice."""
    for changed in _subsets(_debatable_flows(model))[1:]:
        table = as_table(model)
        for place in changed:
            table["flows"][place]["infection"] = not model.flows[place].infection
        with suppress(LassaError):  # V may have no positive inverse, and then the choice is not valid
            split = from_table(table)
            lc.r0(split)
            yield split, _split_note(split, as_equations=model.derivation is not None)


def _debatable_flows(model: Model) -> list[int]:
    """Gains that the infected cause without meeting the healthy, such as shedding and infected births."""
    system = model.system
    x, p = model.arrays()
    filled = np.tile(x + _SOME * (x.max() or 1), (len(_TIMES), 1))
    rates = system.program.rates(filled, p, _TIMES)
    needs_the_healthy = np.zeros(len(model.flows), dtype=bool)
    for healthy in np.flatnonzero(~system.infected):
        more = filled * np.where(np.arange(len(system.states)) == healthy, 2, 1)
        needs_the_healthy |= (system.program.rates(more, p, _TIMES) > rates).any(axis=0)
    return [
        place
        for place, flow in enumerate(model.flows)
        if flow.target in model.infected
        and flow.source not in model.infected
        and not system.uses(system.rates[place]).isdisjoint(model.infected)
        and not (needs_the_healthy[place] and flow.infection)
    ]


def _split_note(split: Model, as_equations: bool) -> str:
    new = [flow for flow in split.flows if flow.infection]
    if as_equations:
        rates = ", ".join(f'"{rate}"' for rate in dict.fromkeys(flow.rate for flow in new))
        how = f"the line infections = [{rates}]"
    else:
        how = "infection = true on just the flows " + text.joined(f"{flow} (`{flow.rate}`)" for flow in new)
    return f"We use another valid choice of new infections, which you get with {how}."


def without_other_populations(model: Model, state: str) -> Model | None:
    """The model in which only the population of `state` is ever infected; None if that leaves no R0."""
    states = model.system.states
    (own,) = [group for group in structure.populations(model.system.program) if group[states.index(state)]]
    table = as_table(model)
    for flow, entry in zip(model.flows, table["flows"], strict=True):
        if flow.infection and not own[states.index(flow.target or "")]:
            entry["rate"] = "0"
    alone = from_table(table)
    with suppress(AnalysisError):
        if lc.r0(alone, state) > 0:
            return alone
    return None
