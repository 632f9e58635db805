"""Seeded pairs of entities, of four kinds."""

import random
from collections.abc import Callable
from pathlib import Path

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

import semanta
from semanta.base.arrays.columnar import ints
from semanta.evidence.facade import Layers
from semanta.graph.paths.count import count_paths
from semanta.store.rdf.schema import TermKind

SPAN = 4
_HUBS = 20
_MOST_TRIES = 20_000

Pair = tuple[int, int]


class Pairs:
    """Ends are instances and records, since a class or a value would stand for a set.

    Hubs are the 20 with the most neighbours, and ordinary ones are outside the top hundredth.
    """

    def __init__(self, layers: Layers, seed: int = 1) -> None:
        network, kinds = layers.generation.network, layers.generation.ontologies.schema.term_kind
        self._graph, self._rng = network.graph, random.Random(seed)
        degrees = np.diff(network.graph.offsets)[: network.first_value].copy()
        degrees[: len(kinds)][kinds != TermKind.INSTANCE] = 0
        self._hubs = np.argsort(-degrees, kind="stable")[:_HUBS].tolist()
        self._is_ordinary = (degrees > 0) & (degrees <= np.percentile(degrees[degrees > 0], 99))
        self._ordinary = np.flatnonzero(self._is_ordinary)

    def of_each_kind(self, count: int) -> dict[str, list[Pair]]:
        return {
            "Ordinary": self.ordinary(count),
            "Hub to ordinary": self._drawn(count, lambda: self._walk(self._rng.choice(self._hubs))),
            "Hub to hub": self._drawn(count, lambda: tuple(self._rng.sample(self._hubs, 2))),
            "Unconnected": self._unconnected(count),
        }

    def ordinary(self, count: int) -> list[Pair]:
        return self._drawn(count, lambda: self._walk(self._any()))

    def _any(self) -> int:
        return int(self._rng.choice(self._ordinary))

    def _drawn(self, count: int, draw: Callable[[], tuple[int, ...] | None]) -> list[Pair]:
        found: dict[Pair, None] = {}
        for _ in range(_MOST_TRIES):
            if len(found) < count and (pair := draw()) and pair[0] != pair[1]:
                found[pair[0], pair[1]] = None
        return list(found)

    def _walk(self, start: int) -> Pair | None:
        """Three or four steps at random, so that there is a link."""
        offsets, end = self._graph.offsets, start
        for _ in range(self._rng.choice((SPAN - 1, SPAN))):
            end = self._graph.neighbours.item(self._rng.randrange(offsets[end], offsets[end + 1]))
        return (start, end) if end < len(self._is_ordinary) and self._is_ordinary[end] else None

    def _unconnected(self, count: int) -> list[Pair]:
        """With no link within the span. A third have none at all, if the graph is in pieces."""
        graph = self._graph
        edges = np.ones(len(graph.neighbours), bool), graph.neighbours, graph.offsets
        matrix = csr_array(edges, shape=(graph.node_count, graph.node_count))
        piece = connected_components(matrix, directed=False)[1][self._ordinary]
        apart = self._ordinary[piece != np.bincount(piece).argmax()].tolist()

        def unlinked(one: int, other: int) -> Pair | None:
            linked = count_paths(graph, ints([one]), ints([other]), range(1, SPAN + 1), ints([]))
            return None if linked else (one, other)

        found = self._drawn(
            count // 3 if apart else 0, lambda: unlinked(self._any(), self._rng.choice(apart))
        )
        found += self._drawn(count - len(found), lambda: unlinked(self._any(), self._any()))
        self._rng.shuffle(found)
        return found


def named_pairs(folder: Path) -> tuple[list[list[str]], list[str]]:
    """Ordinary pairs, and one of hubs, by their ids."""
    layers = semanta.open(folder)._snapshot().layers
    drawing = Pairs(layers, seed=2)
    pairs = [*drawing.ordinary(1000), *drawing.of_each_kind(1)["Hub to hub"]]
    *ordinary, hubs = ([layers.nodes[node].id for node in pair] for pair in pairs)
    return ordinary, hubs
