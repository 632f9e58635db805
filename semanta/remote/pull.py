"""From a request to a source. Until the file is renamed into place, only the journal changes."""

from collections.abc import Iterable
from contextlib import ExitStack, closing
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from semanta.base.errors import InvalidQuery, RemoteError, WorkspaceError
from semanta.base.progress import Progress
from semanta.index.publish import PULLS, alone, index_home
from semanta.ingest.files.settings import read_settings
from semanta.ingest.readers.rdf.pull_header import Size
from semanta.model.queries.pull import PullQuery
from semanta.model.results import Pulled
from semanta.model.results.phrases import counted
from semanta.remote import crawler
from semanta.remote.backend import Backend
from semanta.remote.checkpoint import journal
from semanta.remote.destination import Destination
from semanta.remote.endpoints import mirror
from semanta.remote.endpoints.protocol import Endpoint
from semanta.remote.gaps import Gaps
from semanta.remote.http_client import Connection, OutOfRequests, address
from semanta.remote.resolve_iris import Prefixes, UnknownRemotely, namespaces_of, starts_of
from semanta.remote.subgraph import cut_out, lines_of, sizes_of

_OPENING_REQUESTS = 4
_RESUMABLE = ("requests", "statements", "server")
_GO_ON = "What has come is kept for a week, and the same pull goes on from there."


class _Content(NamedTuple):
    starts: list[str]
    statements: int
    sizes: list[Size]
    lines: Iterable[str]


class Pull:
    def __init__(
        self, folder: Path, query: PullQuery, prefixes: Prefixes, progress: Progress
    ) -> None:
        filters = ("namespaces", "skip_namespaces", "relations")
        query = query.model_copy(
            update={name: namespaces_of(getattr(query, name), prefixes) for name in filters}
        )
        self._query, self._prefixes, self._progress = query, prefixes, progress
        self._gaps, self._warnings = Gaps(), list[str]()
        self._same_as = read_settings(folder).same_as
        self._destination = Destination(folder, query, self._same_as)
        self._journal = index_home(folder) / PULLS / f"{self._destination.mark}.db"
        self._connection: Connection | None = None

    def run(self) -> Pulled:
        if (home := self._journal.parent).is_symlink():
            raise WorkspaceError(f"{home} is a symbolic link, so nothing is written there.")
        try:
            with alone(self._journal.with_suffix(".lock"), self._progress):
                return self._resuming()
        except OSError as error:
            raise WorkspaceError(f"The pull cannot be stored: {error}") from None

    def _resuming(self) -> Pulled:
        """The journal stays for as long as asking again could get further."""
        if is_resumed := self._journal.exists():
            self._warnings.append("This went on from an earlier pull.")
        try:
            pulled = self._stored()
        except (RemoteError, InvalidQuery, UnknownRemotely) as error:
            if isinstance(error, RemoteError) and (
                is_resumed or self._requests > _OPENING_REQUESTS
            ):
                raise RemoteError(f"{error} Nothing was added. {_GO_ON}") from None
            self._journal.unlink(missing_ok=True)
            raise
        if self._connection and any(gap.reason in _RESUMABLE for gap in pulled.gaps):
            return replace(pulled, warnings=(*pulled.warnings, _GO_ON))
        self._journal.unlink(missing_ok=True)
        return pulled

    def _stored(self) -> Pulled:
        with ExitStack() as stack:
            content, source = self._content(stack), self._destination.file.source
            gaps = self._gaps.listed()
            if content.statements:
                self._progress(f"Writing {source}", 0, 0)
                self._destination.write(gaps, content.sizes, content.lines)
            elif gaps:
                raise RemoteError(" ".join(["Nothing has come.", *(gap.detail for gap in gaps)]))
        return Pulled(
            source=source if content.statements else None,
            starts=tuple(
                self._destination.scoping.iri(node.strip("<>")) for node in content.starts
            ),
            statements=content.statements,
            requests=self._requests,
            complete=not gaps,
            gaps=gaps,
            warnings=tuple(self._warnings),
        )

    @property
    def _requests(self) -> int:
        return self._connection.requests if self._connection else 0

    def _content(self, stack: ExitStack) -> _Content:
        query, gaps, progress = self._query, self._gaps, self._progress
        if query.spark:
            from semanta.remote.spark.session import cluster

            return self._cut(stack.enter_context(cluster(query, self._same_as, gaps, progress)))
        connection = Connection(
            address(query.places[0]), query.timeout, query.max_requests, progress
        )
        self._connection = stack.enter_context(closing(connection))
        tables = crawler.TABLES if query.crawl else mirror.TABLES
        database = stack.enter_context(journal(self._journal, tables))
        if query.crawl:
            crawl = crawler.Crawl(database, connection, query, gaps, progress)
            self._warnings += crawl.run()
            return _Content(query.places, crawl.size, [], crawl.lines())
        endpoint = Endpoint(connection, {"default-graph-uri": query.graphs})
        try:
            return self._cut(
                mirror.Mirror(database, endpoint, query, self._same_as, gaps, progress)
            )
        except OutOfRequests:
            raise RemoteError(
                f"{counted(query.max_requests, 'request')} cannot start a pull."
            ) from None

    def _cut(self, backend: Backend) -> _Content:
        query = self._query
        named = {
            text: starts_of(backend, text, self._prefixes, self._warnings)
            for text in query.around or query.between
        }
        every = list(dict.fromkeys(chain(*named.values())))
        if query.between and set(named[query.between[0]]) == set(named[query.between[1]]):
            raise InvalidQuery("“between” has the same entity twice. Use “around” for one.")
        starts = [every] if query.around else list(named.values())
        cut = cut_out(backend, starts, query, self._gaps, self._progress)
        if cut.statements.size > query.max_statements:
            raise RemoteError(
                f"The cut has {cut.statements.size:,} statements, and “max_statements” allows "
                f"{query.max_statements:,}. Raise it, or lower the span or “max_degree”."
            )
        sizes, is_whole = sizes_of(backend, cut.nodes), not self._gaps.listed()
        lines, known = lines_of(backend, cut.statements, self._gaps)
        known.update(f"<{size.iri}>" for size in sizes if size.degree)
        for text, nodes in named.items():
            if is_whole and known.isdisjoint(nodes):
                raise UnknownRemotely(text)
        if is_whole and not cut.has_steps:
            within = f"There is no link within {counted(query.steps, 'step')}."
            self._warnings.append(within if query.between else "No step leads anywhere from there.")
        return _Content(every, len(lines), sizes, lines)
