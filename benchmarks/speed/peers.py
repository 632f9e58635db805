"""The peers, each loaded with the steps and costs of one graph, and asked in its best form.

Each answer comes with its time, or is None if the peer's time ran out. None looks up a name or
any evidence.
"""

import multiprocessing
import tempfile
import threading
from collections.abc import Callable
from itertools import pairwise, product
from statistics import median
from typing import Any

import duckdb
import igraph
import ladybug
import networkit
import numpy as np
import pyarrow as pa
import pyarrow.parquet

from benchmarks.speed.figures import timed
from benchmarks.speed.pairs import Pair
from semanta.graph.csr import IMPASSABLE, Graph

SECONDS = 2
IGRAPH_SECONDS = 6
LONGEST = 8
"""The span of the search for one shortest link."""

Answer = tuple[float, Any] | None

_BOTH_ENDS = """
WITH a0 AS MATERIALIZED (SELECT dst, cost, own FROM edges WHERE src = $1),
a1 AS MATERIALIZED (SELECT dst n, cost + own c FROM a0 WHERE dst <> $2),
b1 AS MATERIALIZED (SELECT dst n, cost + own c FROM edges WHERE src = $2 AND dst <> $1),
a2 AS MATERIALIZED (SELECT n, dst m, c + cost c, own FROM a1 JOIN edges ON src = n WHERE dst <> $1),
b2 AS (SELECT n, dst m, c + cost c FROM b1 JOIN edges ON src = n WHERE dst <> $1 AND dst <> $2)
"""
_BEST = f"""{_BOTH_ENDS}
SELECT cost, NULL u, NULL m, NULL w FROM a0 WHERE dst = $2
UNION ALL SELECT c, n, NULL, NULL FROM a2 WHERE m = $2
UNION ALL SELECT a2.c + b1.c, a2.n, m, NULL FROM a2 JOIN b1 ON m = b1.n
UNION ALL SELECT a2.c + own + b2.c, a2.n, a2.m, b2.n FROM a2 JOIN b2 USING (m) WHERE a2.n <> b2.n
ORDER BY cost LIMIT 10
"""
# It multiplies at the middle node rather than listing links, and takes off the walks that return.
_COUNT = f"""{_BOTH_ENDS}
SELECT (SELECT count(*) FROM a0 WHERE dst = $2)
 + (SELECT coalesce(sum((m = $2)::INT + (m IN (SELECT n FROM b1))::INT
    - (m <> $2 AND n IN (SELECT n FROM b1))::INT), 0) FROM a2)
 + (SELECT coalesce(sum(x * y), 0) FROM (SELECT m, count(*) x FROM a2 GROUP BY m)
    JOIN (SELECT m, count(*) y FROM b2 GROUP BY m) USING (m))
"""


def _edges(graph: Graph) -> tuple[Any, Any, Any]:
    """Both directions of each step, but for those of a node that no link may pass."""
    starts = np.repeat(np.arange(graph.node_count, dtype=np.int32), np.diff(graph.offsets))
    passable = graph.inner_cost != IMPASSABLE
    kept = passable[starts] & passable[graph.neighbours]
    return starts[kept], graph.neighbours[kept], graph.step_cost[kept]


def _steps(graph: Graph) -> list[Any]:
    edges = _edges(graph)
    return [column[edges[0] < edges[1]] for column in edges]


class DuckDb:
    """A sorted table of edges in memory, and prepared joins from both ends."""

    def __init__(self, graph: Graph, trial: list[Pair]) -> None:
        """It keeps the index and the number of threads that are fastest on the trial."""
        start, end, cost = _edges(graph)
        self._db = db = duckdb.connect()
        columns = {"src": start, "dst": end, "cost": cost, "own": graph.inner_cost[end]}
        db.register("given", pa.table(columns))
        db.execute("CREATE TABLE edges AS SELECT * FROM given ORDER BY src, dst")

        def time_with(setting: tuple[bool, int]) -> float:
            has_index, threads = setting
            index = "CREATE INDEX IF NOT EXISTS i ON edges (src)"
            db.execute(index if has_index else "DROP INDEX IF EXISTS i")
            db.execute(f"SET threads = {threads}")
            db.execute(f"PREPARE best AS {_BEST}; PREPARE counted AS {_COUNT}")
            return median(found[0] if (found := self.best(*pair)) else SECONDS for pair in trial)

        time_with(min(product((False, True), (1, multiprocessing.cpu_count())), key=time_with))

    def _ask(self, statement: str, read: Callable[[list[Any]], Any]) -> Answer:
        limit = threading.Timer(SECONDS, self._db.interrupt)
        limit.start()
        try:
            seconds, rows = timed(lambda: self._db.execute(statement).fetchall())
        except duckdb.InterruptException:
            return None
        finally:
            limit.cancel()
        return seconds, read(rows)

    def best(self, a: int, b: int) -> Answer:
        return self._ask(f"EXECUTE best({a}, {b})", lambda rows: [row[0] for row in rows])

    def count(self, a: int, b: int) -> Answer:
        return self._ask(f"EXECUTE counted({a}, {b})", lambda rows: rows[0][0])


class Ladybug:
    """In memory. To count, patterns of fixed length are several times as fast as `ACYCLIC`."""

    def __init__(self, graph: Graph) -> None:
        self._database = ladybug.Database(":memory:", buffer_pool_size=6 << 30)
        self._db = db = ladybug.Connection(self._database)
        start, end, _ = _steps(graph)
        db.execute("CREATE NODE TABLE N(id INT32 PRIMARY KEY)")
        db.execute("CREATE REL TABLE S(FROM N TO N)")
        nodes = np.flatnonzero(np.diff(graph.offsets)).astype(np.int32)
        with tempfile.TemporaryDirectory() as scratch:
            for name, columns in (("N", {"id": nodes}), ("S", {"a": start, "b": end})):
                pyarrow.parquet.write_table(pa.table(columns), f"{scratch}/{name}.parquet")
                db.execute(f"COPY {name} FROM '{scratch}/{name}.parquet'")
        db.set_query_timeout(SECONDS * 1000)

    def _ask(self, query: str, read: Callable[[list[Any]], Any]) -> Answer:
        try:
            seconds, rows = timed(lambda: self._db.execute(query).get_all())
        except RuntimeError as error:
            if "Interrupted" not in str(error):
                raise
            return None
        return seconds, read(rows)

    def shortest(self, a: int, b: int) -> Answer:
        ends = f"(a:N {{id: {a}}})-[:S* SHORTEST 1..{LONGEST}]-(b:N {{id: {b}}})"
        query = f"MATCH p = {ends} RETURN properties(nodes(p), 'id')"
        return self._ask(query, lambda rows: len(rows[0][0]) - 1 if rows else None)

    def count(self, a: int, b: int) -> Answer:
        def of_span(inner: str) -> str:
            way = "".join(f"({each}:N)-[:S]-" for each in inner)
            tests = [f"{each}.id <> {end}" for each in inner for end in (a, b)]
            tests += ["u.id <> w.id"] * (len(inner) == 3)
            where = f"WHERE {' AND '.join(tests)}" if tests else ""
            return f"MATCH (:N {{id: {a}}})-[:S]-{way}(:N {{id: {b}}}) {where} RETURN count(*) AS n"

        query = " UNION ALL ".join(map(of_span, ("", "u", "uw", "umw")))
        return self._ask(query, lambda rows: sum(row[0] for row in rows))


class Networkit:
    def __init__(self, graph: Graph) -> None:
        start, end, _ = _steps(graph)
        self._graph = networkit.Graph(graph.node_count)
        self._graph.addEdges((start.astype(np.uint64), end.astype(np.uint64)))

    def shortest(self, a: int, b: int) -> Answer:
        def search() -> Any:
            run = networkit.distance.BidirectionalBFS(self._graph, a, b, True).run()
            return run.getDistance(), run.getPath()

        seconds, (steps, _) = timed(search)
        return seconds, steps if steps <= LONGEST else None


class Igraph:
    """Yen's algorithm, which knows no span. Each step bears half the cost of its two nodes."""

    def __init__(self, graph: Graph) -> None:
        start, end, cost = _steps(graph)
        self._own = own = graph.inner_cost.astype(np.float64)
        self._graph = igraph.Graph(graph.node_count, np.column_stack([start, end]))
        self._graph.es["weight"] = (cost + (own[start] + own[end]) / 2).tolist()

    def best(self, a: int, b: int) -> Answer:
        """In a forked process, since nothing else stops it."""
        ours, theirs = multiprocessing.Pipe()
        process = multiprocessing.get_context("fork").Process(
            target=lambda: theirs.send(self._best(a, b))
        )
        process.start()
        answer = ours.recv() if ours.poll(IGRAPH_SECONDS + 0.5) else None
        process.kill()
        process.join()
        return answer

    def _best(self, a: int, b: int) -> Answer:
        graph = self._graph
        seconds, paths = timed(lambda: graph.get_k_shortest_paths(a, b, 10, weights="weight"))
        sums = (sum(graph.es[graph.get_eids(pairwise(path))]["weight"]) for path in paths)
        return seconds, [round(each - (self._own[a] + self._own[b]) / 2) for each in sums]
