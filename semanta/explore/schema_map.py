"""What kinds of thing are there, and how are they related?"""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from semanta.base import iris as v
from semanta.base.arrays.columnar import Array, joined, pairs, renumbered
from semanta.evidence.facade import Layers
from semanta.evidence.wording.edge_labels import wording_of
from semanta.graph.edge_kinds import EdgeKind
from semanta.graph.edges import Edge
from semanta.model.queries.explore import SchemaQuery
from semanta.model.results import SchemaClass, SchemaEdge, SchemaMap
from semanta.store.rdf.schema import AxiomKind, TermKind

_RELATING = (EdgeKind.STATEMENT, EdgeKind.STATED_FACT, EdgeKind.FACT)


def map_schema(layers: Layers, query: SchemaQuery) -> SchemaMap:
    """A node of several classes counts for each, but its relations only for the smallest shown."""
    typing, schema = layers.classes_by_node, layers.generation.ontologies.schema
    texts = layers.generation.ontologies.statements.terms.texts
    counts = np.bincount(typing.rows, minlength=layers.generation.network.graph.node_count)
    known = np.union1d(np.flatnonzero(counts), np.flatnonzero(schema.term_kind == TermKind.CLASS))
    own = [n for n in known.tolist() if n >= len(texts) or not v.is_built_in(texts[n])]
    subclasses = np.bincount(schema.end[schema.kind == AxiomKind.SUBCLASS], minlength=len(counts))
    degrees = np.diff(layers.generation.network.graph.offsets)[typing.numbers()]
    # Counting instances alone would fill the map with measurements, and leave out countries.
    weight = np.bincount(typing.rows, np.maximum(degrees - 2, 0.01), len(counts))
    shown = sorted(own, key=lambda node: (-weight[node], -subclasses[node]))[: query.limit]
    place = np.full(len(counts), -1)
    place[shown] = np.arange(len(shown))
    of_node = np.full(len(counts), -1)
    np.maximum.at(of_node, typing.numbers(), place[typing.rows])
    ids = [layers.nodes[node].id for node in shown]
    return SchemaMap(
        classes=tuple(SchemaClass(**vars(layers.nodes[n]), count=counts.item(n)) for n in shown),
        edges=(*_observed(layers, of_node, ids), *_hierarchy(layers, place, ids)),
        total=len(own),
        warnings=layers.generation.warnings,
    )


def _observed(layers: Layers, of_node: Array, ids: list[str]) -> Iterator[SchemaEdge]:
    edges, statements = (
        layers.generation.network.graph.edges,
        layers.generation.ontologies.statements,
    )
    edges = edges[
        np.isin(edges.kind, _RELATING) & (of_node[edges.start] >= 0) & (of_node[edges.end] >= 0)
    ]
    edges = edges[np.argsort(edges.kind == EdgeKind.FACT, kind="stable")]
    stated = int(np.count_nonzero(edges.kind != EdgeKind.FACT))
    facts = layers.generation.network.table.facts
    written = len(statements.terms) + facts.predicate[edges.row[stated:]]
    relation = joined([statements.predicate[edges.row[:stated]], written])
    _, once = renumbered(pairs(renumbered(pairs(edges.start, edges.end))[0], relation))
    edges, relation = edges[once], relation[once]
    alike, firsts = renumbered(
        pairs(of_node[edges.start] * len(ids) + of_node[edges.end], relation)
    )
    counts: Counter[tuple[int, str, int, bool]] = Counter()
    for edge, count in zip(edges[firsts], np.bincount(alike).tolist(), strict=True):
        label = wording_of(layers, edge).label
        counts[of_node[edge.start], label, of_node[edge.end], edge.kind != EdgeKind.FACT] += count
    for (start, label, end, is_stated), count in counts.most_common():
        yield SchemaEdge(ids[start], label, ids[end], "object" if is_stated else "document", count)


def _hierarchy(layers: Layers, place: Array, ids: list[str]) -> Iterator[SchemaEdge]:
    schema, seen = layers.generation.ontologies.schema, set()
    is_shown = (place[schema.start] >= 0) & (place[schema.end] >= 0)
    for row in np.flatnonzero(is_shown & (schema.kind == AxiomKind.SUBCLASS)).tolist():
        if (ends := (schema.start.item(row), schema.end.item(row))) not in seen:
            seen.add(ends)
            label = wording_of(layers, Edge(*ends, EdgeKind.SCHEMA, row, 0)).label
            yield SchemaEdge(ids[place[ends[0]]], label, ids[place[ends[1]]], "class", 0)
