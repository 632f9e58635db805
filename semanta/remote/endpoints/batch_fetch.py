"""Fetching for many nodes at once, after GraphHelper's buckets: count, pack, and page the giants.

A node's rows are accepted only when they are as many as were counted, whatever the server says of
them. What fails is asked again in smaller buckets, and in the end is a gap.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from math import ceil
from typing import NamedTuple

from semanta.base.errors import RemoteError
from semanta.model.results import SparqlRow
from semanta.remote.backend import Part
from semanta.remote.endpoints.protocol import Endpoint
from semanta.remote.endpoints.query_templates import SLICES, Patterns
from semanta.remote.http_client import Unanswered

_MOST_NODES, _MOST_ROWS = 500, 10_000
_POSTED_LENGTH, _ADDRESS_LENGTH = 30_000, 1_200
"""Of a bucket's IRIs. They stand twice in a query, and an address escapes them."""
_ATTEMPTS = 3
_MOST_FAILURES = 20
"""In a row. It is enough to halve a bucket down to one bad node, and then its pages."""
_MOST_HALVINGS, _FEW_ROWS = 8, 16
_SUCCESSES_TO_GROW = 8
_FULLNESS = 0.8
_USUAL_FANS = 8


class Count(NamedTuple):
    rows: int
    others: int
    is_exact: bool = True


class Failure(NamedTuple):
    cause: str


class Buckets:
    """It learns what the server can take. Threads may share it."""

    def __init__(self, endpoint: Endpoint, patterns: Patterns, max_degree: int) -> None:
        self._endpoint, self._patterns, self._max_degree = endpoint, patterns, max_degree
        self._most_nodes, self._most_rows, self._longest_answer = _MOST_NODES, _MOST_ROWS, 1
        self._failures = self._successes = 0

    def packed(
        self, rows: Iterable[tuple[str, int]], most: int = _MOST_NODES
    ) -> Iterator[list[str]]:
        """Nodes with their expected rows, by the limits as they are when each bucket is wanted."""
        longest = _POSTED_LENGTH if self._endpoint.takes_posts else _ADDRESS_LENGTH
        bucket, length, total = list[str](), 0, 0
        for node, count in rows:
            length, total = length + len(node) + 1, total + count
            is_full = len(bucket) >= min(most, self._most_nodes)
            if bucket and (is_full or length > longest or total > self._most_rows):
                yield bucket
                bucket, length, total = [], len(node), count
            bucket.append(node)
        if bucket:
            yield bucket

    def counts(self, part: Part, nodes: list[str]) -> Iterator[tuple[str, Count | Failure]]:
        """A node without rows is not in the answer, nor is one that was cut off. So ask again."""
        attempts = _ATTEMPTS
        for bucket in (waiting := [nodes]):
            try:
                found = self._counted(part, bucket)
            except Unanswered as error:
                if len(bucket) > 1:
                    for half in self._halved(dict.fromkeys(bucket, 1)):
                        yield from self.counts(part, half)
                elif bound := part == Part.STEPS and self._as_hub(bucket[0]):
                    yield bucket[0], bound
                elif attempts := attempts - 1:
                    waiting.append(bucket)
                else:
                    yield bucket[0], Failure(str(error))
                continue
            yield from found.items()
            missing = [node for node in bucket if node not in found]
            if found:
                waiting += self.packed((node, 1) for node in missing)
            else:
                yield from ((node, Count(0, 0)) for node in missing)

    def statements(
        self, part: Part, counts: Mapping[str, int]
    ) -> Iterator[tuple[str, list[SparqlRow] | Failure]]:
        def alone(node: str, count: int) -> list[SparqlRow]:
            return self._paged(part, node, count)

        return self._checked(
            part, counts, counts, lambda n: self._patterns.statements(part, n), alone
        )

    def fans(self, counts: Mapping[str, int]) -> Iterator[tuple[str, list[SparqlRow] | Failure]]:
        def alone(node: str, _: int) -> list[SparqlRow]:
            return self.rows(self._patterns.fans([node]))

        return self._checked(Part.STEPS, counts, fans_expected(counts), self._patterns.fans, alone)

    def rows(self, query: str) -> list[SparqlRow]:
        try:
            found = self._endpoint.ask(query)
            if found.stopped == "time":
                raise Unanswered("the server ran out of time")
        except Unanswered as error:
            self._failures, self._successes = self._failures + 1, 0
            if self._failures >= _MOST_FAILURES:
                name = self._endpoint.name
                raise RemoteError(
                    f"{name} failed {_MOST_FAILURES} times in a row: {error}."
                ) from None
            raise
        self._failures, self._successes = 0, self._successes + 1
        if not self._successes % _SUCCESSES_TO_GROW:
            self._most_nodes = min(2 * self._most_nodes, _MOST_NODES)
        self._longest_answer = max(self._longest_answer, len(found.rows))
        if found.stopped == "cap":
            self._most_rows = self._longest_answer
        return found.rows

    def _counted(self, part: Part, nodes: list[str]) -> dict[str, Count]:
        by_node = _by_node(self.rows(self._patterns.counts(part, nodes)), nodes)
        return {
            n: Count(number(row, "rows"), number(row, "others", 0))
            for n, (row, *_) in by_node.items()
        }

    def _as_hub(self, node: str) -> Count | None:
        """One that is too large to count can still be shown to be beyond the limit."""
        try:
            rows = self.rows(self._patterns.count_up_to(node, most := self._max_degree + 1))
            return Count(most, most, False) if rows and number(rows[0], "rows") == most else None
        except Unanswered:
            return None

    def _halved(self, expected: Mapping[str, int]) -> Iterator[list[str]]:
        self._most_nodes = min(self._most_nodes, half := ceil(len(expected) / 2))
        return self.packed(expected.items(), half)

    def _checked(
        self,
        part: Part,
        counts: Mapping[str, int],
        expected: Mapping[str, int],
        query: Callable[[list[str]], str],
        alone: Callable[[str, int], list[SparqlRow]],
    ) -> Iterator[tuple[str, list[SparqlRow] | Failure]]:
        """`expected` has the bucket's nodes. A row is one statement, or says how many it is."""
        if len(nodes := list(expected)) == 1:
            yield nodes[0], self._persistently(part, nodes[0], counts[nodes[0]], alone)
            return
        try:
            rows = self.rows(query(nodes))
            by_node = _by_node(rows, nodes)
            whole = {node for node in nodes if _weight(by_node.get(node, [])) == counts[node]}
        except Unanswered:
            buckets = self._halved(expected)
        else:
            yield from ((node, by_node.get(node, [])) for node in nodes if node in whole)
            rest = [(node, expected[node]) for node in nodes if node not in whole]
            if _weight(rows) < sum(counts[node] for node in nodes):
                self._suspect_cap(len(rows))
            buckets = self.packed(rest, len(rest) if whole else ceil(len(rest) / 2))
        for bucket in buckets:
            yield from self._checked(part, counts, {n: expected[n] for n in bucket}, query, alone)

    def _suspect_cap(self, length: int) -> None:
        """An answer was short. If none has ever been longer, that may be all the server gives."""
        if length >= self._longest_answer:
            self._most_rows = min(self._most_rows, length)

    def _persistently(
        self, part: Part, node: str, count: int, fetch: Callable[[str, int], list[SparqlRow]]
    ) -> list[SparqlRow] | Failure:
        for _ in range(_ATTEMPTS):
            try:
                rows = _by_node(fetch(node, count), [node]).get(node, [])
                if _weight(rows) != count:  # the data may have changed since it was counted
                    count = self._counted(part, [node]).get(node, Count(0, 0)).rows
                if _weight(rows) == count:
                    return rows
                cause = "the rows that come are not as many as it counts"
            except Unanswered as error:
                cause = str(error)
                if self._failures >= _MOST_HALVINGS:
                    break
        return Failure(cause)

    def _paged(self, part: Part, node: str, count: int) -> list[SparqlRow]:
        """By ranges of a hash, since OFFSET needs an order, and servers refuse to sort so much."""
        fitting = SLICES * _FULLNESS * self._most_rows
        usual = width = SLICES if count <= self._most_rows else ceil(fitting / count)
        found, seen, start, failures, longest = list[SparqlRow](), set[str](), 0, 0, 0
        while start < SLICES:
            hashes = range(start, min(start + width, SLICES)) if width < SLICES else None
            try:
                rows = self.rows(self._patterns.statements(part, [node], hashes))
            except Unanswered:
                failures += 1
                if failures == _MOST_HALVINGS or count * width <= _FEW_ROWS * SLICES:
                    raise
                usual = width = ceil(width / 2)
                continue
            may_be_cut = len(rows) >= self._most_rows and len(rows) != count
            own = {repr(row.get("x")) for row in rows}
            if not seen.isdisjoint(own) or (may_be_cut and width == 1):
                raise Unanswered("the server repeats a page")
            if may_be_cut:
                width = ceil(width / 2)
                continue
            found += rows
            seen |= own
            start, width, failures, longest = start + width, usual, 0, max(longest, len(rows))
        if len(found) < count:
            self._suspect_cap(longest)
        return found


def fans_expected(counts: Mapping[str, int]) -> dict[str, int]:
    return {node: min(count, _USUAL_FANS) for node, count in counts.items()}


def number(row: SparqlRow, name: str, default: int | None = None) -> int:
    if name not in row and default is not None:
        return default
    if not (text := str(row.get(name, {}).get("value", ""))).isdecimal() or len(text) > 15:
        raise Unanswered("a count is no number")
    return int(text)


def _weight(rows: list[SparqlRow]) -> int:
    return sum(number(row, "rows", 1) for row in rows)


def _by_node(rows: list[SparqlRow], nodes: list[str]) -> dict[str, list[SparqlRow]]:
    found = defaultdict(list)
    for row in rows:
        # Where nothing matches, some servers give one empty group.
        if "n" in row or number(row, "rows", 1):
            found[f"<{row.get('n', {}).get('value')}>"].append(row)
    if not found.keys() <= set(nodes):
        raise Unanswered("the server answers another query")
    return found
