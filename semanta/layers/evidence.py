"""What each kind of tie rests on."""

from semanta.index.generation import Generation
from semanta.index.ties import Tie, TieKind
from semanta.layers.classes import ClassBase
from semanta.layers.documents import InformationSources
from semanta.layers.nodes import Nodes
from semanta.layers.objects import ObjectBase
from semanta.model.results import Evidence, IdentifiedBy

STATED = (TieKind.STATEMENT, TieKind.LITERAL, TieKind.TYPE, TieKind.USE)
IMPLIED = (TieKind.TYPE_BY_DOMAIN, TieKind.TYPE_BY_RANGE)

_HOW: dict[TieKind, IdentifiedBy] = {
    TieKind.REFERENCE: "reference",
    TieKind.MENTION_BY_IRI: "iri",
    TieKind.MENTION_BY_IDENTIFIER: "identifier",
    TieKind.MENTION_BY_NAME: "name",
    TieKind.POSSIBLE_MENTION: "possible match",
    TieKind.FIELD_VALUE: "value",
    TieKind.NESTING: "structure",
    TieKind.POSSIBLE_MATCH: "possible match",
    TieKind.ELEMENT_TAG: "tag",
    TieKind.ATTRIBUTE_TAG: "tag",
}
_NOTES = {
    TieKind.MENTION_BY_IRI: "The text is the IRI of {}.",
    TieKind.MENTION_BY_IDENTIFIER: "The text is an identifier of {}.",
    TieKind.MENTION_BY_NAME: "The text is a name of {}.",
    TieKind.POSSIBLE_MENTION: "The text is a name of {}, but may mean something else of that name.",
    TieKind.POSSIBLE_MATCH: "The record has the name of {}, but may describe a namesake.",
}
_SUREST_FIRST = (
    "structure", "tag", "value", "reference", "iri", "identifier", "name", "possible match"
)  # fmt: skip


class Layers:
    """The three layers of one generation. Safe to share between threads."""

    def __init__(self, generation: Generation) -> None:
        self.generation = generation
        self.objects = ObjectBase(generation.ontologies)
        self.classes = ClassBase(generation.ontologies, self.objects)
        self.documents = InformationSources(generation.network)
        self.nodes = Nodes(generation, self.documents)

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
            else:
                found.append(self._from_document(tie))
        return tuple(dict.fromkeys(found))

    def record_of(self, tie: Tie) -> int:
        """The record in which a document's tie starts."""
        documents = self.generation.network.documents
        if tie.kind == TieKind.NESTING:
            return self.documents.parent_of(tie.row)
        if tie.kind == TieKind.POSSIBLE_MATCH:
            return tie.row
        if tie.kind == TieKind.ELEMENT_TAG:
            record = int(documents.elements.record[tie.row])
            is_own = self.generation.network.recognition.record_node[record] == tie.start
            return record if is_own else self.documents.parent_of(record)
        return int(documents.fields.record[tie.row])

    def _from_document(self, tie: Tie) -> Evidence:
        """`identified_by` is the most doubtful of the recognitions that the tie relies on."""
        network = self.generation.network
        documents, nodes = network.documents, network.recognition.record_node
        records = [self.record_of(tie)]
        if tie.kind == TieKind.NESTING:
            records.append(tie.row)
        elif tie.kind == TieKind.REFERENCE:
            targets = documents.reference_record[documents.references_of(tie.row)]
            records += targets[nodes[targets] == tie.end][:1].tolist()
        how = max(
            _HOW[tie.kind], *map(self.documents.identified_by, records), key=_SUREST_FIRST.index
        )
        notes = [
            note
            for record in records
            if (
                note := self.documents.recognition_note(
                    record, self.nodes[int(nodes[record])].label
                )
            )
        ]
        if tie.kind in _NOTES:
            notes.append(_NOTES[tie.kind].format(self.nodes[tie.end].label))
        if tie.kind in (TieKind.NESTING, TieKind.POSSIBLE_MATCH):
            return self.documents.cite_element(int(documents.record_element[tie.row]), how, notes)
        if tie.kind == TieKind.ELEMENT_TAG:
            return self.documents.cite_element(tie.row, how, notes)
        return self.documents.cite_field(tie.row, how, notes)
