"""CSV and TSV as a tree: a `row` for each row, and in it an element for each filled cell."""

import csv
import io
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import chain, islice
from typing import NamedTuple

from semanta.model.errors import UnreadableSource
from semanta.model.names.reading import sort_of_tag
from semanta.model.results import Problem
from semanta.model.roles import NAME_PARTS, Role, is_qualified_by, role_of
from semanta.model.values import Shape, is_placeholder, shape_of
from semanta.model.words import fold, tag_words
from semanta.sources.listing import suffix_of
from semanta.sources.settings import ROW, Format
from semanta.sources.tree_building import TreeBuilder, xml_name
from semanta.sources.xml import Tree

_DELIMITERS = ",;\t|"
_DECLARED_DELIMITER = re.compile(r'"?sep=(.)"?\r?\n', re.IGNORECASE)
_KEPT_AS_TEXT = re.compile(r'="([^"]*)"')  # how spreadsheets protect leading zeros
_SEPARATOR = re.compile(r"\s*[;|]\s*")
_HEADING = re.compile(r"(\S+(\s\S+){0,3}(?<![.!?]))?")
_SAMPLED_ROWS = 50

csv.field_size_limit(max(csv.field_size_limit(), 2**31 - 1))


class TableRow(NamedTuple):
    number: int
    """As a spreadsheet counts."""
    line: int
    cells: list[str]

    @property
    def filled(self) -> int:
        return sum(map(bool, self.cells))


class _Column(NamedTuple):
    heading: str
    tag: str
    party: str = ""
    """The element that wraps it with others: `donor` for `donor_name` and `donor_id`."""


def parse_table(text: str, name: str, format_: Format) -> Tree:
    rows, delimiter = _opened(text, name, format_.delimiter)
    sample = list(islice(rows, _SAMPLED_ROWS))
    if not sample:
        raise UnreadableSource("The table is empty. It needs a row of headings.", 1)
    at, problems = _heading_row(sample, format_)
    headings = sample[at].cells if at >= 0 else [""] * max(len(row.cells) for row in sample)

    builder = TreeBuilder(name, "table")
    columns = [_column(heading, number) for number, heading in enumerate(headings, 1)]
    if not format_.records:
        columns = _with_parties(columns, str(builder.root.tag))
    overlong = []
    for row in chain(sample[at + 1 :], rows):
        if any(row.cells[len(headings) :]):
            overlong.append(row)
            columns += [_column("", n + 1) for n in range(len(columns), len(row.cells))]
        if at < 0 or row.cells != headings:  # reports repeat the headings on every page
            _add_row(builder, row, columns)
    if overlong:
        problems.append(_too_many_cells(overlong, len(headings), delimiter))
    return builder.tree(tuple(problems))


def table_rows(text: str, name: str) -> list[TableRow]:
    """Those that are not empty."""
    return list(_opened(text, name, None)[0])


def is_table(start: str) -> bool:
    """Whether a text of unknown syntax begins with short headings, and rows of as many cells."""
    lines = start.splitlines(keepends=True)[:_SAMPLED_ROWS]
    text = "".join(lines[:-1] if len(lines) > 10 else lines)
    try:
        rows = [] if "\0" in text else table_rows(text, "")
    except UnreadableSource:
        return False
    widths = {len(row.cells) for row in rows}
    is_regular = len(rows) > 1 and len(widths) == 1 and min(widths) > 1
    return is_regular and all(_HEADING.fullmatch(cell) for cell in rows[0].cells)


def _opened(text: str, name: str, delimiter: str | None) -> tuple[Iterator[TableRow], str]:
    declared = _DECLARED_DELIMITER.match(text)
    text, first_line = (text[declared.end() :], 2) if declared else (text, 1)
    delimiter = delimiter or (declared[1] if declared else _delimiter(text, name))
    return _rows(text, delimiter, first_line), delimiter


def _rows(text: str, delimiter: str, first_line: int = 1) -> Iterator[TableRow]:
    """The rows that are not empty."""
    # A mark after the text shows whether a quote was left open, which would swallow every row.
    lines = chain(io.StringIO(text, newline=""), ["\ufffe"])
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=delimiter != " ")
    line = first_line
    for number, cells in enumerate(reader, 1):
        if cells and cells[-1].endswith("\ufffe"):
            if cells != ["\ufffe"]:
                raise UnreadableSource("A quotation mark opens a cell and is never closed.", line)
            return
        row = TableRow(number, line, [_cell(cell) for cell in cells])
        line = first_line + reader.line_num
        if row.filled:
            yield row


def _cell(text: str) -> str:
    protected = _KEPT_AS_TEXT.fullmatch(text) if text.startswith("=") else None
    return (protected[1] if protected else text).strip()


def _delimiter(text: str, name: str) -> str:
    """The one that gives most rows the same number of cells, and then the most cells."""

    def regularity(delimiter: str) -> tuple[float, int]:
        try:
            widths = [len(row.cells) for row in islice(_rows(text, delimiter), _SAMPLED_ROWS)]
        except UnreadableSource:
            widths = [len(line.split(delimiter)) for line in text.splitlines()[:1]]
        width, rows = max(Counter(widths).items(), key=lambda each: each[::-1], default=(1, 0))
        in_headings = width in widths[:5] and (widths[0] > 1 or len(widths) > widths.count(1) * 2)
        return (rows / len(widths), width) if width > 1 and in_headings else (0, 0)

    usual = "," if suffix_of(name) == ".csv" else "\t"
    return max(usual + _DELIMITERS, key=regularity)


def _heading_row(sample: list[TableRow], format_: Format) -> tuple[int, list[Problem]]:
    """Which of these rows has the headings, or -1. Titles above it fill few cells."""
    if format_.heading_row is not None:
        above = sum(row.number <= format_.heading_row for row in sample)
        return above - 1, []
    widest = max(row.filled for row in sample)
    at = next(n for n, row in enumerate(sample) if row.filled >= min(widest, max(2, widest / 2)))
    while _is_title(sample[at], sample[at + 1 :]):
        at += 1
    advice = "If that is wrong, set “heading_row” in semanta.toml."
    # Years may head columns, but other numbers and dates are data.
    values = [cell for cell in sample[at].cells if any(map(str.isdigit, cell))]
    values = [cell for cell in values if shape_of(cell) != Shape.TEXT or is_placeholder(cell)]
    if any(not re.fullmatch(r"(19|20)\d\d([-/]\d\d)?", cell) for cell in values):
        message = f"This row holds values, so the table is read without headings. {advice}"
        return -1, [Problem("warning", sample[at].line, message)]
    message = f"The headings are taken from this row, and what is above it for a title. {advice}"
    return at, [Problem("note", sample[at].line, message)] if at else []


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


def _column(heading: str, number: int) -> _Column:
    tag = xml_name(heading, f"column_{number}")
    return _Column(heading or str(number), f"{tag}_number" if fold(tag) == ROW else tag)


def _with_parties(columns: list[_Column], table: str) -> list[_Column]:
    """Columns that together name someone other than the row become a record within it."""
    roles: dict[str, set[Role]] = defaultdict(set)
    for column in columns:
        first, *rest = tag_words(column.tag) or ("",)
        if rest and role_of(column.tag) not in (Role.NAME, Role.ALIAS, *NAME_PARTS):
            roles[first].add(role_of("_".join(rest), first))
    for column in columns:  # `donor` beside `donor_dob` is the donor's name
        if fold(column.tag) in roles and sort_of_tag(column.tag) is not None:
            roles[fold(column.tag)].add(Role.NAME)

    def is_party(party: str, found: set[Role]) -> bool:
        says_more = Role.IDENTIFIER in found or (len(found) > 1 and sort_of_tag(party) is not None)
        is_named = {Role.GIVEN_NAME, Role.FAMILY_NAME} <= found or (
            Role.NAME in found and says_more
        )
        return is_named and not is_qualified_by(f"{party}_name", table)

    parties = {party for party, found in roles.items() if is_party(party, found)}

    def placed(column: _Column) -> _Column:
        first, *rest = tag_words(column.tag) or ("",)
        if first not in parties:
            return column
        return _Column(column.heading, xml_name("_".join(rest), "name"), xml_name(first, ROW))

    return list(map(placed, columns))


def _add_row(builder: TreeBuilder, row: TableRow, columns: list[_Column]) -> None:
    element = builder.add(builder.root, ROW, row.line, str(row.number))
    parties: dict[str, list[tuple[_Column, str]]] = defaultdict(list)
    for column, cell in zip(columns, row.cells, strict=False):
        if cell:
            parties[column.party].append((column, cell))
    for party, cells in parties.items():
        parent = builder.add(element, party, row.line, "") if party else element
        for column, cell in cells:
            for text in _items(column.tag, cell):
                builder.add(parent, column.tag, row.line, column.heading, text)


def _items(tag: str, cell: str) -> list[str]:
    """A cell of `authors` or `aliases` may list several names."""
    if _SEPARATOR.search(cell) and (sort_of_tag(tag) is not None or role_of(tag) == Role.ALIAS):
        return [item for item in _SEPARATOR.split(cell) if item]
    return [cell]


def _too_many_cells(rows: list[TableRow], width: int, delimiter: str) -> Problem:
    others = f" So do {len(rows) - 1:,} more rows." if len(rows) > 1 else ""
    return Problem(
        "warning",
        rows[0].line,
        f"This row has more cells than the {width} headings, so some may be in the wrong column."
        f"{others} Put quotation marks around a cell that holds {delimiter!r}.",
    )
