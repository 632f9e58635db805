"""Of the steps that two balls hold, those that can lie on a link.

A step stays if it is on a walk from end to end, within the span, that passes no end and never turns
straight back. Up to four steps such walks are exactly the links. Longer ones may go round a loop,
so a little more is kept than is needed.
"""

from semanta.remote.backend import Backend, SqlTable
from semanta.remote.same_as import between_merged, merged


def on_links(
    backend: Backend, steps: SqlTable, one: SqlTable, other: SqlTable, *, span: int
) -> SqlTable:
    aliases = merged(backend)
    steps = backend.table(between_merged(steps, aliases))
    edges = backend.table(
        f"SELECT a, b FROM {steps} WHERE a <> b UNION SELECT b, a FROM {steps} WHERE a <> b"
    )
    # A walk is its side, steps and last node, and the least and greatest node before that.
    ends = backend.table(
        " UNION ".join(
            f"SELECT {side} AS side, 0 AS steps, COALESCE(one, own.node) AS node, '' AS low, "
            f"'' AS high FROM {end} AS own LEFT JOIN {aliases} AS alias ON alias.node = own.node"
            for side, end in enumerate((one, other))
        )
    )
    walks = [ends]
    for length in range(1, span):
        walks.append(
            backend.table(
                f"SELECT side, {length} AS steps, b AS node, MIN(a) AS low, MAX(a) AS high "
                f"FROM {walks[-1]} JOIN {edges} ON a = node WHERE (low <> b OR high <> b) "
                f"AND b NOT IN (SELECT node FROM {ends}) GROUP BY side, b"
            )
        )
    every = backend.table(" UNION ALL ".join(f"SELECT * FROM {each}" for each in walks))
    passed = backend.table(
        f"SELECT DISTINCT a, b FROM {edges} JOIN {every} AS x ON x.node = a "
        f"JOIN {every} AS y ON y.node = b WHERE x.side = 0 AND y.side = 1 "
        f"AND x.steps + y.steps < {span} "
        "AND (x.low <> b OR x.high <> b) AND (y.low <> a OR y.high <> a)"
    )
    return backend.table(
        " UNION ".join(
            f"SELECT s, p, o, g FROM {steps} AS step JOIN {passed} AS way "
            f"ON step.a = way.{start} AND step.b = way.{end}"
            for start, end in ("ab", "ba")
        )
    )
