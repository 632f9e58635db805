"""Lists of names to screen, from a text file or from the columns of a table."""

import os
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from semanta.base.errors import InvalidQuery, SemantaError, UnreadableSource
from semanta.base.text.field_roles import NAME_PARTS, Role, role_of
from semanta.base.text.normalize import fold, singular, tag_words, word_set
from semanta.ingest.files.discovery import suffix_of
from semanta.ingest.files.encoding import decode, read_text
from semanta.ingest.readers.tabular.csv_rows import TableRow, table_rows
from semanta.ingest.readers.tabular.reader import TABLE
from semanta.model.results import Problem
from semanta.model.results.phrases import counted, quoted

_HEADINGS = word_set("name entity person company subject iri party organisation organization")
_ROWS_ABOVE_HEADINGS = 10
_MOST_LISTED = 12

_Ways = list[list[int]]
"""Each is the columns of one name in spoken order. A row takes the first way that it fills."""


def read_lists(lists: list[Any], columns: list[str]) -> tuple[list[Any], list[str]]:
    """Each list, read first if it is a path; and warnings about what was read."""
    files = {
        at: _File(Path(each), columns)
        for at, each in enumerate(lists)
        if isinstance(each, os.PathLike)
    }
    for column in columns:
        if not any(column in file.used for file in files.values()):
            raise InvalidQuery(f"Neither list is a table with the column “{column}”.")
    names = [files[at].names if at in files else each for at, each in enumerate(lists)]
    return names, [line for file in files.values() for line in file.warnings]


class _File:
    def __init__(self, path: Path, columns: list[str]) -> None:
        self._path, self._columns = path, columns
        self.used: list[str] = []
        self.warnings: list[str] = []
        try:
            self.names = list(filter(None, map(str.strip, self._read())))
            if not self.names:
                raise UnreadableSource("It has no names. Write one on each line.")
        except UnreadableSource as error:
            raise SemantaError(
                Problem("error", error.line, error.cause).describe(str(path))
            ) from None

    def _warn(self, line: int | None, message: str) -> None:
        self.warnings.append(Problem("warning", line, message).describe(str(self._path)))

    def _text(self) -> str:
        if suffix_of(self._path.name) in (".xlsx", ".xls", ".ods", ".numbers"):
            raise UnreadableSource("Workbooks are not read. Save the sheet as CSV (UTF-8).")
        if str(self._path) == "-":
            decoded = decode(sys.stdin.buffer.read())
        else:
            decoded = (
                decode(self._path.read_bytes()) if self._path.is_fifo() else read_text(self._path)
            )
        if "\0" in decoded.text:
            raise UnreadableSource("This is not text. Save it as CSV (UTF-8).")
        self.warnings += [each.describe(str(self._path)) for each in decoded.problems]
        return decoded.text

    def _read(self) -> list[str]:
        text, name = self._text(), self._path.name
        lines = [line for line in text.split("\n") if line.strip()]
        is_table = suffix_of(name) in TABLE.suffixes or all(
            "\t" in line.strip() for line in lines[:2]
        )
        if lines and not is_table and (self._columns or not _is_heading(lines[0])):
            is_table = any(
                len(row.cells) > 1 and self._ways(row.cells) for row in self._first_row(lines[0])
            )
        if not is_table:
            return lines[1:] if lines and _is_heading(lines[0]) else lines
        rows = table_rows(text, name)
        if all(row.filled == 1 for row in rows) or self._has_one_heading(rows):
            # The commas of a single column are part of its names, whether or not they are quoted.
            names = [", ".join(filter(None, row.cells)) for row in rows]
            self.used = [
                each for each in self._columns if names and fold(each) in (fold(names[0]), "1")
            ]
            has_heading = names and (
                _is_heading(names[0]) or fold(names[0]) in map(fold, self.used)
            )
            return names[1:] if has_heading else names
        return list(self._from_columns(rows))

    @staticmethod
    def _first_row(line: str) -> list[TableRow]:
        """A pipe or a text file may hold a table too, if its first line is plainly headings."""
        try:
            return table_rows(line, "list.csv")
        except UnreadableSource:
            return []

    def _has_one_heading(self, rows: list[TableRow]) -> bool:
        first = rows[0].cells
        return len(first) == 1 and (
            _is_heading(first[0]) or fold(first[0]) in map(fold, self._columns)
        )

    def _from_columns(self, rows: list[TableRow]) -> Iterator[str]:
        headings, ways = self._layout(rows)
        body = [
            row
            for row in rows
            if not headings or (row.line > headings.line and row.cells != headings.cells)
        ]
        nameless = []
        for row in body:
            if headings and any(row.cells[len(headings.cells) :]):
                cause = (
                    "This row has more cells than headings. Put quotation marks around its name."
                )
                raise UnreadableSource(cause, row.line)
            cells = dict(enumerate(row.cells))
            written = (" ".join(filter(None, map(cells.get, way))) for way in ways)
            yield (name := next(filter(None, written), ""))
            nameless += [row.line] * (not name)
        if nameless:
            self._warn(
                nameless[0],
                f"No name in {counted(len(nameless), 'row')}, of which this is the first.",
            )

    def _layout(self, rows: list[TableRow]) -> tuple[TableRow | None, _Ways]:
        for row in rows[:_ROWS_ABOVE_HEADINGS]:  # a title may stand above the headings
            if row.filled > 1 and (ways := self._ways(row.cells)):
                return row, ways
        if numbers := [each for each in self._columns if each.isdecimal() and int(each)]:
            self.used = numbers
            return None, [[int(each) - 1 for each in numbers]]
        first = next(row for row in rows if row.filled > 1)
        cells = quoted(f"{cell:.40}" for cell in first.cells[:_MOST_LISTED])
        advice = "Say with --column which heading, or which number, the names are under"
        raise UnreadableSource(f"{advice}. This row has {cells}.", first.line)

    def _ways(self, headings: list[str]) -> _Ways:
        folded = [fold(heading) for heading in headings]
        if given := [each for each in self._columns if fold(each) in folded]:
            self.used = given
            return [[folded.index(fold(each)) for each in given]]
        return [] if any(map(str.isdecimal, self._columns)) else _guessed(headings)


def _is_heading(text: str) -> bool:
    words = tag_words(text.strip())
    if not 0 < len(words) < 3 or "," in text:
        return False
    return role_of(text.strip()) == Role.NAME or singular(words[-1]) in (
        _HEADINGS if len(words) == 1 else ["name"]
    )


def _guessed(headings: list[str]) -> _Ways:
    roles = [role_of(heading, "person") for heading in headings]
    if Role.GIVEN_NAME in roles and Role.FAMILY_NAME not in roles and Role.NAME in roles:
        at = roles.index(Role.NAME)  # beside a first name, a bare "Name" is the last name
        roles[at] = Role.FAMILY_NAME if len(tag_words(headings[at])) == 1 else Role.NAME
    ways = [[roles.index(Role.NAME)]] if Role.NAME in roles else []
    if Role.GIVEN_NAME in roles and Role.FAMILY_NAME in roles:
        ways.append([roles.index(role) for role in NAME_PARTS if role in roles])
    likely = [
        at for at, each in enumerate(headings) if _is_heading(each) and roles[at] not in NAME_PARTS
    ]
    return ways or ([likely] if len(likely) == 1 else [])
