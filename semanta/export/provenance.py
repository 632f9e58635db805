"""A link as RDF: its nodes in order, its steps, and by PROV the evidence that each derives from."""

from collections.abc import Iterator, Sequence
from itertools import count

import pyoxigraph as ox

from semanta.base import iris as v
from semanta.export.rdf_facts import qualifiers
from semanta.export.rdf_terms import (
    LABEL,
    TYPE,
    Resource,
    Said,
    file_iri,
    named,
    resource,
    said_of,
    statement,
)
from semanta.model.results import Evidence, Link, Node, StatementEvidence, Step

LINK = ox.NamedNode(v.SEM + "Link")


def link_iri(id_: str) -> ox.NamedNode:
    return ox.NamedNode(f"urn:semanta-link:{id_}")


def described_link(link: Link, checksums: Sequence[str] = ()) -> Iterator[ox.Quad]:
    """Nothing here asserts what the evidence says; it only reports who said it."""
    iri, numbers = link_iri(link.id), count(1)

    def part() -> ox.BlankNode:
        return ox.BlankNode(f"l{link.id}-{next(numbers)}")

    pieces: dict[Evidence, ox.BlankNode] = {}

    def derivation(of: Resource, evidence: tuple[Evidence, ...]) -> Iterator[ox.Quad]:
        own = {each: part() for each in evidence}
        pieces.update(own)
        for piece in own.values():
            yield from said_of(of, {v.PROV + "wasDerivedFrom": piece})
        for each, piece in own.items():
            yield from said_of(piece, _evidence(each))

    def facts(of: Resource, step: Step, first: Node) -> Iterator[ox.Quad]:
        for fact in step.facts:
            yield from said_of(of, {"says": (reported := part())})
            said: Said = {"shownAs": fact.sentence, "forward": fact.subject == first.id}
            yield from said_of(reported, said | qualifiers(fact))
            for each in filter(pieces.__contains__, fact.evidence):
                yield from said_of(reported, {"cites": pieces[each]})

    visits, steps = [part() for _ in link.nodes], [part() for _ in link.steps]
    memberships = [part() for _ in link.memberships]
    yield from (ox.Quad(iri, TYPE, each) for each in (LINK, ox.NamedNode(v.PROV + "Entity")))
    yield from said_of(
        iri, {LABEL.value: link.explanation, "cost": link.cost, "weak": link.weak or None}
    )
    for name, parts in {"passes": visits, "step": steps, "membership": memberships}.items():
        yield from (quad for each in parts for quad in said_of(iri, {name: each}))
    # With a label, a workspace that took this in would have a namesake of each node.
    for position, (visit, node) in enumerate(zip(visits, link.nodes, strict=True), 1):
        where: Said = {"position": position, "at": _lasting(node)}
        yield from said_of(visit, where | {"shownAs": node.label, "kind": node.kind})
    for visit, checksum in zip(visits, checksums, strict=False):
        yield from said_of(visit, {"checksum": checksum or None})
    for position, (subject, step) in enumerate(zip(steps, link.steps, strict=True), 1):
        said: Said = {"position": position, "shownAs": step.label, "forward": step.forward}
        yield from said_of(subject, said | {"weak": step.weak or None})
        yield from derivation(subject, step.evidence)
        yield from facts(subject, step, link.nodes[position - 1])
    for subject, each in zip(memberships, link.memberships, strict=True):
        yield from said_of(subject, {"at": _lasting(each.node), "countsFor": _lasting(each.match)})
        yield from derivation(subject, each.evidence)


def _lasting(node: Node) -> Resource:
    """A blank node's label would be lost when the file is read again."""
    return named(node.id) if node.id.startswith("_:") else resource(node.id)


def _evidence(cited: Evidence) -> Said:
    source = file_iri(cited.source)
    said: Said = {v.PROV + "hadPrimarySource": source, "layer": cited.layer, "trust": cited.trust}
    if isinstance(cited, StatementEvidence):
        quad = statement(cited)
        terms = dict(zip(("subject", "predicate", "object"), quad.triple, strict=True))
        said |= {v.TYPE: ox.NamedNode(v.RDF + "Statement"), "inferred": cited.inferred or None}
        said |= {v.RDF + name: term for name, term in terms.items()}
        return said | {"graph": resource(cited.graph) if cited.graph else None}
    bindings = " ".join(f"{prefix}={uri}" for prefix, uri in cited.namespaces.items())
    return said | {
        v.PROV + "value": cited.text or None,
        "line": cited.line,
        "xpath": cited.xpath,
        "namespaces": bindings or None,
        "row": cited.row,
        "column": cited.column,
        "pointer": cited.pointer,
        "identifiedBy": cited.identified_by,
        "recognition": " ".join(cited.recognition) or None,
    }
