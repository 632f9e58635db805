"""An answer as the nodes and edges of a picture, with their places where order matters."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, field
from statistics import mean
from typing import Any

from semanta.evidence.wording.captions import caption
from semanta.model.results import (
    Deepening,
    End,
    Evidence,
    Exploration,
    Link,
    Match,
    Node,
    RelatedResult,
    SchemaMap,
    StatedFact,
)

Picture = dict[str, Any]
_COLUMN, _ROW, _BRANCH, _LEAF = 175, 92, 310, 36
_MOST_LINKS = 12


@dataclass
class _Edge:
    source: str
    target: str
    label: str
    layer: str
    doubtful: bool = False
    weak: bool = False
    undirected: bool = False
    aside: bool = False
    """Drawn only when it is chosen, since the picture's order does not follow it."""
    groups: list[str] = field(default_factory=list)
    """The items of the page's list that it belongs to."""


class _Drawing:
    def __init__(self, layout: str) -> None:
        self._layout, self.nodes = layout, dict[str, dict[str, Any]]()
        self.edges: dict[object, _Edge] = {}

    def node(self, node: Node, **more: Any) -> None:
        self.nodes.setdefault(
            node.id, {"id": node.id, "label": node.label, "kind": node.kind}
        ).update(more)

    def edge(
        self,
        start: str,
        label: str,
        end: str,
        evidence: Sequence[Evidence],
        group: str = "",
        facts: Sequence[StatedFact] = (),
    ) -> _Edge:
        layer = evidence[0].layer if evidence else "object"
        doubtful = bool(evidence) and all(
            getattr(e, "identified_by", "") == "possible match" for e in evidence
        )
        edge = self.edges.setdefault(
            frozenset((start, end)), _Edge(start, end, caption(label, facts), layer, doubtful)
        )
        edge.undirected = bool(facts) and not any(each.directed for each in facts)
        edge.groups += [group] * bool(group)
        return edge

    def link(self, link: Link, group: str) -> None:
        for node in link.nodes:
            self.node(node)
        for one, other, step in zip(link.nodes, link.nodes[1:], link.steps, strict=False):
            start, end = (one, other) if step.forward else (other, one)
            label = f"weak: {step.label}" if step.weak else step.label
            self.edge(start.id, label, end.id, step.evidence, group, step.facts).weak = step.weak

    def as_tree(self, parents: dict[str, str | None]) -> None:
        """From left to right, with a row for each leaf and each parent amid its children."""
        children = defaultdict(list)
        for node, parent in parents.items():
            children[parent].append(node)
        stack, row = [(node, 0) for node in reversed(children[None])], 0.0
        previous = 0
        while stack:
            node, depth = stack.pop()
            row += 0.8 * (
                depth < previous and bool(depth)
            )  # room for the label of the parent above
            previous = depth
            side = {"leaf": not children[node], "root": bool(children[node]) and not depth}
            self.nodes[node] |= {"x": depth * _BRANCH, "y": row * _LEAF, **side}
            stack += [(child, depth + 1) for child in reversed(children[node])]
            row += not children[node]
        for node in reversed(parents):
            if children[node]:
                self.nodes[node]["y"] = mean(
                    self.nodes[n]["y"] for n in (children[node][0], children[node][-1])
                )
        for edge in self.edges.values():
            edge.aside = parents[edge.target] != edge.source and parents[edge.source] != edge.target

    def done(self) -> Picture:
        edges = list(map(asdict, self.edges.values()))
        return {"layout": self._layout, "nodes": list(self.nodes.values()), "edges": edges}


def of_links(links: Sequence[Link], joined: Sequence[End] = ()) -> Picture:
    """The ends are in the first and last column, and each other node where its best link has it.

    The branches of a network among the `joined` ends are laid out freely.
    """
    drawing, links = _Drawing("free" if joined else "columns"), links[:_MOST_LINKS]
    last = max((len(link.steps) for link in links), default=0) or 1
    column = {link.nodes[0].id: 0 for link in links} | {link.nodes[-1].id: last for link in links}
    for link in links:
        drawing.link(link, f"link-{link.id}")
        for at, node in enumerate(link.nodes[1:-1], 1):
            column.setdefault(node.id, int(at * last / len(link.steps) + 0.5))
    members = defaultdict(list)
    for id_ in drawing.nodes:
        members[column[id_]].append(id_)
    ends = {node.id for end in joined for node in end.matches}
    for number, ids in members.items():
        for row, id_ in enumerate(ids):
            x, y = number * _COLUMN * max(4 / last, 1), (row - (len(ids) - 1) / 2) * _ROW
            drawing.nodes[id_] |= {
                "x": x,
                "y": y,
                "end": id_ in ends if joined else number in (0, last),
            }
    return drawing.done()


def of_frontier(stop: Deepening) -> Picture:
    drawing, parents = _Drawing("tree"), dict[str, str | None]()
    for node in stop.frontier:
        for link in node.links[:1]:
            drawing.link(link, f"item-{node.id}")
            way = [each.id for each in link.nodes][:: 1 if link.nodes[-1].id == node.id else -1]
            for parent, child in zip([None, *way], way, strict=False):
                parents.setdefault(child, parent)
            drawing.node(node, pick=True)
    drawing.as_tree(parents)
    return drawing.done()


def of_exploration(result: Exploration) -> Picture:
    drawing, parents = _Drawing("tree"), dict[str, str | None]({result.nodes[0].id: None})
    for node in result.nodes:
        drawing.node(node, hidden=node.hidden, end=bool(node.terms) or not node.distance)
    for step in result.steps:
        edge = drawing.edge(step.start, step.label, step.end, step.evidence, facts=step.facts)
        edge.groups += [f"item-{step.start}", f"item-{step.end}"]
    for node, step in zip(result.nodes[1:], result.steps, strict=False):
        parents[node.id] = step.start if step.end == node.id else step.end
    drawing.as_tree(parents)
    return drawing.done()


def of_related(result: RelatedResult) -> Picture:
    drawing, origins = _Drawing("tree"), dict[str, str]()
    for found in result.entities:
        for origin in (each for each in found.to[:1] if each.id != found.id):
            drawing.node(origin, end=True)
            drawing.node(found)
            start, end = (origin, found) if result.forward else (found, origin)
            own = [f for f in found.facts if {f.subject, f.object} == {origin.id, found.id}]
            drawing.edge(start.id, "", end.id, found.evidence, f"item-{found.id}", own)
            origins[found.id] = origin.id
    drawing.as_tree(_forest(origins))
    return drawing.done()


def _forest(origins: dict[str, str]) -> dict[str, str | None]:
    """Each node after its parent, so that a chain of owners is drawn as one. A circle is cut.

    >>> _forest({"c": "b", "b": "a"}), _forest({"a": "b", "b": "a"})
    ({'a': None, 'b': 'a', 'c': 'b'}, {'b': None, 'a': 'b'})
    """
    parents: dict[str, str | None] = {}
    for first in origins:
        chain: list[str] = []
        above: str | None = first
        while above is not None and above not in parents and above not in chain:
            chain.append(above)
            above = origins.get(above)
        above = above if above in parents else None
        for node in reversed(chain):
            parents[node], above = above, node
    return parents


def of_match(match: Match) -> Picture:
    drawing = _Drawing("free")
    for name, nodes in match.bindings.items():
        for node in nodes:
            drawing.node(node, note=name)
    layers: Iterable[Evidence] = sorted(match.evidence, key=lambda each: each.layer != "object")
    for edge in match.edges:
        own = [
            e
            for e in layers
            if {getattr(e, "subject", ""), getattr(e, "object", "")} == {edge.start, edge.end}
        ]
        written = [each for each in layers if each.layer == "document"]
        drawing.edge(edge.start, edge.relation, edge.end, own or written[:1])
    return drawing.done()


def of_schema(result: SchemaMap) -> Picture:
    """One edge for each two classes: their commonest relation."""
    drawing = _Drawing("free")
    for node in result.classes:
        drawing.node(node, note=f"{node.count:,}", kind="class")
    for each in result.edges:
        if each.start != each.end:
            edge = _Edge(
                each.start,
                each.end,
                each.label,
                each.layer,
                groups=[f"item-{n}" for n in (each.start, each.end)],
            )
            drawing.edges.setdefault(frozenset((each.start, each.end)), edge)
    return drawing.done()
