"""Finding a link again in data that may have changed, without taking another for it."""

from collections.abc import Iterator
from itertools import islice, pairwise

from semanta.base.text.normalize import key, name_key
from semanta.evidence.edge_labels import wording_of
from semanta.evidence.facade import Layers
from semanta.graph.edge_kinds import STATED
from semanta.graph.edges import Edge
from semanta.ingest.userfiles.accepted_links import Claim, LinkOutline
from semanta.model.results import Node
from semanta.question.node_path import candidate_through


def route_of(layers: Layers, outline: LinkOutline) -> tuple[int, ...]:
    """The nodes as this generation numbers them; empty unless each step still says what it did."""
    route = _nodes_of(layers, outline.nodes, outline.checksums)
    if not route or not (candidate := candidate_through(layers, route)):
        return ()
    steps = zip(pairwise(route), outline.claims, strict=False)
    holds = all(
        any(_says(layers, edge, pair[0], claim) for edge in candidate.edges_between(*pair))
        for pair, claim in steps
    )
    return route if holds else ()


def _says(layers: Layers, edge: Edge, start: int, claim: Claim) -> bool:
    """By its label; or by a cited statement, since a property may be given another label."""
    if (wording_of(layers, edge).label, edge.start == start) == (claim.label, claim.forward):
        return True
    if edge.kind not in STATED:
        return False
    stated = layers.objects.statement(edge.row)
    return (stated.subject, stated.predicate) in claim.statements


def checksum_of(layers: Layers, node: int) -> str:
    """A record without a name is what its fields say. Other nodes have no checksum."""
    if layers.nodes[node].kind != "record":
        return ""
    network = layers.generation.network
    documents, fields = network.documents, network.documents.fields
    rows = documents.fields_of(node - network.first_record)
    content = sorted((documents.symbols[fields.path[row]], fields.text[row]) for row in rows)
    return f"{key(ascii(content)) & 0xFFFFFFFFFFFF:012x}"


def _nodes_of(
    layers: Layers, nodes: tuple[Node, ...], checksums: tuple[str, ...]
) -> tuple[int, ...]:
    """By their ids where these still fit. Otherwise there must be exactly one reading."""

    def fits(number: int, at: int) -> bool:
        return checksums[at] in ("", checksum_of(layers, number))

    sure = [[n for n in _by_id(layers, node) if fits(n, at)] for at, node in enumerate(nodes)]
    if all(sure):
        return tuple(each[0] for each in sure)
    graph = layers.generation.network.graph
    known = [found or _by_name(layers, node) for found, node in zip(sure, nodes, strict=True)]
    if not known[0] and known[-1]:
        return _nodes_of(layers, nodes[::-1], checksums[::-1])[::-1]

    def routes(so_far: tuple[int, ...]) -> Iterator[tuple[int, ...]]:
        if (at := len(so_far)) == len(nodes):
            yield so_far
            return
        for node in known[at] or (graph.neighbours_of(so_far[-1]).tolist() if so_far else []):
            is_next = not so_far or (node not in so_far and graph.edges_between(so_far[-1], node))
            if is_next and (known[at] or (_is_like(layers, node, nodes[at]) and fits(node, at))):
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
            *generation.network.resolution.names.called(key),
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
