"""The class base: what domains and ranges imply, and axioms as evidence."""

from collections.abc import Collection
from dataclasses import replace

from semanta.index.ontologies import Ontologies
from semanta.index.schema import AxiomKind
from semanta.index.ties import Tie, TieKind, Ties
from semanta.layers.objects import ObjectBase
from semanta.model import vocabulary as v
from semanta.model.results import StatementEvidence
from semanta.model.tables import Array, renumbered

_IMPLIED_BY = {AxiomKind.DOMAIN: TieKind.TYPE_BY_DOMAIN, AxiomKind.RANGE: TieKind.TYPE_BY_RANGE}


class ClassBase:
    def __init__(self, ontologies: Ontologies, objects: ObjectBase) -> None:
        self._schema, self._statements = ontologies.schema, ontologies.statements
        self._objects = objects

    def evidence(self, axiom: int) -> list[StatementEvidence]:
        rows = self._schema.statements[axiom].tolist()
        return [each for row in rows for each in self._objects.evidence(row)]

    def _bounding(self, classes: Collection[int]) -> list[int]:
        """The axioms that make one of these classes a whole domain or range."""
        rows = self._schema.by_end.gather(list(classes)).tolist()
        return [row for row in rows if self._schema.kind[row] in _IMPLIED_BY]

    def implied_instances(self, classes: Collection[int], usable: Array, axioms: Array) -> Ties:
        """Ties from what a domain or range puts in these classes: one for each node and axiom.

        Only the statements flagged as `usable`, and the flagged `axioms`, count.
        """
        statements, parts = self._statements, []
        for axiom in (self._schema.axiom(row) for row in self._bounding(classes) if axioms[row]):
            below = self._schema.below([axiom.start], axioms).start.tolist()
            rows = statements.by_predicate.gather(sorted({axiom.start, *below}))
            rows = rows[usable[rows]]
            if axiom.kind == AxiomKind.RANGE:
                rows = rows[~statements.terms.is_literal(statements.object[rows])]
            nodes = (statements.subjects if axiom.kind == AxiomKind.DOMAIN else statements.objects)(
                rows
            )
            _, once = renumbered(nodes)
            parts.append(Ties.of(nodes[once], axiom.end, _IMPLIED_BY[axiom.kind], rows[once]))
        return Ties.concatenate(parts)

    def implication(self, tie: Tie) -> list[StatementEvidence]:
        """The inferred type statement, then the statements that it follows from."""
        schema, texts = self._schema, self._statements.terms.texts
        used = int(self._statements.node_of[self._statements.predicate[tie.row]])
        above = schema.at_or_above([used])
        bound = next(
            row
            for row in self._bounding([tie.end])
            if _IMPLIED_BY[AxiomKind(schema.kind[row])] == tie.kind and schema.start[row] in above
        )
        premises = self._objects.evidence(tie.row)
        upward = {each.start: each for each in schema.below([int(schema.start[bound])])}
        while used in upward:
            premises += self.evidence(upward[used].row)
            used = upward[used].end
        inferred = replace(
            premises[0],
            layer="object",
            subject=texts[tie.start],
            predicate=v.TYPE,
            object=texts[tie.end],
            inferred=True,
            datatype=None,
            language=None,
        )
        return [inferred, *premises, *self.evidence(bound)]
