"""The edges that state a plain relation, in RDF or in documents."""

from typing import NamedTuple

import numpy as np

from semanta.base.arrays.columnar import Array, joined
from semanta.evidence.edge_filter import EdgeFilter
from semanta.evidence.facade import Layers
from semanta.graph.edge_kinds import EdgeKind
from semanta.graph.edges import Edges
from semanta.relations.fields import FieldsAtPath
from semanta.relations.property_set import PlainRelation


class Stated(NamedTuple):
    """Rows of a subject, an object and the edge that says so."""

    subject: Array
    object: Array
    edges: Edges
    backward: Array
    """Whether the edge leads from the object to the subject."""


def stated(relation: PlainRelation, edge_filter: EdgeFilter, *, loosely: bool) -> Stated:
    """`loosely` looks through records without a name, as someone who types one tag expects.

    A definition can name such a record, so there a field is its own record's, and a tag leads to
    the record that it stands on.
    """
    layers, parts, backwards = relation.layers, list[tuple[Array, Edges]](), []
    for backward in (False, True):
        edges = _statements(
            layers, [each.property for each in relation.senses if each.backward == backward]
        )
        found = [(edges.start, edges)]
        for run in sorted(relation.tags(backward)):
            if layers.paths.having({run}).any() or (run == relation.typed and relation.is_exact):
                fields = FieldsAtPath(layers, run, relation.tests)
                found.append(fields.loosely() if loosely else fields.strictly())
        parts += found
        backwards.append(np.full(sum(len(start) for start, _ in found), backward))
    edges = Edges.concatenate([each for _, each in parts])
    usable = edge_filter.passes(edges)
    start, edges, is_backward = (
        joined(each for each, _ in parts)[usable],
        edges[usable],
        joined(backwards, bool)[usable],
    )
    subject, object_ = np.where(is_backward, (edges.end, start), (start, edges.end))
    return Stated(subject, object_, edges, is_backward)


def _statements(layers: Layers, props: list[int]) -> Edges:
    ontologies = layers.generation.ontologies
    statements, literals = ontologies.statements, ontologies.literals
    rows = statements.by_predicate.gather(props)
    ends, kinds = statements.objects(rows), np.full(len(rows), EdgeKind.STATEMENT)
    held = np.flatnonzero(statements.terms.is_literal(ends))
    held = held[np.isin(rows[held], literals.statement)]
    values = literals.value[literals.statement.searchsorted(rows[held])]
    ends[held], kinds[held] = layers.generation.network.first_value + values, EdgeKind.LITERAL
    return Edges.of(statements.subjects(rows), ends, kinds, rows)
