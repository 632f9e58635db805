"""What goes into a workspace and comes out of it: files, decisions and accepted links."""

import os
from pathlib import Path
from typing import TYPE_CHECKING

from semanta.base import limits
from semanta.base.errors import InvalidQuery
from semanta.dataset.dump import WorkspaceContent
from semanta.export import networkx_rdflib as libraries
from semanta.export.formats import export
from semanta.index.publish import DECISIONS_LOCK, index_home
from semanta.ingest.files.discovery import SOURCE_FOLDERS
from semanta.ingest.userfiles.accepted_links import ACCEPTED_FOLDER
from semanta.ingest.userfiles.add import add_file, add_rdf
from semanta.ingest.userfiles.decisions import store_decisions
from semanta.ingest.userfiles.relation_definitions import defines_relations
from semanta.ingest.userfiles.remove import remove_file
from semanta.model.queries.common import (
    AcceptQuery,
    DecisionQuery,
    DoubtsQuery,
    RemoveQuery,
    WithdrawQuery,
)
from semanta.model.results import (
    AcceptedLink,
    AcceptedResult,
    Added,
    Decision,
    Destination,
    DoubtsResult,
    Link,
    Problem,
    Removed,
    SourceStatus,
)
from semanta.review.candidates import list_doubts
from semanta.review.decide import decisions_for
from semanta.workspace.relating import Relating

if TYPE_CHECKING:
    import networkx
    import rdflib


class Keeping(Relating):
    def doubts(
        self, entity: str | None = None, *, limit: int = limits.DEFAULT_DOUBTS
    ) -> DoubtsResult:
        """The possible matches that wait for `confirm` or `reject`."""
        query = DoubtsQuery.of(entity=entity, limit=limit)
        return list_doubts(self._snapshot().resolver, query)

    def confirm(self, place: str, entity: str, *, note: str = "") -> Decision:
        """Store that the record or field at a place is the entity."""
        return self._decide(
            DecisionQuery.of(verdict="confirmed", place=place, entity=entity, note=note)
        )

    def reject(self, place: str, entity: str, *, note: str = "") -> Decision:
        """Store that the record or field at a place is not the entity, however alike they are."""
        return self._decide(
            DecisionQuery.of(verdict="rejected", place=place, entity=entity, note=note)
        )

    def accept(self, link: Link | str, *, note: str | None = None) -> AcceptedLink:
        """Store a link, or the link with this id, in `accepted/` with its evidence and the date."""
        from semanta.review.accept import accept

        query = AcceptQuery.of(link=link, note=note)
        return accept(
            self._snapshot(look_now=True), query, link if isinstance(link, Link) else None
        )

    def withdraw(self, link: Link | AcceptedLink | str) -> AcceptedLink:
        """Take back the acceptance of a link. Gives what was stored."""
        from semanta.review.accept import withdraw

        query = WithdrawQuery.of(link=link)
        return withdraw(self._snapshot(look_now=True), query)

    def accepted(self) -> AcceptedResult:
        """The accepted links, and whether each still holds."""
        from semanta.review.accept import list_accepted

        return list_accepted(self._snapshot())

    def add(
        self,
        path: "str | os.PathLike[str] | rdflib.Graph",
        *,
        xslt: str | os.PathLike[str] | None = None,
        name: str | None = None,
        replace: bool = False,
    ) -> Added:
        """Copy a file in. With an XSLT 1.0 sheet, add instead the RDF that it makes of the file.

        An rdflib graph or dataset is written to `ontologies/`, under `name` if one is given.
        """
        if isinstance(path, str | os.PathLike):
            if name is not None:
                raise InvalidQuery("“name” is for an rdflib graph. A file keeps its own.")
            if xslt is None and defines_relations(Path(path).expanduser()):
                return self._added(
                    self.define(Path(path).expanduser(), replace=replace).relations[0].source
                )
            sheet = None if xslt is None else Path(xslt).expanduser()
            file = add_file(
                self.folder, Path(path).expanduser(), sheet, replace=replace, strict=self._strict
            )
        elif xslt is not None:
            raise InvalidQuery("“xslt” is for a file, not for an rdflib graph.")
        else:
            file = add_rdf(self.folder, *libraries.from_rdflib(path), name, replace=replace)
        return self._added(file.source)

    def remove(self, source: str) -> Removed:
        """Move a source to `removed/`, where nothing reads it."""
        name, kept_as = remove_file(self.folder, RemoveQuery.of(source=source).source)
        return Removed(name, kept_as, self.refresh().warnings)

    def export(self, file: Destination, format: str | None = None) -> None:
        """Write the whole workspace to a path or a stream, as a result's `export` does."""
        if isinstance(file, str | os.PathLike):
            path = Path(file).expanduser().resolve()
            if any(
                path.is_relative_to(self.folder / name)
                for name in (*SOURCE_FOLDERS, ACCEPTED_FOLDER)
            ):
                raise InvalidQuery(
                    f"{file} would become part of what it exports. Choose another place."
                )
        export(self._content(), file, format)

    def to_networkx(self) -> "networkx.MultiDiGraph[str]":
        """The graph that searches run on, and the schema, with nodes by their ids."""
        return libraries.to_networkx(self._content())

    def to_rdflib(self) -> "rdflib.Graph":
        """All statements, the documents' records and fields, and the accepted links."""
        return libraries.to_rdflib(self._content())

    def _added(self, source: str) -> Added:
        status = self.refresh()
        own = next((each for each in status.sources if each.source == source), None)
        if within := [each for each in status.sources if each.source.startswith(f"{source}/")]:
            own = _of_archive(source, within)
        return Added(source, own, status.warnings)

    def _decide(self, query: DecisionQuery) -> Decision:
        self.refresh()
        entity, decisions = decisions_for(self._snapshot().resolver, query)
        store_decisions(self.folder, decisions, index_home(self.folder) / DECISIONS_LOCK)
        places = tuple(f"{each.place.source}:{each.place.xpath}" for each in decisions)
        return Decision(query.verdict, places, entity, self.refresh().warnings)

    def _content(self) -> WorkspaceContent:
        return WorkspaceContent(self._snapshot(), self._progress)


def _of_archive(source: str, within: list[SourceStatus]) -> SourceStatus:
    problems = tuple(
        Problem(one.severity, None, one.describe(each.source.removeprefix(f"{source}/")))
        for each in within
        for one in each.problems
    )
    statements, records = sum(e.statements for e in within), sum(e.records for e in within)
    return SourceStatus(source, any(e.loaded for e in within), statements, records, problems, None)
