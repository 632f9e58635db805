"""The search as its callers see it: paths, cheapest first, for as long as they are wanted."""

from collections.abc import Generator, Iterator
from contextlib import contextmanager
from functools import cache

import numpy as np

from semanta.base.arrays.columnar import Array, common, ints, joined, pairs, run_starts
from semanta.graph.csr import Graph, Steps
from semanta.graph.edge_kinds import EdgeKind
from semanta.graph.edges import Edges
from semanta.graph.paths.best_first import Frontier, Path
from semanta.graph.paths.bidirectional import cheapest_few
from semanta.graph.paths.buffer_pool import Spares
from semanta.graph.paths.constraints import Rules
from semanta.graph.paths.count import COUNTED_SPAN, count_paths
from semanta.graph.paths.lower_bounds import Bounds
from semanta.graph.paths.state import Adjacency, Marks
from semanta.model.queries.deadline import Budget, SearchStopped

_MOST_PARTIAL_LINKS = 8_000_000  # about 350 MB
_FIRST_BATCH, _LARGEST_BATCH = 12, 2048
_FEW = 256
_NO_RULES = Rules()

_spares = Spares(Marks.empty)


def cheapest_paths(
    graph: Steps,
    sources: Array,
    targets: Array,
    span: int,
    budget: Budget | None = None,
    rules: Rules = _NO_RULES,
    wanted: int | None = None,
) -> Generator[Path, None, None]:
    """Every simple path of 1 to `span` steps from a source to a target, cheapest first.

    Sources and targets are each distinct nodes, and never lie inside a path. Of equal costs the
    shortest comes first, and then the one with the lowest nodes. Raises `SearchStopped` when
    out of time.

    `wanted` is how many will likely be taken. It changes only the speed: a few are found by
    scanning just the nodes that are cheap to reach. Otherwise the time to the first path is that of
    scanning two balls whose radii add up to the span, doubled for each set in `rules.via`, and each
    further path takes about `span` heap operations.

    >>> square = Edges.of([0, 1, 0, 2], [1, 3, 2, 3], EdgeKind.STATEMENT, 0, [5, 5, 1, 1])
    >>> [path.nodes for path in cheapest_paths(Graph.of(square, 4), ints([0]), ints([3]), 4)]
    [(0, 2, 3), (0, 1, 3)]
    """
    budget, given = budget or Budget(), 0
    sources, targets = ints(sources), ints(targets)
    while wanted and wanted <= _FEW and rules.are_plain:
        budget.excuse(_prepare_meeting)
        budget.check()
        if (few := cheapest_few(graph, sources, targets, span, wanted, budget, rules)) is None:
            break
        yield from few[given:]
        if len(few) < wanted:
            return
        given, wanted = wanted, 4 * wanted
    with _bounded(graph, sources, targets, span, budget, rules) as bounds:
        frontier, batch = Frontier(bounds), _FIRST_BATCH
        while not frontier.exhausted:
            budget.check()
            if frontier.size > _MOST_PARTIAL_LINKS:
                raise SearchStopped("cap")
            before = frontier.scanned
            paths = frontier.advance(batch)
            budget.scanned += frontier.scanned - before
            yield from paths[given:]
            given = max(given - len(paths), 0)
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
    budget.excuse(_prepare_frontier)
    size, marks = _spares.take(graph.node_count)
    bounds = Bounds(Adjacency(*graph.arrays), marks, ints(sources), ints(targets), rules)
    try:
        in_time = bounds.compute(span, budget.is_spent)
        budget.scanned += bounds.scanned
        if not in_time:
            raise SearchStopped("time")
        yield bounds
    except (GeneratorExit, SearchStopped):
        bounds.erase()
        _spares.give_back(size, marks)
        raise
    # After any other exception a kernel's marks may be unaccounted for, so they are dropped.
    bounds.erase()
    _spares.give_back(size, marks)


def counted_paths(
    graph: Steps, sources: Array, targets: Array, span: int, budget: Budget, rules: Rules
) -> int:
    """How many paths `cheapest_paths` gives."""
    if is_multiplied(sources, targets, span, rules):
        budget.excuse(_prepare_counting)
        spans = range(rules.least_span, span + 1)
        return count_paths(graph, sources, targets, spans, rules.blocked)
    return sum(1 for _ in cheapest_paths(graph, sources, targets, span, budget, rules))


def is_multiplied(sources: Array, targets: Array, span: int, rules: Rules) -> bool:
    """Whether `counted_paths` need not list them."""
    return rules.are_plain and span <= COUNTED_SPAN and not len(common(sources, targets))


def prepare() -> None:
    """Load or compile the kernels now, rather than at the first question that needs each."""
    for each in (_prepare_meeting, _prepare_frontier, _prepare_counting):
        each()


def _example() -> tuple[Graph, Array, Array]:
    fork = Edges.of([0, 1, 2, 2], [1, 2, 3, 4], EdgeKind.STATEMENT, 0, 1)
    return Graph.of(fork, 5), ints([0]), ints([2])


@cache
def _prepare_meeting() -> None:
    cheapest_few(*_example(), 4, 1, Budget(), _NO_RULES)


@cache
def _prepare_counting() -> None:
    count_paths(*_example(), range(1, 5), _NO_RULES.blocked)


@cache
def _prepare_frontier() -> None:
    graph, sources, targets = _example()
    bounds = Bounds(Adjacency(*graph.arrays), Marks.empty(5), sources, targets, _NO_RULES)
    bounds.compute(4, lambda: False)
    Frontier(bounds).advance(1)
