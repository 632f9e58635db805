"""Asking an endpoint one query, and knowing the ways in which its answer may be less than whole."""

import json
import re
from typing import Any, NamedTuple

from semanta.base.errors import RemoteError
from semanta.model.results import SparqlRow, Stopped
from semanta.remote import http_client
from semanta.remote.http_client import Connection, Params, Reply, Unanswered, shown

_JSON = "application/sparql-results+json"
_TIMED_OUT = re.compile(rb"time[d ]{0,2}out|cancell?ed|S1TAT", re.IGNORECASE)
_LONG_ESCAPE = re.compile(r"\\\\|\\U([0-9A-Fa-f]{8})")
_TERM_TYPES = {"uri": "uri", "bnode": "bnode", "literal": "literal", "typed-literal": "literal"}


class Refused(Unanswered):
    """The server has said why."""

    def __init__(self, reply: Reply) -> None:
        super().__init__(reply.describe())
        self.status = reply.status


class Solutions(NamedTuple):
    variables: list[str]
    rows: list[SparqlRow]
    boolean: bool | None
    stopped: Stopped | None
    """As far as the server admits it. With `cap`, the rows may just happen to be that many."""


class Endpoint:
    def __init__(self, connection: Connection, graphs: Params) -> None:
        self.connection, self._graphs = connection, graphs
        self.takes_posts = True
        self.name = shown(connection.home)

    def ask(self, query: str) -> Solutions:
        """In JSON, where an answer that is cut short or has an error appended does not parse."""
        reply = self.send(query, _JSON)
        try:
            whole = _loaded(reply.body.decode("utf-8-sig"))
            if isinstance(boolean := whole.get("boolean"), bool):
                return Solutions([], [], boolean, stopped_by(reply))
            bindings = whole["results"]["bindings"]
            rows = [{name: _term(term) for name, term in row.items()} for row in bindings]
            return Solutions(list(map(str, whole["head"]["vars"])), rows, None, stopped_by(reply))
        except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
            kind = reply.headers.get("Content-Type", "of no type").partition(";")[0]
            what = "cut short or damaged" if "json" in kind else f"{kind:.80}, not SPARQL's JSON"
            raise Unanswered(f"the answer is {what}") from None

    def send(self, query: str, accept: str) -> Reply:
        """No `timeout` is sent, since some servers refuse one and others read milliseconds."""
        connection, fields = self.connection, {"query": query, **self._graphs}
        if self.takes_posts:
            reply = connection.request(connection.home, accept, fields)
            self.takes_posts = reply.status not in (405, 501)
        if not self.takes_posts:
            reply = connection.request(connection.home.copy_merge_params(fields), accept)
        if reply.status in (200, 206):
            return reply
        if reply.status in (401, 403, 407):
            raise RemoteError(
                f"{shown(reply.url)} refuses access ({reply.describe()}). If it needs credentials, "
                "set SEMANTA_PULL_TOKEN, or SEMANTA_PULL_USER and SEMANTA_PULL_PASSWORD."
            )
        if reply.status in (404, 405, 406, 410, 415, 501):
            raise RemoteError(f"{shown(reply.url)} is no SPARQL endpoint ({reply.describe()}).")
        # QLever says 429 for a timeout, and Fuseki 503. Waiting helps only with the others.
        if reply.status >= 429 and not _TIMED_OUT.search(reply.body[-20_000:]):
            connection.pause(http_client.LEAST_WAIT)
        raise Refused(reply)


def stopped_by(reply: Reply) -> Stopped | None:
    if reply.status == 206 or reply.headers.get("X-SQL-State") == "S1TAT":
        return "time"
    return "cap" if "X-SPARQL-MaxRows" in reply.headers else None


def _loaded(text: str) -> Any:
    """Virtuoso writes characters beyond 16 bits with an escape that JSON lacks."""
    if "\\U" in text:
        text = _LONG_ESCAPE.sub(lambda it: chr(int(it[1], 16)) if it[1] else it[0], text)
    return json.loads(text, strict=False)


def _term(given: dict[str, Any]) -> dict[str, Any]:
    if given["type"] == "triple":
        return {"type": "triple", "value": {n: _term(t) for n, t in given["value"].items()}}
    texts = {name: str(given[name]) for name in ("datatype", "xml:lang") if given.get(name)}
    return {"type": _TERM_TYPES[given["type"]], "value": str(given["value"]), **texts}
