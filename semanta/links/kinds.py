"""Which kinds of connection a link is made of, and whether it is direct."""

from itertools import pairwise
from typing import get_args

from semanta.index.schema import AxiomKind
from semanta.index.ties import Tie, TieKind
from semanta.layers.evidence import Layers
from semanta.links.wording import wording_of
from semanta.model.results import LinkKind

_OF_AXIOM: dict[int, LinkKind] = {
    AxiomKind.SUBCLASS: "parent-child",
    AxiomKind.SUBPROPERTY: "parent-child",
    AxiomKind.EQUIVALENT: "parent-child",
    AxiomKind.INVERSE: "linked classes",
    AxiomKind.LINKED: "linked classes",
}
_COMPARED = 20


def _kind_of(layers: Layers, tie: Tie) -> LinkKind:
    if tie.kind == TieKind.SCHEMA:
        axiom_kind = layers.generation.ontologies.schema.kind[tie.row]
        return _OF_AXIOM.get(axiom_kind, "class-attribute")
    if tie.kind in (TieKind.STATEMENT, TieKind.REFERENCE):
        return "linked classes"
    if tie.kind == TieKind.POSSIBLE_MATCH:
        return "shared value"
    is_attribute = layers.nodes[tie.end].kind in ("value", "property")
    return "class-attribute" if is_attribute else "parent-child"


def _kind_at(layers: Layers, node: int, before: list[Tie], after: list[Tie]) -> LinkKind | None:
    """What the two steps that meet at an inner node make together."""
    if layers.nodes.is_value(node):
        return "shared value"

    def records(ties: list[Tie]) -> set[int]:
        listing = (t for t in ties if TieKind.REFERENCE <= t.kind <= TieKind.NESTING)
        return {layers.record_of(tie) for tie in listing if tie.start == node}

    def relations(ties: list[Tie]) -> set[tuple[str, bool]]:
        return {(wording_of(layers, tie).label, tie.end == node) for tie in ties[:_COMPARED]}

    if records(before) & records(after):
        return "sibling"
    return "co-classes" if relations(before) & relations(after) else None


def classify(
    layers: Layers, nodes: tuple[int, ...], steps: list[list[Tie]], at_ends: list[Tie]
) -> tuple[tuple[LinkKind, ...], bool]:
    """The link's kinds, and whether it is direct: one step, or two fields of one record."""
    inner = [
        _kind_at(layers, node, *around)
        for node, around in zip(nodes[1:], pairwise(steps), strict=False)
    ]
    found = {*inner, *(_kind_of(layers, tie) for tie in at_ends)}
    for number, ties in enumerate(steps):
        # A step that is half of a pattern is named by that pattern.
        patterns = set(inner[max(number - 1, 0) : number + 1]) - {None}
        if not patterns or (patterns == {"sibling"} and ties[0].kind == TieKind.STATEMENT):
            found.add(_kind_of(layers, ties[0]))
    direct = len(steps) < 2 or inner == ["sibling"]
    return tuple(kind for kind in get_args(LinkKind) if kind in found), direct
