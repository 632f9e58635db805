"""From a query in the query language to the question that it asks."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

from semanta.base.errors import InvalidQuery, UnknownRelation
from semanta.explore.entity import describe
from semanta.explore.related import find_related
from semanta.links.find import find_links
from semanta.model.queries.common import EntityQuery, LinkQuery, RelatedQuery, TextQuery
from semanta.model.queries.parser import ParsedQuery, QueryTerm, parse_query
from semanta.model.results import EntityResult, LinkResult, RelatedResult
from semanta.question.entity_lookup import Resolver
from semanta.question.snapshot import Snapshot

QueryResult = LinkResult | RelatedResult | EntityResult


def ask(snapshot: Snapshot, query: TextQuery) -> QueryResult:
    parsed, resolver = parse_query(query.text), snapshot.resolver
    options = query.keywords("text")
    for name in ("sources", "skip_sources"):
        if written := getattr(parsed, name):
            options[name] = [*options.get(name, ()), *written]
    names = [term and _name(resolver, term) for term in parsed.entities]
    result = _answer(snapshot, parsed, names, options)
    return replace(result, warnings=(*result.warnings, *_ignored(parsed, names)))


def _name(resolver: Resolver, term: QueryTerm) -> str:
    narrowed = f"{term.name} ({term.class_})"
    return narrowed if term.class_ and resolver.find(narrowed) else term.name


def _ignored(parsed: ParsedQuery, names: list[str | None]) -> Iterator[str]:
    for term, name in zip(parsed.entities, names, strict=True):
        if term and term.class_ and name == term.name:
            yield f"No “{name}” is known to be a “{term.class_}”, so all of that name count."


def _answer(
    snapshot: Snapshot, parsed: ParsedQuery, names: list[str | None], options: dict[str, Any]
) -> QueryResult:
    given, relation = [name for name in names if name], parsed.relation
    if relation:
        subject, object_ = names
        query = _related(subject or object_, relation, not subject and bool(object_), options)
        return find_related(snapshot, query, object_ if subject else None)
    if len(given) > 1:
        _refuse(options, set(LinkQuery.model_fields), "links")
        return find_links(snapshot, LinkQuery.of(entity=given, **options))
    if len(names) == 1 and (parts := snapshot.resolver.as_attribute(given[0])):
        with suppress(UnknownRelation):
            if find_related(snapshot, _related(*parts, False, {"limit": 1})).total:
                return find_related(snapshot, _related(*parts, False, options))
        # The second part is a value, and the step to it is the answer.
        return find_links(snapshot, LinkQuery.of(entity=parts, **{"span": 1, **options}))
    _refuse(options, set(), "one entity")
    return describe(snapshot, EntityQuery.of(name=given[0]))


def _related(
    entity: str | None, relation: str, backward: bool, options: dict[str, Any]
) -> RelatedQuery:
    _refuse(options, set(RelatedQuery.model_fields), "related entities")
    return RelatedQuery.of(entity=entity, relation=relation, backward=backward, **options)


def _refuse(options: dict[str, Any], usable: set[str], what: str) -> None:
    if idle := [name for name in options if name not in usable]:
        raise InvalidQuery(f"“{idle[0]}” does not apply to this query, which asks for {what}.")
