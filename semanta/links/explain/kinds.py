"""Which kinds of connection a link is made of, and whether it is direct."""

from typing import NamedTuple, get_args

from semanta.evidence.facade import Layers
from semanta.evidence.wording.edge_labels import Wording
from semanta.facts.parties import ITSELF
from semanta.graph.edge_kinds import FACTS, IMPLIED, LISTING, OF_DOCUMENTS, EdgeKind
from semanta.graph.edges import Edge
from semanta.model.results import LinkKind
from semanta.store.rdf.schema import AxiomKind

_OF_AXIOM: dict[int, LinkKind] = {
    AxiomKind.SUBCLASS: "parent-child",
    AxiomKind.SUBPROPERTY: "parent-child",
    AxiomKind.EQUIVALENT: "parent-child",
    AxiomKind.INVERSE: "linked classes",
    AxiomKind.LINKED: "linked classes",
}
_OF_EDGE: dict[int, LinkKind] = {
    EdgeKind.STATEMENT: "linked classes",
    EdgeKind.STATED_FACT: "linked classes",
    EdgeKind.ARC: "linked classes",
    EdgeKind.RELATION: "linked classes",
    EdgeKind.SEGMENT: "matching segment",
    EdgeKind.POSSIBLE_MATCH: "shared value",
    EdgeKind.POSSIBLE_NAME: "shared value",
}
_IN_ORDER = get_args(LinkKind)
_STATEMENT = EdgeKind.STATEMENT


def _holders(layers: Layers, edge: Edge) -> dict[int, int]:
    """The end whose record holds the other end, if one does, with that record."""
    network = layers.generation.network
    if edge.kind not in FACTS and edge.kind not in LISTING:
        return {}
    record, node = layers.record_of(edge), edge.start
    if edge.kind in FACTS:
        ends = network.table.facts.ends(edge.row)
        holding = [
            n
            for n, kind, row in ends
            if kind == ITSELF or (kind, row) == (EdgeKind.NESTING, record)
        ]
        if not holding:
            return {}
        node = holding[0]
    while (
        network.resolution.record_node[record] != node
        and (above := layers.documents.parent_of(record)) >= 0
        and network.speaker[above] == node
    ):
        record = above
    return {node: record}


def _is_nested(layers: Layers, edge: Edge) -> bool:
    facts = layers.generation.network.table.facts
    return edge.kind in FACTS and EdgeKind.NESTING in [kind for _, kind, _ in facts.ends(edge.row)]


def _kind_of(layers: Layers, edge: Edge) -> LinkKind:
    if kind := _OF_EDGE.get(edge.kind):
        return kind
    if edge.kind in FACTS:
        kinds = [kind for _, kind, _ in layers.generation.network.table.facts.ends(edge.row)]
        if not _holders(layers, edge):
            return "sibling"
        return "linked classes" if EdgeKind.REFERENCE in kinds else "parent-child"
    if edge.kind == EdgeKind.SCHEMA:
        axiom_kind = layers.generation.ontologies.schema.kind[edge.row]
        return _OF_AXIOM.get(axiom_kind, "class-attribute")
    is_attribute = layers.nodes[edge.end].kind in ("value", "property")
    return "class-attribute" if is_attribute else "parent-child"


class Traits(NamedTuple):
    """What a step adds to the kinds of any link that it is in."""

    edges: list[Edge]
    kind: LinkKind
    relations: tuple[set[tuple[str, bool]], set[tuple[str, bool]]]
    """As its first and its last node see them: each label, and whether it points to that node."""
    holders: dict[int, set[int]]
    """For each of its nodes whose records hold the other, those records."""

    @classmethod
    def of(cls, layers: Layers, edges: list[Edge], wordings: list[Wording], start: int) -> "Traits":
        """`wordings` are those of the first edges."""
        at_start, at_end = set(), set()
        for edge, wording in zip(edges, wordings, strict=False):
            at_start.add((wording.label, edge.end == start))
            at_end.add((wording.label, edge.end != start))
        holders: dict[int, set[int]] = {}
        for edge in edges[: len(wordings)]:
            for node, record in _holders(layers, edge).items():
                holders.setdefault(node, set()).add(record)
        return cls(edges, _kind_of(layers, edges[0]), (at_start, at_end), holders)


def _kind_at(layers: Layers, node: int, before: Traits, after: Traits) -> LinkKind | None:
    """What the two steps that meet at an inner node make together."""
    if node >= layers.generation.network.first_value and not layers.nodes.is_tag(node):
        return "shared value" if layers.nodes.is_value(node) else "matching segment"
    if node in before.holders and not before.holders[node].isdisjoint(after.holders.get(node, ())):
        return "sibling"
    return None if before.relations[1].isdisjoint(after.relations[0]) else "co-classes"


def _levels(layers: Layers, nodes: tuple[int, ...], steps: list[Traits]) -> int | None:
    """How far the last node lies below the first in one document's tree, if it does."""
    is_held = all(node in step.holders for node, step in zip(nodes, steps, strict=False))
    is_nested = all(any(_is_nested(layers, edge) for edge in step.edges) for step in steps[:-1])
    return len(steps) if is_held and is_nested else None


def classify(
    layers: Layers, nodes: tuple[int, ...], traits: list[Traits], at_ends: dict[int, Edge]
) -> tuple[tuple[LinkKind, ...], bool]:
    """The link's kinds, and whether it is direct: one step, or parent and child, or siblings.

    `at_ends` has, by 0 and -1, the edge that makes that node a member of its end.
    """
    inner = [_kind_at(layers, nodes[n], traits[n - 1], traits[n]) for n in range(1, len(traits))]
    found, direct = set(inner), len(traits) < 2
    if "sibling" in found:
        steps = traits
        for top in (at for at, kind in enumerate(inner, 1) if kind == "sibling"):
            sides = (nodes[top::-1], steps[top - 1 :: -1]), (nodes[top:], steps[top:])
            levels = [_levels(layers, *side) for side in sides]
            direct |= levels == [1, 1]
            if None not in levels and levels != [1, 1]:
                found = found - {"sibling"} | {"common parent"}
    for step, before, after in zip(traits, [None, *inner], [*inner, None], strict=False):
        # A step that is half of a pattern is named by that pattern.
        if not (before or after) or (
            step.edges[0].kind == _STATEMENT and {before, after} <= {"sibling", None}
        ):
            found.add(step.kind)
    for at, edge in at_ends.items():
        found.add(_kind_of(layers, edge))
        if (
            edge.kind in (EdgeKind.TYPE, *IMPLIED)
            and traits
            and all(each.kind in OF_DOCUMENTS for each in traits[at].edges)
        ):
            found, direct = found | {"through a hint"}, False
    return tuple(filter(found.__contains__, _IN_ORDER)), direct
