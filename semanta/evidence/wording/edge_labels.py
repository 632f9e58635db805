"""The words for one edge: a step's label, and the verb that it has in a sentence."""

import re
import tomllib
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from semanta.base import iris as v
from semanta.base.text.grammar import is_verb, verb_of, with_article
from semanta.base.text.normalize import fold, in_plain_words, last_part, word_set
from semanta.evidence.facade import Layers
from semanta.graph.edge_kinds import (
    DOUBTFUL,
    IN_TEXT,
    LISTING,
    OF_DOCUMENTS,
    TYPING,
    EdgeKind,
)
from semanta.graph.edges import COST_UNIT, Edge
from semanta.ingest.mapping.spec import MEANINGS
from semanta.ingest.mapping.wording import (
    CONNECTED,
    HAVING,
    LISTED_WITH,
    MENTIONS,
    Predicate,
    noun_of,
)
from semanta.ingest.records.detect_records import local
from semanta.ingest.records.element_table import stands_for_value
from semanta.store.rdf.schema import AxiomKind

_BY_PROPERTY = (EdgeKind.STATEMENT, EdgeKind.LITERAL, EdgeKind.STATED_FACT)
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

_PHRASES = tomllib.loads(Path(__file__).with_name("phrases.toml").read_text("utf-8"))
_VERBS: dict[str, str] = _PHRASES["verbs"]
_VALUES: dict[str, str] = _PHRASES["values"]
_PREPOSITIONS = {
    noun: word for word, nouns in _PHRASES["prepositions"].items() for noun in word_set(nouns)
}
_LAST = 100
"""That two are named together says nothing beside what they are to each other."""
_ARTICLE = re.compile(rf"^{LISTED_WITH} the |^is (an? |the )?")
_BARE_CODE = re.compile(r"p\d+", re.IGNORECASE)


class Wording(NamedTuple):
    """Reads from the edge's start to its end."""

    label: str
    verb: str
    noun: str = ""
    """What the verb says that the start is to the end, or that a value is."""
    is_inverted: bool = False
    """Whether the verb reads from the end, as "is the capital of" does for the label "capital"."""


_TOGETHER = Wording("listed together", "is listed together with")


@lru_cache(maxsize=4_096)
def wording_for(predicate: Predicate) -> Wording:
    """
    >>> wording_for(Predicate("directorship", "secretary"))
    Wording(label='secretary of', verb='is a secretary of', noun='secretary', is_inverted=False)
    """
    kind, word, noun = predicate.kind, predicate.word, ""
    if not predicate.directed and not word.startswith("is ") and f"{kind}:{word}" not in _VERBS:
        return _TOGETHER
    if kind == "other" and word == CONNECTED and predicate.adds_role:
        return Wording(str(predicate.role), CONNECTED)
    if word == CONNECTED or not word:
        verb = _VERBS[kind]
    elif f"{kind}:{word}" in _VERBS:
        verb = _VERBS[f"{kind}:{word}"]
    elif found := HAVING.fullmatch(word):
        if state := _PHRASES["states"].get(found[2]):
            return Wording(found[2], state, found[2], True)
        return Wording(
            found[2],
            f"is {found[1]} {found[2]} {_PREPOSITIONS.get(found[2], 'of')}",
            found[2],
            True,
        )
    elif is_verb(word) or word == MENTIONS:
        verb = word if word == MENTIONS else verb_of(word)
    else:
        verb, noun = f"is {with_article(word)} {_PREPOSITIONS.get(word, 'of')}", word
    return Wording(
        _ARTICLE.sub("", verb), verb, noun or ("member" if verb == _VERBS["membership"] else "")
    )


def _property(layers: Layers, node: int) -> Wording:
    described = layers.nodes[node]
    if described.id.startswith(v.SEM) and (role := layers.claims.roles.get(node)):
        return wording_for(Predicate(role.kind, ""))
    if _BARE_CODE.fullmatch(described.label) and (role := layers.claims.roles.get(node)):
        verb = wording_for(Predicate(role.kind, role.word))
        is_forward = role.side == "subject"
        return verb if is_forward else _worded("", role.name.replace("_", " "))
    wording, role = _worded(described.id, described.label), layers.claims.roles.get(node)
    if role and role.side == "object" and wording.verb == f"has {role.name}":
        return wording._replace(verb=f"is {with_article(role.name)} of", is_inverted=True)
    return wording


@lru_cache(maxsize=4_096)
def _worded(iri: str, label: str) -> Wording:
    iri = v.RDFS + "member" if v.is_container_slot(iri) else iri
    if iri in v.WORDINGS:
        return Wording(v.WORDINGS[iri], v.WORDINGS[iri])
    label = in_plain_words(label) if label == last_part(iri) else label
    return _TOGETHER if label == _TOGETHER.label else Wording(label, verb_of(label))


def wording_of(layers: Layers, edge: Edge) -> Wording:
    ontologies = layers.generation.ontologies
    if edge.kind in _BY_PROPERTY and (node := layers.claims.property_of(edge)) >= 0:
        return _property(layers, node)
    if predicate := layers.claims.predicate(edge):
        wording = wording_for(predicate)
        is_doubted = edge.kind in DOUBTFUL
        return (
            wording._replace(label=f"{wording.label} (possible match)") if is_doubted else wording
        )
    if edge.kind == EdgeKind.RELATION:
        label = layers.derived[edge.row].label
        return Wording(label, f"is related by “{label}” to")
    if edge.kind == EdgeKind.SCHEMA:
        axiom = ontologies.schema.axiom(edge.row)
        if axiom.kind == AxiomKind.LINKED:
            return _property(layers, axiom.property)
        return Wording(_AXIOMS[axiom.kind], _AXIOMS[axiom.kind])
    if edge.kind in TYPING:
        verb = "has the property" if layers.nodes[edge.end].kind == "property" else "is a"
        return Wording(verb, verb)
    return _in_document(layers, edge)


def _in_document(layers: Layers, edge: Edge) -> Wording:
    network = layers.generation.network
    documents = network.documents
    if edge.kind in (EdgeKind.POSSIBLE_MATCH, EdgeKind.POSSIBLE_NAME):
        return Wording("possible match", "may be the same as")
    if edge.kind == EdgeKind.SEGMENT:
        element = network.segments.element[edge.row]
        noun = noun_of(local(documents.symbols[documents.elements.tag[element]]))
        noun = (
            "details"
            if documents.record_element[network.segments.record[edge.row]] == element
            else noun
        )
        return Wording(f"same {noun}", f"has the {noun}", noun)
    if edge.kind == EdgeKind.ARC:
        label = layers.documents.role_of_arc(edge.row)
        return Wording(label, verb_of(label))
    if edge.kind == EdgeKind.CLASS_TAG:
        verb = "is a" if edge.start >= network.first_bare_name else "is described as"
        return Wording(verb.removeprefix("is ") if verb != "is a" else verb, verb)
    if edge.kind in IN_TEXT:
        label = "mentions (possible match)" if edge.kind in DOUBTFUL else "mentions"
        return Wording(label, "mentions")
    if edge.kind not in (EdgeKind.FIELD_VALUE, EdgeKind.CLASS_VALUE):
        return Wording("includes", "includes")
    meaning = MEANINGS[network.mapped.meaning[edge.row]]
    noun = _VALUES.get(meaning) or noun_of_field(documents.symbols[documents.fields.path[edge.row]])
    if edge.kind == EdgeKind.CLASS_VALUE:
        return Wording(noun, "is associated with")
    return Wording(noun, f"has the {noun}", noun)


@lru_cache(maxsize=4_096)
def noun_of_field(path: str) -> str:
    steps = [each for each in path.split("/") if not stands_for_value(each)] or [path]
    is_vague = fold(steps[-1]) in ("name", "id", "code", "type", "number")
    phrase = in_plain_words(" ".join(steps[-1 - is_vague :]))
    return phrase.lower() if phrase.isupper() and len(phrase) > 4 else phrase


def path_label(layers: Layers, edge: Edge) -> str:
    """Where a document's edge stands in its record. It names the edge's property in SPARQL."""
    documents = layers.generation.network.documents
    if edge.kind in (EdgeKind.SEGMENT, EdgeKind.CLASS_TAG):
        return "tag" if edge.kind == EdgeKind.CLASS_TAG else "matching segment"
    if edge.kind not in LISTING:
        return wording_of(layers, edge).label
    if edge.kind == EdgeKind.NESTING:
        return documents.path_to(edge.row)
    path = documents.symbols[documents.fields.path[edge.row]]
    if edge.kind in DOUBTFUL:
        return f"{path} (possible match)"
    return f"{path} (in text)" if edge.kind in IN_TEXT else path


def best_first(edges: list[Edge], start: int) -> list[Edge]:
    """The first words the step: the most telling, but rather a statement that reads forward."""

    def rank(edge: Edge) -> tuple[float, int, int]:
        surcharge = 2 * (edge.kind in OF_DOCUMENTS) + 0.5 * (edge.start != start)
        surcharge += _LAST * (edge.kind in IN_TEXT)
        return edge.cost / COST_UNIT + surcharge, edge.kind, edge.row

    return sorted(edges, key=rank) if len(edges) > 1 else edges[:]
