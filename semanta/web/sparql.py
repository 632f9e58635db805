"""The SPARQL 1.1 protocol, for queries only."""

import io
import json

import pyoxigraph as ox
from flask import Blueprint, Response, abort, request

from semanta.base import limits
from semanta.base.errors import InvalidQuery
from semanta.export.graphml_gexf import NOT_IN_XML
from semanta.model.queries.explore import SparqlQuery
from semanta.model.results import SparqlResult
from semanta.sparql.precheck import READ_ONLY
from semanta.workspace import Workspace

_NO_GRAPH = ("", "urn:x-rdflib:default")
"""How forms and rdflib say that they choose none."""
_TABLES = {
    "application/sparql-results+json": "json",
    "application/sparql-results+xml": "xml",
    "text/csv": "csv",
    "text/tab-separated-values": "tsv",
    "application/json": "json",
    "application/xml": "xml",
    "text/xml": "xml",
}
_GRAPHS = {
    "text/turtle": "turtle",
    "application/n-triples": "ntriples",
    "application/rdf+xml": "rdfxml",
    "application/ld+json": "jsonld",
    "application/n-quads": "nquads",
    "application/trig": "trig",
    "text/n3": "n3",
    "application/turtle": "turtle",
    "application/json": "jsonld",
    "application/xml": "rdfxml",
    "text/plain": "ntriples",
}


def routes(workspace: Workspace) -> Blueprint:
    sparql = Blueprint("sparql", __name__)

    @sparql.route("/sparql", methods=["GET", "POST"])
    def answer() -> Response:
        result = workspace.sparql(**_query().keywords())
        if not result.complete:
            # The protocol cannot say that an answer is partial, and a client would believe it.
            abort(503 if result.stopped == "time" else 400, result.warnings[0])
        offered = _TABLES if result.form in ("select", "ask") else _GRAPHS
        accepted = request.accept_mimetypes
        bare = type(accepted)(
            [(kind.partition(";")[0], share) for kind, share in accepted] or [("*/*", 1)]
        )
        if not (media_type := bare.best_match(offered)):
            abort(406, f"This answer comes as {', '.join(offered)}.")
        response = Response(_written(result, offered[media_type]), mimetype=media_type)
        response.vary.add("Accept")
        return response

    return sparql


def _query() -> SparqlQuery:
    """Clients send parameters of their own, so unknown ones are passed over."""
    given, texts = request.values, request.values.getlist("query")
    if "update" in given or request.mimetype == "application/sparql-update":
        raise InvalidQuery(READ_ONLY)
    if request.method == "POST" and request.mimetype == "application/sparql-query":
        try:
            texts.append(request.get_data().decode())
        except UnicodeDecodeError as error:
            raise InvalidQuery(f"The query is not UTF-8, at byte {error.start}.") from None
    elif request.method == "POST" and not (texts or request.form):
        abort(415, "Send the query as application/sparql-query, or in a form as “query”.")
    if len(texts) != 1 or not texts[0]:
        raise InvalidQuery("Give exactly one “query”.")
    query = SparqlQuery.of(
        text=texts[0],
        default_graphs=[g for g in given.getlist("default-graph-uri") if g not in _NO_GRAPH],
        named_graphs=list(filter(None, given.getlist("named-graph-uri"))),
        **{name: given[name] for name in ("rank", "timeout") if given.get(name)},
    )
    return query.model_copy(update={"timeout": min(query.timeout, limits.MAX_SPARQL_TIMEOUT)})


def _written(result: SparqlResult, format_: str) -> bytes:
    if format_ == "json":
        return json.dumps(result.to_dict()).encode()
    if format_ in ("xml", "tsv"):
        body = (
            {"results": {"bindings": list(result)}} if result.results else {"boolean": bool(result)}
        )
        standard = json.dumps({"head": result.head.to_dict(), **body})
        parsed = ox.parse_query_results(standard, ox.QueryResultsFormat.JSON)
        text = (
            parsed.serialize(format=ox.QueryResultsFormat.from_extension(format_)) or b""
        ).decode()
        return (
            NOT_IN_XML.sub("\ufffd", text).replace("\r", "&#13;") if format_ == "xml" else text
        ).encode()
    result.export(file := io.BytesIO(), format_)
    return file.getvalue()
