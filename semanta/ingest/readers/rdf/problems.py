"""What is wrong in a file that can be read nevertheless, and how that is told."""

import re
from dataclasses import dataclass, field
from typing import Literal

from semanta.base.errors import UnreadableSource
from semanta.model.results import Problem
from semanta.model.results.phrases import counted

MOST_LINES = 20
_POSITION = re.compile(r"^Parser error (at|between) line .*?: ")


def cause_of(error: SyntaxError | ValueError) -> str:
    cause = _POSITION.sub("", getattr(error, "msg", None) or str(error)).rstrip(".")
    if cause == "Unexpected end of file":
        return "A quotation mark or bracket is never closed, or the file is cut short"
    return cause


@dataclass
class Faults:
    """All those of one kind."""

    unit: str
    what: str
    """Completes “3 statements …”."""
    outcome: str = "left out; the rest is loaded"
    severity: Literal["warning", "note"] = "warning"
    count: int = 0
    first: str = ""
    """The cause of the first."""
    lines: dict[tuple[int, int], None] = field(default_factory=dict)
    """Where the first few begin and end."""

    def add(self, cause: str, line: int | None, last: int | None = None, count: int = 1) -> None:
        self.count, self.first = self.count + count, self.first or cause[:300]
        if line and len(self.lines) <= MOST_LINES:
            self.lines[line, last or line] = None

    def problem(self) -> Problem:
        return Problem(self.severity, self._line, self._told(f": {self.outcome}"))

    def place(self, lines: list[int]) -> None:
        self.lines.update(((line, line), None) for line in lines)

    def refusal(self, reason: str) -> UnreadableSource:
        return UnreadableSource(self._told(f": refused, since {reason}"), self._line)

    @property
    def _line(self) -> int | None:
        return min(self.lines)[0] if self.lines else None

    def _told(self, outcome: str) -> str:
        spans = sorted(self.lines)[:MOST_LINES]
        listed = ", ".join(str(a) if a == b else f"{a}–{b}" for a, b in spans)
        more = " and others" * (len(self.lines) > MOST_LINES)
        place = f" (line{'s' * (not listed.isdecimal())} {listed}{more})" if spans else ""
        first = "The first: " * (self.count > 1) + self.first
        return f"{counted(self.count, self.unit)} {self.what}{place}{outcome}. {first}."


def bad_terms() -> Faults:
    return Faults("statement", "with a bad IRI or language tag")


def broken(unit: str) -> Faults:
    return Faults(unit, "with a syntax error")
