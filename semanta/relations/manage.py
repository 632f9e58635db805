"""Listing, checking, adding and removing definitions."""

from collections.abc import Callable, Iterable, Iterator
from itertools import count
from pathlib import Path

from semanta.base.errors import InvalidQuery
from semanta.base.text.normalize import fold, words
from semanta.ingest.userfiles.relation_definitions import (
    DefinitionFile,
    name_for,
    write_definitions,
)
from semanta.model.queries.common import DefineQuery
from semanta.model.results import RelationDefinition, RelationsResult, SourceStatus
from semanta.model.results.phrases import quoted
from semanta.relations.catalogue import Catalogue
from semanta.relations.definitions import Definition, Definitions

Checker = Callable[[Definitions], Catalogue]
"""Sets definitions against the workspace's data."""


def list_relations(catalogue: Catalogue, name: str | None) -> RelationsResult:
    if name is not None:
        return _listed(catalogue, [_required(catalogue, name)])
    unread = [f.problem.describe(f.source) for f in catalogue.definitions.files if f.problem]
    return _listed(catalogue, catalogue.definitions.by_iri.values(), unread)


def _required(catalogue: Catalogue, name: str) -> Definition:
    if (definition := catalogue.definition(name)) is None:
        raise catalogue.unknown(name)
    return definition


def _listed(
    catalogue: Catalogue, definitions: Iterable[Definition], unread: Iterable[str] = ()
) -> RelationsResult:
    def shown(each: Definition) -> RelationDefinition:
        file, problem = each.file, catalogue.problem_of(each)
        place = (file.source, file.line_of(each.iri), file.written(each.iri))
        return RelationDefinition(
            each.iri,
            each.names[0],
            each.kind,
            each.comment,
            *place,
            problem.describe(file.source) if problem else None,
        )

    relations = tuple(map(shown, definitions))
    warnings = (*unread, *(each.problem for each in relations if each.problem))
    return RelationsResult(relations, not warnings, warnings)


def statuses(catalogue: Catalogue) -> Iterator[SourceStatus]:
    for file in catalogue.definitions.files:
        own = (each for each in catalogue.definitions.by_iri.values() if each.file is file)
        problems = tuple(filter(None, (file.problem, *map(catalogue.problem_of, own))))
        yield SourceStatus(file.source, not file.problem, len(file.triples), 0, problems, None)


def define(
    folder: Path, current: Definitions, check: Checker, query: DefineQuery
) -> RelationsResult:
    """Nothing is written unless every new definition can be used."""
    given = DefinitionFile.of(name_for(query.name or "new"), query.turtle)
    if given.problem:
        if query.dry_run:
            return RelationsResult((), False, (given.problem.describe(query.name or "The text"),))
        raise InvalidQuery(
            f"{given.problem.describe(query.name or 'The text')}. Nothing was added."
        )
    if not (new := Definitions([given]).by_iri):
        raise InvalidQuery(
            "It defines no relation. One needs a type such as <urn:semanta:OrRelation>."
        )
    files = {file.name: file for file in current.files}
    for iri in new.keys() & current.by_iri.keys():
        if not (query.replace or query.dry_run):
            old = current.by_iri[iri]
            raise InvalidQuery(
                f"{old.file.source} already defines “{old.names[0]}”. Ask to replace it."
            )
        files = {
            name: file.without(iri) if file.written(iri) else file for name, file in files.items()
        }
    for iri, each in new.items():
        for other in (old for old in current.by_iri.values() if old.iri not in new):
            if fold(each.names[0]) in map(fold, other.names):
                raise InvalidQuery(
                    f"<{other.iri}> is already called “{each.names[0]}”. Relabel <{iri}>."
                )
    stem = (
        query.name or "-".join(words(next(iter(new.values())).names[0]))[:60] or "relation"
    ).removesuffix(".ttl")
    names = (name_for(stem + f"-{number}" * (number > 1)) for number in count(1))
    name = next(
        each
        for each in names
        if each not in files or not (files[each].triples or files[each].problem)
    )
    files[name] = added = DefinitionFile.of(name, query.turtle)

    catalogue = check(Definitions(list(files.values())))
    result = _listed(
        catalogue, (each for each in catalogue.definitions.by_iri.values() if each.file is added)
    )
    if not query.dry_run:
        if not result.valid:
            raise InvalidQuery(f"{' '.join(result.warnings)} Nothing was added.")
        # The new file goes first: a crash between the two leaves a duplicate, and loses nothing.
        changed = [file for file in files.values() if file not in current.files]
        for file in sorted(changed, key=lambda each: each is not added):
            write_definitions(folder, file)
    return result


def undefine(folder: Path, catalogue: Catalogue, check: Checker, name: str) -> RelationsResult:
    """Gives the definition as it was written."""
    definition, current = _required(catalogue, name), catalogue.definitions
    rest = definition.file.without(definition.iri)
    after = check(
        Definitions([rest if file is definition.file else file for file in current.files])
    )
    if needing := [
        each.names[0]
        for iri, each in after.definitions.by_iri.items()
        if after.problem_of(each) and not catalogue.problem_of(current.by_iri.get(iri, definition))
    ]:
        raise InvalidQuery(
            f"“{definition.names[0]}” is needed by {quoted(needing)}. Remove or change that first."
        )
    result = _listed(catalogue, [definition])
    write_definitions(folder, rest)
    return RelationsResult(result.relations, result.valid, ())
