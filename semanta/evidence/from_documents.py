"""The information sources: elements and fields as evidence, and who holds a tag."""

from bisect import bisect_right
from collections.abc import Iterable, Mapping
from functools import cache, lru_cache

import numpy as np

from semanta.base.arrays.columnar import Array
from semanta.base.iris import local_name
from semanta.base.text.normalize import in_plain_words, name_key
from semanta.graph.edge_kinds import EdgeKind
from semanta.graph.edges import Edges
from semanta.index.build_graph import Network
from semanta.ingest.files.discovery import DECISIONS_FILE
from semanta.ingest.readers.location import Location, location_of
from semanta.ingest.readers.registry import reader_of
from semanta.ingest.records.detect_records import local
from semanta.model.results import DocumentEvidence, IdentifiedBy, Record
from semanta.resolution.matching.link_to_rdf import Basis

_IDENTIFIED_BY: dict[int, IdentifiedBy] = {
    Basis.STRUCTURE: "structure",
    Basis.CONFIRMED: "confirmed",
    Basis.IRI: "iri",
    Basis.IDENTIFIER: "identifier",
    Basis.NAME: "name",
    Basis.NAME_AND_TAG: "name",
    Basis.NAME_AND_FIELDS: "name",
}
_REMEMBERED = 4_096
_LONGEST_QUOTED, _AROUND = 200, 70
_BASIS_WORDS: dict[int, str] = {
    Basis.CONFIRMED: f"by a decision in {DECISIONS_FILE}",
    Basis.IRI: "by the IRI “{}”",
    Basis.IDENTIFIER: "by the identifier “{}”",
    Basis.NAME: "by the name “{}” alone",
    Basis.NAME_AND_TAG: "by the name “{}” and its tag",
    Basis.NAME_AND_FIELDS: "by the name “{}” and its other fields",
}


class InformationSources:
    def __init__(self, network: Network, trust: Mapping[str, float]) -> None:
        self._network, self._trust = network, trust
        self._documents = network.documents
        self._resolution = network.resolution
        self._elements, self._fields = self._documents.elements, self._documents.fields
        self._starts = self._documents.element_offsets.data
        self.symbol = cache(self._documents.symbols.__getitem__)
        self._addressing = cache(lambda syntax: reader_of(syntax).addressing)
        self._way_to = lru_cache(_REMEMBERED)(self._find_way_to)

    def tag(self, record: int) -> str:
        """What the record is, without a namespace prefix."""
        return local(self.symbol(self._documents.record_tag[record]))

    def source_of(self, element: int) -> str:
        return self._documents.sources[bisect_right(self._starts, element) - 1]

    def role_of_arc(self, row: int) -> str:
        """In plain words, from the arc's `arcrole`, its `title` or its tag."""
        fields, element = self._fields, self._fields.element[row]
        own = {
            local(self.symbol(fields.attribute[each])): fields.text[each]
            for each in self._documents.fields_of(fields.record[row])
            if fields.element[each] == element
        }
        role = own.get("arcrole") or own.get("title") or self.symbol(self._elements.tag[element])
        return in_plain_words(local_name(role).replace("-", " "))

    def parent_of(self, record: int) -> int:
        above = self._elements.parent.item(self._documents.record_element.item(record))
        return int(self._elements.record.item(above)) if above >= 0 else -1

    def locate(self, element: int, attribute: int = 0) -> Location:
        documents, document = self._documents, bisect_right(self._starts, element) - 1
        addressing = self._addressing(documents.syntaxes[document])
        xpath, addresses = self._way_to(element)
        return location_of(
            documents.sources[document],
            self._elements.line.item(element),
            f"{xpath}/@{self.symbol(attribute)}" if attribute else xpath,
            documents.namespaces[document],
            addressing,
            [] if addressing == "xpath" else addresses,
        )

    def _find_way_to(self, element: int) -> tuple[str, list[str]]:
        """Its XPath, and the addresses from the root down. Its ancestors' are mostly remembered."""
        elements = self._elements
        parent, position = elements.parent.item(element), elements.position.item(element)
        xpath, addresses = self._way_to(parent) if parent >= 0 else ("", [])
        step, address = self.symbol(elements.tag.item(element)), elements.address[element]
        xpath = f"{xpath}/{step}[{position}]" if position else f"{xpath}/{step}"
        return xpath, [*addresses, address] if address else addresses

    def elements_at(self, document: int, path: str) -> list[int]:
        """The element with exactly the XPath or JSON Pointer that evidence would give it."""
        documents, syntax = self._documents, self._documents.syntaxes[document]
        first, end = documents.element_span(document)
        tag, _, position = path.rpartition("/")[2].rstrip("]").partition("[")
        tagged = documents.elements_by_tag.gather(self.tags_called(name_key(local(tag))))
        tagged = tagged[(tagged >= first) & (tagged < end)].tolist()
        found = [
            element
            for element in tagged
            if str(self._elements.position[element] or "") == position
            if documents.xpath(element) == path
        ]
        if not found and reader_of(syntax).addressing == "pointer":
            found = [n for n in range(first, end) if "".join(self._way_to(n)[1]) == path]
        return found

    def cite(
        self, element: int, attribute: int, text: str, how: IdentifiedBy, notes: Iterable[str]
    ) -> DocumentEvidence:
        place = self.locate(element, attribute)
        trust = self._trust.get(place["source"])
        return DocumentEvidence(
            "document", **place, text=text, identified_by=how, recognition=tuple(notes), trust=trust
        )

    def cite_field(
        self, row: int, how: IdentifiedBy, notes: Iterable[str], passage: slice | None = None
    ) -> DocumentEvidence:
        """Of a long text, only the words around the passage are quoted."""
        fields, text = self._fields, self._fields.text[row]
        if passage and len(text) > _LONGEST_QUOTED:
            start, end = max(passage.start - _AROUND, 0), passage.stop + _AROUND
            start = max(text.find(" ", start, passage.start) + 1, start) if start else 0
            end = max(text.rfind(" ", passage.stop, end), passage.stop) if end < len(text) else end
            text = text[start:end].strip()
        return self.cite(fields.element.item(row), fields.attribute.item(row), text, how, notes)

    def cite_element(
        self, element: int, how: IdentifiedBy, notes: Iterable[str]
    ) -> DocumentEvidence:
        """The text is the element's own; for a record without any, its name or identifier."""
        fields, record = self._fields, int(self._elements.record[element])
        rows = self._documents.fields_of(record)
        span = slice(rows.start, rows.stop)
        own = np.flatnonzero((fields.element[span] == element) & (fields.attribute[span] == 0))
        text = fields.text[rows[own[0]]] if len(own) else ""
        if not text and self._documents.record_element[record] == element:
            row = self._resolution.basis_field[record]
            exact = int(self._resolution.basis[record]) in (Basis.IRI, Basis.IDENTIFIER)
            text = fields.text[row] if exact else self._documents.name_of(record)
        return self.cite(element, 0, text, how, notes)

    def identified_by(self, record: int) -> IdentifiedBy:
        return _IDENTIFIED_BY[self._resolution.basis.item(record)]

    def recognition_note(self, record: int, label: str) -> str:
        """Why a record that is not its entity's only one is taken for it."""
        basis, row = self._resolution.basis.item(record), self._resolution.basis_field.item(record)
        text = (
            self._documents.name_of(record, row)
            if basis >= Basis.NAME or row < 0
            else self._fields.text[row]
        )
        line = self._elements.line[self._documents.record_element[record]]
        reason = _BASIS_WORDS[basis].format(text)
        return f"The “{self.tag(record)}” record at line {line} is taken for {label} {reason}."

    def record(self, record: int) -> Record:
        place = self.locate(int(self._documents.record_element[record]))
        return Record(**place, identified_by=self.identified_by(record))

    def tags_called(self, name_key: int) -> list[int]:
        """The symbols with this local name that are the tag of an element or an attribute."""
        documents = self._documents
        return [
            symbol
            for symbol in documents.symbols_by_name[name_key].tolist()
            if symbol
            and len(documents.elements_by_tag[symbol]) + len(documents.fields_by_attribute[symbol])
        ]

    def is_record_tag(self, symbol: int) -> bool:
        elements = self._documents.elements_by_tag[symbol]
        return bool(self._is_record(elements).any())

    def _is_record(self, elements: Array) -> Array:
        found: Array = self._documents.record_element[self._elements.record[elements]] == elements
        return found

    def tagged(self, symbol: int, end: int, *, as_field: bool = False) -> Edges:
        """Edges to `end` from the nodes whose records have or hold the tag.

        With `as_field`, a record with the tag counts for the record around it.
        """
        nodes, parents = self._resolution.record_node, self._elements.parent
        elements = self._documents.elements_by_tag[symbol]
        if as_field:
            elements = elements[parents[elements] >= 0]
        owners = self._elements.record[parents[elements] if as_field else elements]
        rows = self._documents.fields_by_attribute[symbol]
        return Edges.concatenate(
            [
                Edges.of(nodes[owners], end, EdgeKind.ELEMENT_TAG, elements),
                Edges.of(nodes[self._fields.record[rows]], end, EdgeKind.ATTRIBUTE_TAG, rows),
            ]
        )
