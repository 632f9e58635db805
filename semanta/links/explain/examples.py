"""Instances that bear out a link of the schema."""

from dataclasses import dataclass, field
from functools import cache, reduce
from itertools import pairwise

import numpy as np

from semanta.base.arrays.columnar import Array, distinct
from semanta.evidence.class_members import Members, members_of
from semanta.evidence.edge_filter import EdgeFilter
from semanta.evidence.facade import Layers
from semanta.evidence.wording.names import name_in_sentence
from semanta.evidence.wording.step_facts import StepFacts
from semanta.graph.edge_kinds import EdgeKind
from semanta.graph.edges import Edge
from semanta.links.explain.sentences import sentences
from semanta.model.results import Example
from semanta.store.rdf.schema import DOMAINS, RANGES, AxiomKind, TermKind

_MOST = 3


@dataclass
class _Slot:
    """One instance of an example. A step of the hierarchy stays with the same instance."""

    classes: list[int] = field(default_factory=list)
    uses: list[tuple[Array, Array]] = field(default_factory=list)
    """Statements of a property at the link's end, and the node that each puts in this slot."""


@dataclass(frozen=True)
class _Hop:
    rows: Array
    before: Array
    after: Array


class Examples:
    def __init__(self, layers: Layers, edge_filter: EdgeFilter | None) -> None:
        self._layers, self._edge_filter = layers, edge_filter
        self._schema = layers.generation.ontologies.schema
        self._statements = layers.generation.ontologies.statements
        self._members = cache(self._find_members)

    def _find_members(self, node: int) -> Members:
        return members_of(self._layers, [node])

    def _instances(self, node: int) -> Array:
        nodes, kinds = self._members(node).nodes, self._schema.term_kind
        is_class = (nodes < len(kinds)) & (
            kinds[np.minimum(nodes, len(kinds) - 1)] != TermKind.INSTANCE
        )
        found: Array = nodes[~is_class]
        return found

    def _uses(self, prop: int) -> Array:
        rows = self._statements.by_predicate.gather(sorted(self._schema.at_or_below([prop])))
        return rows[self._edge_filter.statements[rows]] if self._edge_filter else rows

    def of(self, nodes: tuple[int, ...], steps: list[list[Edge]]) -> tuple[Example, ...]:
        """Each example is a chain of instances, one for each property step of the link."""
        slots, hops = self._pattern(nodes, steps)
        fitting = [self._fitting(slot) for slot in slots]
        for number in reversed(range(len(hops))):
            hop = hops[number]
            keep = np.isin(hop.before, fitting[number]) & np.isin(hop.after, fitting[number + 1])
            hops[number] = _Hop(hop.rows[keep], hop.before[keep], hop.after[keep])
            fitting[number] = distinct(hop.before[keep])
        examples = []
        for start in fitting[0][: 10 * _MOST].tolist():
            if example := self._follow(start, slots, hops):
                examples.append(example)
            if len(examples) == _MOST:
                break
        return tuple(examples)

    def _pattern(
        self, nodes: tuple[int, ...], steps: list[list[Edge]]
    ) -> tuple[list[_Slot], list[_Hop]]:
        statements, kinds = self._statements, self._schema.term_kind
        slots, hops = [_Slot()], []
        for (here, there), edges in zip(pairwise(nodes), steps, strict=True):
            axiom = self._schema.axiom(edges[0].row)
            slots[-1].classes += [here] * bool(kinds[here] == TermKind.CLASS)
            if axiom.kind == AxiomKind.LINKED:
                rows = self._uses(axiom.property)
                ends = (statements.subjects(rows), statements.objects(rows))
                hops.append(_Hop(rows, *(ends if axiom.start == here else reversed(ends))))
                slots.append(_Slot())
            elif axiom.kind in DOMAINS + RANGES or kinds[axiom.start] == TermKind.PROPERTY:
                rows = self._uses(axiom.start)
                side = statements.objects if axiom.kind in RANGES else statements.subjects
                slots[-1].uses.append((rows, side(rows)))
            if there == nodes[-1] and kinds[there] == TermKind.CLASS:
                slots[-1].classes.append(there)
        return slots, hops

    def _fitting(self, slot: _Slot) -> Array:
        sets = [*map(self._instances, slot.classes), *(nodes for _, nodes in slot.uses)]
        return distinct(reduce(np.intersect1d, sets))

    def _follow(self, start: int, slots: list[_Slot], hops: list[_Hop]) -> Example | None:
        chain, edges = [start], []
        for hop in hops:
            ways = np.flatnonzero((hop.before == chain[-1]) & ~np.isin(hop.after, chain))
            if not len(ways):
                return None
            chain.append(int(hop.after[ways[0]]))
            edges.append(self._statement(int(hop.rows[ways[0]])))
        reasons = []
        for node, slot in zip(chain, slots, strict=True):
            reasons += [self._statement(int(rows[nodes == node][0])) for rows, nodes in slot.uses]
            for members in map(self._members, slot.classes):
                reasons += members.edges_between(*members.chain(node)[:2])[:1]
        if not hops:
            edges = reasons[:1]
            chain = [edges[0].start, edges[0].end]
        layers = self._layers
        nodes = tuple(map(layers.nodes.__getitem__, chain))
        clauses = [each for edge in edges for each in StepFacts(layers, [edge]).clauses()]
        text = sentences(clauses, lambda node: name_in_sentence(layers.nodes[node]))
        return Example(text, nodes, layers.evidence(edges + reasons))

    def _statement(self, row: int) -> Edge:
        statements = self._statements
        ends = (
            statements.node_of[statements.subject[row]],
            statements.node_of[statements.object[row]],
        )
        return Edge(int(ends[0]), int(ends[1]), EdgeKind.STATEMENT, row, 0)
