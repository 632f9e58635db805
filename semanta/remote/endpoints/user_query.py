"""A user's own query, put to an endpoint and checked against a count of its solutions."""

import re
from collections.abc import Iterator
from contextlib import closing, suppress
from itertools import pairwise
from typing import Any

import pyoxigraph as ox

from semanta.base.errors import InvalidQuery, RemoteError, UnreadableSource
from semanta.base.progress import Progress
from semanta.export.sparql_json import TRIPLE, as_json, from_json
from semanta.model.queries.pull import RemoteSparqlQuery
from semanta.model.results import SparqlHead, SparqlResult, SparqlRow, SparqlRows, Stopped
from semanta.remote.endpoints.batch_fetch import number
from semanta.remote.endpoints.protocol import Endpoint, Refused, Solutions, stopped_by
from semanta.remote.http_client import Connection, Unanswered, address
from semanta.remote.payloads import statements_in
from semanta.remote.resolve_iris import Prefixes
from semanta.sparql.precheck import FORMS, UPDATES, SparqlToken, tokens_of

_MOST_REQUESTS = 100
_GRAPHS = "application/rdf+xml, text/turtle;q=0.8, application/n-triples;q=0.5"
_STAND_IN = "urn:semanta:term:"
_UNCHECKED = "The answer could not be checked against a count, so the server may have cut it."


class _Text:
    """A query in its parts. It is not parsed, since endpoints have their own extensions."""

    def __init__(self, text: str, prefixes: Prefixes) -> None:
        self._text, self._tokens = text, list(tokens_of(text))
        self._outer = [token for token in self._tokens if not token.depth]
        first = next((t for t in self._outer if t.keyword in (*FORMS, *UPDATES)), None)
        if not first or first.keyword in UPDATES:
            raise InvalidQuery("Only SELECT, ASK, CONSTRUCT and DESCRIBE are sent to an endpoint.")
        self._first, self.form = first, first.keyword
        used = {token.text.partition(":")[0] for token in self._tokens if ":" in token.text}
        used -= {name.text[:-1] for word, name in pairwise(self._outer) if word.keyword == "prefix"}
        # On the first line, so that the server's messages give the user's line numbers.
        declared = "".join(f"PREFIX {p}: <{prefixes[p][0]}> " for p in sorted(used & {*prefixes}))
        self.whole, self.prologue = declared + text, declared + text[: first.start]

    def counting(self) -> str:
        """For a SELECT. A subquery can have no FROM, so those move out."""
        body, graphs = self._text[self._first.start :], ""
        starts = [at for at, token in enumerate(self._outer) if token.keyword == "from"]
        if starts:
            last = starts[-1] + 1 + (self._outer[starts[-1] + 1].keyword == "named")
            start, end = self._outer[starts[0]].start, self._outer[last].end
            graphs = self._text[start:end]
            body = self._text[self._first.start : start] + self._text[end:]
        return (
            f"{self.prologue}SELECT (COUNT(*) AS ?semanta_rows) {graphs} WHERE {{ {{ {body}\n}} }}"
        )

    def as_select(self) -> tuple[str, str, list[str]]:
        """For a CONSTRUCT: its template, a SELECT of its solutions, and their variables."""
        following = [token for token in self._tokens if token.start > self._first.start]
        opening = next(token for token in following if token.text == "{")
        closing_ = next(token for token in following if token.text == "}" and token.depth == 1)
        inside: list[SparqlToken] = [
            t for t in following if opening.start < t.start < closing_.start
        ]
        names = list(dict.fromkeys(t.text[1:] for t in inside if re.fullmatch(r"[?$]\w+", t.text)))
        rest = self._text[closing_.end if opening is following[0] else self._first.end :]
        chosen = " ".join(f"?{name}" for name in names) or "*"
        return (
            self._text[opening.start : closing_.end],
            f"{self.prologue}SELECT {chosen} {rest}",
            names,
        )


def ask_endpoint(query: RemoteSparqlQuery, prefixes: Prefixes, progress: Progress) -> SparqlResult:
    text = _Text(query.text.removeprefix("\ufeff"), prefixes)
    if query.save and text.form not in ("construct", "describe"):
        raise InvalidQuery("Only the graph of a CONSTRUCT or DESCRIBE can be saved.")
    graphs = {"default-graph-uri": query.default_graphs, "named-graph-uri": query.named_graphs}
    url = address(query.endpoint)
    with closing(Connection(url, query.timeout, _MOST_REQUESTS, progress)) as connection:
        endpoint = Endpoint(connection, graphs)
        progress(f"Asking {url.host}", 0, 0)
        try:
            if text.form in ("construct", "describe"):
                found, warnings = _constructed(endpoint, text) or _described(endpoint, text)
            else:
                found, warnings = _solved(endpoint, text)
        except Unanswered as error:
            is_wrong = isinstance(error, Refused) and error.status == 400
            message = f"{endpoint.name} did not answer the query: {error}."
            raise (InvalidQuery if is_wrong else RemoteError)(message) from None
    if found.stopped:
        cause = "ran out of time" if found.stopped == "time" else "has cut the answer"
        warnings.append(f"The server {cause}. Narrow the query.")
    form: Any = text.form
    return SparqlResult(
        form=form,
        head=SparqlHead(tuple(found.variables)),
        complete=not found.stopped,
        stopped=found.stopped,
        warnings=tuple(warnings),
        results=None if form == "ask" else SparqlRows(tuple(found.rows)),
        boolean=found.boolean,
    )


def _solved(endpoint: Endpoint, text: _Text) -> tuple[Solutions, list[str]]:
    found = endpoint.ask(text.whole)
    if text.form == "ask":  # older Virtuosos give a row for yes
        is_true = bool(found.boolean or found.rows)
        is_open = found.stopped == "time" and not is_true
        return Solutions([], [], None if is_open else is_true, "time" if is_open else None), []
    if found.stopped == "time":
        return found, []
    with suppress(Unanswered, IndexError):
        counted = endpoint.ask(text.counting())
        if counted.stopped != "time":
            total = number(counted.rows[0], "semanta_rows")
            stopped: Stopped | None = "cap" if len(found.rows) < total else None
            said = [f"It gave {len(found.rows):,} of {total:,} solutions."] * bool(stopped)
            return found._replace(stopped=stopped), said
    return found, [_UNCHECKED] * (not found.stopped)


def _constructed(endpoint: Endpoint, text: _Text) -> tuple[Solutions, list[str]] | None:
    """From its solutions, which can be counted. None if the template cannot be read here."""
    try:
        template, select, names = text.as_select()
        ox.Store().query(f"{text.prologue}CONSTRUCT {template} {{}}")
    except (StopIteration, SyntaxError):
        return None
    found, warnings = _solved(endpoint, _Text(select, {}))
    # Terms go through the engine as numbers: it takes no blank node, and would rewrite literals.
    terms: list[Any] = []

    def stand_in(term: dict[str, Any] | None) -> str:
        terms.append(term)
        return f"<{_STAND_IN}{len(terms) - 1}>" if term else "UNDEF"

    rows = " ".join(f"({' '.join(stand_in(row.get(n)) for n in names)})" for row in found.rows)
    values = f"VALUES ({' '.join(f'?{name}' for name in names)}) {{ {rows} }}"
    made: Any = ox.Store().query(f"{text.prologue}CONSTRUCT {template} {{ {values} }}")
    triples, invalid = dict[ox.Triple, None](), 0
    for triple in made:
        try:
            with suppress(TypeError):  # SPARQL passes over a literal as the subject
                triples[ox.Triple(*_real(triple, terms))] = None
        except ValueError:
            invalid += 1
    warnings += [f"Statements with an invalid term are left out: {invalid:,}."] * bool(invalid)
    return Solutions(list(TRIPLE), _as_rows(triples), None, found.stopped), warnings


def _real(triple: ox.Triple, terms: list[Any]) -> Iterator[Any]:
    for term in triple:
        if not (isinstance(term, ox.NamedNode) and term.value.startswith(_STAND_IN)):
            yield term
        elif (real := terms[int(term.value.removeprefix(_STAND_IN))])["type"] == "bnode":
            yield ox.BlankNode(f"b{real['value'].encode().hex()}")
        else:
            yield from_json(real)


def _described(endpoint: Endpoint, text: _Text) -> tuple[Solutions, list[str]]:
    """In RDF/XML if it can be had, where a cut breaks the parse."""
    reply = endpoint.send(text.whole, _GRAPHS)
    try:
        rows = _as_rows(dict.fromkeys(statements_in(reply)))
    except UnreadableSource as error:
        raise Unanswered(error.cause.rstrip(".")) from None
    stopped = stopped_by(reply)
    return Solutions(list(TRIPLE), rows, None, stopped), [_UNCHECKED] * (not stopped)


def _as_rows(triples: dict[ox.Triple, None]) -> list[SparqlRow]:
    return [dict(zip(TRIPLE, map(as_json, triple), strict=True)) for triple in triples]
