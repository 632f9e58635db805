"""Following `rdfs:seeAlso` from document to document. Each becomes a graph of its own."""

import json
import sqlite3
from collections import Counter
from collections.abc import Iterator

import httpx
import pyoxigraph as ox
from protego import Protego

from semanta.base import iris as v
from semanta.base.errors import InvalidQuery, RemoteError, UnreadableSource
from semanta.base.progress import Progress
from semanta.model.queries.pull import PullQuery
from semanta.model.results import GapReason
from semanta.model.results.phrases import counted
from semanta.remote.gaps import Gaps
from semanta.remote.http_client import (
    AGENT,
    LONGEST_WAIT,
    Connection,
    OutOfRequests,
    TooLarge,
    Unanswered,
    Unreachable,
    address,
)
from semanta.remote.payloads import NoRdf, statements_in

TABLES = "CREATE TABLE documents (name PRIMARY KEY, found_at, size, onward, statements)"
_RDF = (
    "text/turtle, application/rdf+xml, application/n-triples, application/n-quads, "
    "application/trig, application/ld+json;q=0.9, */*;q=0.1"
)
_ROBOTS_BYTES = 2_000_000
_SEE_ALSO = ox.NamedNode(v.RDFS + "seeAlso")


class _Missed(Exception):
    def __init__(self, reason: GapReason | None, detail: str) -> None:
        """Without a reason it is no gap: there is nothing there, or it was not asked for."""
        super().__init__(detail)
        self.reason = reason


class Crawl:
    def __init__(
        self,
        database: sqlite3.Connection,
        connection: Connection,
        query: PullQuery,
        gaps: Gaps,
        progress: Progress,
    ) -> None:
        self._database, self._connection, self._query = database, connection, query
        self._gaps, self._progress = gaps, progress
        self._hosts = {address(place).netloc.decode() for place in query.places}
        self._hosts |= {each.lower().split("://")[-1].rstrip("/") for each in query.allow_hosts}
        self._robots: dict[httpx.URL, Protego | None] = {}
        self._down: dict[bytes, str] = {}
        self._kept: list[str] = []
        self._passed_over = Counter[str]()
        self.size = 0

    def run(self) -> list[str]:
        """Level by level. Gives warnings. If no start can be read, that is an error."""
        level = list(dict.fromkeys(_name(place) for place in self._query.places))
        seen, found_at, first_cause = set(level), set[str](), ""
        for depth in range(self._query.depth + 1):
            onward: list[str] = []
            for number, name in enumerate(level):
                self._progress(f"Crawling at depth {depth}", number, len(level))
                try:
                    onward += self._visit(name, found_at)
                except _Missed as missed:
                    first_cause = first_cause or f"{name} cannot be crawled. {missed}"
                    if missed.reason:
                        self._gaps.add(missed.reason, str(missed), [name])
                    else:
                        self._passed_over[str(missed)] += 1
            if not self._kept:
                raise RemoteError(first_cause)
            level = [name for name in dict.fromkeys(onward) if name not in seen]
            seen.update(level)
        if level:
            self._passed_over[f"They lie beyond depth {self._query.depth}."] = len(level)
        return [
            f"Not taken: {counted(n, 'reference')}. {why}" for why, n in self._passed_over.items()
        ]

    def lines(self) -> Iterator[str]:
        for name in self._kept:
            query = "SELECT statements FROM documents WHERE name = ?"
            yield self._database.execute(query, (name,)).fetchone()[0]

    def _visit(self, name: str, found_at: set[str]) -> list[str]:
        query = "SELECT found_at, size, onward FROM documents WHERE name = ?"
        if not self._database.execute(query, (name,)).fetchone():
            self._check_budget(1)
            with self._database:
                self._database.execute("INSERT INTO documents VALUES (?,?,?,?,?)", self._read(name))
        place, size, onward = self._database.execute(query, (name,)).fetchone()
        if place in found_at:
            return []
        self._check_budget(size)
        found_at.add(place)
        self._kept.append(name)
        self.size += size
        return list(json.loads(onward))

    def _check_budget(self, more: int) -> None:
        if self.size + more > (most := self._query.max_statements):
            raise _Missed("statements", f"The budget of {most:,} statements did not reach to some.")

    def _read(self, name: str) -> tuple[str, str, int, str, str]:
        """The graph is named as the document was referred to, so that ReConRank sees the vote."""
        most = self._query.max_megabytes
        try:
            url, graph = address(name), ox.NamedNode(name)
            if url.netloc in self._down:
                raise _Missed("server", self._down[url.netloc])
            reply = self._connection.request(url, _RDF, None, int(most * 1e6), self._admit)
            if reply.status in (404, 410):
                raise _Missed(None, "There is no such document.")
            if reply.status != 200:
                raise _Missed("server", f"The server gave status {reply.status}.")
            triples = dict.fromkeys(statements_in(reply))
        except (InvalidQuery, ValueError):
            raise _Missed(None, "That is no plain http or https address.") from None
        except NoRdf as error:
            raise _Missed(None, error.cause) from None
        except UnreadableSource as error:
            raise _Missed("invalid", f"{error.cause.rstrip('.'):.300}.") from None
        except TooLarge:
            raise _Missed("size", f"A document has more than {most:g} MB.") from None
        except Unreachable as error:
            raise _Missed("server", self._down.setdefault(url.netloc, str(error))) from None
        except (Unanswered, RemoteError) as error:
            raise _Missed("server", f"The request failed: {str(error).rstrip('.')}.") from None
        except OutOfRequests:
            detail = f"The budget of {self._query.max_requests:,} requests did not reach to some."
            raise _Missed("requests", detail) from None
        onward = [
            _name(triple.object.value)
            for triple in triples
            if triple.predicate == _SEE_ALSO and isinstance(triple.object, ox.NamedNode)
        ]
        lines = "".join(f"{triple} {graph} .\n" for triple in triples)
        return name, str(reply.url), len(triples), json.dumps(onward), lines

    def _admit(self, url: httpx.URL) -> None:
        self._check_host(url)
        site = url.copy_with(raw_path=b"/robots.txt")
        if site not in self._robots:
            self._robots[site] = self._rules(site)
        if (rules := self._robots[site]) is None:
            raise _Missed(
                "robots", f"The robots.txt of {url.host} cannot be had, which forbids all."
            )
        if not rules.can_fetch(str(url), AGENT):
            raise _Missed("robots", f"The robots.txt of {url.host} forbids it.")
        if (delay := rules.crawl_delay(AGENT) or 0) > LONGEST_WAIT:
            raise _Missed(
                "robots", f"The robots.txt of {url.host} asks for {delay:,.0f} s between."
            )
        self._connection.pause(delay)

    def _check_host(self, url: httpx.URL) -> None:
        if self._hosts.isdisjoint((url.host, url.netloc.decode())):
            raise _Missed(None, f"The host {url.netloc.decode()} is not among the allowed hosts.")

    def _rules(self, url: httpx.URL) -> Protego | None:
        """By RFC 9309, a missing file allows everything, and a failing server nothing."""
        try:
            reply = self._connection.request(
                url, "text/plain", None, _ROBOTS_BYTES, self._check_host
            )
        except Unreachable:
            raise
        except (RemoteError, Unanswered, _Missed):
            return None
        if reply.status >= 500 or reply.status == 429:
            return None
        return Protego.parse(reply.body.decode("utf-8-sig", "replace") * (reply.status == 200))


def _name(iri: str) -> str:
    return iri.partition("#")[0]
