"""Accepting, listing and withdrawing links, which are given as they were found or by their ids."""

from semanta.base.errors import InvalidQuery
from semanta.evidence.link_ids import is_link_id, nodes_of_link
from semanta.ingest.userfiles.accepted_links import LinkOutline
from semanta.links.collect import Collector
from semanta.model.queries.common import AcceptQuery, Steered, WithdrawQuery
from semanta.model.queries.deadline import Budget
from semanta.model.results import AcceptedLink, AcceptedResult, Link
from semanta.question.entity_lookup import Resolved
from semanta.question.node_path import candidate_through
from semanta.question.relocate_link import route_of
from semanta.question.snapshot import Snapshot


def accept(snapshot: Snapshot, query: AcceptQuery, found: Link | None) -> AcceptedLink:
    """A link that is given is stored with the evidence that it was shown with."""
    route = (
        route_of(snapshot.layers, LinkOutline.of(found)) if found else _route(snapshot, query.link)
    )
    if not (link := route and (found or _recalled(snapshot, route))):
        raise InvalidQuery(
            f"The workspace has no link {query.link}. Check that the id is whole. The workspace "
            "may have changed since the link was found, so ask again. A link with a complex "
            "relation as one step cannot be accepted."
        )
    snapshot.acceptances(afresh=True).accept(link, route, query.note)
    acceptances = snapshot.acceptances(afresh=True)
    if not (stored := acceptances.through(route)):
        raise InvalidQuery(f"The link {query.link} was withdrawn while it was being accepted.")
    return acceptances.shown(stored[0])


def withdraw(snapshot: Snapshot, query: WithdrawQuery) -> AcceptedLink:
    """Where one that holds and one that no longer does have the same id, the first goes first."""
    acceptances = snapshot.acceptances(afresh=True)
    stored = acceptances.through(_route(snapshot, query.link))
    if not (stored := stored or [k for k in acceptances.links if k.id == query.link.lower()]):
        advice = " ".join(acceptances.warnings) or "“accepted” lists those that are."
        raise InvalidQuery(f"The link {query.link} is not accepted. {advice}")
    acceptances.withdraw(stored)
    return acceptances.shown(stored[0])


def list_accepted(snapshot: Snapshot) -> AcceptedResult:
    acceptances = snapshot.acceptances(afresh=True)
    warnings = (*snapshot.layers.generation.warnings, *acceptances.warnings)
    return AcceptedResult(tuple(map(acceptances.shown, acceptances.links)), warnings)


def _route(snapshot: Snapshot, id_: str) -> tuple[int, ...]:
    if not is_link_id(id_.lower()):
        raise InvalidQuery(f"“{id_}” is not the id of a link. Copy one whole from an answer.")
    return nodes_of_link(snapshot.layers, id_.lower()) or ()


def _recalled(snapshot: Snapshot, route: tuple[int, ...]) -> Link | None:
    """The link through these nodes, with all its evidence."""
    one, other = (Resolved.node(snapshot.layers, node) for node in (route[0], route[-1]))
    collector = Collector(snapshot.scope(Steered.of()), one, other, Budget())
    candidate = candidate_through(snapshot.layers, route)
    return collector.link(candidate) if candidate else None
