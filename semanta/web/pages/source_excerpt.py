"""A document's own lines around a piece of evidence, with the cited part marked."""

import re
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from semanta.base.errors import SemantaError
from semanta.ingest.files.archives import archive_of
from semanta.ingest.files.compression import read_start
from semanta.ingest.files.encoding import decode
from semanta.ingest.files.settings import read_settings
from semanta.workspace import Workspace

_AROUND, _AHEAD, _MARGIN = 2, 40, 160
_LARGEST_FILE = 200_000_000
_ESCAPED = r"(?>&#?\w+;|\\u[0-9a-fA-F]{{4}}|\\.|\"\"|{})"


class Line(NamedTuple):
    number: int
    before: str
    marked: str
    after: str


def lines_at(workspace: Workspace, source: str, number: int, text: str) -> list[Line]:
    """None at all if it is no loaded source, is too large, or cannot be read."""
    if not any(each.source == source and each.loaded for each in workspace.status().sources):
        return []
    try:
        path, encoding = (
            workspace.folder / source,
            read_settings(workspace.folder).format_of(source).encoding,
        )
        lines = _lines(path, encoding, (archive_of(path) or path).stat().st_mtime_ns)
    except (OSError, SemantaError):
        return []
    if not 1 <= number <= len(lines):
        return []
    first = max(number - _AROUND, 1)
    stretch = "\n".join(lines[first - 1 : number + _AHEAD])
    own = sum(len(line) + 1 for line in lines[first - 1 : number - 1])
    start, end = _cited(stretch, own, own + len(lines[number - 1]), text)
    last = first + stretch.count("\n", 0, end) + _AROUND
    shown, at = [], 0
    for count, line in enumerate(lines[first - 1 : last], first):
        left, right = (min(max(each - at, 0), len(line)) for each in (start, end))
        left, right = (left, right) if left < right else (0, 0)
        shown.append(
            Line(
                count, _tail(line[:left]), _head(line[left:right], 3 * _MARGIN), _head(line[right:])
            )
        )
        at += len(line) + 1
    return shown


@lru_cache(maxsize=4)
def _lines(path: Path, encoding: str | None, _version: int) -> list[str]:
    data = read_start(str(path), _LARGEST_FILE + 1)
    if len(data) > _LARGEST_FILE:
        return []
    text = decode(data, encoding).text
    return [line.rstrip("\r") for line in text.removesuffix("\n").split("\n")]


def _cited(stretch: str, start: int, end: int, text: str) -> tuple[int, int]:
    """Where the text stands, however it is escaped or wrapped; failing that, the whole line."""
    words = text[:_MARGIN].split()
    letters = (
        "".join(c if c.isascii() and c.isalnum() else _ESCAPED.format(re.escape(c)) for c in word)
        for word in words
    )
    pattern = r"\s+".join(letters)
    for wanted in (rf"(?<=[>\"']){pattern}(?=[<\"'])", pattern) if words else ():
        found = re.compile(wanted).search(stretch, start)
        if found and found.start() <= end:
            return found.span()
    if words and (found := re.compile(pattern).search(stretch, start)):
        return found.span()
    return end - len(stretch[start:end].lstrip()), end


def _head(text: str, most: int = _MARGIN) -> str:
    return text if len(text) <= most else f"{text[:most]}…"


def _tail(text: str) -> str:
    return text if len(text) <= _MARGIN else f"…{text[-_MARGIN:]}"
