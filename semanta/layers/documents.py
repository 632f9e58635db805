"""The information sources: elements and fields as evidence, and who holds a tag."""

from collections.abc import Iterable

import numpy as np

from semanta.index.network import Network
from semanta.index.recognition.matching import Basis
from semanta.index.ties import TieKind, Ties
from semanta.model.results import DocumentEvidence, IdentifiedBy, Record
from semanta.model.tables import Array, ints
from semanta.sources.shapes import local

_IDENTIFIED_BY: dict[int, IdentifiedBy] = {
    Basis.STRUCTURE: "structure",
    Basis.IRI: "iri",
    Basis.IDENTIFIER: "identifier",
    Basis.NAME: "name",
    Basis.NAME_AND_TAG: "name",
    Basis.NAME_AND_FIELDS: "name",
}
_BASIS_WORDS = {
    Basis.IRI: "by the IRI “{}”",
    Basis.IDENTIFIER: "by the identifier “{}”",
    Basis.NAME: "by the name “{}” alone",
    Basis.NAME_AND_TAG: "by the name “{}” and its tag",
    Basis.NAME_AND_FIELDS: "by the name “{}” and its other fields",
}


class InformationSources:
    def __init__(self, network: Network) -> None:
        self._network = network
        self._documents = network.documents
        self._recognition = network.recognition
        self._elements, self._fields = self._documents.elements, self._documents.fields

    def symbol(self, number: int) -> str:
        return self._documents.symbols[number]

    def tag(self, record: int) -> str:
        """What the record is, without a namespace prefix."""
        return local(self.symbol(self._documents.record_tag[record]))

    def source_of(self, element: int) -> str:
        return self._documents.sources[self._documents.document_of(element)]

    def xpath(self, element: int, attribute: int = 0) -> str:
        elements, steps = self._elements, []
        while element >= 0:
            tag, position = self.symbol(elements.tag[element]), elements.position[element]
            steps.append(f"/{tag}[{position}]" if position else f"/{tag}")
            element = elements.parent[element]
        return "".join(reversed(steps)) + (f"/@{self.symbol(attribute)}" if attribute else "")

    def path_to(self, record: int) -> str:
        """The local names from the record around this one down to it."""
        elements, element = self._elements, int(self._documents.record_element[record])
        names = [local(self.symbol(elements.tag[element]))]
        while (element := elements.parent[element]) >= 0:
            if self._documents.record_element[elements.record[element]] == element:
                break
            names.append(local(self.symbol(elements.tag[element])))
        return "/".join(reversed(names))

    def parent_of(self, record: int) -> int:
        above = self._elements.parent[self._documents.record_element[record]]
        return int(self._elements.record[above]) if above >= 0 else -1

    def _cite(
        self, element: int, attribute: int, text: str, how: IdentifiedBy, notes: Iterable[str]
    ) -> DocumentEvidence:
        document = int(self._documents.document_of(element))
        xpath = self.xpath(element, attribute)
        declared = self._documents.namespaces[document]
        return DocumentEvidence(
            layer="document",
            source=self._documents.sources[document],
            line=int(self._elements.line[element]),
            xpath=xpath,
            namespaces={prefix: uri for prefix, uri in declared.items() if f"{prefix}:" in xpath},
            text=text,
            identified_by=how,
            recognition=tuple(notes),
        )

    def cite_field(self, row: int, how: IdentifiedBy, notes: Iterable[str]) -> DocumentEvidence:
        fields = self._fields
        element, attribute = int(fields.element[row]), int(fields.attribute[row])
        return self._cite(element, attribute, fields.text[row], how, notes)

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
            row = self._recognition.basis_field[record]
            exact = int(self._recognition.basis[record]) in (Basis.IRI, Basis.IDENTIFIER)
            text = fields.text[row] if exact else self.name_of(record)
        return self._cite(element, 0, text, how, notes)

    def name_of(self, record: int, field: int = -1) -> str:
        """The record's best name, or the one that this field gives; empty if it has none."""
        names = self._documents.names
        rows = range(*names.record.searchsorted(ints([record, record + 1])))
        given = [row for row in rows if names.field[row] == field] or rows
        return names.text[given[0]] if given else ""

    def identified_by(self, record: int) -> IdentifiedBy:
        return _IDENTIFIED_BY[int(self._recognition.basis[record])]

    def recognition_note(self, record: int, label: str) -> str | None:
        """Why the record is taken for its entity, unless it is the entity's only record."""
        basis, row = (
            Basis(int(self._recognition.basis[record])),
            self._recognition.basis_field[record],
        )
        if basis == Basis.STRUCTURE:
            return None
        text = self.name_of(record, row) if basis >= Basis.NAME else self._fields.text[row]
        line = self._elements.line[self._documents.record_element[record]]
        reason = _BASIS_WORDS[basis].format(text)
        return f"The “{self.tag(record)}” record at line {line} is taken for {label} {reason}."

    def record(self, record: int) -> Record:
        cited = self._cite(int(self._documents.record_element[record]), 0, "", "structure", ())
        return Record(
            cited.source, cited.line, cited.xpath, cited.namespaces, self.identified_by(record)
        )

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

    def tagged(self, symbol: int, end: int, *, as_field: bool = False) -> Ties:
        """Ties to `end` from the nodes whose records have or hold the tag.

        With `as_field`, a record with the tag counts for the record around it.
        """
        nodes, parents = self._recognition.record_node, self._elements.parent
        elements = self._documents.elements_by_tag[symbol]
        if as_field:
            elements = elements[parents[elements] >= 0]
        owners = self._elements.record[parents[elements] if as_field else elements]
        rows = self._documents.fields_by_attribute[symbol]
        return Ties.concatenate(
            [
                Ties.of(nodes[owners], end, TieKind.ELEMENT_TAG, elements),
                Ties.of(nodes[self._fields.record[rows]], end, TieKind.ATTRIBUTE_TAG, rows),
            ]
        )
