"""IRIs that mean something only where they came from: another workspace's records and files."""

import re
from collections.abc import Iterable, Iterator
from hashlib import blake2b

from semanta.export.rdf_terms import NODES

_LOCAL = rf"{NODES}|file:///"
_IN_STATEMENTS = re.compile(rf""""(?:[^"\\]|\\.)*+"|<({_LOCAL})""")


class Scoping:
    """Puts a mark of the place into them, so that two places' `board.csv#1` are not one."""

    def __init__(self, place: str) -> None:
        mark = blake2b(place.rstrip("/").encode(), digest_size=6).hexdigest()
        self._scoped = {NODES: f"urn:semanta-pulled:{mark}:", "file:///": f"file://{mark}/"}

    def iri(self, iri: str) -> str:
        return re.sub(rf"^(?:{_LOCAL})", lambda found: self._scoped[found[0]], iri)

    def statements(self, lines: Iterable[str]) -> Iterator[str]:
        for line in lines:
            yield (
                _IN_STATEMENTS.sub(self._term, line)
                if NODES in line or "file:///" in line
                else line
            )

    def _term(self, found: re.Match[str]) -> str:
        return f"<{self._scoped[found[1]]}" if found[1] else found[0]
