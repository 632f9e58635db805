"""Which kinds of connection a link is made of, and whether it is direct."""

from itertools import pairwise
from typing import get_args

from semanta.index.schema import AxiomKind
from semanta.index.ties import FROM_FIELDS, NAMING_A_CLASS, Tie, TieKind
from semanta.layers.evidence import IMPLIED, Layers
from semanta.links.wording import wording_of
from semanta.model.results import LinkKind

_OF_AXIOM: dict[int, LinkKind] = {
    AxiomKind.SUBCLASS: "parent-child",
    AxiomKind.SUBPROPERTY: "parent-child",
    AxiomKind.EQUIVALENT: "parent-child",
    AxiomKind.INVERSE: "linked classes",
    AxiomKind.LINKED: "linked classes",
}
_OF_TIE: dict[int, LinkKind] = {
    TieKind.STATEMENT: "linked classes",
    TieKind.REFERENCE: "linked classes",
    TieKind.ARC: "linked classes",
    TieKind.RELATION: "linked classes",
    TieKind.SEGMENT: "matching segment",
    TieKind.POSSIBLE_MATCH: "shared value",
    TieKind.POSSIBLE_NAME: "shared value",
}
_LISTING = frozenset((*FROM_FIELDS, *NAMING_A_CLASS, TieKind.NESTING))
_COMPARED = 20


def _kind_of(layers: Layers, tie: Tie) -> LinkKind:
    if tie.kind == TieKind.SCHEMA:
        axiom_kind = layers.generation.ontologies.schema.kind[tie.row]
        return _OF_AXIOM.get(axiom_kind, "class-attribute")
    is_attribute = layers.nodes[tie.end].kind in ("value", "property")
    return _OF_TIE.get(tie.kind, "class-attribute" if is_attribute else "parent-child")


def _kind_at(layers: Layers, node: int, before: list[Tie], after: list[Tie]) -> LinkKind | None:
    """What the two steps that meet at an inner node make together."""
    if layers.nodes.is_value(node):
        return "shared value"
    if layers.nodes.is_segment(node):
        return "matching segment"

    def records(ties: list[Tie]) -> set[int]:
        return {layers.record_of(tie) for tie in ties if tie.kind in _LISTING and tie.start == node}

    def relations(ties: list[Tie]) -> set[tuple[str, bool]]:
        return {(wording_of(layers, tie).label, tie.end == node) for tie in ties[:_COMPARED]}

    if records(before) & records(after):
        return "sibling"
    return "co-classes" if relations(before) & relations(after) else None


def _levels(layers: Layers, nodes: tuple[int, ...], steps: list[list[Tie]]) -> int | None:
    """How far the last node lies below the first in one document's tree, if it does.

    A record without a name is one level with the field in it that names the node.
    """
    pairs = list(zip(nodes, steps, strict=False))
    nested = (
        any(t.kind == TieKind.NESTING and t.start == n for t in ties) for n, ties in pairs[:-1]
    )
    last = [tie.kind for tie in steps[-1] if tie.kind in _LISTING and tie.start == nodes[-2]]
    if not (last and all(nested)):
        return None
    is_carrier = len(steps) > 1 and layers.nodes[nodes[-2]].kind == "record"
    return len(steps) - (is_carrier and TieKind.NESTING not in last)


def classify(
    layers: Layers, nodes: tuple[int, ...], steps: list[list[Tie]], at_ends: dict[int, Tie]
) -> tuple[tuple[LinkKind, ...], bool]:
    """The link's kinds, and whether it is direct: one step, or parent and child, or siblings.

    `at_ends` has, by 0 and -1, the tie that makes that node a member of its end.
    """
    inner = [
        _kind_at(layers, node, *around)
        for node, around in zip(nodes[1:], pairwise(steps), strict=False)
    ]
    found = {*inner, *(_kind_of(layers, tie) for tie in at_ends.values())}
    direct = len(steps) < 2 or 1 in (
        _levels(layers, nodes, steps),
        _levels(layers, nodes[::-1], steps[::-1]),
    )
    for top in (at for at, kind in enumerate(inner, 1) if kind == "sibling"):
        sides = (nodes[top::-1], steps[top - 1 :: -1]), (nodes[top:], steps[top:])
        levels = [_levels(layers, *side) for side in sides]
        direct |= levels == [1, 1]
        if None not in levels and levels != [1, 1]:
            found = found - {"sibling"} | {"common parent"}
    for number, ties in enumerate(steps):
        # A step that is half of a pattern is named by that pattern.
        patterns = set(inner[max(number - 1, 0) : number + 1]) - {None}
        if not patterns or (patterns == {"sibling"} and ties[0].kind == TieKind.STATEMENT):
            found.add(_kind_of(layers, ties[0]))
    for at, tie in at_ends.items():
        is_instance = tie.kind in (TieKind.TYPE, *IMPLIED)
        if (
            is_instance
            and steps
            and all(TieKind.REFERENCE <= each.kind < TieKind.RELATION for each in steps[at])
        ):
            found, direct = found | {"through a hint"}, False
    return tuple(kind for kind in get_args(LinkKind) if kind in found), direct
