"""Which kinds of connection a link is made of, and whether it is direct."""

from typing import NamedTuple, get_args

from semanta.evidence.edge_labels import Wording
from semanta.evidence.facade import IMPLIED, Layers
from semanta.graph.edges import FROM_FIELDS, NAMING_A_CLASS, Tie, TieKind
from semanta.model.results import LinkKind
from semanta.store.rdf.schema import AxiomKind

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
_IN_ORDER = get_args(LinkKind)
_STATEMENT = TieKind.STATEMENT


def _kind_of(layers: Layers, tie: Tie) -> LinkKind:
    if kind := _OF_TIE.get(tie.kind):
        return kind
    if tie.kind == TieKind.SCHEMA:
        axiom_kind = layers.generation.ontologies.schema.kind[tie.row]
        return _OF_AXIOM.get(axiom_kind, "class-attribute")
    is_attribute = layers.nodes[tie.end].kind in ("value", "property")
    return "class-attribute" if is_attribute else "parent-child"


class Traits(NamedTuple):
    """What a step adds to the kinds of any link that it is in."""

    ties: list[Tie]
    kind: LinkKind
    relations: tuple[set[tuple[str, bool]], set[tuple[str, bool]]]
    """As its first and its last node see them: each label, and whether it points to that node."""
    is_listing: bool

    @classmethod
    def of(cls, layers: Layers, ties: list[Tie], wordings: list[Wording], start: int) -> "Traits":
        """`wordings` are those of the first ties."""
        at_start, at_end = set(), set()
        for tie, wording in zip(ties, wordings, strict=False):
            at_start.add((wording.label, tie.end == start))
            at_end.add((wording.label, tie.end != start))
        is_listing = not _LISTING.isdisjoint([tie.kind for tie in ties])
        return cls(ties, _kind_of(layers, ties[0]), (at_start, at_end), is_listing)


def _kind_at(layers: Layers, node: int, before: Traits, after: Traits) -> LinkKind | None:
    """What the two steps that meet at an inner node make together."""
    if node >= layers.generation.network.first_value and not layers.nodes.is_tag(node):
        return "shared value" if layers.nodes.is_value(node) else "matching segment"
    if before.is_listing and after.is_listing:
        one, other = (
            {layers.record_of(t) for t in step.ties if t.kind in _LISTING and t.start == node}
            for step in (before, after)
        )
        if one & other:
            return "sibling"
    return None if before.relations[1].isdisjoint(after.relations[0]) else "co-classes"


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
    layers: Layers, nodes: tuple[int, ...], traits: list[Traits], at_ends: dict[int, Tie]
) -> tuple[tuple[LinkKind, ...], bool]:
    """The link's kinds, and whether it is direct: one step, or parent and child, or siblings.

    `at_ends` has, by 0 and -1, the tie that makes that node a member of its end.
    """
    inner = [_kind_at(layers, nodes[n], traits[n - 1], traits[n]) for n in range(1, len(traits))]
    found, direct = set(inner), len(traits) < 2
    if not direct and (traits[0].is_listing or traits[-1].is_listing or "sibling" in found):
        steps = [each.ties for each in traits]
        direct = 1 in (_levels(layers, nodes, steps), _levels(layers, nodes[::-1], steps[::-1]))
        for top in (at for at, kind in enumerate(inner, 1) if kind == "sibling"):
            sides = (nodes[top::-1], steps[top - 1 :: -1]), (nodes[top:], steps[top:])
            levels = [_levels(layers, *side) for side in sides]
            direct |= levels == [1, 1]
            if None not in levels and levels != [1, 1]:
                found = found - {"sibling"} | {"common parent"}
    for step, before, after in zip(traits, [None, *inner], [*inner, None], strict=False):
        # A step that is half of a pattern is named by that pattern.
        if not (before or after) or (
            step.ties[0].kind == _STATEMENT and {before, after} <= {"sibling", None}
        ):
            found.add(step.kind)
    for at, tie in at_ends.items():
        found.add(_kind_of(layers, tie))
        if (
            tie.kind in (TieKind.TYPE, *IMPLIED)
            and traits
            and all(TieKind.REFERENCE <= each.kind < TieKind.RELATION for each in traits[at].ties)
        ):
            found, direct = found | {"through a hint"}, False
    return tuple(filter(found.__contains__, _IN_ORDER)), direct
