"""Growing balls around entities a level at a time, and choosing the statements of the cut."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import pyoxigraph as ox

from semanta.base import iris as v
from semanta.base.progress import Progress
from semanta.ingest.readers.rdf.pull_header import Size
from semanta.model.queries.pull import PullQuery
from semanta.remote.backend import Backend, Part, SqlTable
from semanta.remote.gaps import INVALID, Gaps
from semanta.remote.prune import on_links
from semanta.remote.same_as import with_aliases

_IS_OWN = " AND ".join(f"node NOT LIKE '<{space}%'" for space in (v.RDF, v.RDFS, v.OWL, v.XSD))
_HIGHEST_HIERARCHY = 30


class Cut(NamedTuple):
    statements: SqlTable
    nodes: SqlTable
    has_steps: bool


def _nodes_of(*tables: SqlTable | str) -> str:
    return " UNION ".join(f"SELECT node FROM {table}" for table in tables)


class _Ball:
    def __init__(self, backend: Backend, start: SqlTable, closed: list[SqlTable]) -> None:
        """It never passes the `closed` nodes. Nodes that are the same lie on one level."""
        self._backend, self._reached, self.frontier = backend, [*closed, start], start
        self._is_start, self.has_skipped = True, False

    @cached_property
    def _degrees(self) -> SqlTable:
        if not self._is_start:
            self.frontier = with_aliases(self._backend, self.frontier)
            self._reached.append(self.frontier)
        return self._backend.degrees(self.frontier)

    @cached_property
    def work(self) -> int:
        """How many edges the next level takes."""
        ((total,),) = self._backend.rows(f"SELECT COALESCE(SUM(degree), 0) FROM {self._degrees}")
        return int(total)

    def grow(self, max_degree: int, gaps: Gaps) -> SqlTable:
        """Gives the steps of the frontier. A start is never taken for a hub."""
        backend, degrees = self._backend, self._degrees
        hubs = (
            f"SELECT node FROM {degrees} WHERE degree > {max_degree} AND {int(self._is_start)} = 0"
        )
        opened = self.frontier
        if skipped := [node for (node,) in backend.rows(hubs)]:
            detail = f"It does not go on from hubs with more than {max_degree:,} neighbours."
            gaps.add("hub", detail, skipped)
            opened, self.has_skipped = backend.table(f"{_nodes_of(opened)} EXCEPT {hubs}"), True
        backend.load(Part.STEPS, opened)
        own = _nodes_of(opened)
        steps = backend.table(f"SELECT * FROM steps WHERE s IN ({own}) OR o IN ({own})")
        self.frontier = backend.table(
            f"SELECT s AS node FROM {steps} UNION SELECT o FROM {steps} "
            + " ".join(f"EXCEPT {_nodes_of(level)}" for level in self._reached)
        )
        self._is_start = False
        for name in ("_degrees", "work"):
            vars(self).pop(name, None)
        return steps


def cut_out(
    backend: Backend, starts: list[list[str]], query: PullQuery, gaps: Gaps, progress: Progress
) -> Cut:
    """Around one set of nodes, or between two.

    Two balls whose radii add up to the span hold every link. The one with less work grows next.
    """
    ends = [with_aliases(backend, backend.listed(nodes)) for nodes in starts]
    balls = [_Ball(backend, end, [each for each in ends if each is not end]) for end in ends]
    levels: list[SqlTable] = []
    for level in range(query.steps):
        progress(f"Growing to {level + 1} of {query.steps} steps", 0, 0)
        growing = [ball for ball in balls if ball.frontier.size]
        if not growing or any(not ball.frontier.size and not ball.has_skipped for ball in balls):
            break
        ball = min(growing, key=lambda each: each.work) if len(growing) > 1 else growing[0]
        levels.append(ball.grow(query.max_degree, gaps))
    steps = backend.table(" UNION ".join(f"SELECT * FROM {level}" for level in levels))
    if len(ends) == 2:
        progress("Keeping what lies on a link", 0, 0)
        steps = on_links(backend, steps, *ends, span=query.steps)
    progress("Taking names and types", 0, 0)
    named = f"{_nodes_of(*ends)} UNION SELECT s FROM {steps} UNION SELECT o FROM {steps}"
    nodes = with_aliases(backend, backend.table(named))
    same = f"SELECT * FROM same WHERE s IN ({_nodes_of(nodes)})"
    parts = [same, *(f"SELECT * FROM {each}" for each in (steps, *_facts(backend, nodes, steps)))]
    return Cut(backend.table(" UNION ".join(parts)), nodes, bool(steps.size))


def _facts(backend: Backend, nodes: SqlTable, steps: SqlTable) -> Iterator[SqlTable]:
    """Of the nodes, then of the classes and properties in use, and so on up their hierarchies."""
    done, wanted = [], nodes
    for _ in range(_HIGHEST_HIERARCHY):
        backend.load(Part.FACTS, wanted)
        yield (facts := backend.table(f"SELECT * FROM facts WHERE s IN ({_nodes_of(wanted)})"))
        done.append(wanted)
        used = (
            f"SELECT p AS node FROM {steps} UNION SELECT p FROM {facts} "
            f"UNION SELECT o FROM {facts} WHERE o LIKE '<%'"
        )
        wanted = backend.table(
            f"SELECT node FROM ({used}) AS used WHERE {_IS_OWN} "
            + " ".join(f"EXCEPT {_nodes_of(each)}" for each in done)
        )
        if not wanted.size:
            return


def sizes_of(backend: Backend, nodes: SqlTable) -> list[Size]:
    degrees = dict(backend.rows(f"SELECT node, degree FROM {backend.degrees(nodes)}"))
    fans: dict[tuple[str, bool], dict[str, int]] = defaultdict(dict)
    for node, relation, leaves, count in sorted(backend.fans(nodes)):
        fans[node, leaves][relation[1:-1]] = count
    ranks = backend.pageranks(nodes)
    return [
        Size(node[1:-1], degrees.get(node, 0), ranks.get(node), fans[node, True], fans[node, False])
        for node in sorted(degrees.keys() | ranks.keys())
    ]


def lines_of(backend: Backend, statements: SqlTable, gaps: Gaps) -> tuple[list[str], set[str]]:
    """The statements as N-Quads, in order, and the nodes that they are about."""
    lines, nodes = [], set[str]()
    for terms in backend.rows(f"SELECT s, p, o, g FROM {statements}"):
        try:
            (quad,) = ox.parse(f"{' '.join(terms)} .", ox.RdfFormat.N_QUADS)
        except SyntaxError:
            gaps.add("invalid", INVALID, terms[:1])
        else:
            lines.append(f"{quad} .\n")
            nodes.update(term for term in terms[::2] if term[0] == "<")
    return sorted(lines), nodes
