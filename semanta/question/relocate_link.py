"""Finding a link again in data that may have changed, without taking another for it."""

from collections.abc import Callable, Iterator
from itertools import islice, pairwise

from semanta.base.text.normalize import key, name_key
from semanta.evidence.facade import Layers
from semanta.evidence.wording.edge_labels import path_label, wording_of
from semanta.evidence.wording.step_facts import StepFacts
from semanta.graph.csr import Graph
from semanta.graph.edge_kinds import STATED
from semanta.graph.edges import Edge
from semanta.ingest.userfiles.accepted_links import Claim, LinkOutline, figures_of
from semanta.model.results import Node
from semanta.question.node_path import candidate_through
from semanta.store.mapped.apply import RecordKind


def route_of(layers: Layers, outline: LinkOutline) -> tuple[int, ...]:
    """The nodes as this generation numbers them; empty unless each step still says what it did.

    A link that was accepted through a row is now the link through that row's fact.
    """
    generation = layers.generation
    route = _nodes_of(layers, generation.network.graph, outline.nodes, outline.checksums)
    candidate = candidate_through(layers, route) if route else None
    if candidate and _holds(layers, route, outline, candidate.edges_between):
        return route
    route = _nodes_of(layers, generation.structure, outline.nodes, outline.checksums)
    if not route or not _holds(layers, route, outline, generation.structure.edges_between):
        return ()
    inner = (node for node in route[1:-1] if not _only_relates(layers, node))
    direct = (route[0], *inner, route[-1])
    return direct if candidate_through(layers, direct) else route


def _only_relates(layers: Layers, node: int) -> bool:
    network = layers.generation.network
    if network.first_record <= node < network.first_bare_name:
        return (
            network.mapped.kind[node - network.first_record] in (RecordKind.FACT, RecordKind.PART)
            and not network.is_node[node - network.first_record]
        )
    return node in layers.generation.ontologies.relators.node


def _holds(
    layers: Layers,
    route: tuple[int, ...],
    outline: LinkOutline,
    edges_between: Callable[[int, int], list[Edge]],
) -> bool:
    return all(
        any(_says(layers, edge, pair[0], claim) for edge in edges_between(*pair))
        and _has_figures(layers, edges_between(*pair), claim)
        for pair, claim in zip(pairwise(route), outline.claims, strict=False)
    )


def _has_figures(layers: Layers, edges: list[Edge], claim: Claim) -> bool:
    """Further facts may have come, but no share, amount or date that was seen may have changed."""
    if not (wanted := set(filter(any, claim.figures))):
        return True
    facts, _ = StepFacts(layers, edges).stated(lambda _: ())
    return wanted <= set(map(figures_of, facts))


def _says(layers: Layers, edge: Edge, start: int, claim: Claim) -> bool:
    """By its label or its field's path; or by a cited statement, since labels may change."""
    labels = (label(layers, edge) for label in (lambda *e: wording_of(*e).label, path_label))
    if (edge.start == start) == claim.forward and claim.label in labels:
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
    layers: Layers, graph: Graph, nodes: tuple[Node, ...], checksums: tuple[str, ...]
) -> tuple[int, ...]:
    """By their ids where these still fit. Otherwise there must be exactly one reading."""

    def fits(number: int, at: int) -> bool:
        return checksums[at] in ("", checksum_of(layers, number))

    sure = [[n for n in _by_id(layers, node) if fits(n, at)] for at, node in enumerate(nodes)]
    if all(sure):
        return tuple(each[0] for each in sure)
    known = [found or _by_name(layers, node) for found, node in zip(sure, nodes, strict=True)]
    if not known[0] and known[-1]:
        return _nodes_of(layers, graph, nodes[::-1], checksums[::-1])[::-1]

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
    return [each for each in found[:1] if not is_placed or node.label in layers.nodes.labels(each)]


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
    """A record without a name may be stored with its tag, file and line, and the line may move."""
    network = layers.generation.network
    if node.kind == "record" and network.first_record <= number < network.first_bare_name:
        return node.label.rsplit(":", 1)[0] in (
            each.rsplit(":", 1)[0] for each in layers.nodes.labels(number)
        )
    return (
        node.id.startswith("_:")
        and number < network.first_record
        and layers.nodes[number].label == node.label
    )
