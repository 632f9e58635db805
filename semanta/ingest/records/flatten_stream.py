"""Outlining a large XML file piece by piece, so that it is never one text or one tree."""

import re
from array import array
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from lxml import etree

from semanta.base.arrays.columnar import ints
from semanta.base.errors import UnreadableSource
from semanta.ingest.files.compression import chunks_of, read_start
from semanta.ingest.files.discovery import DTD_SUFFIXES
from semanta.ingest.files.encoding import Decoding
from semanta.ingest.readers.xml import parser as xml
from semanta.ingest.readers.xml.mixed_content import set_off, shows_mixed_content, text_and_tail
from semanta.ingest.records.element_table import ElementTable
from semanta.ingest.records.flatten import Flattener, Node
from semanta.ingest.records.string_pool import Readings
from semanta.model.results import Problem

_HEAD = 1 << 16
_UNPARSED_OR_ITS_START = re.compile(rf"{xml.UNPARSED}|<(!--|!\[CDATA\[|\?)", re.DOTALL)
_BEGUN = re.compile(r"(?:<[!\[A-Z-]*|&\w*)\Z")
_LONGEST_BEGUN = 64
# libxml2 refuses a longer comment or section, so waiting for its end is pointless.
_LONGEST_UNPARSED = 10_000_100


def stream_outline(
    folder: Path,
    name: str,
    encoding: str | None,
    readings: Readings,
    size: int,
    advance: Callable[[int], None],
) -> tuple[ElementTable, tuple[Problem, ...]]:
    """The same as the whole tree would give. `size` bytes are read at a time."""
    path = folder / name
    decoding = Decoding(read_start(str(path), _HEAD), lambda: chunks_of(path, size), encoding)

    def pieces() -> Iterator[str]:
        return _recut(decoding.pieces(chunks_of(path, size, advance)))

    def attempt(pieces: Callable[[], Iterable[str]]) -> tuple[ElementTable, tuple[Problem, ...]]:
        outline, problems = _Stream(folder, name, readings).read(pieces)
        return outline, decoding.problems + problems

    try:
        return attempt(pieces)
    except UnreadableSource as error:
        if not xml.lacks_entity(error):
            raise
    return attempt(lambda: map(xml.with_html_entities, pieces()))


def _recut(pieces: Iterable[str]) -> Iterator[str]:
    """The text without its declaration, cut only outside comments, sections and entities' names."""
    text, is_first = "", True
    for piece in pieces:
        text += piece
        end = _last_cut(text) if len(text) < _LONGEST_UNPARSED + len(piece) else len(text)
        whole = text[:end]
        if whole and not (is_first and whole.isspace()):
            yield xml.without_declaration(whole) if is_first else whole
            text, is_first = text[end:], False
    yield text


def _last_cut(text: str) -> int:
    closed = 0
    for found in _UNPARSED_OR_ITS_START.finditer(text) if "<!" in text or "<?" in text else ():
        if found[1]:
            return found.start()
        closed = found.end()
    begun = _BEGUN.search(text, max(closed, len(text) - _LONGEST_BEGUN))
    return begun.start() if begun else len(text)


@dataclass
class _Open:
    """An element that the parser may still add to."""

    number: int
    removed: list[str] = field(default_factory=list)
    """The text of the children that are gone. It is needed if any text proves to be its own."""
    has_own_text: bool = False


class _Stream:
    """After each piece, the tree is pruned to the last child of the last child, and so on."""

    def __init__(self, folder: Path, name: str, readings: Readings) -> None:
        self._resolver = xml.WorkspaceOnly(folder, DTD_SUFFIXES)
        self._parser = etree.XMLPullParser(
            ("start",), base_url=xml.base_iri(name), **xml.PARSER_OPTIONS
        )
        self._parser.resolvers.add(self._resolver)
        self._outliner = Flattener(readings)
        self._root: Node | None = None
        self._open: dict[Node, _Open] = {}
        self._source_lines, self._counted_lines, self._line = array("i"), array("i"), 1

    def read(self, pieces: Callable[[], Iterable[str]]) -> tuple[ElementTable, tuple[Problem, ...]]:
        try:
            for piece in pieces():
                self._feed(piece.encode())
            root = self._parser.close()
        except etree.XMLSyntaxError as error:
            raise xml.unreadable(error, _start_of(pieces())) from None
        xml.refuse_undefined(self._parser.feed_error_log)
        self._outline_new(root)
        self._close(list(self._open))
        lines = self._source_lines
        if self._line > xml.LAST_EXACT_LINE and len(self._counted_lines) == len(lines):
            lines = self._counted_lines
        outline = self._outliner.outline(
            np.frombuffer(lines, np.int32), [xml.attribute_types(root)]
        )
        return outline, xml.refusals(root, self._resolver.refused, pieces)

    def _feed(self, data: bytes) -> None:
        self._parser.feed(data)
        self._counted_lines.frombytes(ints(self._line + xml.start_tag_lines(data)).tobytes())
        self._line += data.count(b"\n")
        started = list(self._parser.read_events())
        if started:
            self._root = started[0][1] if self._root is None else self._root
            spine = self._outline_new(self._root)
            del started  # elements that Python still holds are slow to remove
            self._prune(spine)

    def _outline_new(self, root: Node) -> dict[Node, int]:
        """Gives the elements that are now open, with their numbers."""
        above = {node: each.number for node, each in self._open.items()}
        nodes = list(root.iter(etree.Element))[len(above) :]
        if not nodes:
            return above
        self._source_lines.fromlist(xml.source_lines(nodes))
        numbers = self._outliner.add(nodes, above)
        return {
            node: numbers[node] for node in (*reversed([*nodes[-1].iterancestors()]), nodes[-1])
        }

    def _prune(self, spine: dict[Node, int]) -> None:
        self._close([node for node in self._open if node not in spine])
        still_open = {node: self._open.get(node) or _Open(at) for node, at in spine.items()}
        for node, held in still_open.items():
            held.has_own_text |= _has_tails(node)
            if done := node[:-1]:
                held.removed += self._text_from(done[0])
                held.removed.append("".join(map(text_and_tail, done[1:])))
                del done
        self._open = still_open
        for node in still_open:
            del node[:-1]

    def _close(self, nodes: list[Node]) -> None:
        for node in nodes:
            held = self._open[node]
            has_own = held.has_own_text or (node.text or "").strip() or _has_tails(node)
            self._outliner.set_text(held.number, "".join(self._text_in(node)) if has_own else "")

    def _text_in(self, node: Node) -> Iterator[str]:
        yield node.text or ""
        yield from self._open[node].removed
        for child in node:
            yield from self._text_from(child)

    def _text_from(self, node: Node) -> Iterator[str]:
        """All the text within it, and after it."""
        if node in self._open:
            yield from (set_off(node, "".join(self._text_in(node))), node.tail or "")
        else:
            yield text_and_tail(node)


def _start_of(pieces: Iterable[str]) -> str:
    start = ""
    for piece in pieces:
        if len(start := start + piece) > _HEAD:
            break
    return start


def _has_tails(node: Node) -> bool:
    return any(map(shows_mixed_content, node))
