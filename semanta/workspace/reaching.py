"""What reaches beyond the workspace."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import replace as changed

from semanta.base import limits
from semanta.base.errors import InvalidQuery, RemoteError
from semanta.export.sparql_json import quads_of
from semanta.ingest.userfiles.add import add_rdf, rdf_file
from semanta.model.queries.explore import SparqlQuery
from semanta.model.queries.option_types import Named, RowRank
from semanta.model.queries.pull import PullQuery, RemoteSparqlQuery
from semanta.model.results import Pulled, SparqlResult
from semanta.sparql.run import ask_sparql
from semanta.workspace.opened import Opened

Place = str | os.PathLike[str]


class Reaching(Opened):
    def pull(
        self,
        url: Place | Sequence[Place],
        *,
        around: Named | Iterable[Named] = (),
        between: Iterable[Named] = (),
        span: int | None = None,
        max_degree: int = limits.PULLED_DEGREE,
        languages: Iterable[str] = (),
        namespaces: Iterable[str] = (),
        skip_namespaces: Iterable[str] = (),
        relations: Iterable[str] = (),
        graphs: Iterable[str] = (),
        parallel: int = 1,
        crawl: bool = False,
        depth: int = limits.CRAWLED_DEPTH,
        allow_hosts: Iterable[str] = (),
        max_megabytes: float = limits.CRAWLED_MEGABYTES,
        spark: str | None = None,
        pagerank: bool = True,
        max_requests: int = limits.PULL_REQUESTS,
        max_statements: int = limits.PULL_STATEMENTS,
        timeout: float = limits.REQUEST_TIMEOUT,
        name: str | None = None,
        replace: bool = False,
    ) -> Pulled:
        """Store the part of an endpoint's graph that lies around some entities, or between two.

        With `crawl`, `url` is linked data to start from. With a `spark` master, it is files.
        Raises `RemoteError` if nothing could be stored.
        """
        given = {
            option: value for option, value in locals().items() if option not in ("self", "url")
        }
        from semanta.remote.pull import Pull

        query = PullQuery.of(places=url, **given)
        prefixes = self._snapshot().layers.nodes.prefixes
        pulled = Pull(self.folder, query, prefixes, self._progress).run()
        return changed(pulled, warnings=(*self.refresh().warnings, *pulled.warnings))

    def sparql(
        self,
        text: str,
        *,
        rank: RowRank | None = None,
        default_graphs: Iterable[str] = (),
        named_graphs: Iterable[str] = (),
        timeout: float | None = None,
        endpoint: str | None = None,
        save: str | None = None,
        replace: bool = False,
    ) -> SparqlResult:
        """Run a SELECT, ASK, CONSTRUCT or DESCRIBE on the workspace, or else at an `endpoint`.

        The graph that an endpoint gives is kept as a source if `save` has a name for it. Raises
        `InvalidQuery` if the query is malformed or an update, or would reach beyond the workspace.
        """
        given = {"text": text, "default_graphs": default_graphs, "named_graphs": named_graphs}
        timing = {} if timeout is None else {"timeout": timeout}
        if endpoint is None:
            if save is not None or replace:
                raise InvalidQuery("“save” and “replace” are for what an “endpoint” gives.")
            return ask_sparql(self._snapshot(), SparqlQuery.of(rank=rank, **given, **timing))
        if rank:
            raise InvalidQuery("Only the workspace's own rows can be ranked. Leave out “rank”.")
        saving = {"save": save, "replace": replace}
        return self._ask(RemoteSparqlQuery.of(endpoint=endpoint, **saving, **given, **timing))

    def _ask(self, query: RemoteSparqlQuery) -> SparqlResult:
        from semanta.remote.endpoints.user_query import ask_endpoint
        from semanta.remote.http_client import address, shown
        from semanta.remote.local_iris import Scoping

        file = rdf_file(query.save, ".nt") if query.save else None
        result = ask_endpoint(query, self._snapshot().layers.nodes.prefixes, self._progress)
        if file and not result.complete:
            raise RemoteError(" ".join([*result.warnings, "Nothing was saved."]))
        if file:
            scoping = Scoping(shown(address(str(query.endpoint))))
            data = "".join(scoping.statements(f"{quad} .\n" for quad in quads_of(result))).encode()
            add_rdf(self.folder, data, ".nt", query.save, replace=query.replace)
            self.refresh()
        return result
