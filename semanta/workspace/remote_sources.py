"""Pulling from an endpoint, and SPARQL, which goes to an endpoint if one is named.

The HTTP client takes long to import, so `semanta.remote` is imported only where it is used.
"""

import dataclasses
from collections.abc import Iterable

from semanta.base.errors import InvalidQuery, RemoteError
from semanta.export.sparql_json import quads_of
from semanta.ingest.userfiles.add import add_rdf, rdf_file
from semanta.model.queries.explore import SparqlQuery
from semanta.model.queries.option_types import RowRank
from semanta.model.queries.pull import PullQuery, RemoteSparqlQuery
from semanta.model.results import Pulled, SparqlResult
from semanta.sparql.run import ask_sparql
from semanta.workspace.lifecycle import LiveIndex


def pull(index: LiveIndex, query: PullQuery) -> Pulled:
    from semanta.remote.pull import Pull

    prefixes = index.snapshot().layers.nodes.prefixes
    pulled = Pull(index.folder, query, prefixes, index.progress).run()
    return dataclasses.replace(pulled, warnings=(*index.refresh().warnings, *pulled.warnings))


def sparql(
    index: LiveIndex,
    text: str,
    *,
    rank: RowRank | None,
    default_graphs: Iterable[str],
    named_graphs: Iterable[str],
    timeout: float | None,
    endpoint: str | None,
    save: str | None,
    replace: bool,
) -> SparqlResult:
    given = {"text": text, "default_graphs": default_graphs, "named_graphs": named_graphs}
    timing = {} if timeout is None else {"timeout": timeout}
    if endpoint is None:
        if save is not None or replace:
            raise InvalidQuery("“save” and “replace” are for what an “endpoint” gives.")
        return ask_sparql(index.snapshot(), SparqlQuery.of(rank=rank, **given, **timing))
    if rank:
        raise InvalidQuery("Only the workspace's own rows can be ranked. Leave out “rank”.")
    query = RemoteSparqlQuery.of(endpoint=endpoint, save=save, replace=replace, **given, **timing)
    return _ask_and_save(index, query)


def _ask_and_save(index: LiveIndex, query: RemoteSparqlQuery) -> SparqlResult:
    from semanta.remote.endpoints.user_query import ask_endpoint
    from semanta.remote.http_client import address, shown
    from semanta.remote.local_iris import Scoping

    file = rdf_file(query.save, ".nt") if query.save else None
    result = ask_endpoint(query, index.snapshot().layers.nodes.prefixes, index.progress)
    if file and not result.complete:
        raise RemoteError(" ".join([*result.warnings, "Nothing was saved."]))
    if file:
        scoping = Scoping(shown(address(str(query.endpoint))))
        data = "".join(scoping.statements(f"{quad} .\n" for quad in quads_of(result))).encode()
        add_rdf(index.folder, data, ".nt", query.save, replace=query.replace)
        index.refresh()
    return result
