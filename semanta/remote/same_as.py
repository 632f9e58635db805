"""Nodes that `owl:sameAs` makes one. It costs no step, so it is followed as far as it goes."""

from semanta.remote.backend import Backend, Part, SqlTable


def with_aliases(backend: Backend, nodes: SqlTable) -> SqlTable:
    new = nodes
    while True:
        backend.load(Part.SAME, new)
        new = backend.table(
            f"SELECT o AS node FROM same WHERE s IN (SELECT node FROM {new}) "
            f"UNION SELECT s FROM same WHERE o IN (SELECT node FROM {new}) "
            f"EXCEPT SELECT node FROM {nodes}"
        )
        if not new.size:
            return nodes
        nodes = backend.table(f"SELECT node FROM {nodes} UNION SELECT node FROM {new}")


def merged(backend: Backend) -> SqlTable:
    """`(node, one)`: for each node of the loaded `same`, the least of those that it is."""
    pairs = backend.table("SELECT s, o FROM same UNION SELECT o, s FROM same")
    least = backend.table(f"SELECT DISTINCT s AS node, s AS one FROM {pairs}")
    while least.size:
        lowered = backend.table(
            f"SELECT own.node, other.one FROM {pairs} JOIN {least} AS own ON own.node = s "
            f"JOIN {least} AS other ON other.node = o WHERE other.one < own.one"
        )
        if not lowered.size:
            break
        both = f"SELECT * FROM {least} UNION ALL SELECT * FROM {lowered}"
        least = backend.table(f"SELECT node, MIN(one) AS one FROM ({both}) AS every GROUP BY node")
    return least


def between_merged(statements: SqlTable | str, aliases: SqlTable) -> str:
    """The statements, with `a` and `b` for the nodes that stand for their subject and object."""
    if not aliases.size:
        return f"SELECT s, p, o, g, s AS a, o AS b FROM {statements}"
    return (
        f"SELECT s, p, o, g, COALESCE(x.one, s) AS a, COALESCE(y.one, o) AS b FROM {statements} "
        f"LEFT JOIN {aliases} AS x ON x.node = s LEFT JOIN {aliases} AS y ON y.node = o"
    )
