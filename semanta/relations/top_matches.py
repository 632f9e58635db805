"""The best matches of a pattern, and how many there are."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from semanta.base.arrays.columnar import Array, longs
from semanta.graph.csr import Graph
from semanta.model.queries.deadline import SearchStopped
from semanta.model.results import Stopped
from semanta.relations.join import Matches

_MOST_COUNTED = (1 << 14) - 1
_DEAREST_NODE = 32_000_000


class TopMatches(NamedTuple):
    best: Matches | None
    total: int
    stopped: Stopped | None


def ranked(found: Iterable[Matches], singles: list[str], graph: Graph, most: int) -> TopMatches:
    """Only the best are kept as they come. What was found before a stop still counts."""
    best: Matches | None = None
    total = 0
    try:
        for matches in found:
            total += len(matches)
            parts = [] if best is None else [best]
            both = Matches.concatenate([*parts, _best(matches, singles, graph, most)])
            best = _best(both, singles, graph, most)
    except SearchStopped as stop:
        return TopMatches(best, total, stop.reason)
    return TopMatches(best, total, None)


def _best(matches: Matches, singles: list[str], graph: Graph, most: int) -> Matches:
    keys = _keys(matches, singles, graph)
    chosen = np.arange(len(keys))
    if len(keys) > most:
        chosen = np.flatnonzero(keys <= np.partition(keys, most - 1)[most - 1])
    return matches[chosen[np.argsort(keys[chosen], kind="stable")[:most]]]


def _keys(matches: Matches, singles: list[str], graph: Graph) -> Array:
    """Fewest steps and least doubt first; then the most values; then the fewest hubs."""
    firsts, cost = matches.firsts, matches.rows.cost
    if len(matches) < len(cost):
        cost = np.minimum.reduceat(cost, matches.offsets[:-1])
    keys: Array = (
        longs(cost) << 47 | (_MOST_COUNTED - np.minimum(matches.sizes, _MOST_COUNTED)) << 33
    )
    for name in singles:
        nodes = np.minimum(firsts.columns[name], graph.node_count - 1)
        keys += np.minimum(graph.inner_cost[nodes], _DEAREST_NODE)
    return keys
