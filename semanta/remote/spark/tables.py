"""The cutting's tables as DataFrames.

A hub's statements would all go to one task in a join by node. So a small table is sent to every
executor instead, and the large ones never move. Spark splits what skewed partitions remain.
"""

from collections.abc import Iterable, Iterator
from functools import reduce
from itertools import count
from operator import or_
from typing import Any

from pyspark.sql import Column, DataFrame, SparkSession
from pyspark.sql import functions as f

from semanta.base import iris as v
from semanta.base import limits
from semanta.base.progress import Progress
from semanta.model.queries.pull import PullQuery
from semanta.remote.backend import AXIOMS, LABELS, NO_STEPS, Part, SqlTable
from semanta.remote.gaps import Gaps
from semanta.remote.spark.pagerank import pageranks
from semanta.remote.spark.reader import read_statements

_MOST_SENT = 200_000
"""Rows of a table that every executor gets."""
_ROWS_FOR_A_TASK = 2_000_000
_SETTINGS = {
    "adaptive.enabled": "true",
    "adaptive.skewJoin.enabled": "true",
    "constraintPropagation.enabled": "false",  # with it, the checkpoint of a union may fail
}


def _among(column: str, iris: Iterable[str]) -> Column:
    return f.col(column).isin([f"<{iri}>" for iri in iris])


def _begins(column: str, namespaces: Iterable[str]) -> Column:
    return reduce(or_, (f.col(column).startswith(f"<{each}") for each in namespaces), f.lit(False))


def _cut_loose(frame: DataFrame) -> DataFrame:
    """Computed once, and without its history. Only a checkpoint folder outlives an executor."""
    if frame.sparkSession.sparkContext.getCheckpointDir():
        return frame.checkpoint()
    return frame.localCheckpoint(eager=False)


class SparkTables:
    def __init__(
        self, spark: SparkSession, query: PullQuery, same_as: bool, gaps: Gaps, progress: Progress
    ) -> None:
        self._spark, self._query, self._progress, self._names = spark, query, progress, count()
        for name, setting in _SETTINGS.items():
            spark.conf.set(f"spark.sql.{name}", setting)
        progress("Reading the statements", 0, 0)
        read = _cut_loose(read_statements(spark, query.places))
        faulty = f.when(f.col("s").isNull(), f.col("o"))
        ((total, faults, example),) = read.agg(
            f.count("o"), f.count(faulty), f.min(faulty)
        ).collect()
        if faults:
            detail = f"Lines that are no statements are left out: {faults:,}, such as “{example}”."
            gaps.add("invalid", detail)
        tasks = max(spark.sparkContext.defaultParallelism, total // _ROWS_FOR_A_TASK)
        spark.conf.set("spark.sql.shuffle.partitions", str(tasks))
        self._define_parts(read.where(f.col("s").isNotNull()), same_as)

    def _define_parts(self, statements: DataFrame, same_as: bool) -> None:
        query, is_same = self._query, _among("p", [v.SAME_AS])
        is_axiom = _among("p", NO_STEPS) | (_begins("p", [v.OWL]) & ~is_same)
        between = ~f.col("o").startswith('"') & ~_among("o", [v.NIL])
        is_step = between & ~is_axiom & ~(is_same & f.lit(same_as))
        self._votes = statements.where(is_step)
        self._statements = statements

        def is_wanted(end: str) -> Column:
            return _begins(end, query.namespaces or [""]) & ~_begins(end, query.skip_namespaces)

        named = statements.where(is_wanted("s") & is_wanted("o") & between)
        relations = _begins("p", query.relations or [""]) & ~_begins("p", query.skip_namespaces)
        named.where(is_step & relations).createOrReplaceTempView(Part.STEPS)
        same = self._kept(named.where(is_same & f.lit(same_as)))
        self._spark.table(same.name).where(f.lit(same.size > 0)).createOrReplaceTempView(Part.SAME)
        tag = f.lower(f.regexp_extract("o", r"\x22@([A-Za-z0-9-]+)$", 1))
        spoken = [f.concat(tag, f.lit("-")).startswith(f"{t.lower()}-") for t in query.languages]
        is_literal = f.col("o").startswith('"') & (
            reduce(or_, spoken, tag == "") if spoken else True
        )
        is_typing = _among("p", AXIOMS) & f.col("o").startswith("<")
        statements.where(is_literal | is_typing).createOrReplaceTempView(Part.FACTS)
        self._labels = statements.where(_among("p", LABELS) & is_wanted("s"))

    def _kept(self, frame: DataFrame) -> SqlTable:
        frame = _cut_loose(frame)
        table = SqlTable(f"t{next(self._names)}", frame.count())
        (f.broadcast(frame) if table.size <= _MOST_SENT else frame).createTempView(table.name)
        return table

    def table(self, query: str) -> SqlTable:
        return self._kept(self._spark.sql(query))

    def listed(self, nodes: Iterable[str]) -> SqlTable:
        return self._kept(
            self._spark.range(1).select(f.explode(f.lit(sorted(nodes))).alias("node"))
        )

    def rows(self, query: str) -> Iterator[tuple[Any, ...]]:
        return map(tuple, self._spark.sql(query).collect())

    def labelled(self, text: str) -> list[str]:
        quoted = f.regexp_replace("o", r"\x22[^\x22]*$", '"')
        label = f.get_json_object(f.concat(f.lit("["), quoted, f.lit("]")), "$[0]")
        for test in (label == text, f.lower(label) == text.lower()):
            having = self._labels.where(test).select("s").distinct()
            if found := having.limit(limits.MAX_NAMESAKES + 1).collect():
                return [node for (node,) in found]
        return []

    def load(self, part: Part, nodes: SqlTable) -> None:
        """Everything is there."""

    def degrees(self, nodes: SqlTable) -> SqlTable:
        return self.table(
            f"SELECT node, COUNT(DISTINCT other) AS degree FROM ({_edges(nodes)}) GROUP BY node"
        )

    def fans(self, nodes: SqlTable) -> Iterator[tuple[str, str, bool, int]]:
        return self.rows(
            f"SELECT node, p, leaves, COUNT(DISTINCT other) FROM ({_edges(nodes)}) "
            "GROUP BY node, p, leaves"
        )

    def pageranks(self, nodes: SqlTable) -> dict[str, float]:
        if not self._query.pagerank:
            return {}
        self._votes.createOrReplaceTempView("votes")
        self._statements.createOrReplaceTempView("statements")
        return pageranks(self, nodes, self._progress)


def _edges(nodes: SqlTable) -> str:
    """Each step of the nodes, as seen from them, in one pass."""
    own = f"(SELECT node FROM {nodes})"
    return (
        "SELECT * FROM (SELECT p, stack(2, s, o, true, o, s, false) AS (node, other, leaves) "
        f"FROM steps WHERE s <> o AND (s IN {own} OR o IN {own})) WHERE node IN {own}"
    )
