"""The edges that documents add to the graph, and what each costs."""

from typing import NamedTuple

import numpy as np

from semanta.base.arrays.columnar import Array, distinct, ints, joined, pairs
from semanta.facts.parties import BY_NAME, POSSIBLE, Parties
from semanta.facts.table import FactTable
from semanta.graph.edge_kinds import DOUBTFUL, IN_TEXT, EdgeKind
from semanta.graph.edges import DOUBT_UNIT, Edges, step_costs, units
from semanta.index.class_mentions import find_class_names
from semanta.ingest.records.extract import Trait
from semanta.resolution.pipeline import Resolution
from semanta.store.documents.shared_subtrees import Segments
from semanta.store.documents.tables import Documents
from semanta.store.rdf.build import Ontologies
from semanta.store.rdf.schema import HIERARCHY_COST

# A field says how two things are related. Running text says only that they are.
_IN_TEXT = 2
# The most that a step to a matching segment costs less than one to a single shared value.
_SEGMENT_DISCOUNT = 0.75


class Holdings(NamedTuple):
    """Fields, each with the node that it is about and the number of its value."""

    row: Array
    holder: Array
    value: Array
    path: Array
    doubt: Array


def priced(edges: Edges, relation: Array, doubt: Array | int, more: Array | float = 0) -> Edges:
    """`doubt` is in `DOUBT_UNIT`s."""
    cost = step_costs(edges.start, relation, edges.end) + ints(doubt) * DOUBT_UNIT + units(more)
    return Edges.of(edges.start, edges.end, edges.kind, edges.row, cost, doubt)


def fact_edges(table: FactTable, chosen: Array) -> Edges:
    """Facts of one kind are one relation, whatever their roles. Others go by their word."""
    facts, rows, relations = table.facts, np.flatnonzero(chosen), dict[str, int]()
    predicates = map(table.predicate, range(1, len(table.predicates)))
    names = (each.relation for each in predicates)
    relation = ints([0, *(relations.setdefault(name, len(relations)) for name in names)])
    doubt = facts.doubt[rows]
    kind = np.where(facts.is_doubtful[rows], EdgeKind.POSSIBLE_FACT, EdgeKind.FACT)
    edges = Edges.of(facts.subject[rows], facts.object[rows], kind, rows)
    return priced(edges, relation[facts.predicate[rows]], doubt)


def other_edges(
    documents: Documents,
    resolution: Resolution,
    parties: Parties,
    holder: Array,
    doubt: Array,
    naming_classes: Edges,
) -> Edges:
    """Names in running text, XLink arcs, possible matches and classes. `doubt` is each holder's."""
    fields, speaker = documents.fields, parties.speaker
    is_gone = parties.is_gone

    text = resolution.mentions[IN_TEXT.among(resolution.mentions.kind)]
    text = text[
        (holder[text.row] >= 0)
        & (fields.traits[text.row] & Trait.DESCRIBES == 0)
        & ~is_gone[text.end]
    ]
    text_doubt = doubt[text.row] + _IN_TEXT + POSSIBLE * DOUBTFUL.among(text.kind)
    text_doubt += BY_NAME * (text.kind == EdgeKind.NAMED_IN_TEXT)
    text = Edges.of(holder[text.row], text.end, text.kind, text.row)

    arc, start, end = documents.arcs[(speaker[documents.arcs[:, 1:]] >= 0).all(axis=1)].T
    arcs = Edges.of(speaker[start], speaker[end], EdgeKind.ARC, arc)
    doubts = resolution.doubts
    doubts = doubts[~(is_gone[doubts.start] | is_gone[doubts.end])]

    classes, by_value = naming_classes, naming_classes.kind == EdgeKind.CLASS_VALUE
    own = speaker[documents.elements.record[classes.row * ~by_value]] if len(classes) else ints([])
    own[by_value] = holder[classes.row[by_value]]
    own = np.where(is_gone[classes.start], own, classes.start)
    return Edges.concatenate(
        [
            priced(text, fields.path[text.row], text_doubt),
            priced(arcs, fields.path[arc], parties.doubt[start] + parties.doubt[end]),
            priced(doubts, np.zeros_like(doubts.row), POSSIBLE),
            Edges(own, *(classes.end, classes.kind, classes.row, classes.cost, classes.doubt))[
                own >= 0
            ],
        ]
    )


def segment_edges(segments: Segments, parties: Parties, first_segment: int) -> Edges:
    """Priced like a shared value, less a discount that grows with what is shared."""
    holdings = np.arange(len(segments.segment))
    start = parties.speaker[segments.record]
    edges = Edges.of(start, first_segment + segments.segment, EdgeKind.SEGMENT, holdings)
    discount = _SEGMENT_DISCOUNT * (1 - 1 / np.diff(segments.fields.offsets))
    return priced(edges, segments.segment, parties.doubt[segments.record], -discount)


def class_edges(ontologies: Ontologies, documents: Documents, resolution: Resolution) -> Edges:
    """Priced like membership; or like any step, to a class that statements treat as a thing."""
    edges = find_class_names(documents, ontologies, resolution)
    if not len(edges):
        return edges
    is_thing = ontologies.graph.degrees(edges.end) > 0
    as_step = step_costs(edges.start, edges.kind, edges.end) + BY_NAME * DOUBT_UNIT
    cost = np.where(is_thing, as_step, units(HIERARCHY_COST))
    return Edges.of(edges.start, edges.end, edges.kind, edges.row, cost, is_thing * BY_NAME)


def value_edges(ontologies: Ontologies, chosen: Array, held: Holdings, first_value: int) -> Edges:
    """Edges to the values that at least two share, from these literals' and fields' holders."""
    statements, literals = ontologies.statements, ontologies.literals
    stated, held = literals.statement[chosen], Holdings(*(each[held.holder >= 0] for each in held))
    holder = joined([statements.subjects(stated), held.holder])
    value = joined([literals.value[chosen], held.value])
    relation = joined([statements.predicate[stated], len(statements.terms) + held.path])
    kind = np.repeat([EdgeKind.LITERAL, EdgeKind.FIELD_VALUE], [len(stated), len(held.row)])
    doubt = joined([np.zeros(len(stated)), held.doubt])
    shared = np.bincount(distinct(pairs(value, holder)) >> 32)[value] > 1
    edges = Edges.of(holder, first_value + value, kind, joined([stated, held.row]))
    return priced(edges[shared], relation[shared], doubt[shared])


def structure_edges(documents: Documents, resolution: Resolution) -> Edges:
    """Nesting, references, mentions and possible matches, each from its own record.

    They cost nothing.
    """
    node, parents = resolution.record_node, documents.parent_records()
    child, row = np.flatnonzero(parents >= 0), documents.reference_field
    arc, start, end = documents.arcs.T
    pointing = node[documents.fields.record[row]]
    return Edges.concatenate(
        [
            Edges.of(node[parents[child]], node[child], EdgeKind.NESTING, child),
            Edges.of(pointing, node[documents.reference_record], EdgeKind.REFERENCE, row),
            Edges.of(node[start], node[end], EdgeKind.ARC, arc),
            resolution.mentions,
            resolution.doubts,
        ]
    )
