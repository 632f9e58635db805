"""Facts as the cells of a table."""

from collections.abc import Sequence

from semanta.export.content import QUALIFIERS, Cell, Number
from semanta.model.results import StatedFact

# Tables have a node's `kind`, and an edge's `start` and `end`, under those headings already.
_RENAMED = {"kind": "fact_kind", "start": "start_date", "end": "end_date"}
QUALIFIER_HEADINGS = tuple(_RENAMED.get(name, name) for name in QUALIFIERS)
FACT_HEADINGS = (*QUALIFIER_HEADINGS, "sentence")
_MOST_IN_A_CELL = 100


def qualifier_cells(facts: Sequence[StatedFact]) -> tuple[Cell, ...]:
    """Of several facts, each has the same place between the semicolons of every cell."""
    return tuple(_cell(name, [getattr(each, name) for each in facts]) for name in QUALIFIERS)


def fact_cells(facts: Sequence[StatedFact]) -> tuple[Cell, ...]:
    return *qualifier_cells(facts), _listed([each.sentence for each in facts], " ")


def _listed(texts: list[str], separator: str) -> str:
    """A spreadsheet's cell holds 32,767 characters at most."""
    rest = len(texts[_MOST_IN_A_CELL:])
    return separator.join([*texts[:_MOST_IN_A_CELL], *[f"and {rest:,} more"] * bool(rest)])


def _cell(name: str, values: list[str | float | None]) -> Cell:
    if all(each is None for each in values):
        return None
    if len(values) > 1:
        return _listed(["" if each is None else str(each) for each in values], "; ")
    return Number(str(values[0])) if name == "amount" else values[0]
