"""The file that a pull writes: its name, and what it may replace."""

import json
import re
from collections.abc import Iterable
from datetime import UTC, datetime
from hashlib import blake2b
from itertools import chain
from pathlib import Path

from semanta.base.errors import SourceExists
from semanta.ingest.readers.rdf.pull_header import Heading, Size, heading_lines, read_heading
from semanta.ingest.userfiles.add import place, rdf_file
from semanta.model.queries.pull import PullQuery
from semanta.model.results import Gap
from semanta.remote.http_client import address, shown
from semanta.remote.local_iris import Scoping


class Destination:
    def __init__(self, folder: Path, query: PullQuery, same_as: bool) -> None:
        self._folder, self._may_replace = folder, query.replace
        places = [_without_secrets(each, query) for each in query.places]
        self.scoping = Scoping(places[0])
        self._question = query.question() | {"places": places}
        asked = json.dumps([query.question(), same_as], sort_keys=True)
        self.mark = blake2b(asked.encode(), digest_size=8).hexdigest()
        """The same for the same question."""
        first = (query.around or query.between or places)[0].strip("/<>")
        words = re.findall(r"[^\W_]+", re.split(r"[/#:]", first)[-1].lower())
        stem = "-".join(["pulled", *words])[:40].rstrip("-")
        self.file = rdf_file(query.name or f"{stem}-{self.mark[:6]}", ".nq")
        self._check(())

    def write(self, gaps: tuple[Gap, ...], sizes: list[Size], statements: Iterable[str]) -> None:
        self._check(gaps)
        heading = Heading(datetime.now(UTC).date().isoformat(), self._question, gaps)
        scoped = (size._replace(iri=self.scoping.iri(size.iri)) for size in sizes)
        lines = chain(heading_lines(heading, scoped), self.scoping.statements(statements))
        place(self._folder, self.file, map(str.encode, lines), "The pull", replace=True)

    def _check(self, gaps: tuple[Gap, ...]) -> None:
        """One of the same question is replaced, but never a whole by a partial one."""
        path, source = self._folder / self.file.name, self.file.source
        if self._may_replace or not path.exists():
            return
        earlier = read_heading(path) if path.is_file() and not path.is_symlink() else None
        if not earlier or earlier.question != self._question:
            raise SourceExists(f"{source} is already there. Rename it, or ask to replace it.")
        if gaps and not earlier.gaps:
            raise SourceExists(
                f"{source} is whole, and this pull is not. {gaps[0].detail} "
                "Ask to replace it, or give another name."
            )


def _without_secrets(given: str, query: PullQuery) -> str:
    if query.spark:
        return re.sub(r"//[^/]*@", "//", given)
    return str(address(given)) if query.crawl else shown(address(given))
