"""What a class, property, value or tag stands for, and the chain of edges that says why."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from semanta.base.arrays.columnar import Array, distinct, ints, joined, pairs, run_starts
from semanta.base.text.normalize import name_key
from semanta.evidence.edge_filter import EdgeFilter
from semanta.evidence.facade import Layers
from semanta.graph.edge_kinds import EdgeKind
from semanta.graph.edges import Edge, Edges
from semanta.store.rdf.schema import TermKind


@dataclass(frozen=True)
class Members:
    """The matches and all that they stand for. Each member has one shortest chain to a match."""

    nodes: Array
    """In rising order."""
    depth: Array
    """For each node, the steps in its chain."""
    toward: Array
    """For each node, the next one in its chain; or -1 for a match."""
    edges: Edges
    """In order of their start."""

    @classmethod
    def of(cls, matches: Sequence[int], hierarchy: Edges, leaves: Edges) -> "Members":
        """`hierarchy` must list the nearest first; `leaves` point into it or to a match."""
        depths = dict.fromkeys(matches, 0)
        for start, end in zip(hierarchy.start.tolist(), hierarchy.end.tolist(), strict=True):
            depths.setdefault(start, depths[end] + 1)
        inner = ints(sorted(depths))
        inner_depth = ints([depths[node] for node in inner.tolist()])
        edges = Edges.concatenate([hierarchy, leaves])
        edge_depth = inner_depth[inner.searchsorted(edges.end)] + 1
        order = np.argsort(pairs(edges.start, edge_depth), kind="stable")
        edges, edge_depth = edges[order], edge_depth[order]
        best = run_starts(edges.start)
        best = best[~np.isin(edges.start[best], matches)]
        nodes = joined([ints(matches), edges.start[best]])
        order = np.argsort(nodes)
        return cls(
            nodes=nodes[order],
            depth=joined([np.zeros(len(matches)), edge_depth[best]])[order],
            toward=joined([np.full(len(matches), -1), edges.end[best]])[order],
            edges=edges,
        )

    @classmethod
    def only(cls, matches: Sequence[int]) -> "Members":
        """These very nodes, whatever else they could stand for."""
        nodes = ints(sorted(matches))
        return cls(nodes, ints([0] * len(nodes)), ints([-1] * len(nodes)), _NO_EDGES)

    def __contains__(self, node: int) -> bool:
        at = self.nodes.searchsorted(np.int32(node))
        return bool(at < len(self.nodes) and self.nodes[at] == node)

    def chain(self, node: int) -> list[int]:
        """The nodes from a member to its match."""
        nodes = [node]
        while (
            len(self.edges)
            and (node := int(self.toward[self.nodes.searchsorted(np.int32(node))])) >= 0
        ):
            nodes.append(node)
        return nodes

    def edges_between(self, start: int, end: int) -> list[Edge]:
        edges = self.edges[slice(*self.edges.start.searchsorted(ints([start, start + 1])))]
        return list(edges[edges.end == end])


_NO_EDGES = Edges.concatenate([])


def members_of(
    layers: Layers,
    matches: Sequence[int],
    holders: Array | None = None,
    edge_filter: EdgeFilter | None = None,
) -> Members:
    """With `holders`, a property or tag stands only for those of them that have it."""
    network, schema = layers.generation.network, layers.generation.ontologies.schema
    kinds = list(zip(matches, map(schema.kind_of, matches), strict=True))
    classes = [node for node, kind in kinds if kind == TermKind.CLASS]
    properties = [node for node, kind in kinds if kind == TermKind.PROPERTY]
    others = [node for node in matches if network.first_value <= node < network.first_segment]
    if not (classes or properties or others):
        return Members.only(matches)
    if classes:  # "Party" means the parties, and not also everyone who has a `party`
        properties = []

    edge_filter = edge_filter or EdgeFilter.everything(layers)
    below_classes, below_properties = (
        schema.below(n, edge_filter.axioms) for n in (classes, properties)
    )
    parts = [
        _instances(edge_filter, {*classes, *below_classes.start.tolist()}),
        _holders(layers, [*properties, *below_properties.start.tolist()]),
    ]
    for node in others:
        if layers.nodes.is_value(node):
            parts.append(layers.nodes.holders(node))
        elif layers.nodes.types.is_type(node):
            parts.append(layers.nodes.types.instances(node))
        else:
            symbol = node - network.first_tag
            parts.append(layers.documents.tagged(symbol, node, as_field=holders is not None))
    leaves = edge_filter.kept(Edges.concatenate(parts))
    if holders is not None:
        leaves = leaves[np.isin(leaves.start, holders)]
    return Members.of(matches, Edges.concatenate([below_classes, below_properties]), leaves)


def instances_of(layers: Layers, node: int) -> Array:
    """Of a class, its instances of any kind. Of a tag, the records of that kind."""
    network = layers.generation.network
    if layers.nodes.types.is_type(node):
        return distinct(layers.nodes.types.instances(node).start)
    if not layers.nodes.is_tag(node):
        members = members_of(layers, [node])
        found: Array = members.nodes[members.depth > 0]
        # A subclass is an instance only where it is used as a thing, as a symptom is.
        subclasses = members.edges.start[members.edges.kind == EdgeKind.SCHEMA]
        is_thing = layers.generation.ontologies.graph.degrees(subclasses) > 0
        return np.setdiff1d(found, subclasses[~is_thing])
    tagged = network.documents.record_tag == node - network.first_tag
    return distinct(network.resolution.record_node[tagged & ~layers.generation.lists])


def _instances(edge_filter: EdgeFilter, classes: set[int]) -> Edges:
    """By statement or by tag; by domain or range only where neither says so."""
    if not classes:
        return _NO_EDGES
    layers, ordered = edge_filter.layers, sorted(classes)
    parts = [layers.objects.instances(ordered), layers.generation.records_of_classes(classes)]
    stated = edge_filter.kept(Edges.concatenate(parts))
    implied = layers.classes.implied_instances(ordered, edge_filter.statements, edge_filter.axioms)
    return Edges.concatenate([stated, implied[~np.isin(implied.start, distinct(stated.start))]])


def _holders(layers: Layers, properties: list[int]) -> Edges:
    """By statement, or by a field whose tag is the property's name."""
    names = layers.generation.ontologies.names
    parts = [layers.objects.holders(properties)]
    for prop in properties:
        for key in dict.fromkeys(map(name_key, names.of_node(prop))):
            symbols = layers.documents.tags_called(key)
            parts += [layers.documents.tagged(symbol, prop, as_field=True) for symbol in symbols]
    return Edges.concatenate(parts)
