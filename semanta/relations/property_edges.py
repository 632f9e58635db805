"""The edges that state a plain relation, in RDF or in documents."""

from enum import Flag, auto
from typing import NamedTuple

import numpy as np

from semanta.base.arrays.columnar import Array, joined
from semanta.evidence.edge_filter import EdgeFilter
from semanta.evidence.facade import Layers
from semanta.graph.edge_kinds import EdgeKind
from semanta.graph.edges import Edges
from semanta.relations.fields import FieldsAtPath
from semanta.relations.property_set import PlainRelation


class Reading(Flag):
    """Whose a field is."""

    OF_THINGS = auto()
    """Of the thing that its record speaks of, as someone who types one tag expects."""
    OF_RECORDS = auto()
    """Of its own record, which a template or a chain can name though it has no name."""
    BOTH = OF_THINGS | OF_RECORDS


class Stated(NamedTuple):
    """Rows of a subject, an object and the edge that says so."""

    subject: Array
    object: Array
    edges: Edges
    backward: Array
    """Whether the edge leads from the object to the subject."""


def stated(relation: PlainRelation, edge_filter: EdgeFilter, reading: Reading) -> Stated:
    layers, parts, backwards = relation.layers, list[tuple[Array, Edges]](), []
    for backward in (False, True):
        edges = _statements(
            layers, [each.property for each in relation.senses if each.backward == backward]
        )
        found = [(edges.start, edges)]
        for run in sorted(relation.tags(backward)):
            if layers.paths.having({run}).any() or (run == relation.typed and relation.is_exact):
                fields = FieldsAtPath(layers, run, relation.tests)
                found += [fields.loosely()] if Reading.OF_THINGS in reading else []
                found += [fields.strictly()] if Reading.OF_RECORDS in reading else []
        parts += found
        backwards.append(np.full(sum(len(start) for start, _ in found), backward))
    if relation.facts and Reading.OF_THINGS in reading:
        flags, is_reversed = relation.facts.having(relation.said)
        parts.append((relation.facts.all.start[flags], relation.facts.all[flags]))
        backwards.append(is_reversed[flags])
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
