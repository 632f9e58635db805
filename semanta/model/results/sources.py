"""Answers about files: their status, and what XPath finds in them."""

from dataclasses import dataclass
from typing import Literal

from semanta.model.results.base import Answer, Result, Stopped
from semanta.model.results.evidence import Hit


@dataclass(frozen=True)
class XPathResult(Answer):
    """What an XPath gives in each document, in order."""

    results: tuple[Hit, ...]
    complete: bool
    stopped: Stopped | None
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class Problem(Result):
    """An error kept the file from loading; a warning means it loaded, but not quite as written.

    A note is shown only in the status.
    """

    severity: Literal["error", "warning", "note"]
    line: int | None
    message: str

    def describe(self, source: str) -> str:
        place = source if self.line is None else f"{source}, line {self.line}"
        return f"{place}: {self.message}"


@dataclass(frozen=True)
class SourceStatus(Result):
    """What came of reading one file. `valid` is null unless it was checked against a schema."""

    source: str
    loaded: bool
    statements: int
    records: int
    problems: tuple[Problem, ...]
    valid: bool | None


@dataclass(frozen=True)
class Status(Answer):
    """Every source, and the size of the graph that they make."""

    sources: tuple[SourceStatus, ...]
    passed_over: tuple[str, ...]
    """The files and folders among the sources that are taken for no data, such as backups."""
    statements: int
    records: int
    nodes: int
    steps: int
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class Added(Answer):
    """The file that was written. `status` is null for a DTD or schema, which is no source."""

    source: str
    status: SourceStatus | None
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class Removed(Answer):
    """A file that is no longer a source. It is `kept_as` this path in the workspace."""

    source: str
    kept_as: str
    warnings: tuple[str, ...]


GapReason = Literal["hub", "requests", "statements", "server", "invalid", "robots", "size"]


@dataclass(frozen=True)
class Gap(Result):
    """Something that a pull lacks, and the IRIs of the entities or documents that it is about."""

    reason: GapReason
    detail: str
    nodes: tuple[str, ...]


@dataclass(frozen=True)
class Pulled(Answer):
    """The source that a pull wrote. It is `complete` if it has no gaps."""

    source: str | None
    """Null if there was nothing to store."""
    starts: tuple[str, ...]
    statements: int
    requests: int
    complete: bool
    gaps: tuple[Gap, ...]
    warnings: tuple[str, ...]
