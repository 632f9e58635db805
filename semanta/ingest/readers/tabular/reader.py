"""CSV and TSV as a tree: a `row` for each row, and in it an element for each filled cell."""

import re
from collections import defaultdict
from itertools import chain, islice
from typing import NamedTuple

from semanta.base.errors import UnreadableSource
from semanta.base.names.parser import could_be_a_name, sort_of_tag
from semanta.base.text.field_roles import NAME_PARTS, Role, is_qualified_by, role_of
from semanta.base.text.normalize import fold, tag_words
from semanta.ingest.files.settings import ROW, Format
from semanta.ingest.readers.reader import Reader
from semanta.ingest.readers.tabular.csv_rows import SAMPLED_ROWS, TableRow, rows_and_delimiter
from semanta.ingest.readers.tabular.header import heading_row, heads_another_table
from semanta.ingest.readers.xml.parser import Tree
from semanta.ingest.readers.xml.tree_builder import TreeBuilder, xml_name
from semanta.model.results import Problem

_SEPARATOR = re.compile(r"\s*[;|]\s*")
_STAKE = re.compile(r"([^()]{3,200}?) ?\((\d[\d.,]{0,8} ?%)\)[,;|]? ?")
_MAILBOX = re.compile(r"[^@]{1,150}@[\w.-]+>?")
_MOST_NOTES = 20


class _Column(NamedTuple):
    heading: str
    tag: str
    party: str = ""
    """The element that wraps it with others: `donor` for `donor_name` and `donor_id`."""


def parse_table(text: str, name: str, format_: Format) -> Tree:
    rows, delimiter = rows_and_delimiter(text, name, format_.delimiter)
    sample = list(islice(rows, SAMPLED_ROWS))
    if not sample:
        raise UnreadableSource("The table is empty. It needs a row of headings.", 1)
    at, problems = heading_row(sample, format_.heading_row)
    headings = sample[at].cells if at >= 0 else [""] * max(len(row.cells) for row in sample)
    builder = TreeBuilder(name, "table")

    def columns_under(headings: list[str]) -> list[_Column]:
        columns = [_column(heading, number) for number, heading in enumerate(headings, 1)]
        return columns if format_.records else _with_parties(columns, str(builder.root.tag))

    columns, overlong, before = columns_under(headings), [], sample[max(at, 0)]
    strays = [row for row in sample[: at + 1] if row.has_stray_quote]
    for row in chain(sample[at + 1 :], rows):
        strays += [row] * row.has_stray_quote
        if at >= 0 and row.cells == headings:  # reports repeat the headings on every page
            pass
        elif at >= 0 and format_.heading_row is None and heads_another_table(row, before):
            headings, columns = row.cells, columns_under(row.cells)
            note = Problem("note", row.line, "This row is taken for the headings of another table.")
            problems += [note] * (len(problems) < _MOST_NOTES)
        else:
            if any(row.cells[len(headings) :]):
                overlong.append(row)
                columns += [_column("", n + 1) for n in range(len(columns), len(row.cells))]
            _add_row(builder, row, columns)
        before = row
    if overlong:
        problems.append(_too_many_cells(overlong, len(headings), delimiter))
    cause = (
        "A stray quotation mark seems to take the next rows into one cell. Close it or double it."
    )
    problems += (Problem("warning", row.line, cause) for row in strays[:_MOST_NOTES])
    return builder.tree(tuple(problems))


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
            Role.NAME in found and (says_more or Role.GIVEN_NAME in found)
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
            stakes = _stakes(cell)
            for name, share in stakes:
                holder = builder.add(parent, column.tag, row.line, column.heading)
                builder.add(holder, "name", row.line, column.heading, name)
                builder.add(holder, "share", row.line, "", share)
            for text in () if stakes else _items(column.tag, cell):
                builder.add(parent, column.tag, row.line, column.heading, text)


def _stakes(cell: str) -> list[tuple[str, str]]:
    """
    >>> _stakes("Ada Lund (60%), Quay Oil, Inc. (39,5 %)"), _stakes("VAT (20%)")
    ([('Ada Lund', '60%'), ('Quay Oil, Inc.', '39,5 %')], [])
    """
    if not cell.endswith("%)") or _STAKE.sub("", cell):
        return []
    found = _STAKE.findall(cell)
    return found if all(" " in name and could_be_a_name(name) for name, _ in found) else []


def _items(tag: str, cell: str) -> list[str]:
    """A cell of `authors` or `aliases` may list names, and any cell full names or mailboxes."""
    if not _SEPARATOR.search(cell):
        return [cell]
    items = [item for item in _SEPARATOR.split(cell) if item]
    is_list = sort_of_tag(tag) is not None or role_of(tag) == Role.ALIAS
    is_list = is_list or (role_of(tag) == Role.PLAIN and all(map(_is_a_full_name, items)))
    return items if is_list or all(map(_MAILBOX.fullmatch, items)) else [cell]


def _is_a_full_name(text: str) -> bool:
    parts = text.split()
    is_capitalised = 1 < len(parts) < 6 and parts[0][0].isupper() and parts[-1][0].isupper()
    return is_capitalised and not any(map(str.isdigit, text)) and could_be_a_name(text)


def _too_many_cells(rows: list[TableRow], width: int, delimiter: str) -> Problem:
    others = f" So do {len(rows) - 1:,} more rows." if len(rows) > 1 else ""
    return Problem(
        "warning",
        rows[0].line,
        f"This row has more cells than the {width} headings, so some may be in the wrong column."
        f"{others} Put quotation marks around a cell that holds {delimiter!r}.",
    )


TABLE = Reader(
    "table",
    (".csv", ".tsv", ".tab"),
    lambda file: parse_table(file.text(), file.name, file.format),
    "cell",
    is_sniffed=True,
)
