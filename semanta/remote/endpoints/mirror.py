"""A database that fills with an endpoint's statements as the cutting needs them."""

import sqlite3
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from itertools import count, islice
from typing import Any, TypeVar

from semanta.base import iris as v
from semanta.base import limits
from semanta.base.errors import RemoteError
from semanta.base.progress import Progress
from semanta.export.sparql_json import from_json
from semanta.model.queries.pull import PullQuery
from semanta.model.results import SparqlRow
from semanta.remote.backend import Part, SqlTable
from semanta.remote.endpoints.batch_fetch import Buckets, Failure, fans_expected, number
from semanta.remote.endpoints.protocol import Endpoint
from semanta.remote.endpoints.query_templates import Patterns
from semanta.remote.gaps import INVALID, Gaps
from semanta.remote.http_client import OutOfRequests, Unanswered

Found = TypeVar("Found")

TABLES = ";".join(
    [
        *(f"CREATE TABLE {p} (s, p, o, g, PRIMARY KEY (s, p, o)) WITHOUT ROWID" for p in Part),
        *(f"CREATE INDEX {part}_in ON {part} (o)" for part in (Part.STEPS, Part.SAME)),
        "CREATE TABLE counts (part, node, rows, degree, is_exact, PRIMARY KEY (part, node))",
        "CREATE TABLE done (part, node, has_invalid, PRIMARY KEY (part, node))",
        "CREATE TABLE fans (node, p, leaves, others)",
    ]
)
_FANS = "fans"
_WHAT = {Part.STEPS: "steps", Part.SAME: "aliases", Part.FACTS: "names and types", _FANS: "degrees"}


class Mirror:
    """Each bucket is one transaction, so a pull that is killed loses only those under way."""

    def __init__(
        self,
        database: sqlite3.Connection,
        endpoint: Endpoint,
        query: PullQuery,
        same_as: bool,
        gaps: Gaps,
        progress: Progress,
    ) -> None:
        self._database, self._endpoint, self._query = database, endpoint, query
        self._gaps, self._progress, self._patterns = gaps, progress, Patterns(query, same_as)
        self._buckets = Buckets(endpoint, self._patterns, query.max_degree)
        self._names, self._failed = count(), set[tuple[str, str]]()
        self._is_growing = True
        self._has_aliases = self._greet() and same_as

    def _greet(self) -> bool:
        """Whether the endpoint may have an `owl:sameAs`. It has to answer something."""
        for query in (asking := f"ASK {{ ?x <{v.SAME_AS}> ?y }}", "ASK {}", "ASK {}", "ASK {}"):
            try:
                found = self._endpoint.ask(query)
            except Unanswered as error:
                cause = error
            else:
                return query != asking or found.boolean is not False or bool(found.stopped)
        raise RemoteError(f"{self._endpoint.name} does not answer SPARQL: {cause}.")

    def table(self, query: str) -> SqlTable:
        name = f"t{next(self._names)}"
        self._database.execute(f"CREATE TEMP TABLE {name} AS {query}")
        return SqlTable(name, self._database.execute(f"SELECT COUNT(*) FROM {name}").fetchone()[0])

    def listed(self, nodes: Iterable[str]) -> SqlTable:
        name, rows = self.table("SELECT '' AS node WHERE 0").name, [(n,) for n in set(nodes)]
        with self._database:
            self._database.executemany(f"INSERT INTO {name} VALUES (?)", rows)
        return SqlTable(name, len(rows))

    def rows(self, query: str) -> Iterator[tuple[Any, ...]]:
        return self._database.execute(query)

    def labelled(self, text: str) -> list[str]:
        for exactly in (True, False):
            query = self._patterns.labelled(text, limits.MAX_NAMESAKES + 1, exactly=exactly)
            try:
                rows = self._buckets.rows(query)
            except Unanswered as error:
                raise RemoteError(f"“{text}” cannot be looked up: {error}. Give its IRI.") from None
            if nodes := list(filter(None, (_written(row.get("x")) for row in rows))):
                return nodes
        return []

    def load(self, part: Part, nodes: SqlTable) -> None:
        """A node that counts no rows is asked for them too, since the count may be short."""
        if part == Part.SAME and not self._has_aliases:
            return
        self._is_growing &= part != Part.FACTS
        self._count(part, nodes)
        counts = self._affordable(part, self._waiting(part, part, nodes))

        def fetch(bucket: list[str]) -> Iterable[tuple[str, list[SparqlRow] | Failure]]:
            return self._buckets.statements(part, {node: counts[node] for node in bucket})

        for node, rows in self._each(part, counts, fetch):
            statements = [_statement(node, row) for row in rows]
            insert = f"INSERT OR IGNORE INTO {part} VALUES (?, ?, ?, '')"
            self._database.executemany(insert, filter(None, statements))
            self._mark_done(part, node, has_invalid=not all(statements))
        invalid = f"SELECT node FROM done WHERE part = '{part}' AND has_invalid"
        if affected := [node for (node,) in self.rows(f"{invalid} AND node IN {nodes}")]:
            self._gaps.add("invalid", INVALID, affected)

    def degrees(self, nodes: SqlTable) -> SqlTable:
        self._count(Part.STEPS, nodes)
        return self.table(
            f"SELECT node, degree FROM counts WHERE part = '{Part.STEPS}' AND node IN {nodes}"
        )

    def fans(self, nodes: SqlTable) -> Iterator[tuple[str, str, bool, int]]:
        """Where all of a node's steps are here, they are counted here."""
        fetched = f"SELECT node FROM done WHERE part = '{Part.STEPS}' AND node IN {nodes}"
        is_open = f"AND is_exact AND degree > 1 AND node NOT IN ({fetched})"
        counts = self._waiting(_FANS, Part.STEPS, nodes, is_open)

        def fetch(bucket: list[str]) -> Iterable[tuple[str, list[SparqlRow] | Failure]]:
            return self._buckets.fans({node: counts[node] for node in bucket})

        for node, rows in self._each(_FANS, fans_expected(counts), fetch):
            for row in rows:
                with suppress(Unanswered):
                    if name := _written(row.get("out") or row.get("in")):
                        fan = (node, name, "out" in row, number(row, "others"))
                        self._database.execute("INSERT INTO fans VALUES (?, ?, ?, ?)", fan)
            self._mark_done(_FANS, node, has_invalid=False)
        own = (
            f"SELECT {end}, p, {end == 's'}, COUNT(*) FROM steps WHERE {end} IN ({fetched}) "
            f"AND s <> o GROUP BY {end}, p"
            for end in "so"
        )
        found = self.rows(" UNION ".join([f"SELECT * FROM fans WHERE node IN {nodes}", *own]))
        return ((node, name, bool(leaves), others) for node, name, leaves, others in found)

    def pageranks(self, nodes: SqlTable) -> dict[str, float]:
        return {}

    def _count(self, part: Part, nodes: SqlTable) -> None:
        new = f"SELECT node FROM {nodes} EXCEPT SELECT node FROM counts WHERE part = '{part}'"
        waiting = {node: 1 for (node,) in self.rows(new)}
        task = part if self._is_growing or part != Part.STEPS else _FANS
        for node, found in self._each(task, waiting, lambda b: self._buckets.counts(part, b), True):
            self._database.execute(
                "INSERT INTO counts VALUES (?, ?, ?, ?, ?)", (part, node, *found)
            )

    def _waiting(
        self, task: str, part: Part, nodes: SqlTable, condition: str = ""
    ) -> dict[str, int]:
        """The counted nodes that are still to be fetched, with their rows, the smallest first."""
        return dict(
            self.rows(
                f"SELECT node, rows FROM counts WHERE part = '{part}' AND node IN {nodes} "
                f"AND node NOT IN (SELECT node FROM done WHERE part = '{task}') {condition} "
                "ORDER BY rows, node"
            )
        )

    def _mark_done(self, task: str, node: str, *, has_invalid: bool) -> None:
        self._database.execute("INSERT INTO done VALUES (?, ?, ?)", (task, node, has_invalid))

    def _share(self, budget: int) -> int:
        """The growing may take half of a budget, so that names can still come."""
        return (budget + 1) // 2 if self._is_growing else budget

    def _affordable(self, part: Part, counts: dict[str, int]) -> dict[str, int]:
        ((taken,),) = self.rows("SELECT TOTAL(rows) FROM done JOIN counts USING (part, node)")
        left, kept = self._share(most := self._query.max_statements) - taken, {}
        for node, rows in counts.items():
            if (left := left - rows) >= 0 or not rows:
                kept[node] = rows
        if len(kept) < len(counts):
            detail = f"The budget of {most:,} statements did not reach to some {_WHAT[part]}."
            self._gaps.add("statements", detail, counts.keys() - kept.keys())
        return kept

    def _each(
        self,
        task: str,
        expected: dict[str, int],
        fetch: Callable[[list[str]], Iterable[tuple[str, Found | Failure]]],
        is_counting: bool = False,
    ) -> Iterator[tuple[str, Found]]:
        """What comes for each node. What the caller writes for it is committed with its bucket."""
        what, most, threads = _WHAT[task], self._query.max_requests, self._query.parallel
        self._endpoint.connection.allowed = self._share(most)
        left = {node for node in expected if (task, node) not in self._failed}
        buckets = self._buckets.packed((n, rows) for n, rows in expected.items() if n in left)

        def gather(bucket: list[str]) -> tuple[list[tuple[str, Found | Failure]], Exception | None]:
            found: list[tuple[str, Found | Failure]] = []
            try:
                found.extend(fetch(bucket))
            except (OutOfRequests, RemoteError) as error:
                return found, error
            return found, None

        with ThreadPoolExecutor(threads) as pool:
            while wave := list(islice(buckets, threads)):
                verb, total = "Counting" if is_counting else "Fetching", len(expected)
                self._progress(f"{verb} {what}", total - len(left), total)
                stop = None
                for found, error in (pool.map if threads > 1 else map)(gather, wave):
                    with self._database:
                        for node, outcome in found:
                            left.remove(node)
                            if isinstance(outcome, Failure):
                                self._failed.add((task, node))
                                detail = f"The server failed on some {what}: {outcome.cause}."
                                self._gaps.add("server", detail, [node])
                            else:
                                yield node, outcome
                    stop = stop or error
                if isinstance(stop, RemoteError):
                    raise stop
                if stop:
                    detail = f"The budget of {most:,} requests did not reach to some {what}."
                    self._gaps.add("requests", detail, left)
                    return


def _written(term: dict[str, Any] | None) -> str | None:
    """As in N-Triples, or None if it cannot be."""
    try:
        return str(from_json(term)) if term and term["type"] in ("uri", "literal") else None
    except ValueError:
        return None


def _statement(node: str, row: SparqlRow) -> tuple[str, str, str] | None:
    relation, other = _written(row.get("out") or row.get("in")), _written(row.get("x"))
    if not (relation and other):
        return None
    return (node, relation, other) if "out" in row else (other, relation, node)
