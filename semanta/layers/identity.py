"""Nodes that are one only by the word of a skipped source."""

from collections.abc import Iterable

from semanta.index.ties import Tie
from semanta.layers.evidence import STATED
from semanta.layers.sieve import Sieve
from semanta.model import vocabulary as v
from semanta.model.results import Evidence, StatementEvidence


class Identity:
    """The index has merged all that `owl:sameAs` joins. This takes such a node apart again."""

    def __init__(self, trusted: Sieve) -> None:
        self._layers, self._trusted = trusted.layers, trusted.statements
        self._statements = statements = trusted.layers.generation.ontologies.statements
        rows = statements.using(v.SAME_AS)
        rows = rows[~trusted.statements[rows]]
        merged = statements.subjects(rows) == statements.objects(rows)
        self.doubtful = frozenset(statements.subjects(rows[merged]).tolist())

    def terms_in(self, ties: Iterable[Tie], node: int) -> set[int]:
        """By which of the node's terms the ties speak of it. A document uses the node's own."""
        statements = self._statements
        return {
            (statements.subject if tie.start == node else statements.object).item(tie.row)
            if tie.kind in STATED
            else node
            for tie in ties
        }

    def same_as(self, terms: set[int], node: int) -> set[int]:
        """These terms of the node, and those that trusted statements join to them."""
        statements, rows = self._statements, self._layers.objects.same_as_rows(node)
        same = [
            {statements.subject.item(r), statements.object.item(r)}
            for r in rows[self._trusted[rows]]
        ]
        while more := {term for pair in same if pair & terms for term in pair} - terms:
            terms = terms | more
        return terms

    def trusted(self, evidence: Iterable[Evidence]) -> tuple[Evidence, ...]:
        """A statement brings its `owl:sameAs` statements along, but not from a skipped source."""

        def is_skipped(cited: Evidence) -> bool:
            if not isinstance(cited, StatementEvidence) or cited.predicate != v.SAME_AS:
                return False
            objects, nodes = self._layers.objects, self._layers.nodes.with_iri(cited.subject)
            rows = (row for node in nodes for row in objects.same_as_rows(node).tolist())
            return any(not self._trusted[row] and objects.statement(row) == cited for row in rows)

        return tuple(each for each in evidence if not (self.doubtful and is_skipped(each)))
