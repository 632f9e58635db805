"""The search as its callers see it: paths, cheapest first, for as long as they are wanted."""

from collections.abc import Generator, Iterator
from contextlib import contextmanager
from functools import cache

import numpy as np

from semanta.index.graph import Graph, Steps
from semanta.index.ties import TieKind, Ties
from semanta.links.search.bounds import Bounds
from semanta.links.search.frontier import Frontier, Path
from semanta.links.search.rules import Rules
from semanta.links.search.tables import Adjacency, Marks
from semanta.model.budget import Budget, SearchStopped
from semanta.model.progress import Progress, silent
from semanta.model.tables import Array, ints, joined, pairs, run_starts

_MOST_PARTIAL_LINKS = 8_000_000  # about 350 MB
_FIRST_BATCH, _LARGEST_BATCH = 12, 2048
_NO_RULES = Rules()

_spare_marks: list[Marks] = []


def cheapest_paths(
    graph: Steps,
    sources: Array,
    targets: Array,
    span: int,
    budget: Budget | None = None,
    rules: Rules = _NO_RULES,
) -> Generator[Path, None, None]:
    """Every simple path of 1 to `span` steps from a source to a target, cheapest first.

    Sources and targets are each distinct nodes, and never lie inside a path. Of equal costs the
    shortest comes first, and then the one with the lowest nodes. The time to the first path is
    that of scanning two balls whose radii add up to the span, doubled for each set in `rules.via`;
    each further path takes about `span` heap operations. Raises `SearchStopped` when out of time.

    >>> square = Ties.of([0, 1, 0, 2], [1, 3, 2, 3], TieKind.STATEMENT, 0, [5, 5, 1, 1])
    >>> [path.nodes for path in cheapest_paths(Graph.of(square, 4), ints([0]), ints([3]), 4)]
    [(0, 2, 3), (0, 1, 3)]
    """
    budget = budget or Budget()
    with _bounded(graph, sources, targets, span, budget, rules) as bounds:
        frontier, batch = Frontier(bounds), _FIRST_BATCH
        while not frontier.exhausted:
            budget.check()
            if frontier.size > _MOST_PARTIAL_LINKS:
                raise SearchStopped("cap")
            before = frontier.scanned
            paths = frontier.advance(batch)
            budget.scanned += frontier.scanned - before
            yield from paths
            batch = min(batch + len(paths), _LARGEST_BATCH)


def cheapest_from_each(
    graph: Steps, sources: Array, targets: Array, span: int, budget: Budget, blocked: Array
) -> tuple[Array, Array, Array]:
    """The sources that have a path, in rising order, with the cost and steps of their cheapest.

    This takes the time of one search, however many sources there are.
    """
    with _bounded(graph, sources, targets, span, budget, Rules(blocked)) as bounds:
        found = list(bounds.starts())
    nodes, cost = joined(each for _, each, _ in found), joined(each for _, _, each in found)
    steps = joined(np.full(len(starts), count) for count, starts, _ in found)
    order = np.argsort(pairs(nodes, cost), kind="stable")
    best = order[run_starts(nodes[order])]
    return nodes[best], cost[best], steps[best]


@contextmanager
def _bounded(
    graph: Steps, sources: Array, targets: Array, span: int, budget: Budget, rules: Rules
) -> Iterator[Bounds]:
    marks = _take_marks(graph.node_count)
    bounds = Bounds(Adjacency.of(graph), marks, ints(sources), ints(targets), rules)
    try:
        in_time = bounds.compute(span, budget.is_spent)
        budget.scanned += bounds.scanned
        if not in_time:
            raise SearchStopped("time")
        yield bounds
    except (GeneratorExit, SearchStopped):
        _give_back(bounds)
        raise
    # After any other exception a kernel's marks may be unaccounted for, so they are dropped.
    _give_back(bounds)


def _take_marks(size: int) -> Marks:
    try:
        while len((marks := _spare_marks.pop()).role) < size:
            pass
    except IndexError:
        return Marks.empty(size + size // 8)  # room for a few more documents
    return marks


def _give_back(bounds: Bounds) -> None:
    bounds.erase()
    _spare_marks.append(bounds.marks)


def prepare(progress: Progress = silent) -> None:
    """Load or compile the kernels, so that no search's time limit is spent on it."""
    if not _run_once.cache_info().currsize:
        progress("Preparing the search (slow only after installing)", 0, 0)
        _run_once()


@cache
def _run_once() -> None:
    fork = Ties.of([0, 1, 2, 2], [1, 2, 3, 4], TieKind.STATEMENT, 0, 1)
    list(cheapest_paths(Graph.of(fork, 5), ints([0]), ints([2]), 4))
