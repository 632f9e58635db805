"""The ways in which classes and properties are related, case by case."""

from collections.abc import Iterable, Iterator
from itertools import pairwise, product

import numpy as np

from semanta.base.arrays.columnar import Array, run_starts
from semanta.evidence.class_map import VALUE, Bond
from semanta.evidence.class_members import Members, members_of
from semanta.graph.edge_kinds import LISTING, NAMING_A_CLASS, OF_FIELDS, OF_STATEMENTS, EdgeKind
from semanta.graph.edges import Edge, Edges
from semanta.model.results import SchemaCase, SchemaKind, SchemaRelation
from semanta.question.snapshot import Snapshot
from semanta.store.rdf.schema import AxiomKind

_EXAMPLES = 3
_Found = tuple[SchemaCase, str, list[int], list[Edge]]
"""A case, a sentence with a `{n}` for each node, those nodes, and the evidence."""


def schema_relations(
    snapshot: Snapshot, ones: list[int], others: list[int], span: int
) -> Iterator[SchemaRelation]:
    layers, cases = snapshot.layers, _Cases(snapshot, span)
    for pair in product(ones, others):
        one, other = sorted(pair, key=lambda node: layers.nodes[node].kind)
        match layers.nodes[one].kind, layers.nodes[other].kind:
            case "class", "class":
                yield from cases.explained("class-class", cases.of_classes(one, other))
            case "class", _:
                yield from cases.explained(
                    "class-property", cases.of_class_and_property(one, other)
                )
            case _:
                yield from cases.explained("property-property", cases.of_properties(one, other))


_BY_PROPERTY = OF_STATEMENTS.plus(LISTING & OF_FIELDS).plus([EdgeKind.ARC]).minus(NAMING_A_CLASS)


class _Cases:
    def __init__(self, snapshot: Snapshot, span: int) -> None:
        self._layers, self._map, self._span = snapshot.layers, snapshot.class_map, span
        self._schema = snapshot.layers.generation.ontologies.schema

    def explained(self, kind: SchemaKind, found: Iterable[_Found]) -> Iterator[SchemaRelation]:
        said = set()
        for case, sentence, numbers, edges in found:
            nodes = [self._layers.nodes[number] for number in numbers]
            names = (f"“{n.label}”" if n.kind in ("property", "value") else n.label for n in nodes)
            if (text := sentence.format(*names)) not in said:
                said.add(text)
                yield SchemaRelation(
                    kind, case, text, tuple(dict.fromkeys(nodes)), self._layers.evidence(edges)
                )

    def of_class_and_property(self, class_: int, prop: int) -> Iterator[_Found]:
        props = self._schema.at_or_below([prop])
        leaving = [bond for bond in self._map.leaving(class_) if bond.property in props]
        arriving = [bond for bond in self._map.arriving(class_) if bond.property in props]
        for bond in _declared_first(leaving):
            proof = [*self._inheritance(class_, bond.subject), *bond.edges]
            if bond.object == VALUE:
                yield "attribute", "{1} is an attribute of {0}.", [class_, prop], proof
            else:
                yield "link", "{1} links {0} to {2}.", [class_, prop, bond.object], proof
        for bond in _declared_first(arriving):
            proof = [*self._inheritance(class_, bond.object), *bond.edges]
            if bond.subject == VALUE:
                yield "link", "{1} leads to {0}.", [class_, prop], proof
            else:
                yield "link", "{1} links {2} to {0}.", [class_, prop, bond.subject], proof
        if leaving or arriving:
            return
        ways = (
            [*way, bond]
            for other, way in self._map.linked([class_], self._span - 1).items()
            for bond in (*self._map.leaving(other), *self._map.arriving(other))
            if bond.property in props
        )
        if way := next(ways, None):
            yield self._way(
                "transitive link", f"{{1}} is {len(way)} steps from {{0}}: ", [class_, prop], way
            )

    def of_properties(self, one: int, other: int) -> Iterator[_Found]:
        yield from self._hierarchy(one, other, "a special case of")
        for edge in self._schema.graph.edges_between(one, other):
            if self._schema.kind[edge.row] == AxiomKind.INVERSE:
                yield "inverse", "{0} is the inverse of {1}.", [one, other], [edge]
        bonds = [_declared_first(self._map.of_property.get(prop, [])) for prop in (one, other)]
        for class_ in dict.fromkeys(
            b.subject for each in bonds for b in each if b.subject != VALUE
        ):
            own = _declared_first(self._map.leaving(class_))
            pair = [next((bond for bond in own if bond.property == p), None) for p in (one, other)]
            if pair[0] and pair[1] and class_ in (pair[0].subject, pair[1].subject):
                proof = [
                    t for b in pair if b for t in (*self._inheritance(class_, b.subject), *b.edges)
                ]
                yield "same class", "{0} and {1} both belong to {2}.", [one, other, class_], proof
        holders = [members_of(self._layers, [prop]).edges for prop in (one, other)]
        holders = [edges[edges.kind != EdgeKind.SCHEMA] for edges in holders]
        for node in np.intersect1d(holders[0].start, holders[1].start)[:_EXAMPLES].tolist():
            proof = [edge for edges in holders for edge in edges[edges.start == node][:1]]
            yield "same instance", "{2} has both {0} and {1}.", [one, other, node], proof

    def of_classes(self, one: int, other: int) -> Iterator[_Found]:
        yield from self._hierarchy(one, other, "a kind of")
        direct = [
            bond
            for start, end in ((one, other), (other, one))
            for arriving in [set(self._map.arriving(end))]
            for bond in self._map.leaving(start)
            if bond in arriving
        ]
        ways = [[bond] for bond in _declared_first(direct)]
        if not (ways or self._inheritance(one, other)):  # a round trip would say nothing
            last = {*self._map.leaving(other), *self._map.arriving(other)}
            reached = self._map.linked([one], self._span).values()
            ways = [way for way in reached if way[-1] in last][:1]
        yield from (
            self._way("linked", "{0} and {1} are linked: ", [one, other], way) for way in ways
        )
        yield from self._matching_values(one, other)

    def _hierarchy(self, one: int, other: int, words: str) -> Iterator[_Found]:
        for low, high in ((one, other), (other, one)):
            if edges := self._upward(low, high):
                is_same = all(self._schema.kind[edge.row] == AxiomKind.EQUIVALENT for edge in edges)
                yield (
                    "hierarchy",
                    f"{{0}} is {'equivalent to' if is_same else words} {{1}}.",
                    [low, high],
                    edges,
                )
                return

    def _upward(self, low: int, high: int) -> list[Edge]:
        members = Members.of([low], self._schema.above([low]), Edges.concatenate([]))
        chain = members.chain(high) if high in members else []
        return [edge for pair in pairwise(chain) for edge in members.edges_between(*pair)[:1]][::-1]

    def _inheritance(self, class_: int, other: int) -> list[Edge]:
        return self._upward(class_, other) or self._upward(other, class_)

    def _way(self, case: SchemaCase, opening: str, nodes: list[int], way: list[Bond]) -> _Found:
        clauses = []
        for bond in way:
            at = len(nodes)
            nodes = [*nodes, *(node for node in bond[:3] if node != VALUE)]
            if VALUE not in bond[:3]:
                clauses.append(f"{{{at}}} to {{{at + 2}}} by {{{at + 1}}}")
            else:
                clauses.append(
                    f"{{{at}}} {'leads to' if bond.subject == VALUE else 'has'} {{{at + 1}}}"
                )
        return (
            case,
            f"{opening}{'; '.join(clauses)}.",
            nodes,
            [edge for b in way for edge in b.edges],
        )

    def _matching_values(self, one: int, other: int) -> Iterator[_Found]:
        """Two different instances with the same value, or the same thing, in a property."""
        edges = self._layers.generation.network.graph.edges
        edges = edges[_BY_PROPERTY.among(edges.kind)]
        members = [members_of(self._layers, [each]) for each in (one, other)]
        sides = [edges[np.isin(edges.start, each.nodes)] for each in members]
        shared, count = np.intersect1d(sides[0].end, sides[1].end), 0
        degrees: Array = self._layers.generation.network.graph.degrees(shared)
        is_value = shared >= self._layers.generation.network.first_value
        for value in shared[np.lexsort((degrees, ~is_value))].tolist():
            left, right = (side[side.end == value] for side in sides)
            firsts = (each[run_starts(each.start)[:2]] for each in (left, right))
            for a, b in [(a, b) for a, b in product(*firsts) if a.start != b.start][:1]:
                typing = [
                    edge
                    for each, node in zip(members, (a.start, b.start), strict=True)
                    for pair in pairwise(each.chain(node))
                    for edge in each.edges_between(*pair)[:1]
                ]
                sentence = "{2} ({0}) and {3} ({1}) have a value in common: {4}."
                yield (
                    "matching values",
                    sentence,
                    [one, other, a.start, b.start, value],
                    [a, b, *typing],
                )
                count += 1
            if count == _EXAMPLES:
                return


def _declared_first(bonds: list[Bond]) -> list[Bond]:
    """Of a property that is declared, what its instances show would only repeat it."""
    declared = {bond.property for bond in bonds if bond.is_declared}
    return [bond for bond in bonds if bond.is_declared or bond.property not in declared]
