"""Putting runs of parsed documents one after another, as if they had been read together."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from semanta.base.arrays.columnar import Array, Strings, ints, joined, longs, offsets_of
from semanta.base.arrays.map_unique import Symbols, first_rows
from semanta.ingest.records.extract import Elements, Fields, ParsedDocuments
from semanta.ingest.records.free_text import Tokens
from semanta.ingest.records.record_names import RecordNames
from semanta.ingest.records.xlinks import XLinks
from semanta.model.results import Problem

Column = Callable[[ParsedDocuments], Array]


class Run(NamedTuple):
    """Some consecutive documents."""

    parsed: ParsedDocuments
    start: int
    end: int


class _Rows:
    """The rows that the runs have in one table."""

    def __init__(self, runs: Sequence[Run], bounds: list[Array]) -> None:
        self._runs = runs
        self.bounds = longs(bounds).reshape(-1, 2)
        self._slices = [slice(start, end) for start, end in self.bounds.tolist()]
        self.offsets = offsets_of(self.bounds[:, 1] - self.bounds[:, 0])
        self.shifts: list[int] = (self.offsets[:-1] - self.bounds[:, 0]).tolist()

    def below(self, column: Column) -> "_Rows":
        """The rows of another table that belong to these. Its `column` is in order."""
        pairs = zip(self._runs, ints(self.bounds), strict=True)
        return _Rows(self._runs, [column(run.parsed).searchsorted(each) for run, each in pairs])

    def parts(self, column: Column) -> list[Array]:
        return [column(run.parsed)[at] for run, at in zip(self._runs, self._slices, strict=True)]

    def plain(self, column: Column, dtype: type = np.int32) -> Array:
        return _joined(self.parts(column), dtype)

    def pointing(self, column: Column, into: "_Rows") -> Array:
        """A column of rows in another table, where -1 is none."""
        parts = zip(self.parts(column), into.shifts, strict=True)
        return _joined([np.where(part < 0, -1, part + by) if by else part for part, by in parts])

    def strings(self, column: Callable[[ParsedDocuments], Strings]) -> Strings:
        parts = []
        for run, at in zip(self._runs, self._slices, strict=True):
            whole = column(run.parsed)
            offsets = whole.offsets[at.start : at.stop + 1]
            data = whole.data[offsets[0] : offsets[-1]]
            parts.append(Strings(data, offsets - offsets[0] if offsets[0] else offsets))
        return parts[0] if len(parts) == 1 else Strings.concatenate(parts)


def _joined(parts: list[Array], dtype: type = np.int32) -> Array:
    """One large file's columns are not copied."""
    return parts[0] if len(parts) == 1 else joined(parts, dtype)


def merged(runs: Sequence[Run]) -> ParsedDocuments:
    """The outcome does not depend on which documents were read together."""
    documents = _Rows(runs, [longs(run[1:]) for run in runs])
    elements = _Rows(runs, [run.parsed.element_offsets[[run.start, run.end]] for run in runs])
    records = elements.below(lambda part: part.record_element)
    fields = records.below(lambda part: part.fields.record)
    names = records.below(lambda part: part.names.record)
    references = fields.below(lambda part: part.reference_field)
    words = fields.below(lambda part: part.words.field)

    def tokens(table: Callable[[ParsedDocuments], Tokens]) -> Tokens:
        rows = fields.below(lambda part: table(part).field)
        return Tokens(
            field=rows.pointing(lambda part: table(part).field, fields),
            start=rows.plain(lambda part: table(part).start),
            end=rows.plain(lambda part: table(part).end),
            key=rows.plain(lambda part: table(part).key, np.int64),
        )

    starts = documents.pointing(lambda part: part.element_offsets, elements)
    element_offsets = joined([starts, elements.offsets[-1:]], np.int64)
    field_element = fields.pointing(lambda part: part.fields.element, elements)
    symbols, (tag, attribute, path, name, language) = _with_common_symbols(
        runs, elements, fields, element_offsets, field_element
    )
    return ParsedDocuments(
        element_offsets=element_offsets,
        namespaces=[each for part, start, end in runs for each in part.namespaces[start:end]],
        syntaxes=[each for part, start, end in runs for each in part.syntaxes[start:end]],
        symbols=symbols,
        elements=Elements(
            parent=elements.pointing(lambda part: part.elements.parent, elements),
            tag=tag,
            position=elements.plain(lambda part: part.elements.position),
            line=elements.plain(lambda part: part.elements.line),
            record=elements.pointing(lambda part: part.elements.record, records),
            address=elements.strings(lambda part: part.elements.address),
        ),
        record_element=records.pointing(lambda part: part.record_element, elements),
        fields=Fields(
            record=fields.pointing(lambda part: part.fields.record, records),
            element=field_element,
            attribute=attribute,
            path=path,
            name=name,
            role=fields.plain(lambda part: part.fields.role, np.uint8),
            traits=fields.plain(lambda part: part.fields.traits, np.uint16),
            language=language,
            text=fields.strings(lambda part: part.fields.text),
            name_key=fields.plain(lambda part: part.fields.name_key, np.int64),
            value_key=fields.plain(lambda part: part.fields.value_key, np.int64),
            iri_key=fields.plain(lambda part: part.fields.iri_key, np.int64),
        ),
        names=RecordNames(
            record=names.pointing(lambda part: part.names.record, records),
            field=names.pointing(lambda part: part.names.field, fields),
            text=names.strings(lambda part: part.names.text),
            key=names.plain(lambda part: part.names.key, np.int64),
        ),
        reference_field=references.pointing(lambda part: part.reference_field, fields),
        reference_record=references.pointing(lambda part: part.reference_record, records),
        words=tokens(lambda part: part.words),
        is_small=words.plain(lambda part: part.is_small, bool),
        codes=tokens(lambda part: part.codes),
        xlinks=_xlinks(elements, fields),
    )


def _with_common_symbols(
    runs: Sequence[Run], elements: _Rows, fields: _Rows, offsets: Array, field_element: Array
) -> tuple[Strings, list[Array]]:
    """The symbols in use, in order of document, column and row; and the columns that use them."""
    symbols, known = Symbols(), dict[int, Array]()
    for run in runs:
        if id(run.parsed) not in known:
            known[id(run.parsed)] = ints([symbols[each] for each in run.parsed.symbols.tolist()])
    tables = [known[id(run.parsed)] for run in runs]
    parted = [
        elements.parts(lambda part: part.elements.tag),
        fields.parts(lambda part: part.fields.attribute),
        fields.parts(lambda part: part.fields.path),
        fields.parts(lambda part: part.fields.name),
        fields.parts(lambda part: part.fields.language),
    ]
    columns = [_joined([t[part] for t, part in zip(tables, each, strict=True)]) for each in parted]
    uses: list[tuple[int, int, int, int]] = [(-1, 0, 0, 0)]
    for rank, column in enumerate(columns):
        firsts = first_rows(column, len(symbols))
        used = np.flatnonzero(firsts < len(column))
        rows = firsts[used]
        document = offsets.searchsorted(field_element[rows] if rank else rows, "right")
        uses += zip(
            document.tolist(), [rank] * len(used), rows.tolist(), used.tolist(), strict=True
        )
    order = list(dict.fromkeys(symbol for *_, symbol in sorted(uses)))
    numbers = np.zeros(len(symbols), np.int32)
    numbers[order] = np.arange(len(order))
    for column in columns:
        column[:] = numbers[column]
    return Strings.of(symbols.texts[symbol] for symbol in order), columns


def _xlinks(elements: _Rows, fields: _Rows) -> XLinks:
    links = fields.below(lambda part: part.xlinks.field)
    arcs = fields.below(lambda part: part.xlinks.arcs[:, 0]).parts(lambda part: part.xlinks.arcs)
    moved = (
        np.where(part < 0, part - by_element, part + by_field).reshape(-1)
        for part, by_element, by_field in zip(arcs, elements.shifts, fields.shifts, strict=True)
    )
    return XLinks(
        field=links.pointing(lambda part: part.xlinks.field, fields),
        target=links.strings(lambda part: part.xlinks.target),
        is_declared=links.plain(lambda part: part.xlinks.is_declared),
        arcs=joined(moved).reshape(-1, 3),
    )


def as_one(parsed: ParsedDocuments) -> tuple[ParsedDocuments, tuple[Problem, ...]]:
    """Roots with one tag are numbered as siblings are, so the second is at `/tag[2]`."""
    roots, position = parsed.element_offsets[:-1], parsed.elements.position.copy()
    tags = parsed.elements.tag[roots].tolist()
    counts, seen = Counter(tags), Counter[int]()
    for root, tag in zip(roots.tolist(), tags, strict=True):
        seen[tag] += 1
        position[root] = seen[tag] * (counts[tag] > 1)
    one = replace(
        parsed,
        element_offsets=np.delete(parsed.element_offsets, slice(1, -1)),
        namespaces=[max(parsed.namespaces, key=len)],
        syntaxes=parsed.syntaxes[:1],
        elements=replace(parsed.elements, position=position),
    )
    note = Problem("note", None, f"It has {len(roots):,} documents, and each is read by itself.")
    return one, (note,) * (len(roots) > 1)
