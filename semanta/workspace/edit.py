"""Changes to a workspace's files: sources, decisions and definitions of relations."""

import os
from pathlib import Path
from typing import TYPE_CHECKING

from semanta.base.errors import InvalidQuery
from semanta.export.networkx_rdflib import from_rdflib
from semanta.index.publish import DECISIONS_LOCK, index_home
from semanta.ingest.userfiles.add import add_file, add_rdf
from semanta.ingest.userfiles.decisions import store_decisions
from semanta.ingest.userfiles.relation_definitions import defines_relations, read_given
from semanta.ingest.userfiles.remove import remove_file
from semanta.model.queries.common import DecisionQuery, DefineQuery, RemoveQuery, UndefineQuery
from semanta.model.results import Added, Decision, Problem, RelationsResult, Removed, SourceStatus
from semanta.relations import manage
from semanta.review.decide import decisions_for
from semanta.workspace.lifecycle import LiveIndex

if TYPE_CHECKING:
    import rdflib


def add(
    index: LiveIndex,
    given: "str | os.PathLike[str] | rdflib.Graph",
    *,
    xslt: str | os.PathLike[str] | None,
    name: str | None,
    replace: bool,
) -> Added:
    if isinstance(given, str | os.PathLike):
        if name is not None:
            raise InvalidQuery("“name” is for an rdflib graph. A file keeps its own.")
        path = Path(given).expanduser()
        if xslt is None and defines_relations(path):
            return _added(index, define(index, path, replace=replace).relations[0].source)
        sheet = None if xslt is None else Path(xslt).expanduser()
        file = add_file(index.folder, path, sheet, replace=replace, strict=index.strict)
    elif xslt is not None:
        raise InvalidQuery("“xslt” is for a file, not for an rdflib graph.")
    else:
        file = add_rdf(index.folder, *from_rdflib(given), name, replace=replace)
    return _added(index, file.source)


def remove(index: LiveIndex, query: RemoveQuery) -> Removed:
    name, kept_as = remove_file(index.folder, query.source)
    return Removed(name, kept_as, index.refresh().warnings)


def decide(index: LiveIndex, query: DecisionQuery) -> Decision:
    index.refresh()
    entity, decisions = decisions_for(index.snapshot().resolver, query)
    store_decisions(index.folder, decisions, index_home(index.folder) / DECISIONS_LOCK)
    places = tuple(f"{each.place.source}:{each.place.xpath}" for each in decisions)
    return Decision(query.verdict, places, entity, index.refresh().warnings)


def define(
    index: LiveIndex,
    turtle: str | os.PathLike[str],
    *,
    name: str | None = None,
    replace: bool = False,
    dry_run: bool = False,
) -> RelationsResult:
    if isinstance(turtle, os.PathLike):
        turtle, name = read_given(Path(turtle)), name or Path(turtle).stem
    query = DefineQuery.of(turtle=turtle, name=name, replace=replace, dry_run=dry_run)
    with index.changing() as snapshot:
        checker = snapshot.constraints.checker
        return manage.define(index.folder, snapshot.definitions, checker, query)


def undefine(index: LiveIndex, query: UndefineQuery) -> RelationsResult:
    with index.changing() as snapshot:
        checker = snapshot.constraints.checker
        return manage.undefine(index.folder, snapshot.catalogue, checker, query.name)


def _added(index: LiveIndex, source: str) -> Added:
    status = index.refresh()
    own = next((each for each in status.sources if each.source == source), None)
    if within := [each for each in status.sources if each.source.startswith(f"{source}/")]:
        own = _of_archive(source, within)
    return Added(source, own, status.warnings)


def _of_archive(source: str, within: list[SourceStatus]) -> SourceStatus:
    problems = tuple(
        Problem(one.severity, None, one.describe(each.source.removeprefix(f"{source}/")))
        for each in within
        for one in each.problems
    )
    statements, records = sum(e.statements for e in within), sum(e.records for e in within)
    return SourceStatus(source, any(e.loaded for e in within), statements, records, problems, None)
