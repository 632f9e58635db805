"""The class base: what domains and ranges imply, and axioms as evidence."""

from collections.abc import Collection, Iterator

from semanta.base import iris as v
from semanta.base.arrays.columnar import Array, renumbered
from semanta.evidence.from_statements import ObjectBase, inferred
from semanta.graph.edge_kinds import EdgeKind
from semanta.graph.edges import Edge, Edges
from semanta.model.results import StatementEvidence
from semanta.store.rdf.build import Ontologies
from semanta.store.rdf.property_hierarchy import Sense, implying
from semanta.store.rdf.schema import AxiomKind


class ClassBase:
    def __init__(self, ontologies: Ontologies, objects: ObjectBase) -> None:
        self._schema, self._statements = ontologies.schema, ontologies.statements
        self._objects = objects

    def evidence(self, axiom: int) -> list[StatementEvidence]:
        rows = self._schema.statements[axiom].tolist()
        return [each for row in rows for each in self._objects.evidence(row)]

    def _typing(
        self, classes: Collection[int], usable: Array | None = None, axioms: Array | None = None
    ) -> Iterator[tuple[int, Sense, tuple[int, ...]]]:
        """Each axiom that bounds a class, with a sense whose subjects are in that, and why."""
        schema, symmetric = self._schema, None
        rows = schema.by_end.gather(list(classes))
        for row in rows[
            (schema.kind[rows] == AxiomKind.DOMAIN) | (schema.kind[rows] == AxiomKind.RANGE)
        ].tolist():
            if axioms is None or axioms[row]:
                symmetric = symmetric or self._statements.declared(v.SYMMETRIC, usable)
                own = Sense(schema.start.item(row), bool(schema.kind[row] == AxiomKind.RANGE))
                for sense, premises in implying(schema, [own], symmetric, axioms).items():
                    yield row, sense, premises

    def implied_instances(self, classes: Collection[int], usable: Array, axioms: Array) -> Edges:
        """Edges from what a domain or range puts in these classes: one for each node and reason.

        Only the statements flagged as `usable`, and the flagged `axioms`, count.
        """
        statements, parts = self._statements, []
        for axiom, (prop, backward), _ in self._typing(classes, usable, axioms):
            rows = statements.by_predicate[prop]
            rows = rows[usable[rows]]
            if backward:
                rows = rows[~statements.terms.is_literal(statements.object[rows])]
            nodes = (statements.objects if backward else statements.subjects)(rows)
            kind, once = (
                EdgeKind.TYPE_BY_RANGE if backward else EdgeKind.TYPE_BY_DOMAIN,
                renumbered(nodes)[1],
            )
            parts.append(Edges.of(nodes[once], self._schema.end[axiom], kind, rows[once]))
        return Edges.concatenate(parts)

    def implication(self, edge: Edge) -> list[StatementEvidence]:
        """The inferred type statement, then the statements that it follows from."""
        statements, texts = self._statements, self._statements.terms.texts
        used = Sense(
            statements.node_of.item(statements.predicate[edge.row]),
            edge.kind == EdgeKind.TYPE_BY_RANGE,
        )
        ways = (
            (len(rows), axiom, rows)
            for axiom, sense, rows in self._typing([edge.end])
            if sense == used
        )
        _, axiom, rows = min(ways)
        premises = [each for row in (edge.row, *rows) for each in self._objects.evidence(row)]
        head = inferred(texts[edge.start], v.TYPE, texts[edge.end], premises[0])
        return [head, *premises, *self.evidence(axiom)]
