"""The PageRank family: which graph each method ranks."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np

from semanta.base.arrays.columnar import Array, distinct, ints, joined, pairs, renumbered
from semanta.base.arrays.mmap_file import DamagedFile, load, save
from semanta.evidence.edge_filter import EdgeFilter
from semanta.evidence.facade import Layers
from semanta.evidence.provenance import Contexts
from semanta.graph.edge_kinds import VOTING, EdgeKind
from semanta.graph.edges import Edges
from semanta.index.lazy_parts import Derived
from semanta.model.queries.option_types import Direction, Method
from semanta.ranking.pagerank import Votes, pagerank
from semanta.store.rdf.schema import TermKind

_NOTHING = np.empty(0)


@dataclass(frozen=True)
class Ranking:
    """Nodes and contexts in rising order, each with its score."""

    nodes: Array
    scores: Array
    contexts: Array
    context_scores: Array

    def of(self, nodes: Array) -> Array:
        """0 for a node that is not ranked."""
        if not len(self.nodes):
            return np.zeros(len(nodes))
        at = np.minimum(self.nodes.searchsorted(nodes), len(self.nodes) - 1)
        return np.where(self.nodes[at] == nodes, self.scores[at], 0)

    def in_proportion_to(self, given: Array) -> "Ranking":
        """The nodes that have a `given` score divide their joint share by it."""
        rows = np.flatnonzero(self.nodes < len(given))
        rows, scores = rows[given[self.nodes[rows]] > 0], self.scores.copy()
        if len(rows):
            wanted = given[self.nodes[rows]]
            scores[rows] = wanted * (scores[rows].sum() / wanted.sum())
        return replace(self, scores=scores)


def as_shares(scores: Array, among: int) -> Array:
    """From 0 to 1 for the best, on a logarithmic scale, or one hub would flatten the rest.

    `among` is how many were ranked.
    """
    scaled = np.log1p(among * scores)
    shares: Array = scaled / (scaled.max(initial=0) or 1)
    return shares


class Topic(NamedTuple):
    """Some hits, and how far around them to go. Without hits, the whole graph."""

    hits: Array | None = None
    hops: int = 1
    direction: Direction = "both"


Weights = Sequence[tuple[EdgeFilter, float]] | None
"""If given, each statement votes, with the weight of the last filter that it passes, or 1."""


class Importance:
    """Lives for one generation."""

    def __init__(
        self, layers: Layers, derived: Derived, edge_filter: EdgeFilter | None = None
    ) -> None:
        self._layers, self._derived = layers, derived
        self._edge_filter, self._is_whole = (
            edge_filter or EdgeFilter.everything(layers),
            edge_filter is None,
        )
        self._ontologies, self._network = layers.generation.ontologies, layers.generation.network

    def within(self, edge_filter: EdgeFilter | None) -> "Importance":
        """As if the workspace had only this evidence."""
        return Importance(self._layers, self._derived, edge_filter) if edge_filter else self

    @cached_property
    def contexts(self) -> Contexts:
        return Contexts(self._layers)

    @cached_property
    def overall(self) -> Ranking:
        """Global PageRank. It is kept with the index, since every search uses it."""
        return self._stored("pagerank")

    @cached_property
    def reconciled(self) -> Ranking:
        """ReConRank of the whole workspace."""
        return self._stored("reconrank")

    def _stored(self, method: Method) -> Ranking:
        def build(path: Path) -> None:
            self._derived.progress("Ranking", 0, 0)
            path.mkdir()
            ranking = self._compute(method, Topic(), None)
            if method == "pagerank":
                ranking = ranking.in_proportion_to(self._ontologies.whole.pagerank)
            save(path / method, ranking)

        base = self._layers.generation.manifest.network
        try:
            return load(self._derived.folder(base, method, build) / method, Ranking)
        except DamagedFile:
            return load(self._derived.folder(base, method, build, afresh=True) / method, Ranking)

    def rank(self, method: Method, topic: Topic, weights: Weights = None) -> Ranking:
        if weights is None and self._is_whole:
            if method == "pagerank":
                return self.overall
            if method == "reconrank" and topic.hits is None:
                return self.reconciled
        return self._compute(method, topic, weights)

    def best_context_of(self, nodes: Array, ranking: Ranking) -> Array:
        """For each node, the score of the best ranked context that describes it."""
        scores, best = np.zeros(len(self.contexts)), np.zeros(self._network.graph.node_count)
        scores[ranking.contexts] = ranking.context_scores
        described, contexts = self._described
        np.maximum.at(best, described, scores[contexts])
        found: Array = best[nodes]
        return found

    def _compute(self, method: Method, topic: Topic, weights: Weights) -> Ranking:
        inside = self._subgraph(method, topic)
        if method in ("resource", "context", "reconrank"):
            is_described = np.zeros_like(inside)
            is_described[self._described[0]] = True
            inside &= is_described
        votes, nodes = self._votes(weights), ints(np.flatnonzero(inside))
        if method in ("context", "reconrank"):
            return self._with_contexts(votes, inside, with_resources=method == "reconrank")
        votes, number = votes[inside[votes.start] & inside[votes.end]], ints(np.cumsum(inside) - 1)
        scores = pagerank(Votes(number[votes.start], number[votes.end], votes.weight), len(nodes))
        return Ranking(nodes, scores.values, ints([]), _NOTHING)

    def _subgraph(self, method: Method, topic: Topic) -> Array:
        """A flag for each node."""
        if method == "pagerank" or topic.hits is None:
            return self._is_entity.copy()
        inside, edges = np.zeros_like(self._is_entity), self._edges
        inside[topic.hits] = True
        for _ in range(0 if method == "local" else topic.hops):
            citing, cited = edges.start[inside[edges.end]], edges.end[inside[edges.start]]
            inside[citing] |= topic.direction != "out"
            inside[cited] |= topic.direction != "in"
        return inside

    @cached_property
    def _edges(self) -> Edges:
        edges = self._network.graph.edges
        edges = edges[VOTING.among(edges.kind)]
        return edges if self._is_whole else self._edge_filter.kept(edges)

    @cached_property
    def _is_entity(self) -> Array:
        """Instances and records, and whatever else votes or is voted for."""
        kinds, flags = (
            self._ontologies.schema.term_kind,
            np.zeros(self._network.graph.node_count, bool),
        )
        flags[self._subjects[0]] = True
        flags[: len(kinds)] &= kinds == TermKind.INSTANCE
        flags[self._edges.start] = flags[self._edges.end] = True
        return flags

    def _votes(self, weights: Weights) -> Votes:
        edges, statements = self._edges, self._ontologies.statements
        if weights is None:
            return Votes(edges.start, edges.end)
        weight = np.ones(len(edges))
        for edge_filter, given in weights:
            weight[edge_filter.passes(edges)] = given
        # A statement is the same one, however many files repeat it.
        is_stated = edges.kind == EdgeKind.STATEMENT
        relation = np.empty(len(edges), np.int32)
        relation[is_stated] = statements.node_of[statements.predicate[edges.row[is_stated]]]
        relation[~is_stated] = len(statements.terms) + np.arange(np.count_nonzero(~is_stated))
        _, once = renumbered(pairs(renumbered(pairs(edges.start, edges.end))[0], relation))
        return Votes(edges.start, edges.end, weight)[once]

    @cached_property
    def _subjects(self) -> tuple[Array, Array]:
        """The node and the context of each statement and record."""
        statements, network, edge_filter = (
            self._ontologies.statements,
            self._network,
            self._edge_filter,
        )
        elements = network.documents.record_element
        usable = np.append(
            edge_filter.statements, edge_filter.documents[network.documents.document_of(elements)]
        )
        nodes = joined([statements.node_of[statements.subject], network.resolution.record_node])
        homes = joined([self.contexts.of_statement, self.contexts.of_elements(elements)])
        return nodes[usable], homes[usable]

    @cached_property
    def _described(self) -> tuple[Array, Array]:
        """The same, each pair once."""
        both = distinct(pairs(*self._subjects))
        return ints(both >> 32), ints(both & 0xFFFFFFFF)

    def _with_contexts(self, votes: Votes, inside: Array, *, with_resources: bool) -> Ranking:
        """A context that is also a resource is one vertex, and is in both tables."""
        contexts, count = self.contexts, len(inside)
        vertex = ints(np.where(contexts.node < 0, count + np.arange(len(contexts)), contexts.node))
        nodes, homes = (column[inside[self._described[0]]] for column in self._described)
        taking_part = distinct(homes)
        is_ranked = np.append(inside & with_resources, np.zeros(len(contexts), bool))
        is_ranked[vertex[taking_part]] = True

        citing, cited = self._between_contexts(inside)
        start, end = [vertex[citing]], [vertex[cited]]
        if with_resources:
            start += [nodes, vertex[homes]]
            end += [vertex[homes], nodes]
        implied = distinct(pairs(joined(start), joined(end)))
        own = votes if with_resources else votes[ints([])]
        together = Votes(
            joined([own.start, implied >> 32]),
            joined([own.end, implied & 0xFFFFFFFF]),
            None if own.weight is None else np.append(own.weight, np.ones(len(implied))),
        )
        together = together[is_ranked[together.start] & is_ranked[together.end]]
        number = ints(np.cumsum(is_ranked) - 1)
        numbered = Votes(number[together.start], number[together.end], together.weight)
        scores = pagerank(numbered, int(is_ranked.sum())).values
        resources = ints(np.flatnonzero(inside & with_resources))
        return Ranking(
            resources, scores[number[resources]], taking_part, scores[number[vertex[taking_part]]]
        )

    def _between_contexts(self, inside: Array) -> tuple[Array, Array]:
        """From where a resource is described to a context that it names, or that it points into."""
        contexts, statements = self.contexts, self._ontologies.statements
        documents = self._network.documents
        named = np.flatnonzero(contexts.node >= 0)
        rows = statements.by_object.gather(contexts.node[named])
        cited = np.repeat(named, np.diff(statements.by_object.offsets)[contexts.node[named]])
        is_said = inside[statements.subjects(rows)] | np.isin(
            statements.subjects(rows), contexts.node
        )
        is_said &= self._edge_filter.statements[rows]
        records = documents.fields.record[documents.reference_field]
        points = inside[self._network.resolution.record_node[records]]
        pointing, pointed = (
            contexts.of_elements(documents.record_element[each[points]])
            for each in (records, documents.reference_record)
        )
        citing = joined([contexts.of_statement[rows[is_said]], pointing])
        return citing, joined([cited[is_said], pointed])
