"""What a class, property, value or tag stands for, and the chain of ties that says why."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from semanta.base.arrays.columnar import Array, distinct, ints, joined, pairs, run_starts
from semanta.base.text.normalize import name_key
from semanta.evidence.edge_filter import Sieve
from semanta.evidence.facade import Layers
from semanta.graph.edges import Tie, TieKind, Ties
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
    ties: Ties
    """In order of their start."""

    @classmethod
    def of(cls, matches: Sequence[int], hierarchy: Ties, leaves: Ties) -> "Members":
        """`hierarchy` must list the nearest first; `leaves` point into it or to a match."""
        depths = dict.fromkeys(matches, 0)
        for start, end in zip(hierarchy.start.tolist(), hierarchy.end.tolist(), strict=True):
            depths.setdefault(start, depths[end] + 1)
        inner = ints(sorted(depths))
        inner_depth = ints([depths[node] for node in inner.tolist()])
        ties = Ties.concatenate([hierarchy, leaves])
        tie_depth = inner_depth[inner.searchsorted(ties.end)] + 1
        order = np.argsort(pairs(ties.start, tie_depth), kind="stable")
        ties, tie_depth = ties[order], tie_depth[order]
        best = run_starts(ties.start)
        best = best[~np.isin(ties.start[best], matches)]
        nodes = joined([ints(matches), ties.start[best]])
        order = np.argsort(nodes)
        return cls(
            nodes=nodes[order],
            depth=joined([np.zeros(len(matches)), tie_depth[best]])[order],
            toward=joined([np.full(len(matches), -1), ties.end[best]])[order],
            ties=ties,
        )

    @classmethod
    def only(cls, matches: Sequence[int]) -> "Members":
        """These very nodes, whatever else they could stand for."""
        nodes = ints(sorted(matches))
        return cls(nodes, ints([0] * len(nodes)), ints([-1] * len(nodes)), _NO_TIES)

    def __contains__(self, node: int) -> bool:
        at = self.nodes.searchsorted(np.int32(node))
        return bool(at < len(self.nodes) and self.nodes[at] == node)

    def chain(self, node: int) -> list[int]:
        """The nodes from a member to its match."""
        nodes = [node]
        while (
            len(self.ties)
            and (node := int(self.toward[self.nodes.searchsorted(np.int32(node))])) >= 0
        ):
            nodes.append(node)
        return nodes

    def ties_between(self, start: int, end: int) -> list[Tie]:
        ties = self.ties[slice(*self.ties.start.searchsorted(ints([start, start + 1])))]
        return list(ties[ties.end == end])


_NO_TIES = Ties.concatenate([])


def members_of(
    layers: Layers, matches: Sequence[int], holders: Array | None = None, sieve: Sieve | None = None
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

    sieve = sieve or Sieve.everything(layers)
    below_classes, below_properties = (schema.below(n, sieve.axioms) for n in (classes, properties))
    parts = [
        _instances(sieve, {*classes, *below_classes.start.tolist()}),
        _holders(layers, [*properties, *below_properties.start.tolist()]),
    ]
    for node in others:
        if layers.nodes.is_value(node):
            parts.append(layers.nodes.holders(node))
        else:
            symbol = node - network.first_tag
            parts.append(layers.documents.tagged(symbol, node, as_field=holders is not None))
    leaves = sieve.kept(Ties.concatenate(parts))
    if holders is not None:
        leaves = leaves[np.isin(leaves.start, holders)]
    return Members.of(matches, Ties.concatenate([below_classes, below_properties]), leaves)


def instances_of(layers: Layers, node: int) -> Array:
    """Of a class, its instances of any kind. Of a tag, the records of that kind."""
    network = layers.generation.network
    if not layers.nodes.is_tag(node):
        members = members_of(layers, [node])
        found: Array = members.nodes[members.depth > 0]
        # A subclass is an instance only where it is used as a thing, as a symptom is.
        subclasses = members.ties.start[members.ties.kind == TieKind.SCHEMA]
        is_thing = layers.generation.ontologies.graph.degrees(subclasses) > 0
        return np.setdiff1d(found, subclasses[~is_thing])
    tagged = network.documents.record_tag == node - network.first_tag
    return distinct(network.recognition.record_node[tagged & ~layers.generation.lists])


def _instances(sieve: Sieve, classes: set[int]) -> Ties:
    """By statement or by tag; by domain or range only where neither says so."""
    if not classes:
        return _NO_TIES
    layers, ordered = sieve.layers, sorted(classes)
    parts = [layers.objects.instances(ordered), layers.generation.records_of_classes(classes)]
    stated = sieve.kept(Ties.concatenate(parts))
    implied = layers.classes.implied_instances(ordered, sieve.statements, sieve.axioms)
    return Ties.concatenate([stated, implied[~np.isin(implied.start, distinct(stated.start))]])


def _holders(layers: Layers, properties: list[int]) -> Ties:
    """By statement, or by a field whose tag is the property's name."""
    names = layers.generation.ontologies.names
    parts = [layers.objects.holders(properties)]
    for prop in properties:
        for key in dict.fromkeys(map(name_key, names.of_node(prop))):
            symbols = layers.documents.tags_called(key)
            parts += [layers.documents.tagged(symbol, prop, as_field=True) for symbol in symbols]
    return Ties.concatenate(parts)
