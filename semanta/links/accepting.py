"""Accepted links: storing one, finding it again in changed data, and withdrawing it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path

from semanta.layers.evidence import Layers
from semanta.model.errors import InvalidQuery
from semanta.model.results import AcceptedLink, Link, Node
from semanta.model.words import name_key
from semanta.sources.accepted import StoredLink, read_accepted, remove_accepted, store_accepted


@dataclass(frozen=True)
class Acceptances:
    """What `accepted/` holds, against one generation."""

    folder: Path
    layers: Layers
    links: list[tuple[StoredLink, tuple[int, ...]]]
    """Each with its nodes, or with none if they cannot all be found."""
    routes: frozenset[tuple[int, ...]]
    warnings: tuple[str, ...]

    @classmethod
    def read(cls, folder: Path, layers: Layers) -> "Acceptances":
        stored, warnings = read_accepted(folder)
        links = [(link, route_of(layers, link.nodes)) for link in stored]
        return cls(folder, layers, links, frozenset(route for _, route in links), tuple(warnings))

    def of(self, id_: str, route: tuple[int, ...]) -> list[StoredLink]:
        """By its id, or as the same nodes in either direction."""
        ways = (route, route[::-1]) if route else ()
        return [link for link, nodes in self.links if link.id == id_ or nodes in ways]

    def accept(self, link: Link, route: tuple[int, ...], note: str) -> None:
        """To accept again keeps the first date, unless there is a new note to store."""
        earlier = self.of(link.id, route)
        if not earlier or note not in ("", earlier[0].note):
            self._check_alone(earlier)
            store_accepted(self.folder, replace(link, accepted=True), note)
            for each in earlier:
                if Path(each.file.name).parts[1:] != (f"{link.id}.ttl",):
                    remove_accepted(self.folder, each.file)

    def withdraw(self, links: list[StoredLink]) -> None:
        self._check_alone(links)
        for each in links:
            remove_accepted(self.folder, each.file)

    def _check_alone(self, links: list[StoredLink]) -> None:
        files = {each.file for each in links}
        for other, _ in self.links:
            if other.file in files and other not in links:
                raise InvalidQuery(f"{other.file.source} holds other links too. Edit it by hand.")


def shown(link: StoredLink, holds: bool) -> AcceptedLink:
    return AcceptedLink(
        link.id, link.explanation, link.nodes, link.date, link.note, link.file.source, holds
    )


def route_of(layers: Layers, nodes: tuple[Node, ...]) -> tuple[int, ...]:
    """The nodes as this generation numbers them; empty unless there is exactly one reading."""
    sure = [_by_id(layers, node) for node in nodes]
    if all(sure):
        return tuple(each[0] for each in sure)
    graph = layers.generation.network.graph
    known = [found or _by_name(layers, node) for found, node in zip(sure, nodes, strict=True)]
    if not known[0] and known[-1]:
        return route_of(layers, nodes[::-1])[::-1]

    def routes(so_far: tuple[int, ...]) -> Iterator[tuple[int, ...]]:
        if (at := len(so_far)) == len(nodes):
            yield so_far
            return
        for node in known[at] or (graph.neighbours_of(so_far[-1]).tolist() if so_far else []):
            is_next = not so_far or (node not in so_far and graph.ties_between(so_far[-1], node))
            if is_next and (known[at] or _is_like(layers, node, nodes[at])):
                yield from routes((*so_far, node))

    found = list(islice(routes(()), 2))
    return found[0] if len(found) == 1 else ()


def _by_id(layers: Layers, node: Node) -> list[int]:
    """A record's or blank node's id counts places in a file, so an edit may give it to another."""
    found = layers.nodes.with_iri(node.id) or layers.nodes.with_id(node.id)
    is_placed = node.id.startswith(("record:", "_:"))
    return [each for each in found[:1] if not is_placed or layers.nodes[each].label == node.label]


def _by_name(layers: Layers, node: Node) -> list[int]:
    if node.kind != "instance" or not node.id.startswith(("record:", "name:", "_:")):
        return []
    generation, key = layers.generation, name_key(node.label)
    return sorted(
        {
            *generation.ontologies.names.called(key),
            *generation.network.recognition.names.called(key),
        }
    )


def _is_like(layers: Layers, number: int, node: Node) -> bool:
    """A record without a name is labelled with its tag, file and line, and the line may move."""
    network = layers.generation.network
    if node.kind == "record" and network.first_record <= number < network.first_bare_name:
        return layers.nodes[number].label.rpartition(":")[0] == node.label.rpartition(":")[0]
    return (
        node.id.startswith("_:")
        and number < network.first_record
        and layers.nodes[number].label == node.label
    )
