"""What each kind of edge rests on."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import count
from typing import Protocol, get_args
from weakref import WeakValueDictionary

import numpy as np

from semanta.base.arrays.columnar import Array, Groups, ints
from semanta.evidence.claims import Claims
from semanta.evidence.field_paths import Paths
from semanta.evidence.from_documents import InformationSources
from semanta.evidence.from_schema import ClassBase
from semanta.evidence.from_statements import ObjectBase
from semanta.evidence.node_classes import classes_by_node
from semanta.evidence.nodes import Nodes
from semanta.facts.parties import ITSELF
from semanta.graph.edge_kinds import (
    DOUBTFUL,
    FACTS,
    IMPLIED,
    IN_TEXT,
    OF_DOCUMENTS,
    OF_FIELDS,
    OF_RECORDS,
    OF_STATEMENTS,
    STATED,
    WHOLE_MENTIONS,
    EdgeKind,
)
from semanta.graph.edges import Edge, Edges
from semanta.index.generation import Generation
from semanta.ingest.files.discovery import DECISIONS_FILE
from semanta.model.results import DocumentEvidence, Evidence, IdentifiedBy, StatementEvidence

_HOW: dict[EdgeKind, IdentifiedBy] = {
    EdgeKind.REFERENCE: "reference",
    EdgeKind.MENTION_BY_IRI: "iri",
    EdgeKind.MENTION_BY_IDENTIFIER: "identifier",
    EdgeKind.MENTION_BY_NAME: "name",
    EdgeKind.CONFIRMED_MENTION: "confirmed",
    EdgeKind.IDENTIFIED_IN_TEXT: "identifier",
    EdgeKind.NAMED_IN_TEXT: "name",
    EdgeKind.CONFIRMED_IN_TEXT: "confirmed",
    EdgeKind.ARC: "reference",
    EdgeKind.SEGMENT: "value",
    EdgeKind.CLASS_VALUE: "name",
    EdgeKind.CLASS_TAG: "tag",
    EdgeKind.FIELD_VALUE: "value",
    EdgeKind.NESTING: "structure",
    EdgeKind.ELEMENT_TAG: "tag",
    EdgeKind.ATTRIBUTE_TAG: "tag",
    **dict.fromkeys(DOUBTFUL, "possible match"),
}
_NOTES = {
    EdgeKind.MENTION_BY_IRI: "The text is the IRI of {0}.",
    EdgeKind.MENTION_BY_IDENTIFIER: "The text is an identifier of {0}.",
    EdgeKind.MENTION_BY_NAME: "The text is a name of {0}.",
    EdgeKind.CONFIRMED_MENTION: f"The text means {{0}}, by a decision in {DECISIONS_FILE}.",
    EdgeKind.POSSIBLE_MENTION: "The text could be a name of {0}, but may mean something else.",
    EdgeKind.IDENTIFIED_IN_TEXT: "In running text, “{1}” is an identifier of {0}.",
    EdgeKind.NAMED_IN_TEXT: "In running text, “{1}” is a name of {0}.",
    EdgeKind.CONFIRMED_IN_TEXT: f"“{{1}}” means {{0}}, by a decision in {DECISIONS_FILE}.",
    EdgeKind.POSSIBLY_IN_TEXT: "In running text, “{1}” could be {0}, but may mean something else.",
    EdgeKind.POSSIBLE_MATCH: "The record's name could be that of {0}, but it may describe another.",
    EdgeKind.POSSIBLE_NAME: "The text could be a name of {0}, but may mean someone else.",
    EdgeKind.CLASS_VALUE: "The text is a name of the class {0}.",
    EdgeKind.CLASS_TAG: "The tag is a name of the class {0}.",
}
_MOST_RECORDS = 200
_SUREST_FIRST = get_args(IdentifiedBy)


def once(evidence: Sequence[Evidence]) -> tuple[Evidence, ...]:
    """Each piece once. An inferred statement stays ahead of all that it follows from."""
    if len(evidence) == 1:
        return tuple(evidence)
    if any(isinstance(each, StatementEvidence) and each.inferred for each in evidence):
        return tuple(dict.fromkeys(reversed(evidence)))[::-1]
    return tuple(dict.fromkeys(evidence))


class DerivedStep(Protocol):
    """A complex relation that a question takes for a step."""

    @property
    def label(self) -> str: ...

    def evidence(self, start: int, end: int) -> Sequence[Evidence]: ...


class Layers:
    """The three layers of one generation. Safe to share between threads."""

    def __init__(self, generation: Generation, prefixes: Iterable[tuple[str, str]] = ()) -> None:
        self.generation = generation
        self.objects = ObjectBase(generation.ontologies, generation.manifest.trust)
        self.classes = ClassBase(generation.ontologies, self.objects)
        self.documents = InformationSources(generation.network, generation.manifest.trust)
        self.nodes = Nodes(generation, self.documents, prefixes)
        self.claims = Claims(generation)
        self.derived: WeakValueDictionary[int, DerivedStep] = WeakValueDictionary()
        self._numbers = count()

    def enrol(self, step: DerivedStep) -> int:
        """The row by which edges refer to it."""
        self.derived[row := next(self._numbers)] = step
        return row

    @cached_property
    def paths(self) -> Paths:
        return Paths(self.generation.network, self.documents)

    @cached_property
    def classes_by_node(self) -> Groups:
        return classes_by_node(self.generation, self.nodes.types)

    @cached_property
    def mentions_by_node(self) -> Groups:
        return Groups.of(self.generation.network.resolution.mentions.end, 0)

    @cached_property
    def whole_paths(self) -> Paths:
        return Paths(self.generation.network, self.documents, whole=True)

    def elements_of(self, edges: Edges) -> Array:
        """The element that each edge of a document cites."""
        network = self.generation.network
        documents, found = network.documents, edges.row.copy()
        by_record = OF_RECORDS.among(edges.kind)
        by_holding = edges.kind == EdgeKind.SEGMENT
        by_fact = FACTS.among(edges.kind)
        found[by_fact] = documents.record_element[network.table.facts.record[edges.row[by_fact]]]
        for chosen, table in (
            (by_record, documents.record_element),
            (by_holding, network.segments.element),
            (OF_FIELDS.among(edges.kind), documents.fields.element),
        ):
            found[chosen] = table[edges.row[chosen]]
        return found

    def by_origin(self, edges: Edges, of_statements: Array, of_documents: Array) -> Array:
        """For each edge, the entry of its statement or document. A complex relation's gets 0."""
        said_by, documents = (
            self.generation.ontologies.schema.statements,
            self.generation.network.documents,
        )
        found = np.zeros(len(edges), of_statements.dtype)
        is_stated, is_axiom = OF_STATEMENTS.among(edges.kind), edges.kind == EdgeKind.SCHEMA
        is_written = OF_DOCUMENTS.among(edges.kind)
        found[is_stated] = of_statements[edges.row[is_stated]]
        found[is_axiom] = of_statements[said_by.rows[said_by.offsets[edges.row[is_axiom]]]]
        found[is_written] = of_documents[documents.document_of(self.elements_of(edges[is_written]))]
        return found

    def evidence(self, edges: list[Edge]) -> tuple[Evidence, ...]:
        """The evidence of all these edges, each piece once."""
        found: list[Evidence] = []
        for edge in edges:
            if edge.kind == EdgeKind.STATED_FACT:
                for row in self.claims.statements_of(edge.row):
                    found += self.objects.evidence(row)
            elif edge.kind in STATED:
                found += self.objects.evidence(edge.row)
            elif edge.kind in IMPLIED:
                found += self.classes.implication(edge)
            elif edge.kind == EdgeKind.SCHEMA:
                found += self.classes.evidence(edge.row)
            elif edge.kind == EdgeKind.RELATION:
                found += self.derived[edge.row].evidence(edge.start, edge.end)
            else:
                found += map(self.cite, self.supports(edge))
        return once(found)

    def supports(self, edge: Edge) -> list[Edge]:
        """The fields and elements that a document's edge rests on, each from its own record."""
        network = self.generation.network
        if edge.kind not in FACTS:
            is_held = edge.kind == EdgeKind.FIELD_VALUE or edge.kind in IN_TEXT
            return [*self._speaking(self.record_of(edge), edge.start), edge] if is_held else [edge]
        facts, nodes = network.table.facts, network.resolution.record_node
        record, found = facts.record.item(edge.row), list[Edge]()
        for node, kind, row in facts.ends(edge.row):
            if kind == ITSELF:
                found += self._speaking(record, node)
            elif (kind, row) == (EdgeKind.NESTING, record):  # the thing around it
                found += self._speaking(self.documents.parent_of(record), node)
                found.append(Edge(node, nodes.item(record), EdgeKind.NESTING, record, 0))
            else:
                found.append(Edge(nodes.item(record), node, EdgeKind(kind), row, 0))
        return found

    def _speaking(self, record: int, node: int) -> list[Edge]:
        """The field or element by which a record speaks of a node that is not its own."""
        network = self.generation.network
        documents, resolution = network.documents, network.resolution
        while record >= 0 and resolution.record_node.item(record) != node:
            rows = documents.fields_of(record)
            bounds, own = ints([rows.start, rows.stop]), resolution.record_node.item(record)
            for each in resolution.mentions[slice(*resolution.mentions.row.searchsorted(bounds))]:
                if each.end == node and each.kind in WHOLE_MENTIONS:
                    return [each]
            for at in range(*documents.reference_field.searchsorted(bounds)):
                if network.speaker[documents.reference_record[at]] == node:
                    return [
                        Edge(own, node, EdgeKind.REFERENCE, documents.reference_field.item(at), 0)
                    ]
            for child in resolution.records_by_node.few(node)[:_MOST_RECORDS]:
                if self.documents.parent_of(child) == record:
                    return [Edge(own, node, EdgeKind.NESTING, child, 0)]
            record = self.documents.parent_of(record)
            if network.speaker[record] == node and network.is_node[record]:
                break
        return []

    def record_of(self, edge: Edge) -> int:
        """The record in which a document's edge starts."""
        documents = self.generation.network.documents
        if edge.kind in FACTS:
            return int(self.generation.network.table.facts.record[edge.row])
        if edge.kind == EdgeKind.NESTING:
            return self.documents.parent_of(edge.row)
        if edge.kind == EdgeKind.POSSIBLE_MATCH:
            return edge.row
        if edge.kind == EdgeKind.SEGMENT:
            return int(self.generation.network.segments.record[edge.row])
        if edge.kind == EdgeKind.CLASS_TAG:
            return int(documents.elements.record[edge.row])
        if edge.kind == EdgeKind.ELEMENT_TAG:
            record = int(documents.elements.record[edge.row])
            is_own = self.generation.network.resolution.record_node[record] == edge.start
            return record if is_own else self.documents.parent_of(record)
        return int(documents.fields.record[edge.row])

    def records_of(self, edge: Edge) -> list[int]:
        """The records whose recognition a document's edge relies on."""
        network = self.generation.network
        documents, nodes = network.documents, network.resolution.record_node
        records = [self.record_of(edge)]
        if edge.kind == EdgeKind.NESTING:
            records.append(edge.row)
        elif edge.kind == EdgeKind.REFERENCE:
            targets = documents.reference_record[documents.references_of(edge.row)].tolist()
            records += [each for each in targets if nodes.item(each) == edge.end][:1]
        elif edge.kind == EdgeKind.ARC:
            ends = documents.arcs[documents.arcs[:, 0] == edge.row, 1:]
            records = ends[
                (network.speaker[ends] == (edge.start, edge.end)).all(axis=1)
                | (nodes[ends] == (edge.start, edge.end)).all(axis=1)
            ][0].tolist()
        elif edge.start >= network.first_bare_name:
            return []
        return list(dict.fromkeys(map(self._whole_of, records)))

    def _whole_of(self, record: int) -> int:
        """A part of a thing is recognised with that thing."""
        network, at = self.generation.network, record
        while at >= 0 and not network.is_node.item(at) and network.speaker.item(at) >= 0:
            at = self.documents.parent_of(at)
        return at if at >= 0 and network.is_node.item(at) else record

    def cite(self, edge: Edge) -> DocumentEvidence:
        """`identified_by` is the most doubtful of the recognitions that the edge relies on."""
        network, records = self.generation.network, self.records_of(edge)
        documents, nodes = network.documents, network.resolution.record_node
        how, notes = _HOW[edge.kind], []
        for record in records:
            if network.resolution.basis.item(record) and network.is_node.item(record):
                how = max(how, self.documents.identified_by(record), key=_SUREST_FIRST.index)
                label = self.nodes[nodes.item(record)].label
                notes.append(self.documents.recognition_note(record, label))
        passage = network.resolution.passage_of(edge) if edge.kind in IN_TEXT else None
        if edge.kind in _NOTES:
            written = " ".join(documents.fields.text[edge.row][passage].split()) if passage else ""
            notes.append(_NOTES[edge.kind].format(self.nodes[edge.end].label, written))
        if edge.kind in (EdgeKind.NESTING, EdgeKind.POSSIBLE_MATCH):
            return self.documents.cite_element(int(documents.record_element[edge.row]), how, notes)
        if edge.kind in (EdgeKind.ELEMENT_TAG, EdgeKind.CLASS_TAG):
            return self.documents.cite_element(edge.row, how, notes)
        if edge.kind == EdgeKind.SEGMENT:
            rows, element = network.segments.fields[edge.row], network.segments.element[edge.row]
            text = "; ".join(documents.fields.text[row] for row in rows.tolist())
            return self.documents.cite(int(element), 0, text, how, notes)
        return self.documents.cite_field(edge.row, how, notes, passage)
