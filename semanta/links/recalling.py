"""Accepting, listing and withdrawing links, which are given as they were found or by their ids."""

from itertools import pairwise

from semanta.index.graph import IMPASSABLE, Graph
from semanta.index.schema import HIERARCHY_COST
from semanta.index.ties import COST_UNIT, Tie
from semanta.layers.link_ids import is_link_id, nodes_of_link
from semanta.links.accepting import route_of, shown
from semanta.links.candidates import Candidate, Place
from semanta.links.collecting import Collector
from semanta.links.ends import Resolved
from semanta.links.members import members_of
from semanta.links.search.budget import Budget
from semanta.links.snapshot import Snapshot
from semanta.model.errors import InvalidQuery
from semanta.model.queries import AcceptQuery, Steered, WithdrawQuery
from semanta.model.results import AcceptedLink, AcceptedResult, Link


def accept(snapshot: Snapshot, query: AcceptQuery, found: Link | None) -> AcceptedLink:
    """A link that is given is stored with the evidence that it was shown with."""
    route = route_of(snapshot.layers, found.nodes) if found else _route(snapshot, query.link)
    if not route or not (link := _recalled(snapshot, route)):
        raise InvalidQuery(
            f"The workspace has no link {query.link}. It may have changed since the link was "
            "found, so ask again."
        )
    link = found or link
    snapshot.acceptances(afresh=True).accept(link, route, query.note)
    return shown(snapshot.acceptances(afresh=True).of(link.id, route)[0], holds=True)


def withdraw(snapshot: Snapshot, query: WithdrawQuery) -> AcceptedLink:
    acceptances, route = snapshot.acceptances(afresh=True), _route(snapshot, query.link)
    if not (stored := acceptances.of(query.link.lower(), route)):
        raise InvalidQuery(
            f"The link {query.link} is not accepted. “accepted” lists those that are."
        )
    acceptances.withdraw(stored)
    return shown(stored[0], _holds(snapshot, dict(acceptances.links)[stored[0]]))


def list_accepted(snapshot: Snapshot) -> AcceptedResult:
    acceptances = snapshot.acceptances(afresh=True)
    links = tuple(shown(link, _holds(snapshot, route)) for link, route in acceptances.links)
    return AcceptedResult(links, (*snapshot.layers.generation.warnings, *acceptances.warnings))


def _route(snapshot: Snapshot, id_: str) -> tuple[int, ...]:
    if not is_link_id(id_.lower()):
        raise InvalidQuery(f"“{id_}” is not the id of a link. Copy one whole from an answer.")
    return nodes_of_link(snapshot.layers, id_.lower()) or ()


def _holds(snapshot: Snapshot, route: tuple[int, ...]) -> bool:
    return bool(route) and _recalled(snapshot, route) is not None


def _recalled(snapshot: Snapshot, route: tuple[int, ...]) -> Link | None:
    """The link through these nodes, with all its evidence, wherever a search could find it."""
    layers, generation = snapshot.layers, snapshot.layers.generation

    def along(graph: Graph, place: Place) -> Candidate | None:
        steps = [graph.ties_between(*pair) for pair in pairwise(route)]
        if not all(steps) or IMPASSABLE in (
            inner := [graph.inner_cost.item(n) for n in route[1:-1]]
        ):
            return None
        cost = sum(min(tie.cost for tie in ties) for ties in steps) + sum(inner)
        return Candidate(cost, route, graph.ties_between, None, place)

    def memberships(one: int, other: int) -> list[Tie]:
        ways = ((one, other), (other, one))
        return [tie for a, b in ways for tie in members_of(layers, [b]).ties_between(a, b)]

    step = int(HIERARCHY_COST * COST_UNIT)
    overlap = Candidate(step * (len(route) - 1), route, memberships, step, Place.OVERLAP)
    candidate = (
        along(generation.network.graph, Place.GRAPH)
        or along(generation.ontologies.schema.graph, Place.SCHEMA)
        or (overlap if all(memberships(*pair) for pair in pairwise(route)) else None)
        or along(generation.graph(through_classes=True, by_hops=False), Place.GRAPH)
    )
    one, other = (Resolved.node(layers, node) for node in (route[0], route[-1]))
    collector = Collector(snapshot.scope(Steered.of()), one, other, Budget())
    return collector.link(candidate) if candidate else None
