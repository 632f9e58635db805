"""From a request to a source. Until the file is renamed into place, only the journal changes."""

import json
import re
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, closing
from datetime import UTC, datetime
from hashlib import blake2b
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from semanta.index.store import PULLS, alone, index_home
from semanta.model.errors import InvalidQuery, RemoteError, SourceExists, WorkspaceError
from semanta.model.phrases import counted
from semanta.model.progress import Progress
from semanta.model.pulling_queries import PullQuery
from semanta.model.results import Pulled
from semanta.remote import crawling
from semanta.remote.backend import Backend
from semanta.remote.connection import Connection, OutOfRequests, address, shown
from semanta.remote.cutting import cut_out, lines_of, sizes_of
from semanta.remote.endpoints import mirror
from semanta.remote.endpoints.protocol import Endpoint
from semanta.remote.gaps import Gaps
from semanta.remote.journal import journal
from semanta.remote.naming import Prefixes, UnknownRemotely, namespaces_of, starts_of
from semanta.sources.adding import place, rdf_file
from semanta.sources.pulled import Heading, Size, heading_lines, read_heading
from semanta.sources.settings import read_settings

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
        self._folder, self._query, self._prefixes, self._progress = (
            folder,
            query,
            prefixes,
            progress,
        )
        self._gaps, self._warnings = Gaps(), list[str]()
        self._same_as = read_settings(folder).same_as
        self._connection: Connection | None = None
        self._question = query.question() | {"places": list(map(self._shown, query.places))}
        asked = json.dumps([query.question(), self._same_as], sort_keys=True)
        self._mark = blake2b(asked.encode(), digest_size=8).hexdigest()
        subject = re.split(
            r"[/#:]", (query.around or query.between or query.places)[0].strip("/<>")
        )
        words = re.findall(r"[^\W_]+", subject[-1].lower())
        stem = "-".join(["pulled", *words])[:40].rstrip("-")
        self._file = rdf_file(query.name or f"{stem}-{self._mark[:6]}", ".nq")

    def _shown(self, given: str) -> str:
        if self._query.spark:
            return re.sub(r"//[^/]*@", "//", given)
        return str(address(given)) if self._query.crawl else shown(address(given))

    def run(self) -> Pulled:
        self._check_place(is_whole=True)
        kept = index_home(self._folder) / PULLS / f"{self._mark}.db"
        if kept.parent.is_symlink():
            raise WorkspaceError(f"{kept.parent} is a symbolic link, so nothing is written there.")
        try:
            with alone(kept.with_suffix(".lock"), self._progress):
                self._warnings += ["This went on from an earlier pull."] * kept.exists()
                with ExitStack() as stack:
                    content = self._content(kept, stack)
                    self._store(content)
                gaps = self._gaps.listed()
                if self._connection and any(gap.reason in _RESUMABLE for gap in gaps):
                    self._warnings.append(_GO_ON)
                else:
                    kept.unlink(missing_ok=True)
        except OSError as error:
            raise WorkspaceError(f"The pull cannot be stored: {error}") from None
        except (RemoteError, InvalidQuery, UnknownRemotely) as error:
            if isinstance(error, RemoteError) and self._requests > 3:
                raise RemoteError(f"{error} Nothing was added. {_GO_ON}") from None
            if len(self._warnings) == 0:
                kept.unlink(missing_ok=True)
            raise
        return Pulled(
            source=self._file.source,
            starts=tuple(node.strip("<>") for node in content.starts),
            statements=content.statements,
            requests=self._requests,
            complete=not gaps,
            gaps=gaps,
            warnings=tuple(self._warnings),
        )

    @property
    def _requests(self) -> int:
        return self._connection.requests if self._connection else 0

    def _content(self, kept: Path, stack: ExitStack) -> _Content:
        query, gaps, progress = self._query, self._gaps, self._progress
        if query.spark:
            from semanta.remote.spark.starting import cluster

            return self._cut(stack.enter_context(cluster(query, self._same_as, gaps, progress)))
        connection = Connection(
            address(query.places[0]), query.timeout, query.max_requests, progress
        )
        self._connection = stack.enter_context(closing(connection))
        database = stack.enter_context(journal(kept, (crawling if query.crawl else mirror).TABLES))
        if query.crawl:
            crawl = crawling.Crawl(database, connection, query, gaps, progress)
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
        if not lines:
            causes = [gap.detail for gap in self._gaps.listed()] or self._warnings[-1:]
            raise RemoteError(" ".join(["There is nothing to store.", *causes]))
        return _Content(every, len(lines), sizes, lines)

    def _check_place(self, *, is_whole: bool) -> None:
        """One of the same question is replaced, but never a whole by a partial one."""
        path = self._folder / self._file.name
        if self._query.replace or not path.exists():
            return
        earlier = read_heading(path)
        if not earlier or earlier.question != self._question:
            raise SourceExists(
                f"{self._file.source} is already there. Rename it, or ask to replace it."
            )
        if not is_whole and not earlier.gaps:
            raise SourceExists(
                f"{self._file.source} is whole, and this pull is not. "
                f"{self._gaps.listed()[0].detail} Ask to replace it, or give another name."
            )

    def _store(self, content: _Content) -> None:
        gaps = self._gaps.listed()
        self._check_place(is_whole=not gaps)
        heading = Heading(datetime.now(UTC).date().isoformat(), self._question, gaps)
        lines: Iterator[str] = chain(heading_lines(heading, content.sizes), content.lines)
        self._progress(f"Writing {self._file.source}", 0, 0)
        place(self._folder, self._file, map(str.encode, lines), "The pull", replace=True)
