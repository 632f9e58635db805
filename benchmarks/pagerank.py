"""PageRank beside igraph's, and with and without its two ways to be faster.

python -m benchmarks.pagerank [FOLDER ...]

It runs on two seeded graphs of 10 million edges, and on each workspace that is given. Semanta's
time is from a list of edges, and includes sorting them and merging parallel ones. igraph's is that
of `pagerank` alone, on a graph that is built and simplified. Each is the best of three. The error
is the sum of the differences from 400 plain iterations. It needs the `bench` extra.
"""

import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from itertools import product
from pathlib import Path
from typing import Any

import igraph
import numpy as np
from scipy.sparse import csr_array

from benchmarks.scratch import copy_of
from semanta.base.arrays.columnar import Array, ints
from semanta.base.progress import silent
from semanta.index.publish import Store
from semanta.ranking.pagerank import DAMPING, Votes, pagerank

EDGES, NODES = 10_000_000, 1_000_000


def generated(clustered: bool) -> tuple[Votes, int]:
    """Hub-heavy. In the clustered one, 19 of 20 edges stay among 100 nodes, so it mixes slowly."""
    rng = np.random.default_rng(1)
    start, end = ints(NODES * rng.random(EDGES) ** 1.5), ints(NODES * rng.random(EDGES) ** 3)
    if clustered:
        near = start // 100 * 100 + ints(100 * rng.random(EDGES) ** 2)
        end = np.where(rng.random(EDGES) < 0.95, near, end)
    order = ints(rng.permutation(NODES))
    return Votes(order[start], order[end]), NODES


def of_workspace(source: Path) -> tuple[Votes, int]:
    with copy_of(source) as folder:
        edges = Store(folder.resolve(), silent).current().ontologies.edges
        nodes, numbers = np.unique([edges.start, edges.end], return_inverse=True)
        return Votes(*ints(numbers).reshape(2, -1)), len(nodes)


def reference(votes: Votes, count: int) -> Array:
    keep = votes.start != votes.end
    matrix = csr_array((np.ones(keep.sum()), (votes.end[keep], votes.start[keep])), (count, count))
    matrix.data[:] = 1
    leaving, scores = np.maximum(matrix.sum(axis=0), 1), np.full(count, 1 / count)
    for _ in range(400):
        scores = DAMPING * (matrix @ (scores / leaving))
        scores += (1 - scores.sum()) / count
    return scores


def best_of_three(work: Callable[[], Any]) -> tuple[float, Any]:
    times = []
    for _ in range(3):
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return min(times), result


def measure(votes: Votes, count: int) -> Iterator[str]:
    exact, peer = reference(votes, count), igraph.Graph(count, directed=True)
    peer.add_edges(np.column_stack([votes.start, votes.end]))
    peer.simplify()
    theirs, scores = best_of_three(peer.pagerank)
    error = np.abs(scores - exact).sum()
    yield f"igraph: {theirs:.3f} s, error {error:.0e}, {peer.ecount():,} edges"
    for start, extrapolate in product((False, True), repeat=2):
        run = partial(pagerank, votes, count, in_link_start=start, extrapolate=extrapolate)
        ours, (scores, iterations) = best_of_three(run)
        yield (
            f"in-link start {start}, extrapolation {extrapolate}: {ours:.3f} s, "
            f"{iterations} iterations, error {np.abs(scores - exact).sum():.0e}, "
            f"{theirs / ours:.2f} times igraph's speed"
        )


def main(sources: list[Path]) -> None:
    graphs = {"hubs": partial(generated, False), "clusters": partial(generated, True)}
    for name, make in (
        graphs | {each.name: partial(of_workspace, each) for each in sources}
    ).items():
        for line in measure(*make()):
            print(f"{name}: {line}", flush=True)


if __name__ == "__main__":
    main(list(map(Path, sys.argv[1:])))
