"""What each kind of tie rests on."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import count
from typing import Protocol, get_args
from weakref import WeakValueDictionary

import numpy as np

from semanta.base.arrays.columnar import Array, Groups
from semanta.evidence.field_paths import Paths
from semanta.evidence.from_documents import InformationSources
from semanta.evidence.from_schema import ClassBase
from semanta.evidence.from_statements import ObjectBase
from semanta.evidence.node_classes import classes_by_node
from semanta.evidence.nodes import Nodes
from semanta.graph.edges import DOUBTFUL, IN_TEXT, Tie, TieKind, Ties
from semanta.index.generation import Generation
from semanta.ingest.files.discovery import DECISIONS_FILE
from semanta.model.results import DocumentEvidence, Evidence, IdentifiedBy, StatementEvidence

STATED = (TieKind.STATEMENT, TieKind.LITERAL, TieKind.TYPE, TieKind.USE)
IMPLIED = (TieKind.TYPE_BY_DOMAIN, TieKind.TYPE_BY_RANGE)

_HOW: dict[TieKind, IdentifiedBy] = {
    TieKind.REFERENCE: "reference",
    TieKind.MENTION_BY_IRI: "iri",
    TieKind.MENTION_BY_IDENTIFIER: "identifier",
    TieKind.MENTION_BY_NAME: "name",
    TieKind.CONFIRMED_MENTION: "confirmed",
    TieKind.IDENTIFIED_IN_TEXT: "identifier",
    TieKind.NAMED_IN_TEXT: "name",
    TieKind.CONFIRMED_IN_TEXT: "confirmed",
    TieKind.ARC: "reference",
    TieKind.SEGMENT: "value",
    TieKind.CLASS_VALUE: "name",
    TieKind.CLASS_TAG: "tag",
    TieKind.FIELD_VALUE: "value",
    TieKind.NESTING: "structure",
    TieKind.ELEMENT_TAG: "tag",
    TieKind.ATTRIBUTE_TAG: "tag",
    **dict.fromkeys(DOUBTFUL, "possible match"),
}
_NOTES = {
    TieKind.MENTION_BY_IRI: "The text is the IRI of {0}.",
    TieKind.MENTION_BY_IDENTIFIER: "The text is an identifier of {0}.",
    TieKind.MENTION_BY_NAME: "The text is a name of {0}.",
    TieKind.CONFIRMED_MENTION: f"The text means {{0}}, by a decision in {DECISIONS_FILE}.",
    TieKind.POSSIBLE_MENTION: "The text could be a name of {0}, but may mean something else.",
    TieKind.IDENTIFIED_IN_TEXT: "In running text, “{1}” is an identifier of {0}.",
    TieKind.NAMED_IN_TEXT: "In running text, “{1}” is a name of {0}.",
    TieKind.CONFIRMED_IN_TEXT: f"“{{1}}” means {{0}}, by a decision in {DECISIONS_FILE}.",
    TieKind.POSSIBLY_IN_TEXT: "In running text, “{1}” could be {0}, but may mean something else.",
    TieKind.POSSIBLE_MATCH: "The record's name could be that of {0}, but it may describe another.",
    TieKind.POSSIBLE_NAME: "The text could be a name of {0}, but may mean someone else.",
    TieKind.CLASS_VALUE: "The text is a name of the class {0}.",
    TieKind.CLASS_TAG: "The tag is a name of the class {0}.",
}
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
        self.derived: WeakValueDictionary[int, DerivedStep] = WeakValueDictionary()
        self._numbers = count()

    def enrol(self, step: DerivedStep) -> int:
        """The row by which ties refer to it."""
        self.derived[row := next(self._numbers)] = step
        return row

    @cached_property
    def paths(self) -> Paths:
        return Paths(self.generation.network, self.documents)

    @cached_property
    def classes_by_node(self) -> Groups:
        return classes_by_node(self.generation)

    @cached_property
    def whole_paths(self) -> Paths:
        return Paths(self.generation.network, self.documents, whole=True)

    def elements_of(self, ties: Ties) -> Array:
        """The element that each tie of a document cites."""
        network = self.generation.network
        documents, found = network.documents, ties.row.copy()
        by_record = np.isin(ties.kind, (TieKind.NESTING, TieKind.POSSIBLE_MATCH))
        by_holding = ties.kind == TieKind.SEGMENT
        by_element = np.isin(ties.kind, (TieKind.CLASS_TAG, TieKind.ELEMENT_TAG))
        for chosen, table in (
            (by_record, documents.record_element),
            (by_holding, network.segments.element),
            (~(by_record | by_holding | by_element), documents.fields.element),
        ):
            found[chosen] = table[ties.row[chosen]]
        return found

    def by_origin(self, ties: Ties, of_statements: Array, of_documents: Array) -> Array:
        """For each tie, the entry of its statement or document. A complex relation's gets 0."""
        said_by, documents = (
            self.generation.ontologies.schema.statements,
            self.generation.network.documents,
        )
        found = np.zeros(len(ties), of_statements.dtype)
        is_stated, is_axiom = ties.kind < TieKind.SCHEMA, ties.kind == TieKind.SCHEMA
        is_written = (ties.kind > TieKind.SCHEMA) & (ties.kind != TieKind.RELATION)
        found[is_stated] = of_statements[ties.row[is_stated]]
        found[is_axiom] = of_statements[said_by.rows[said_by.offsets[ties.row[is_axiom]]]]
        found[is_written] = of_documents[documents.document_of(self.elements_of(ties[is_written]))]
        return found

    def evidence(self, ties: list[Tie]) -> tuple[Evidence, ...]:
        """The evidence of all these ties, each piece once."""
        found: list[Evidence] = []
        for tie in ties:
            if tie.kind in STATED:
                found += self.objects.evidence(tie.row)
            elif tie.kind in IMPLIED:
                found += self.classes.implication(tie)
            elif tie.kind == TieKind.SCHEMA:
                found += self.classes.evidence(tie.row)
            elif tie.kind == TieKind.RELATION:
                found += self.derived[tie.row].evidence(tie.start, tie.end)
            else:
                found.append(self.cite(tie))
        return once(found)

    def record_of(self, tie: Tie) -> int:
        """The record in which a document's tie starts."""
        documents = self.generation.network.documents
        if tie.kind == TieKind.NESTING:
            return self.documents.parent_of(tie.row)
        if tie.kind == TieKind.POSSIBLE_MATCH:
            return tie.row
        if tie.kind == TieKind.SEGMENT:
            return int(self.generation.network.segments.record[tie.row])
        if tie.kind == TieKind.CLASS_TAG:
            return int(documents.elements.record[tie.row])
        if tie.kind == TieKind.ELEMENT_TAG:
            record = int(documents.elements.record[tie.row])
            is_own = self.generation.network.recognition.record_node[record] == tie.start
            return record if is_own else self.documents.parent_of(record)
        return int(documents.fields.record[tie.row])

    def records_of(self, tie: Tie) -> list[int]:
        """The records whose recognition a document's tie relies on."""
        network = self.generation.network
        documents, nodes = network.documents, network.recognition.record_node
        records = [self.record_of(tie)]
        if tie.kind == TieKind.NESTING:
            records.append(tie.row)
        elif tie.kind == TieKind.REFERENCE:
            targets = documents.reference_record[documents.references_of(tie.row)]
            records += targets[nodes[targets] == tie.end][:1].tolist()
        elif tie.kind == TieKind.ARC:
            ends = documents.arcs[documents.arcs[:, 0] == tie.row, 1:]
            records = ends[(nodes[ends] == (tie.start, tie.end)).all(axis=1)][0].tolist()
        elif tie.start >= network.first_bare_name:
            return []
        return records

    def cite(self, tie: Tie) -> DocumentEvidence:
        """`identified_by` is the most doubtful of the recognitions that the tie relies on."""
        network, records = self.generation.network, self.records_of(tie)
        documents, nodes = network.documents, network.recognition.record_node
        ways = [_HOW[tie.kind], *map(self.documents.identified_by, records)]
        how = max(ways, key=_SUREST_FIRST.index)
        labels = [self.nodes[int(nodes[record])].label for record in records]
        notes = list(filter(None, map(self.documents.recognition_note, records, labels)))
        passage = network.recognition.passage_of(tie) if tie.kind in IN_TEXT else None
        if tie.kind in _NOTES:
            written = " ".join(documents.fields.text[tie.row][passage].split()) if passage else ""
            notes.append(_NOTES[tie.kind].format(self.nodes[tie.end].label, written))
        if tie.kind in (TieKind.NESTING, TieKind.POSSIBLE_MATCH):
            return self.documents.cite_element(int(documents.record_element[tie.row]), how, notes)
        if tie.kind in (TieKind.ELEMENT_TAG, TieKind.CLASS_TAG):
            return self.documents.cite_element(tie.row, how, notes)
        if tie.kind == TieKind.SEGMENT:
            rows, element = network.segments.fields[tie.row], network.segments.element[tie.row]
            text = "; ".join(documents.fields.text[row] for row in rows.tolist())
            return self.documents.cite(int(element), 0, text, how, notes)
        return self.documents.cite_field(tie.row, how, notes, passage)
