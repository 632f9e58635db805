"""Everything that depends on the documents, and the one graph of all three layers."""

from dataclasses import dataclass

import numpy as np

from semanta.base.arrays.columnar import Array, Groups, Lookup, distinct, joined, pairs, renumbered
from semanta.graph.csr import Graph
from semanta.graph.edge_kinds import DOUBTFUL, IN_TEXT, EdgeKind
from semanta.graph.edges import DOUBT_UNIT, Edges, step_costs, units
from semanta.index.class_mentions import find_class_names
from semanta.ingest.records.extract import Trait
from semanta.resolution.features.decisions import Verdicts
from semanta.resolution.matching.link_to_rdf import Basis
from semanta.resolution.pipeline import Resolution, resolve
from semanta.store.documents.shared_subtrees import Segments, find_segments
from semanta.store.documents.subsumed_subtrees import SubsumedSubtrees
from semanta.store.documents.tables import Documents
from semanta.store.rdf.build import Ontologies
from semanta.store.rdf.schema import HIERARCHY_COST

# What doubt adds to a step. A name is surer than nothing, but less sure than an identifier.
_BY_NAME = 0.25
_POSSIBLE = 4.0
# A field says how two things are related. Running text says only that they are.
_IN_TEXT = 0.5
# A root that has nothing but entries is how a file was cut, however few they are.
_MERE_LIST = 4.0
# The most that a step to a matching segment costs less than one to a single shared value.
_SEGMENT_DISCOUNT = 0.75


@dataclass(frozen=True)
class Network:
    """Nodes are numbered in six runs: RDF terms, records, bare names, values, tags, segments."""

    documents: Documents
    resolution: Resolution
    segments: Segments
    subsumed: SubsumedSubtrees
    first_record: int
    first_value: int
    first_tag: int
    field_value: Array
    """For each field, the number of its value. The ontologies' values keep their numbers."""
    values_by_key: Lookup
    """The values that only documents have."""
    fields_by_value: Groups
    graph: Graph

    @property
    def first_bare_name(self) -> int:
        return self.first_record + self.documents.record_count

    @property
    def first_segment(self) -> int:
        return self.first_tag + len(self.documents.symbols)

    @property
    def document_edges(self) -> Edges:
        """Every edge that rests on a document, among others that the caller must tell by kind."""
        return self.graph.parts[-1].edges

    def named_by_any_source(self) -> Array:
        """For each record, whether its node has a name in some document or is an RDF term."""
        nodes = self.resolution.record_node
        flags: Array = (nodes < self.first_record) | np.isin(nodes, self.resolution.names.node)
        return flags


def build_network(documents: Documents, ontologies: Ontologies, verdicts: Verdicts) -> Network:
    resolution = resolve(documents, ontologies, verdicts)
    keys, known_values = documents.fields.value_key, len(ontologies.literals.value_keys)
    field_value = ontologies.literals.by_key.first(keys)
    is_new = field_value < 0
    numbers, firsts = renumbered(keys[is_new])
    field_value[is_new] = known_values + numbers

    telling = documents.fields.traits & Trait.JOINS > 0
    segments = find_segments(documents, resolution.record_node, telling)
    first_record = len(ontologies.statements.terms)
    first_value = first_record + documents.record_count + resolution.bare_name_count
    first_tag = first_value + known_values + len(firsts)
    first_segment = first_tag + len(documents.symbols)
    edges = [
        _record_edges(documents, resolution),
        _value_edges(ontologies, documents, resolution, field_value, first_value),
        _segment_edges(segments, resolution, first_segment),
        _class_edges(ontologies, documents, resolution),
    ]
    return Network(
        documents=documents,
        resolution=resolution,
        segments=segments,
        subsumed=SubsumedSubtrees.of(segments, resolution.record_node, first_segment),
        first_record=first_record,
        first_value=first_value,
        first_tag=first_tag,
        field_value=field_value,
        values_by_key=Lookup.of(keys[is_new][firsts], known_values + np.arange(len(firsts))),
        fields_by_value=Groups.of(field_value, 0),
        graph=ontologies.graph.with_edges(Edges.concatenate(edges), first_segment + len(segments)),
    )


def _priced(edges: Edges, relation: Array, doubt: Array, more: Array | float = 0) -> Edges:
    cost = step_costs(edges.start, relation, edges.end) + units(doubt + more)
    return Edges.of(edges.start, edges.end, edges.kind, edges.row, cost, units(doubt) // DOUBT_UNIT)


def _record_doubt(resolution: Resolution) -> Array:
    return np.where(resolution.basis >= Basis.NAME, _BY_NAME, 0.0)


def _record_edges(documents: Documents, resolution: Resolution) -> Edges:
    """Nesting, references, mentions and possible matches. A field's path is its relation."""
    node, fields, doubt = resolution.record_node, documents.fields, _record_doubt(resolution)
    parents = documents.parent_records()
    child = np.flatnonzero(parents >= 0)
    nesting = Edges.of(node[parents[child]], node[child], EdgeKind.NESTING, child)
    is_list = (parents < 0) & ~documents.named_records()
    is_list[fields.record[fields.traits & Trait.JOINS > 0]] = False
    is_repeated = documents.elements.position[documents.record_element[child]] > 0
    nesting_doubt = doubt[parents[child]] + doubt[child]
    listing = _MERE_LIST * (is_list[parents[child]] & is_repeated)

    row, target = documents.reference_field, documents.reference_record
    references = Edges.of(node[fields.record[row]], node[target], EdgeKind.REFERENCE, row)
    arc, start, end = documents.arcs.T
    arcs = Edges.of(node[start], node[end], EdgeKind.ARC, arc)

    mentions, doubts = resolution.mentions, resolution.doubts
    mention_doubt = (
        doubt[fields.record[mentions.row]]
        + _BY_NAME * np.isin(mentions.kind, (EdgeKind.MENTION_BY_NAME, EdgeKind.NAMED_IN_TEXT))
        + _POSSIBLE * DOUBTFUL.among(mentions.kind)
        + _IN_TEXT * IN_TEXT.among(mentions.kind)
    )
    return Edges.concatenate(
        [
            _priced(nesting, documents.record_tag[child], nesting_doubt, listing),
            _priced(references, fields.path[row], doubt[fields.record[row]] + doubt[target]),
            _priced(arcs, fields.path[arc], doubt[start] + doubt[end]),
            _priced(mentions, fields.path[mentions.row], mention_doubt),
            _priced(doubts, np.zeros_like(doubts.row), np.full(len(doubts), _POSSIBLE)),
        ]
    )


def _segment_edges(segments: Segments, resolution: Resolution, first_segment: int) -> Edges:
    """Priced like a shared value, less a discount that grows with what is shared."""
    holdings = np.arange(len(segments.segment))
    start = resolution.record_node[segments.record]
    edges = Edges.of(start, first_segment + segments.segment, EdgeKind.SEGMENT, holdings)
    discount = _SEGMENT_DISCOUNT * (1 - 1 / np.diff(segments.fields.offsets))
    return _priced(edges, segments.segment, _record_doubt(resolution)[segments.record], -discount)


def _class_edges(ontologies: Ontologies, documents: Documents, resolution: Resolution) -> Edges:
    """Priced like membership; or like any step, to a class that statements treat as a thing."""
    edges = find_class_names(documents, ontologies, resolution)
    if not len(edges):
        return edges
    is_thing = ontologies.graph.degrees(edges.end) > 0
    as_step = step_costs(edges.start, edges.kind, edges.end) + units(_BY_NAME)
    cost = np.where(is_thing, as_step, units(HIERARCHY_COST))
    doubt = is_thing * (units(_BY_NAME) // DOUBT_UNIT)
    return Edges.of(edges.start, edges.end, edges.kind, edges.row, cost, doubt)


def _value_edges(
    ontologies: Ontologies,
    documents: Documents,
    resolution: Resolution,
    field_value: Array,
    first_value: int,
) -> Edges:
    """Edges from holders to the values that at least two of them share."""
    statements, literals, fields = ontologies.statements, ontologies.literals, documents.fields
    stated, stated_value = literals.statement[literals.joins], literals.value[literals.joins]

    joining = fields.traits & Trait.JOINS > 0
    # An id of the document's own making, such as "row-1", means nothing in another.
    joining &= fields.traits & Trait.ID == 0
    joining[resolution.unsettled_names] = True
    # A field that names an entity leads there, and holds a value only if a literal does too.
    mentions = resolution.mentions
    mentioning = mentions.row[~IN_TEXT.among(mentions.kind)]
    joining[mentioning] &= np.isin(field_value[mentioning], stated_value)
    # The literal that has an identifier is the named entity's own, so it would repeat the step.
    joining[mentions.row[mentions.kind == EdgeKind.MENTION_BY_IDENTIFIER]] = False
    row = np.flatnonzero(joining)

    holder = joined([statements.subjects(stated), resolution.record_node[fields.record[row]]])
    value = joined([stated_value, field_value[row]])
    relation = joined([statements.predicate[stated], len(statements.terms) + fields.path[row]])
    kind = np.repeat([EdgeKind.LITERAL, EdgeKind.FIELD_VALUE], [len(stated), len(row)])
    doubt = joined([np.zeros(len(stated)), _record_doubt(resolution)[fields.record[row]]], float)

    shared = np.bincount(distinct(pairs(value, holder)) >> 32)[value] > 1
    edges = Edges.of(holder, first_value + value, kind, joined([stated, row]))
    return _priced(edges[shared], relation[shared], doubt[shared])
