"""PageRank of a whole graph, in joins, for the nodes of a cut.

With d the damping and M the votes, the scores are in proportion to 1 + dM1 + (dM)²1 + …. Each round
passes on the last term. A node that gets nothing in one round never does again, so the terms and
the votes in use only shrink. Only each term's sum and its values in the cut reach the driver.
"""

from collections import Counter

from semanta.base import iris as v
from semanta.base.progress import Progress
from semanta.ranking.pagerank import DAMPING
from semanta.remote.backend import AXIOMS, Backend, SqlTable
from semanta.remote.same_as import between_merged, merged

TOLERANCE = 1e-5
"""The most that is only estimated, as a share of all scores."""


def _listed(*iris: str) -> str:
    return ", ".join(f"'<{iri}>'" for iri in iris)


# As in the index, what is described is ranked even if it has no votes, but for the schema.
_IS_AXIOM = f"p IN ({_listed(*AXIOMS[1:])})"
_OF_SCHEMA = f"""
SELECT o AS node FROM statements WHERE p IN ({_listed(*AXIOMS)})
UNION SELECT p FROM statements
UNION SELECT s FROM statements
WHERE {_IS_AXIOM} OR (p = {_listed(v.TYPE)} AND o IN ({_listed(*v.CLASS_TYPES, *v.PROPERTY_TYPES)}))
"""


def pageranks(backend: Backend, nodes: SqlTable, progress: Progress) -> dict[str, float]:
    """It needs the tables `statements` and `votes`. Nodes that are the same share their score."""
    progress("Ranking", 0, 0)
    aliases = merged(backend)

    def numbered(query: str) -> str:
        """Nodes go by a 64-bit hash, which makes a round several times as fast."""
        joined = f"({query}) AS own LEFT JOIN {aliases} AS alias USING (node)"
        return f"SELECT node, xxhash64(COALESCE(one, node)) AS id FROM {joined}"

    ends = f"SELECT xxhash64(a) AS a, xxhash64(b) AS b FROM ({between_merged('votes', aliases)})"
    votes = backend.table(f"SELECT DISTINCT a, b FROM ({ends}) WHERE a <> b")
    described = numbered(f"SELECT s AS node FROM statements EXCEPT ({_OF_SCHEMA})")
    entities = backend.table(
        f"SELECT id FROM ({described}) UNION SELECT a FROM {votes} UNION SELECT b FROM {votes}"
    )
    in_cut = numbered(f"SELECT node FROM {nodes}")
    wanted = backend.table(f"SELECT * FROM ({in_cut}) WHERE id IN (SELECT id FROM {entities})")
    votes = backend.table(
        f"SELECT a, b, share FROM {votes} "
        f"JOIN (SELECT a, {DAMPING}D / COUNT(*) AS share FROM {votes} GROUP BY a) USING (a)"
    )
    ids = dict(backend.rows(f"SELECT node, id FROM {wanted}"))
    sums, total, last = (
        Counter(dict.fromkeys(ids.values(), 1.0)),
        float(entities.size),
        entities.size,
    )
    mass = total
    passing = f"SELECT b AS id, SUM(share) AS score FROM {votes} GROUP BY b"
    while True:
        term = backend.table(passing)
        found = dict(
            backend.rows(
                f"SELECT id, score FROM {term} WHERE id IN (SELECT id FROM {wanted}) "
                f"UNION ALL SELECT NULL, COALESCE(SUM(score), 0) FROM {term}"
            )
        )
        before, mass = mass, found.pop(None)
        is_last = mass * DAMPING / (1 - DAMPING) <= TOLERANCE * total
        # The terms that are left out are taken to shrink as the last did.
        weight = 1 / (1 - mass / before) if is_last and mass else 1
        total += weight * mass
        sums.update({id_: weight * score for id_, score in found.items()})
        if is_last:
            break
        if 2 * term.size < last:
            votes = backend.table(f"SELECT * FROM {votes} WHERE a IN (SELECT id FROM {term})")
            last = term.size
        passing = (
            f"SELECT b AS id, SUM(share * score) AS score FROM {votes} "
            f"JOIN {term} ON a = id GROUP BY b"
        )
    sharing = Counter(ids.values())
    return {node: sums[id_] / total / sharing[id_] for node, id_ in ids.items()}
