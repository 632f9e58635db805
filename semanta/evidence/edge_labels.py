"""The words for one edge: a step's label, and the verb that it has in a sentence."""

from functools import lru_cache
from typing import NamedTuple

from semanta.base import iris as v
from semanta.base.text.normalize import word_set
from semanta.evidence.facade import Layers
from semanta.graph.edge_kinds import DOUBTFUL, IMPLIED, IN_TEXT, OF_DOCUMENTS, EdgeKind
from semanta.graph.edges import COST_UNIT, Edge
from semanta.store.rdf.schema import AxiomKind

_PREPOSITIONS = word_set(
    "of in at on by to for from with into as under over through about within near after "
    "before against between"
)
_AUXILIARIES = word_set("is was has had can may are were")
_IRREGULAR_PAST = word_set("made wrote won met sold bought paid sent led held built gave knew")
_PLURAL_NOUNS = word_set(
    "members authors editors partners parents owners directors officers shareholders players "
    "contents keywords topics subjects items tags parts names languages friends employees "
    "siblings colleagues interests series species alias proceedings"
)
_NOUN_ENDINGS = ("ss", "us", "is", "ics", "ions", "ments", "ities")
_BY_PROPERTY = (EdgeKind.STATEMENT, EdgeKind.LITERAL)
_AXIOMS = {
    AxiomKind.SUBCLASS: "is a kind of",
    AxiomKind.SUBPROPERTY: "is a special case of",
    AxiomKind.EQUIVALENT: "is equivalent to",
    AxiomKind.INVERSE: "is the inverse of",
    AxiomKind.DOMAIN: "is a property of",
    AxiomKind.PART_OF_DOMAIN: "is a property of",
    AxiomKind.RANGE: "has values of the class",
    AxiomKind.PART_OF_RANGE: "has values of the class",
}


class Wording(NamedTuple):
    """Reads from the edge's start to its end."""

    label: str
    verb: str
    path: str = ""
    """For a document's edge, where the start's record lists the end."""


@lru_cache(maxsize=4_096)
def verb_of(label: str) -> str:
    """A property's label as the verb of a sentence.

    >>> [verb_of(label) for label in ("works for", "member of", "capital", "born in", "owns")]
    ['works for', 'is member of', 'has capital', 'is born in', 'owns']
    """
    first, *rest = label.split() or [label]
    if rest and first.endswith("ly") and verb_of(after := " ".join(rest)) == after:
        return label  # "wholly owns"
    is_present = first.endswith("s") and not first.endswith(_NOUN_ENDINGS)
    if first in _AUXILIARIES or (is_present and first not in _PLURAL_NOUNS):
        return label
    if first in _PREPOSITIONS or (rest and rest[-1] in _PREPOSITIONS):
        return label if first in ("worked", "studied", "lived", "died") else f"is {label}"
    is_past = first.endswith("ed") or first in _IRREGULAR_PAST
    return label if is_past and not rest else f"has {label}"


def _property(layers: Layers, node: int) -> Wording:
    described = layers.nodes[node]
    return _worded(described.id, described.label)


@lru_cache(maxsize=4_096)
def _worded(iri: str, label: str) -> Wording:
    iri = v.RDFS + "member" if v.is_container_slot(iri) else iri
    if iri in v.WORDINGS:
        return Wording(v.WORDINGS[iri], v.WORDINGS[iri])
    return Wording(label, verb_of(label))


def wording_of(layers: Layers, edge: Edge) -> Wording:
    ontologies = layers.generation.ontologies
    if edge.kind in _BY_PROPERTY:
        statements = ontologies.statements
        return _property(layers, statements.node_of.item(statements.predicate.item(edge.row)))
    if edge.kind == EdgeKind.RELATION:
        label = layers.derived[edge.row].label
        return Wording(label, f"is related by “{label}” to")
    if edge.kind == EdgeKind.SCHEMA:
        axiom = ontologies.schema.axiom(edge.row)
        if axiom.kind == AxiomKind.LINKED:
            return _property(layers, axiom.property)
        return Wording(_AXIOMS[axiom.kind], _AXIOMS[axiom.kind])
    if edge.kind in (
        EdgeKind.TYPE,
        *IMPLIED,
        EdgeKind.USE,
        EdgeKind.ELEMENT_TAG,
        EdgeKind.ATTRIBUTE_TAG,
    ):
        verb = "has the property" if layers.nodes[edge.end].kind == "property" else "is a"
        return Wording(verb, verb)
    return _in_document(layers, edge)


def _in_document(layers: Layers, edge: Edge) -> Wording:
    network = layers.generation.network
    documents = network.documents
    if edge.kind in (EdgeKind.POSSIBLE_MATCH, EdgeKind.POSSIBLE_NAME):
        return Wording("possible match", "in a document may be the same as")
    if edge.kind == EdgeKind.SEGMENT:
        return Wording("matching segment", "has the segment")
    if edge.kind == EdgeKind.ARC:
        label = layers.documents.role_of_arc(edge.row)
        return Wording(label, verb_of(label))
    if edge.kind == EdgeKind.CLASS_TAG:
        return Wording(
            "tag", "is tagged as" if edge.start >= network.first_bare_name else "has a tag for"
        )
    if edge.kind == EdgeKind.NESTING:
        path = layers.documents.path_to(edge.row)
    else:
        path = documents.symbols[documents.fields.path[edge.row]]
    label, verb = (f"{path} (in text)", "mentions") if edge.kind in IN_TEXT else (path, "lists")
    if edge.kind in DOUBTFUL:
        return Wording(f"{path} (possible match)", f"possibly {verb}", path)
    return Wording(label, verb, path)


def best_first(edges: list[Edge], start: int) -> list[Edge]:
    """The first words the step: the most telling, but rather a statement that reads forward."""

    def rank(edge: Edge) -> tuple[float, int, int]:
        surcharge = 2 * (edge.kind in OF_DOCUMENTS) + 0.5 * (edge.start != start)
        return edge.cost / COST_UNIT + surcharge, edge.kind, edge.row

    return sorted(edges, key=rank) if len(edges) > 1 else edges[:]
