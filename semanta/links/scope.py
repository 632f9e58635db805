"""What a question's constraints leave of the graph.

Constraints choose among links, and never change what one costs.
"""

from collections.abc import Callable, Container
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from semanta.index.graph import Graph, Steps
from semanta.index.ties import Tie, TieKind, Ties
from semanta.layers.evidence import STATED, Layers
from semanta.layers.sieve import Sieve
from semanta.links.members import Members
from semanta.model import vocabulary as v
from semanta.model.results import Evidence, StatementEvidence
from semanta.model.tables import Array


@dataclass(frozen=True)
class Scope:
    layers: Layers
    by_hops: bool
    graph: Graph
    steps: Steps
    """Those of the graph that have usable evidence."""
    schema: Callable[[], tuple[Graph, Steps]]
    """The same two for the links between classes."""
    sieve: Sieve | None
    """The evidence that a step may rest on, if not all."""
    trusted: Sieve | None
    """The evidence that anything may rest on: also membership, identity and inference."""
    avoided: tuple[Members, ...]
    blocked: Array
    """The avoided nodes and the hubs."""
    via: tuple[Array, ...]
    unchained: frozenset[int]
    """The transitive properties, if they are not to be applied."""
    accepted: Container[tuple[int, ...]]
    warnings: tuple[str, ...]

    def starts(self, end: Members) -> Array:
        """An end without what is avoided. But to avoid people leaves a person as an end."""
        nodes = end.nodes
        for avoided in self.avoided:
            if not (inside := np.isin(end.nodes, avoided.nodes)).all():
                named = avoided.nodes[avoided.depth == 0]
                dropped = end.nodes[inside & ((end.depth > 0) | np.isin(end.nodes, named))]
                nodes = nodes[~np.isin(nodes, dropped)]
        return nodes

    def usable(self, ties: list[Tie]) -> list[Tie]:
        return list(self.sieve.kept(Ties.listed(ties))) if self.sieve else ties

    def evidence(self, ties: list[Tie]) -> tuple[Evidence, ...]:
        """A statement brings its `owl:sameAs` statements along, but not from a skipped source."""
        found = self.layers.evidence(ties)
        if not self.trusted or not any(map(_says_same, found)):
            return found
        nodes, objects = {n for tie in ties for n in tie[:2]}, self.layers.objects
        rows = [row for node in nodes for row in objects.same_as_rows(node).tolist()]
        hidden = {objects.statement(row) for row in rows if not self.trusted.statements[row]}
        return tuple(each for each in found if each not in hidden)

    def allows(self, nodes: tuple[int, ...], steps: list[list[Tie]]) -> bool:
        """Whether each two steps in a row may meet, which neither can tell alone."""
        if not (self.trusted or self.unchained):
            return True
        return all(
            self._is_one_thing(node, before, after) and not self._is_chain(node, before, after)
            for node, (before, after) in zip(nodes[1:], pairwise(steps), strict=False)
        )

    def _is_chain(self, node: int, before: list[Tie], after: list[Tie]) -> bool:
        """Whether both steps are nothing but one transitive property, in one direction."""
        statements, ways = self.layers.generation.ontologies.statements, set()
        for ties, arrives in ((before, True), (after, False)):
            for tie in ties:
                if tie.kind != TieKind.STATEMENT:
                    return False
                prop = statements.node_of.item(statements.predicate[tie.row])
                ways.add((prop, (tie.end == node) == arrives))
        return len(ways) == 1 and ways.pop()[0] in self.unchained

    def _is_one_thing(self, node: int, before: list[Tie], after: list[Tie]) -> bool:
        """False if only a skipped source says that what the two steps speak of is the same."""
        rows = self.layers.objects.same_as_rows(node)
        if not self.trusted or (trusted := self.trusted.statements[rows]).all():
            return True
        statements = self.layers.generation.ontologies.statements

        def terms(ties: list[Tie]) -> set[int]:
            return {
                (statements.subject if tie.start == node else statements.object).item(tie.row)
                if tie.kind in STATED
                else node
                for tie in ties
            }

        same = [
            {statements.subject.item(row), statements.object.item(row)} for row in rows[trusted]
        ]
        reached = terms(before)
        while more := {term for pair in same if pair & reached for term in pair} - reached:
            reached |= more
        return bool(reached & terms(after))


def _says_same(cited: Evidence) -> bool:
    return isinstance(cited, StatementEvidence) and cited.predicate == v.SAME_AS
