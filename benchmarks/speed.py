"""Time and memory to index a workspace, to answer, and to take in a new document.

python -m benchmarks.speed FOLDER

The peer is networkx on the same graph in the same run: it lists the simple paths within the span
and keeps the ten cheapest. Semanta's times also include names, evidence and sentences.
The peer is stopped after five seconds for a pair, so the ratio is a lower bound.
"""

import heapq
import json
import os
import random
import signal
import subprocess
import sys
import time
from collections.abc import Callable
from functools import partial
from http.client import HTTPConnection
from itertools import pairwise
from pathlib import Path
from statistics import median, quantiles
from urllib.parse import urlencode, urlsplit
from xml.sax.saxutils import escape

import networkx as nx
import numpy as np

import semanta
from benchmarks.scratch import copy_of
from semanta.index.graph import IMPASSABLE, Graph
from semanta.index.network import Network
from semanta.index.schema import TermKind
from semanta.index.store import Store
from semanta.index.ties import COST_UNIT
from semanta.layers.evidence import Layers
from semanta.links.candidates import has_lesser_segment
from semanta.model.progress import silent

PAIRS, PEER_PAIRS, PEER_SECONDS, SPAN = 200, 15, 5, 4
SEMANTA = (sys.executable, "-m", "semanta", "-w")


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def measure_indexing(folder: Path) -> None:
    start = time.perf_counter()
    process = subprocess.Popen([*SEMANTA, folder, "index"], stderr=subprocess.DEVNULL)
    _, _, usage = os.wait4(process.pid, 0)
    print(f"Index: {time.perf_counter() - start:.1f} s, peak {usage.ru_maxrss / 1024:.0f} MB")


def linked_pairs(layers: Layers) -> list[tuple[int, int]]:
    """The two ends of seeded random walks, so that each pair has a link. Both are instances."""
    graph, rng = layers.generation.network.graph, random.Random(1)
    kind_of = layers.generation.ontologies.schema.kind_of
    starts = np.flatnonzero(np.diff(graph.offsets)).tolist()
    pairs = []
    while len(pairs) < PAIRS:
        start = end = rng.choice(starts)
        for _ in range(rng.choice((SPAN - 1, SPAN))):
            end = int(graph.neighbours[rng.randrange(graph.offsets[end], graph.offsets[end + 1])])
        usable = [
            kind_of(n) == TermKind.INSTANCE and n < layers.generation.network.first_value
            for n in (start, end)
        ]
        if start != end and all(usable):
            pairs.append((start, end))
    return pairs


def in_networkx(graph: Graph) -> nx.Graph:
    starts = np.repeat(np.arange(graph.node_count), np.diff(graph.offsets))
    columns = (starts, graph.neighbours, graph.step_cost)
    peer = nx.Graph()
    peer.add_weighted_edges_from(zip(*(column.tolist() for column in columns), strict=True))
    return peer


def peer_costs(peer: nx.Graph, network: Network, start: int, end: int) -> list[float]:
    # Without this cut to the nodes that can lie on a link, a single pair may take hours.
    near = [nx.single_source_shortest_path_length(peer, n, SPAN // 2) for n in (start, end)]
    middle = near[0].keys() & near[1].keys()
    beside = {node for ball in near for node, depth in ball.items() if depth < SPAN // 2}
    part = peer.subgraph(middle | beside)
    costs = (
        sum(peer[a][b]["weight"] for a, b in pairwise(path)) + sum(inner)
        for path in nx.all_simple_paths(nx.Graph(part), start, end, SPAN)
        if IMPASSABLE not in (inner := [network.graph.inner_cost.item(n) for n in path[1:-1]])
        if max(path) < network.first_segment or not has_lesser_segment(network, path)
    )
    return [cost / COST_UNIT for cost in heapq.nsmallest(10, costs)]


class OutOfTime(BaseException):
    """No `Exception`, which networkx would catch and wrap."""


def within_time(work: Callable[[], list[float]]) -> list[float] | None:
    def stop(*_: object) -> None:
        raise OutOfTime

    signal.signal(signal.SIGALRM, stop)
    signal.alarm(PEER_SECONDS)
    try:
        return work()
    except OutOfTime:
        return None
    finally:
        signal.alarm(0)


def measure_queries(folder: Path, layers: Layers, pairs: list[tuple[int, int]]) -> None:
    workspace, network = semanta.open(folder), layers.generation.network
    asks = [partial(workspace.link, *(layers.nodes[n].id for n in p), span=SPAN) for p in pairs]
    asks[-1]()
    times = [1000 * seconds(ask) for ask in asks]
    p95 = quantiles(times, n=20)[-1]
    print(f"Best 10: median {median(times):.1f} ms, 95% {p95:.1f} ms, most {max(times):.1f} ms")

    peer, ratios = in_networkx(network.graph), []
    finished = 0
    for ask, pair, ours in list(zip(asks, pairs, times, strict=True))[:PEER_PAIRS]:
        start = time.perf_counter()
        expected = within_time(partial(peer_costs, peer, network, *pair))
        ratios.append(1000 * (time.perf_counter() - start) / ours)
        finished += expected is not None
        if expected not in (None, [link.cost for link in ask().links]):
            raise SystemExit(f"The two disagree on {pair}.")
    print(
        f"networkx takes {median(ratios):.1f} times as long (median). "
        f"It finished {finished} of {len(ratios)} pairs, with the same costs."
    )


def measure_dropped_document(folder: Path, ends: list[str]) -> None:
    with subprocess.Popen(
        [*SEMANTA, folder, "serve", "--port", "0"], stdout=subprocess.PIPE
    ) as server:
        try:
            assert server.stdout
            connection = HTTPConnection(
                urlsplit(server.stdout.readline().split()[2].decode()).netloc
            )
            times = []
            for number in range(5):
                start = time.perf_counter()
                memo = f"<memo><name>Memo {number}</name><to>{escape(ends[number])}</to></memo>"
                (folder / "documents" / f"memo-{number}.xml").write_text(memo)
                query = urlencode({"entity": [f"Memo {number}", ends[number]]}, doseq=True)
                connection.request("GET", f"/api/v1/links?{query}")
                if not json.load(connection.getresponse()).get("links"):
                    raise SystemExit("The new document is not in the answer.")
                times.append(time.perf_counter() - start)
        finally:
            server.terminate()
    print(f"From a dropped document to its link over HTTP: most {max(times):.2f} s of 5")


def main(source: Path) -> None:
    with copy_of(source) as folder:
        measure_indexing(folder)
        layers = Layers(Store(folder.resolve(), silent).current())
        pairs = linked_pairs(layers)
        iris = [layers.nodes[start].id for start, _ in pairs]
        measure_dropped_document(folder, [iri for iri in iris if iri.startswith("http")])
        for memo in (folder / "documents").glob("memo-?.xml"):
            memo.unlink()
        measure_queries(folder, layers, pairs)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
