"""From the constraints as they are typed to the scope of a search."""

from collections.abc import Container, Iterator
from dataclasses import replace
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from semanta.base.arrays.columnar import Array, ints, joined
from semanta.evidence.class_members import Members
from semanta.evidence.edge_filter import EdgeFilter
from semanta.evidence.same_as import Identity
from semanta.evidence.source_selector import select_layers, select_sources, under_namespace
from semanta.graph.csr import Graph, Steps
from semanta.model.queries.common import Reasoned, Sourced, Steered
from semanta.model.results.phrases import counted, quoted
from semanta.question.entity_lookup import Resolver
from semanta.question.relation_edges import split, with_steps
from semanta.question.scope import Scope
from semanta.ranking.importance import Importance
from semanta.ranking.trust import Trust
from semanta.relations.catalogue import Catalogue
from semanta.relations.definitions import Definitions
from semanta.relations.properties import Typing
from semanta.relations.property_set import PlainRelation, Reasoning, plain_relation
from semanta.relations.relation import Relation
from semanta.relations.transitive import Chains

# Each holds a copy of the graph's steps. An analyst goes back and forth between a few.
_REMEMBERED = 4
_NAMED = 3


class OnEvidence(NamedTuple):
    """The constraints that choose evidence, rather than nodes."""

    skip_sources: tuple[str, ...] = ()
    inverse: bool = True
    equivalent: bool = True
    transitive: bool = True
    sources: tuple[str, ...] = ()
    layers: tuple[str, ...] = ()
    relations: tuple[str, ...] = ()
    skip_relations: tuple[str, ...] = ()
    steps: tuple[str, ...] = ()

    @classmethod
    def of(cls, query: Reasoned) -> "OnEvidence":
        given = [vars(query).get(name, ()) for name in cls._fields]
        return cls._make([tuple(each) if type(each) is list else each for each in given])

    @property
    def distrusts(self) -> bool:
        return bool(self.skip_sources) or not (self.inverse and self.equivalent)

    @property
    def narrows(self) -> bool:
        chosen = self.sources or self.layers or self.relations or self.skip_relations
        return bool(chosen) or self.distrusts

    @property
    def without_relations(self) -> "OnEvidence":
        return self._replace(relations=(), skip_relations=(), steps=())


class Constraints:
    """Lives for one generation, and remembers what it has made of the last few constraints."""

    def __init__(
        self, resolver: Resolver, definitions: Definitions, importance: Importance
    ) -> None:
        self._resolver, self._layers, self._importance = resolver, resolver.layers, importance
        self._trust = lru_cache(_REMEMBERED)(self._find_trust)
        self._catalogue = lru_cache(_REMEMBERED)(partial(self._make_catalogue, definitions))
        self.reasoning = lru_cache(_REMEMBERED)(self._reasoning)
        self.edge_filter = lru_cache(_REMEMBERED)(self._edge_filter)
        self._steps = lru_cache(2 * _REMEMBERED)(self._find_steps)
        self.identity = lru_cache(_REMEMBERED)(self._identity)
        self._hubs = lru_cache(_REMEMBERED)(self._find_hubs)

    def scope(
        self,
        query: Steered,
        accepted: Container[tuple[int, ...]] = (),
        earlier: tuple[str, ...] = (),
    ) -> Scope:
        """Its warnings come after the `earlier` ones."""
        given, by_hops = OnEvidence.of(query), query.rank == "shortest"
        trusted = self.reasoning(given).edge_filter if given.distrusts else None
        trust = self._trust(query.trust == "reconrank", query.trust_weight)
        graph, steps = self._steps(given, by_hops, trust, query.through_classes, query.weak)
        avoided = tuple(self._passed(name, trusted) for name in query.avoid)
        hubs, warnings = self._hubs(query.max_degree) if query.max_degree else (ints([]), ())
        return Scope(
            layers=self._layers,
            by_hops=by_hops,
            graph=graph,
            steps=steps,
            schema=partial(self._steps, given, by_hops, trust, None),
            edge_filter=self.edge_filter(given) if given.narrows else None,
            trusted=trusted,
            avoided=avoided,
            blocked=joined([hubs, *(each.nodes for each in avoided)]) if avoided else hubs,
            via={name: self._passed(name, trusted).nodes for name in query.via},
            identity=self.identity(given),
            skipped=tuple(self._named(given, given.skip_relations)[1]),
            chains=None if query.transitive else Chains(self.reasoning(given)),
            accepted=accepted,
            warnings=(*earlier, *warnings, *self._guesses([*query.via, *query.avoid])),
            trust=trust,
            weak=query.weak,
            through_classes=query.through_classes,
            min_span=getattr(query, "min_span", 1),
            max_turns=getattr(query, "max_turns", None),
        )

    def _find_trust(self, is_ranked: bool, weight: float) -> Trust | None:
        if not (is_ranked or self._layers.generation.manifest.trust):
            return None
        ranking = self._importance.reconciled if is_ranked else None
        return Trust(self._layers, self._importance.contexts, ranking, weight)

    def edge_filter_of_texts(self, query: Sourced) -> EdgeFilter | None:
        """The sources and layers whose words count, if not all. Relations are about steps."""
        given = OnEvidence(
            tuple(query.skip_sources), sources=tuple(query.sources), layers=tuple(query.layers)
        )
        return self.edge_filter(given) if given.narrows else None

    def catalogue(self, given: OnEvidence) -> Catalogue:
        return self._catalogue(given.without_relations)

    def checker(self, definitions: Definitions) -> Catalogue:
        """For definitions that are not, or not yet, the workspace's."""
        return self._make_catalogue(definitions, OnEvidence())

    def _make_catalogue(self, definitions: Definitions, given: OnEvidence) -> Catalogue:
        return Catalogue(
            definitions, self.reasoning(given), self.edge_filter(given), self._resolver.exactly
        )

    def _identity(self, given: OnEvidence) -> Identity | None:
        return Identity(self.reasoning(given).edge_filter) if given.skip_sources else None

    def _named(
        self, given: OnEvidence, names: tuple[str, ...]
    ) -> tuple[list[PlainRelation], list[Relation]]:
        """What ordinary steps can say of these relations, and the rest."""
        plain, others = list[PlainRelation](), list[Relation]()
        for name in names:
            relation = self.catalogue(given).called(name)
            own, rest = split(relation)
            if isinstance(relation, Typing):  # its steps are the statements of type themselves
                own, rest = [plain_relation(name, self.reasoning(given))], None
            plain, others = [*plain, *own], [*others, *filter(None, [rest])]
        return plain, others

    def _guesses(self, names: list[str]) -> Iterator[str]:
        """An answer lists what its ends match, but would not show a constraint that is misread."""
        for name in names:
            if self._resolver.called(name) or len(under_namespace(self._layers, name)):
                continue
            matches = self._resolver.resolve(name).matches
            if not self._layers.nodes.is_value(matches[0]):
                labels = quoted(self._layers.nodes[node].label for node in matches[:_NAMED])
                yield f"“{name}” is taken for {labels}{', …' * (len(matches) > _NAMED)}"

    def _passed(self, name: str, trusted: EdgeFilter | None) -> Members:
        """To pass a value is to pass that value, and not any of its holders."""
        if len(nodes := under_namespace(self._layers, name)):
            return Members.only(nodes.tolist())
        resolved = self._resolver.resolve(name, trusted)
        is_value = all(map(self._layers.nodes.is_value, resolved.matches))
        return replace(resolved, is_bare=is_value).members

    def _find_steps(
        self,
        given: OnEvidence,
        by_hops: bool,
        trust: Trust | None,
        through_classes: bool | None,
        weak: bool = False,
    ) -> tuple[Graph, Steps]:
        """Of the schema, if `through_classes` is None."""
        generation = self._layers.generation
        if through_classes is None:
            graph = generation.schema_graph(by_hops=by_hops)
        else:
            added = [
                *self._named(given, given.relations)[1],
                *map(self.catalogue(given).called, given.steps),
            ]
            graph = generation.graph(
                through_classes=through_classes, weak=weak, by_hops=by_hops and not added
            )
            if added:
                graph = with_steps(self._layers, graph, added)
                graph = graph.by_hops() if by_hops else graph
        if trust and not by_hops:
            graph = graph.surcharged(trust.surcharges(graph.edges))
        if not given.narrows:
            return graph, graph
        return graph, graph.resting_on(self.edge_filter(given).passes(graph.edges))

    def _find_hubs(self, most: int) -> tuple[Array, tuple[str, ...]]:
        degrees = self._layers.generation.network.graph.true_degrees()
        hubs = ints(np.flatnonzero(degrees > most))
        largest = hubs[np.argsort(-degrees[hubs], kind="stable")[:_NAMED]].tolist()
        named = ", ".join(f"{self._layers.nodes[n].label:.60} ({degrees[n]:,})" for n in largest)
        skipped = f"{counted(len(hubs), 'hub')} with more than {counted(most, 'neighbour')}"
        rest = ", …" * (len(hubs) > _NAMED)
        return hubs, (f"Links may not pass {skipped}: {named}{rest}",) if len(hubs) else ()

    def _reasoning(self, given: OnEvidence) -> Reasoning:
        edge_filter = EdgeFilter.everything(self._layers)
        if given.skip_sources:
            statements, documents = select_sources(self._layers, given.skip_sources)
            edge_filter = EdgeFilter.of(self._layers, ~statements, ~documents)
        edge_filter = edge_filter if given.inverse else edge_filter.without_inverses()
        return Reasoning(
            edge_filter if given.equivalent else edge_filter.without_equivalents(), given.transitive
        )

    def _edge_filter(self, given: OnEvidence) -> EdgeFilter:
        layers, reasoning = self._layers, self.reasoning(given)
        edge_filter = reasoning.edge_filter
        if given.sources:
            edge_filter &= EdgeFilter.of(layers, *select_sources(layers, given.sources))
        if given.layers:
            edge_filter &= EdgeFilter.of(layers, *select_layers(layers, given.layers))

        def flags(names: tuple[str, ...]) -> list[Array]:
            plain = self._named(given, names)[0] or [PlainRelation.of([], reasoning)]
            return [
                np.logical_or.reduce(each) for each in zip(*(p.flags() for p in plain), strict=True)
            ]

        if given.relations:
            statements, axioms, *written = flags(given.relations)
            edge_filter &= EdgeFilter(layers, statements, axioms, edge_filter.documents, *written)
        if given.skip_relations:
            statements, axioms, paths, facts = flags(given.skip_relations)
            edge_filter &= EdgeFilter(
                layers, ~statements, ~axioms, edge_filter.documents, ~paths, ~facts
            )
            edge_filter = edge_filter.without_segments_of(paths)
        return edge_filter
