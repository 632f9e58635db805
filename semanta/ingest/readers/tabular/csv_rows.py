"""From the text of a table to its rows: the separator, quotation marks and cells."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import chain, islice
from typing import NamedTuple

from semanta.base.errors import UnreadableSource
from semanta.ingest.files.discovery import suffix_of

SAMPLED_ROWS = 50
_DELIMITERS = ",;\t|~^\x1f"
_DECLARED_DELIMITER = re.compile(r'"?sep=(.)"?\r?\n', re.IGNORECASE)
_KEPT_AS_TEXT = re.compile(r'="([^"]*)"')  # how spreadsheets protect leading zeros
_SPREADSHEET_ERROR = re.compile(r"#(REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|#+)")
_HEADING = re.compile(r"(\S+(\s\S+){0,3}(?<![.!?]))?")

csv.field_size_limit(max(csv.field_size_limit(), 2**31 - 1))


class TableRow(NamedTuple):
    number: int
    """As a spreadsheet counts."""
    line: int
    cells: list[str]
    has_stray_quote: bool = False
    """Whether it goes over several lines, by a quotation mark that seems to be no cell's."""

    @property
    def filled(self) -> int:
        return sum(map(bool, self.cells))


def table_rows(text: str, name: str) -> list[TableRow]:
    """Those that are not empty."""
    return list(rows_and_delimiter(text, name, None)[0])


def is_table(start: str) -> bool:
    """Whether a text of unknown syntax begins with short headings, and rows of as many cells."""
    lines = start.splitlines(keepends=True)[:SAMPLED_ROWS]
    text = "".join(lines[:-1] if len(lines) > 10 else lines)
    try:
        rows = [] if "\0" in text else table_rows(text, "")
    except UnreadableSource:
        return False
    widths = {len(row.cells) for row in rows}
    is_regular = len(rows) > 1 and len(widths) == 1 and min(widths) > 1
    return is_regular and all(_HEADING.fullmatch(cell) for cell in rows[0].cells)


def rows_and_delimiter(
    text: str, name: str, delimiter: str | None
) -> tuple[Iterator[TableRow], str]:
    declared = _DECLARED_DELIMITER.match(text)
    text, first_line = (text[declared.end() :], 2) if declared else (text, 1)
    delimiter = delimiter or (declared[1] if declared else _delimiter(text, name))
    return _rows(text, delimiter, first_line), delimiter


def _rows(text: str, delimiter: str, first_line: int = 1) -> Iterator[TableRow]:
    """The rows that are not empty."""
    # A mark after the text shows whether a quote was left open, which would swallow every row.
    stream, start = io.StringIO(text, newline=""), 0
    lines = chain(stream, ["\ufffe"])
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=delimiter != " ")
    line = first_line
    for number, cells in enumerate(reader, 1):
        if cells and cells[-1].endswith("\ufffe"):
            if cells != ["\ufffe"]:
                raise UnreadableSource("A quotation mark opens a cell and is never closed.", line)
            return
        following, end = first_line + reader.line_num, stream.tell()
        is_stray = following > line + 1 and not _is_well_quoted(text[start:end], delimiter)
        row = TableRow(number, line, [_cell(cell) for cell in cells], is_stray)
        line, start = following, end
        if row.filled:
            yield row


def _is_well_quoted(written: str, delimiter: str) -> bool:
    lines = io.StringIO(re.sub(r'" +', '"', written), newline="")
    try:
        return bool(
            list(csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True))
        )
    except csv.Error:
        return False


def _cell(text: str) -> str:
    if text.startswith("#") and _SPREADSHEET_ERROR.fullmatch(text):
        return ""
    protected = _KEPT_AS_TEXT.fullmatch(text) if text.startswith("=") else None
    return (protected[1] if protected else text).strip()


def _delimiter(text: str, name: str) -> str:
    """The one that gives most rows the same number of cells, and then the most cells.

    A semicolon in every row outranks commas, which are then more likely in names and numbers.
    """

    def regularity(delimiter: str) -> tuple[float, bool, int]:
        try:
            widths = [len(row.cells) for row in islice(_rows(text, delimiter), SAMPLED_ROWS)]
        except UnreadableSource:
            widths = [len(line.split(delimiter)) for line in text.splitlines()[:1]]
        width, rows = max(Counter(widths).items(), key=lambda each: each[::-1], default=(1, 0))
        in_headings = width in widths[:5] and (widths[0] > 1 or len(widths) > widths.count(1) * 2)
        if width < 2 or not in_headings:
            return 0, False, 0
        return rows / len(widths), delimiter == ";" and rows == len(widths) > 1, width

    usual = "," if suffix_of(name) == ".csv" else "\t"
    return max(usual + _DELIMITERS, key=regularity)
