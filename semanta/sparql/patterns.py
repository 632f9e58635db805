"""Ranking a row needs the statements that it matched, so a SELECT is widened to give them."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

import pyoxigraph as ox
import rdflib
from pyparsing import ParseBaseException
from rdflib.plugins.sparql.algebra import translateQuery, traverse
from rdflib.plugins.sparql.parser import parseQuery
from rdflib.plugins.sparql.parserutils import CompValue

from semanta.base.errors import InvalidQuery
from semanta.sparql.precheck import BASE, CheckedQuery

Part = ox.Variable | ox.NamedNode | ox.BlankNode | ox.Literal


class Widened(NamedTuple):
    text: str
    """The query with all its patterns' variables, and without LIMIT and OFFSET."""
    added: list[str]
    patterns: list[tuple[Part, ...]]
    is_distinct: bool
    offset: int
    limit: int | None
    warnings: list[str]


def widen(reading: CheckedQuery) -> Widened:
    if reading.form != "select":
        raise InvalidQuery("Only the rows of a SELECT can be ranked.")
    try:
        top = _algebra(reading).p
    except (ParseBaseException, RecursionError) as error:
        raise InvalidQuery(f"Only SPARQL 1.1 can be ranked: {error}") from None
    offset, limit, is_distinct = 0, None, False
    while top.name != "Project":
        offset, limit = (top.start, top.length) if top.name == "Slice" else (offset, limit)
        is_distinct, top = is_distinct or top.name == "Distinct", top.p
    triples = list(dict.fromkeys(_triples(top.p)))
    plain = [each for each in triples if isinstance(each[1], rdflib.term.Identifier)]
    warnings = ["Property paths add nothing to a score."] * (len(plain) < len(triples))
    if any(isinstance(term, rdflib.BNode) for each in plain for term in each):
        warnings.append("A blank node in a pattern adds nothing to a score. Use a variable.")

    used = dict.fromkeys(t for each in plain for t in each if isinstance(t, rdflib.Variable))
    added = [] if reading.selects_all else [str(name) for name in used if name not in top.PV]
    text, outer = reading.text, reading.outer
    for token, number in reversed(list(pairwise(outer))):
        if token.keyword in ("limit", "offset"):
            text = text[: token.start] + text[number.end :]
    at = next(token.start for token in outer if token.keyword in ("from", "where", "{"))
    text = f"{text[:at]} {' '.join(f'?{name}' for name in added)} {text[at:]}"
    patterns = [tuple(map(_part, each)) for each in plain]
    return Widened(text, added, patterns, is_distinct, offset, limit, warnings)


def _algebra(reading: CheckedQuery) -> Any:
    """Prefixes are expanded here, since rdflib keeps only one for each namespace."""
    tree = parseQuery(reading.text)
    declared = {each.prefix or "": each.iri for each in tree[0] if each.name == "PrefixDecl"}
    prefixes = reading.prefixes | declared

    def expanded(part: Any) -> rdflib.URIRef | None:
        if isinstance(part, CompValue) and part.name == "pname":
            local = (part.localname or "").replace("\\", "")
            return rdflib.URIRef(str(prefixes[part.prefix or ""]) + local)
        return None

    tree[1] = traverse(tree[1], visitPost=expanded)
    return translateQuery(tree, BASE).algebra


def _triples(algebra: Any) -> Iterator[tuple[Any, ...]]:
    """Not those that a row must fail to match, or that only a filter tests."""
    if not isinstance(algebra, CompValue):
        return
    if algebra.name == "Group":
        raise InvalidQuery("Rows that are grouped or counted cannot be ranked. Use ORDER BY.")
    yield from map(tuple, algebra.triples or ())
    for name in ("p", "p1") if algebra.name == "Minus" else ("p", "p1", "p2"):
        yield from _triples(getattr(algebra, name))


def _part(term: Any) -> Part:
    if isinstance(term, rdflib.Literal):
        datatype = ox.NamedNode(term.datatype) if term.datatype else None
        return ox.Literal(str(term), datatype=datatype, language=term.language)
    if isinstance(term, rdflib.BNode):
        return ox.BlankNode(f"pattern{str(term).encode().hex()}")
    return ox.Variable(str(term)) if isinstance(term, rdflib.Variable) else ox.NamedNode(str(term))
