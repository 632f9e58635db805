"""The search as its callers see it: paths, cheapest first, for as long as they are wanted."""

import time
from collections.abc import Generator
from functools import cache

from semanta.index.graph import Graph
from semanta.index.ties import TieKind, Ties
from semanta.links.search.bounds import Bounds
from semanta.links.search.frontier import Frontier, Path
from semanta.links.search.tables import Adjacency, Marks
from semanta.model.progress import Progress, silent
from semanta.model.results import Stopped
from semanta.model.tables import Array, ints

_MOST_PARTIAL_LINKS = 8_000_000  # about 250 MB
_FIRST_BATCH, _LARGEST_BATCH = 12, 2048

_spare_marks: list[Marks] = []


class SearchStopped(Exception):
    """The paths given so far are the cheapest, but there may be more."""

    def __init__(self, reason: Stopped) -> None:
        super().__init__(reason)
        self.reason: Stopped = reason


def cheapest_paths(
    graph: Graph, sources: Array, targets: Array, span: int, deadline: float = float("inf")
) -> Generator[Path, None, None]:
    """Every simple path of 1 to `span` steps from a source to a target, cheapest first.

    Sources and targets are each distinct nodes, and never lie inside a path. Equal costs come in
    the same order on every run. The time to the first path is that of scanning two balls whose
    radii add up to the span; each further path takes about `span` heap operations.
    `SearchStopped` is raised when `time.monotonic()` passes the deadline.

    >>> square = Ties.of([0, 1, 0, 2], [1, 3, 2, 3], TieKind.STATEMENT, 0, [5, 5, 1, 1])
    >>> [path.nodes for path in cheapest_paths(Graph.of(square, 4), ints([0]), ints([3]), 4)]
    [(0, 2, 3), (0, 1, 3)]
    """

    def out_of_time() -> bool:
        return time.monotonic() >= deadline

    marks = _take_marks(graph.node_count)
    bounds = Bounds(Adjacency.of(graph), marks, ints(sources), ints(targets))
    try:
        if not bounds.compute(span, out_of_time):
            raise SearchStopped("time")
        frontier, batch = Frontier(bounds), _FIRST_BATCH
        while not frontier.exhausted:
            if out_of_time():
                raise SearchStopped("time")
            if frontier.size > _MOST_PARTIAL_LINKS:
                raise SearchStopped("cap")
            paths = frontier.advance(batch)
            yield from paths
            batch = min(batch + len(paths), _LARGEST_BATCH)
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
