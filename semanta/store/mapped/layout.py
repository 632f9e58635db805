"""Which records have one shape, and which fields are one column."""

from dataclasses import dataclass

import numpy as np

from semanta.base.arrays.columnar import (
    Array,
    Groups,
    changes,
    distinct,
    joined,
    keys_of,
    pairs,
    renumbered,
)
from semanta.base.arrays.map_unique import among, cases
from semanta.base.text.field_roles import Role
from semanta.ingest.mapping.headings import read_heading
from semanta.ingest.mapping.shapes import Column, Shape
from semanta.ingest.readers.registry import reader_of
from semanta.ingest.records.detect_records import local
from semanta.ingest.records.element_table import stands_for_value
from semanta.ingest.records.extract import Trait
from semanta.store.documents.tables import Documents
from semanta.store.rdf.build import Ontologies

_SAMPLED = 300
_MOST_SOURCES = 200
_MOST_FILE_NAMES = 50
"""With more, files are named after what is in each, and only known words tell their shape."""


@dataclass(frozen=True)
class Layout:
    shapes: list[Shape]
    """Each comes after the one that it lies within."""
    of_record: Array
    records: Groups
    """By shape."""
    parents: Array
    columns: dict[Column, int]
    of_field: Array
    """The column of each field."""
    of_child: Array
    """The column that each record is in its parent, or -1."""
    rows: Groups
    """By column: its fields, or its nested records."""

    def rows_of(self, column: Column) -> Array:
        return self.rows[self.columns[column]]


def find_layout(documents: Documents, ontologies: Ontologies) -> Layout:
    fields, parents = documents.fields, documents.parent_records()
    symbols, document = documents.symbols.tolist(), documents.document_of(documents.record_element)
    addressing = {each: reader_of(each).addressing for each in set(documents.syntaxes)}
    is_xml = np.array([addressing[each] == "xpath" for each in documents.syntaxes], bool)[document]
    is_entry = np.array(list(map(stands_for_value, symbols)))[
        documents.elements.tag[documents.record_element]
    ] & (parents >= 0)
    of_record, firsts = renumbered(_shape_keys(documents, parents, is_xml, is_entry))
    records = Groups.of(of_record, len(firsts))
    shapes: list[Shape] = []
    for number, first in enumerate(firsts.tolist()):
        within = distinct(document[records[number]])[:_MOST_SOURCES].tolist()
        shape = Shape(
            tag=local(symbols[documents.record_tag[first]]),
            parent=shapes[of_record[parents[first]]] if parents[first] >= 0 else None,
            sources=[documents.sources[each] for each in within],
            count=len(records[number]),
            is_table=addressing[documents.syntaxes[within[0]]] == "cell",
            is_entry=bool(is_entry[first]),
            is_xml=bool(is_xml[first]),
        )
        shapes.append(shape)

    of_field, first_fields = renumbered(pairs(of_record[fields.record], fields.path))
    children = np.flatnonzero(parents >= 0)
    wrapper = _wrappers(documents, children, parents[children])
    nested, first_children = cases(of_record[parents[children]], of_record[children], wrapper)
    of_child = np.full(len(parents), -1, np.int32)
    of_child[children] = len(first_fields) + nested
    both = Groups.of(joined([of_field, of_child[children]]), 0)
    rows = Groups(both.offsets, joined([np.arange(len(of_field)), children])[both.rows])

    profiler = _Profiler(documents, shapes, of_record, ontologies)
    placed = [profiler.of_fields(rows[n]) for n in range(len(first_fields))]
    placed += [
        profiler.of_children(rows[len(placed) + n], parents) for n in range(len(first_children))
    ]
    for _, shape, column in sorted(placed, key=lambda each: each[0]):
        shape.columns.append(column)
    columns = {column: number for number, (_, _, column) in enumerate(placed)}
    return Layout(shapes, of_record, records, parents, columns, of_field, of_child, rows)


def _wrappers(documents: Documents, children: Array, parents: Array) -> Array:
    """Equal for records that have the same tags between them and their parents."""
    elements, found = documents.elements, np.zeros(len(children), np.int32)
    above = elements.parent[documents.record_element[children]]
    while (is_between := above != documents.record_element[parents]).any():
        found = renumbered(pairs(found, (elements.tag[above] + 1) * is_between))[0]
        above = np.where(is_between, elements.parent[above], above)
    return found


def _shape_keys(documents: Documents, parents: Array, is_xml: Array, is_entry: Array) -> Array:
    """A record's tag and its parent's.

    Rows go by their headings too, and by what their file is called.
    """
    fields, symbols, tag = documents.fields, documents.symbols, documents.record_tag.copy()
    is_root = parents < 0
    is_row = is_entry & is_root[parents]
    named_by_file = (is_root | is_row) & ~is_xml
    if len(stems := distinct(tag[named_by_file])) > _MOST_FILE_NAMES:
        topics = keys_of(
            str(sorted(read_heading(symbols[each]).concepts)) for each in stems.tolist()
        )
        same, firsts = renumbered(topics)
        tag[named_by_file] = stems[firsts][same][stems.searchsorted(tag[named_by_file])]
    document = documents.document_of(documents.record_element)
    headed = np.flatnonzero((is_row | named_by_file)[fields.record])
    headed = headed[cases(document[fields.record[headed]], fields.path[headed])[1]]
    signatures = np.zeros(len(documents.sources), np.int64)
    np.add.at(
        signatures, document[fields.record[headed]], documents.symbol_keys[fields.path[headed]]
    )
    signature = (renumbered(signatures)[0][document] + 1) * (is_row | named_by_file)
    around = np.where(is_root, 0, tag[parents] + 1)
    return cases(tag, around, signature, is_entry, is_xml)[0]


class _Profiler:
    """Each column comes with its place among those of its shape."""

    def __init__(
        self, documents: Documents, shapes: list[Shape], of_record: Array, ontologies: Ontologies
    ) -> None:
        self._documents, self._shapes, self._of_record = documents, shapes, of_record
        self._target = np.full(len(documents.fields.record), -1, np.int32)
        self._target[documents.reference_field] = documents.reference_record
        self._ontologies, self._names = ontologies, distinct(documents.names.key)

    def _are_known(self, rows: Array) -> Array:
        """Whether each field has the name, IRI or code of something that a source describes."""
        fields, ontologies = self._documents.fields, self._ontologies
        is_code = fields.traits[rows] & Trait.DISTINCTIVE > 0
        found: Array = among(fields.name_key[rows], self._names)
        found |= among(fields.name_key[rows], ontologies.names.by_key.keys)
        found |= among(fields.iri_key[rows], ontologies.statements.terms.lookup.keys)
        found |= is_code & among(fields.value_key[rows], ontologies.literals.by_key.keys)
        return found

    def _place(self, element: int, record: int) -> int:
        return int(element - self._documents.record_element[record])

    def of_fields(self, rows: Array) -> tuple[int, Shape, Column]:
        documents, fields, first = self._documents, self._documents.fields, int(rows[0])
        shape, traits = self._shapes[self._of_record[fields.record[first]]], fields.traits[rows]
        filled = rows[traits & Trait.PLACEHOLDER == 0]
        sampled = filled[:: 1 + len(filled) // _SAMPLED]
        path, element = documents.symbols[fields.path[first]], int(fields.element[first])
        is_known = self._are_known(sampled)
        pointing, target = rows[self._target[rows] >= 0], None
        if 2 * len(pointing) > len(filled):
            target = self._shapes[self._of_record[self._target[pointing[0]]]]
        column = Column(
            path=path,
            label=(shape.is_table and documents.elements.address[element]) or path,
            samples=[fields.text[each] for each in sampled.tolist()],
            keys=fields.value_key[filled],
            role=Role(int(np.bincount(fields.role[rows]).argmax())),
            is_own=bool(traits[0] & Trait.OWN),
            is_id=bool((traits & Trait.ID).any()),
            is_declared=bool(traits[0] & Trait.DECLARED),
            is_repeated=not changes(fields.record[rows]).all(),
            is_in_part=not (shape.is_top or documents.name_of(fields.record[first])),
            target=target,
            known=float(is_known.mean()) if len(sampled) else 0,
            record_tag=shape.tag,
        )
        return self._place(element, fields.record[first]), shape, column

    def of_children(self, records: Array, parents: Array) -> tuple[int, Shape, Column]:
        documents, first = self._documents, int(records[0])
        shape, path = self._shapes[self._of_record[parents[first]]], documents.path_to(first)
        names = map(documents.name_of, records[:: 1 + len(records) // 40].tolist())
        column = Column(
            path=path,
            label=path,
            samples=list(filter(None, names)),
            keys=np.zeros(0, np.int64),
            is_repeated=len(distinct(parents[records])) < len(records),
            child=self._shapes[self._of_record[first]],
            record_tag=shape.tag,
        )
        return self._place(documents.record_element[first], parents[first]), shape, column
