"""Which row of a table has its headings. A guess that could well be wrong is told."""

import re

from semanta.base.names.parser import read_name, sort_of_tag
from semanta.base.text.field_roles import Role, role_of
from semanta.base.text.value_types import Shape, is_placeholder, shape_of
from semanta.ingest.readers.tabular.csv_rows import TableRow
from semanta.model.results import Problem

_ADVICE = "If that is wrong, set “heading_row” in semanta.toml."
_LOOKED_AT = 6
_YEAR = re.compile(r"(19|20)\d\d([-/]\d\d)?")
_NUMBERED_SIGN = re.compile(r"[%#№] ?\d\d?")
_EMAIL = re.compile(r"\S+@\S+\.\w+")
_UNSPLIT = re.compile(r"\w\s*[,;:|\t]\s*\w|\S {2,}\S")


def heading_row(sample: list[TableRow], given: int | None) -> tuple[int, list[Problem]]:
    """Which of these rows has the headings, or -1. Titles above it fill few cells."""
    if given is not None:
        return sum(row.number <= given for row in sample) - 1, []
    widest = max(row.filled for row in sample)
    at = next(n for n, row in enumerate(sample) if row.filled >= min(widest, max(2, widest / 2)))
    while _is_title(sample[at], sample[at + 1 :]):
        at += 1
    for later in range(at + 1, min(at + _LOOKED_AT, len(sample) - 1)):
        at = later if _outdoes(sample[later], sample[at]) else at
    row = sample[at]
    # "Country Incorporated" is no company, where it stands among usual headings.
    if any(_is_value(cell, or_company=_known(row) < 2) for cell in row.cells):
        message = f"This row holds values, so the table is read without headings. {_ADVICE}"
        return -1, [Problem("warning", row.line, message)]
    if widest == 1 and all(_UNSPLIT.search(each.cells[0]) for each in sample):
        message = (
            "The table is read as one column. If it has more, set “delimiter” in semanta.toml."
        )
        return at, [Problem("warning", row.line, message)]
    if not _known(row) and any(" " in cell and cell.istitle() for cell in row.cells[:2]):
        message = f"This row is taken for the headings, but may hold values. {_ADVICE}"
        return at, [Problem("warning", row.line, message)]
    message = f"The headings are taken from this row, and what is above it for a title. {_ADVICE}"
    return at, [Problem("note", row.line, message)] if at else []


def heads_another_table(row: TableRow, before: TableRow) -> bool:
    """It comes after an empty row, and each of its cells is a usual heading."""
    return row.number > before.number + 1 and _known(row) == row.filled > 1


def _is_value(cell: str, *, or_company: bool = True) -> bool:
    """Years may head columns, but other numbers, dates and companies are data."""
    if any(map(str.isdigit, cell)) and (shape_of(cell) != Shape.TEXT or is_placeholder(cell)):
        return not (_YEAR.fullmatch(cell) or _NUMBERED_SIGN.fullmatch(cell))
    is_company = or_company and " " in cell and read_name(cell).legal_form and not _is_usual(cell)
    return bool(is_company or _EMAIL.fullmatch(cell))


def _is_usual(cell: str) -> bool:
    """Whether it is a heading that says what its column is."""
    if not cell or len(cell.split()) > 3 or any(map(str.isdigit, cell)) or ":" in cell:
        return False
    return role_of(cell) != Role.PLAIN or sort_of_tag(cell) is not None


def _known(row: TableRow) -> int:
    return sum(map(_is_usual, row.cells))


def _outdoes(later: TableRow, row: TableRow) -> bool:
    """Whether `row` is only a report's date or a band over the real headings."""
    written = "".join(row.cells)
    is_odd = later.filled > row.filled or ":" in written or any(map(str.isdigit, written))
    if not is_odd or any(map(_is_value, later.cells)):
        return False
    return 2 * _known(later) >= later.filled and _known(later) > max(_known(row), 1)


def _is_title(row: TableRow, below: list[TableRow]) -> bool:
    """A title may fill several cells. But it ends before the headings do, and stands apart."""
    if len(below) < 2:
        return False
    wide = next((each for each in below[:3] if each.filled > row.filled), None)
    if not wide or any(row.cells[wide.filled - 1 :]) or wide is below[-1]:
        return False
    is_narrower = 2 * sum(len(each.cells) > len(row.cells) for each in below) > len(below)
    is_apart = wide.number - row.number > below.index(wide) + 1
    is_all_words = all(shape_of(cell) == Shape.TEXT for cell in wide.cells if cell)
    return is_all_words and (is_narrower or is_apart)
