"""Facts as RDF: a plain statement for each known kind, and a resource with all that is stated."""

from collections.abc import Iterator
from decimal import Decimal

import pyoxigraph as ox

from semanta.base import iris as v
from semanta.export.rdf_terms import TYPE, Resource, Said, field_property, resource, said_of
from semanta.model.results import StatedFact

FACT = v.SEM + "Fact"
_DATE_TYPES = ("gYear", "gYearMonth", "date")
_MUTUAL = ("family", "associate")


def described_fact(name: Resource, fact: StatedFact, label: str) -> Iterator[ox.Quad]:
    """The resource reifies the statement, so a workspace reads it as one step and not as a node.

    `label` reads from the subject to the object, and names the property of a fact of no known kind.
    """
    subject, object_ = resource(fact.subject), resource(fact.object)
    is_known = fact.kind != "other" and (fact.directed or fact.kind in _MUTUAL)
    predicate = ox.NamedNode(v.SEM + fact.kind if is_known else field_property(label))
    if is_known:
        yield ox.Quad(subject, predicate, object_)
    yield ox.Quad(name, TYPE, ox.NamedNode(FACT))
    parts = {"subject": subject, "predicate": predicate, "object": object_}
    yield from said_of(name, {v.RDF + part: term for part, term in parts.items()})
    yield from said_of(name, qualifiers(fact))


def qualifiers(fact: StatedFact) -> Said:
    return {
        "kind": fact.kind,
        "role": fact.role,
        "start": _date(fact.start),
        "end": _date(fact.end),
        "date": _date(fact.date),
        "share": _decimal(fact.share),
        "shareMax": _decimal(fact.share_max),
        "amount": _decimal(fact.amount),
        "currency": fact.currency,
        "directed": None if fact.directed else False,
    }


def _date(iso: str | None) -> ox.Literal | None:
    """
    >>> [_date(each).datatype.value[len(v.XSD) :] for each in ("2004", "2015-06", "2015-06-30")]
    ['gYear', 'gYearMonth', 'date']
    """
    if iso is None:
        return None
    return ox.Literal(iso, datatype=ox.NamedNode(v.XSD + _DATE_TYPES[iso.count("-")]))


def _decimal(number: str | float | None) -> ox.Literal | None:
    if number is None:
        return None
    return ox.Literal(f"{Decimal(str(number)):f}", datatype=ox.NamedNode(v.XSD + "decimal"))
