"""A probe is a query together with the part of a record that the index has shortlisted for it."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from semanta.base.text.field_roles import NAME_PARTS
from semanta.base.text.normalize import RAISED_DIGITS
from semanta.graph.edge_kinds import IN_TEXT, EdgeKind
from semanta.graph.edges import Edge
from semanta.index.build_graph import Network
from semanta.ingest.records.detect_records import local
from semanta.links.hints import build_xpath as synthesis
from semanta.links.hints.build_xpath import Holder

_SET_OFF = re.compile(rf"[\n{RAISED_DIGITS}]")


class Probe(NamedTuple):
    xpath: str
    element: int
    """The lowest element that the query needs to see."""
    fields: tuple[int, ...]


class Probes:
    def __init__(self, network: Network) -> None:
        self._resolution = network.resolution
        self._documents, self._fields = network.documents, network.documents.fields

    def _tag(self, element: int) -> str:
        return local(self._documents.symbols[self._documents.elements.tag[element]])

    def _value(self, row: int) -> tuple[Holder, str]:
        attribute = self._documents.symbols[self._fields.attribute[row]]
        name = local(attribute) or self._tag(self._fields.element[row])
        return Holder(name, bool(attribute)), self._fields.text[row]

    def _probe(self, xpath: str, *rows: int) -> Probe:
        return Probe(xpath, int(self._fields.element[rows[0]]), rows)

    def of_edge(self, edge: Edge) -> Probe:
        """For what a field or a tag names."""
        if edge.kind in (EdgeKind.CLASS_TAG, EdgeKind.ELEMENT_TAG):
            return Probe(synthesis.for_tag(self._tag(edge.row)), edge.row, ())
        is_passage = edge.kind in IN_TEXT
        return self._of_field(edge.row, self._resolution.passage_of(edge) if is_passage else None)

    def _of_field(self, row: int, passage: slice | None = None) -> Probe:
        holder, text = self._value(row)
        if not holder.is_attribute and _SET_OFF.search(text) and self._has_children(row):
            xpath = synthesis.for_marked_up(holder, text[passage] if passage else text)
        elif passage:
            xpath = synthesis.for_passage(holder, text, passage)
        else:
            xpath = synthesis.for_value(holder, text)
        return self._probe(xpath, row)

    def _has_children(self, row: int) -> bool:
        element = self._fields.element.item(row)
        return element in self._documents.elements.parent[element + 1 : element + 2]

    def of_record(self, record: int) -> Iterator[Probe]:
        """For the name or identifier by which a record was recognised, if it has one."""
        fields, names = self._fields, self._documents.names
        row = int(self._resolution.basis_field[record])
        if row < 0 and self._documents.name_of(record):
            row = int(names.field[names.record.searchsorted(record)])
        if row >= 0 and int(fields.role[row]) in NAME_PARTS:
            parent = self._documents.parent_of_field
            parts = [
                each
                for each in self._documents.fields_of(record)
                if int(fields.role[each]) in NAME_PARTS and parent(each) == parent(row)
            ]
            yield self._probe(synthesis.for_parent(list(map(self._value, parts)), []), *parts)
        elif row >= 0:
            yield self._of_field(row)

    def of_both(self, class_row: int, instance_row: int) -> Probe:
        """For an element that names a class, and has one of its instances within it."""
        xpath = synthesis.for_parent([self._value(class_row)], [self._value(instance_row)])
        return self._probe(xpath, class_row, instance_row)
