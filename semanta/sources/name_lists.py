"""A list of names to screen, from a text file or from one column of a table."""

from pathlib import Path

from semanta.model.errors import SemantaError, UnreadableSource
from semanta.model.results import Problem
from semanta.model.roles import NAME_PARTS, WHOLE_NAMES, role_of
from semanta.model.words import fold
from semanta.sources.decoding import read_text
from semanta.sources.listing import suffix_of
from semanta.sources.table_tree import table_rows
from semanta.sources.trees import TABLE_SUFFIXES


def read_names(path: Path, columns: list[str]) -> list[str]:
    """Of a table, the first of `columns` that it has; or else the column that holds names."""
    try:
        text = read_text(path).text
        if suffix_of(path.name) not in TABLE_SUFFIXES:
            names = text.split("\n")
        else:
            names = _from_table(table_rows(text, path.name), columns)
        if not any(map(str.strip, names)):
            raise UnreadableSource("It has no names. Write one on each line.")
    except UnreadableSource as error:
        raise SemantaError(Problem("error", error.line, error.cause).describe(str(path))) from None
    return names


def _from_table(rows: list[list[str]], columns: list[str]) -> list[str]:
    if not rows:
        return []
    if max(sum(map(bool, row)) for row in rows) == 1 or _is_one_column(rows):
        # A list of one column often has no heading, and its commas are then part of the names.
        names = [", ".join(filter(None, row)) for row in rows]
        return names[1:] if _chosen([names[0]], columns) else names
    for at, headings in enumerate(rows[:10]):  # a title may stand above the headings
        if sum(map(bool, headings)) > 1 and (chosen := _chosen(headings, columns)):
            body = (row + [""] * len(headings) for row in rows[at + 1 :] if row != headings)
            return [" ".join(filter(None, (row[n] for n in chosen))) for row in body]
    listed = ", ".join(f"“{heading:.40}”" for heading in rows[0][:12])
    raise UnreadableSource(f"Say with --column which column holds the names. It has {listed}.", 1)


def _is_one_column(rows: list[list[str]]) -> bool:
    return len(rows[0]) == 1 and bool(_chosen(rows[0], []))


def _chosen(headings: list[str], columns: list[str]) -> list[int]:
    """The column of whole names, or those of the parts of one in spoken order."""
    folded = [fold(heading) for heading in headings]
    if given := [folded.index(fold(each)) for each in columns if fold(each) in folded]:
        return given[:1]
    roles = [role_of(heading, "person") for heading in headings]
    if whole := [roles.index(role) for role in WHOLE_NAMES[:1] if role in roles]:
        return whole
    if NAME_PARTS[0] in roles and NAME_PARTS[-1] in roles:
        return [roles.index(role) for role in NAME_PARTS if role in roles]
    likely = [
        n
        for n, each in enumerate(folded)
        if each.removesuffix("s") in _HEADINGS or each.endswith("name")
    ]
    return likely if len(likely) == 1 else []


_HEADINGS = (
    "name",
    "entity",
    "person",
    "company",
    "subject",
    "iri",
    "party",
    "organisation",
    "organization",
)
