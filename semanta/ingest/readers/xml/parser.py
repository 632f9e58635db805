"""Parsing XML without reaching the network or any file outside the workspace."""

import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from html.entities import html5
from operator import attrgetter
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote, urlsplit

import numpy as np
from lxml import etree

from semanta.base.arrays.columnar import Array
from semanta.base.errors import UnreadableSource
from semanta.ingest.files.archives import has_member
from semanta.ingest.files.discovery import DTD_SUFFIXES, SCHEMA_FOLDERS
from semanta.ingest.files.encoding import read_text
from semanta.model.results import Problem

Syntax = str
"""The name of a document format in the registry of readers, such as "xml" or "table"."""
AttributeTypes = dict[tuple[str, str], str]
"""The DTD's `id`, `idref` and `idrefs` attributes, by local element and attribute name."""

UNPARSED = r"<!--.*?-->|<!\[CDATA\[.*?\]\]>|<\?.*?\?>"
LAST_EXACT_LINE = 65_534  # libxml2 keeps an element's line in 16 bits and guesses beyond
PARSER_OPTIONS: dict[str, Any] = {
    "encoding": "utf-8",
    "load_dtd": True,
    "attribute_defaults": True,
    "resolve_entities": True,
    "no_network": True,
    "collect_ids": False,
    "remove_comments": True,
    "remove_pis": True,
}

_DECLARATION = re.compile(r"\s*<\?xml\s[^>]*\?>")
_ENTITY = re.compile(rf"{UNPARSED}|&(?!(?:amp|lt|gt|quot|apos);)(\w+;)", re.DOTALL)
_UNPARSED_BYTES = re.compile(UNPARSED.encode(), re.DOTALL)
_NEEDS_NO_QUOTING = re.compile(r"[\w./-]*", re.ASCII)
_WEB_PAGE = re.compile(r"\s*(<!--.*?-->\s*)?<(!doctype\s+)?html[\s>]", re.IGNORECASE | re.DOTALL)
_LIMITS = {
    "Excessive depth": "Its elements are nested more than 256 deep.",
    "amplification": "Its entities or default values expand to many times the file's size.",
    "XML_PARSE_HUGE": "A text, name or comment in it is too long. A text may have 10 MB.",
}
"""libxml2's own, which stay on."""
_LINE = attrgetter("sourceline")


class SeveralDocuments(UnreadableSource):
    """Something follows the root element."""


@dataclass(frozen=True)
class Tree:
    nodes: list[etree._Element]
    """The elements in document order."""
    lines: list[int]
    """The line of each."""
    attribute_types: AttributeTypes
    problems: tuple[Problem, ...]
    syntax: Syntax = "xml"
    addresses: list[str] | None = None
    """Beyond XML, each element's row number or heading, or its part of a JSON Pointer."""

    @property
    def root(self) -> etree._Element:
        return self.nodes[0]

    def with_problems(self, earlier: tuple[Problem, ...]) -> "Tree":
        return replace(self, problems=earlier + self.problems) if earlier else self


def base_iri(name: str) -> str:
    """A file's own IRI. The workspace is the root, so that moving it changes no id."""
    if _NEEDS_NO_QUOTING.fullmatch(name):
        return "file:///" + name
    return "file:///" + quote(name, errors="surrogateescape")


def without_declaration(text: str) -> str:
    """The text is already decoded, so its declaration can only mislead. Lines keep their number."""
    declaration = _DECLARATION.match(text)
    return "\n" * declaration[0].count("\n") + text[declaration.end() :] if declaration else text


class WorkspaceOnly(etree.Resolver):
    """Serves the workspace's files with some suffixes, and nothing for any other address."""

    def __init__(self, folder: Path, suffixes: tuple[str, ...]) -> None:
        super().__init__()
        self._folder, self._suffixes = folder, suffixes
        self.refused: list[str] = []

    def resolve(self, url: str | None, public_id: str | None, context: Any, /) -> Any:
        # Returning nothing would hand the address on to libxml2's own loader.
        text = None
        if path := self.path_of(url or ""):
            with suppress(UnreadableSource):
                text = read_text(path).text
        if text is None:
            self.refused.append(url or "")
        return self.resolve_string(without_declaration(text or " "), context, base_url=url)

    def path_of(self, url: str) -> Path | None:
        with suppress(OSError, ValueError, RuntimeError):
            address = urlsplit(url)
            if address.scheme != "file" or address.netloc:
                return None
            path = (self._folder / unquote(address.path).lstrip("/")).resolve()
            inside = any(path.is_relative_to(self._folder / name) for name in SCHEMA_FOLDERS)
            is_wanted = inside and path.suffix.lower() in self._suffixes
            if is_wanted and (path.is_file() or has_member(path)):
                return path
        return None


def parse_xml(text: str, folder: Path, name: str) -> Tree:
    return XmlParser(folder).parse(text, name)


class XmlParser:
    """For any number of files, one at a time. Making a parser costs as much as a small parse."""

    def __init__(self, folder: Path) -> None:
        self._resolver = WorkspaceOnly(folder, DTD_SUFFIXES)
        self._parser = etree.XMLParser(**PARSER_OPTIONS)
        self._parser.resolvers.add(self._resolver)

    def parse(self, text: str, name: str) -> Tree:
        text = without_declaration(text)
        try:
            return self._parse(text, name)
        except UnreadableSource as error:
            if not lacks_entity(error):
                raise
        return self._parse(with_html_entities(text), name)

    def _parse(self, text: str, name: str) -> Tree:
        data, refused = text.encode(), self._resolver.refused
        refused.clear()
        try:
            root = etree.fromstring(data, self._parser, base_url=base_iri(name))
        except etree.XMLSyntaxError as error:
            raise unreadable(error, text) from None
        nodes = list(root.iter(etree.Element))
        lines = source_lines(nodes)
        if len(data) >= LAST_EXACT_LINE and data.count(b"\n") >= LAST_EXACT_LINE:
            counted = start_tag_lines(data) + 1
            # Entities that expand to elements break the correspondence.
            lines = counted.tolist() if len(counted) == len(lines) else lines
        if "<!DOCTYPE" not in text:
            return Tree(nodes, lines, {}, ())
        refuse_undefined(self._parser.error_log)
        return Tree(nodes, lines, attribute_types(root), refusals(root, refused, lambda: [text]))


def lacks_entity(error: UnreadableSource) -> bool:
    return "not defined" in error.cause


def with_html_entities(text: str) -> str:
    return _ENTITY.sub(_spell_html_entity, text)


def _spell_html_entity(match: re.Match[str]) -> str:
    characters = html5.get(match[1] or "")
    return "".join(f"&#{ord(each)};" for each in characters) if characters else match[0]


def refuse_undefined(log: Iterable[Any]) -> None:
    """Where a DTD is missing, libxml2 drops an undefined entity with a mere warning."""
    for entry in log:
        if "not defined" in entry.message:
            raise UnreadableSource(f"Not well-formed XML: {entry.message}", entry.line)


def attribute_types(root: etree._Element) -> AttributeTypes:
    info = root.getroottree().docinfo
    return {
        (str(element.name), str(attribute.name)): str(attribute.type)
        for dtd in (info.externalDTD, info.internalDTD)
        if dtd is not None
        for element in dtd.iterelements()
        for attribute in element.iterattributes()
        if attribute.type in ("id", "idref", "idrefs")
    }


def refusals(
    root: etree._Element, refused: list[str], pieces: Callable[[], Iterable[str]]
) -> tuple[Problem, ...]:
    """A document reads well enough without its DTD, but a missing entity is missing content."""
    own_dtd = (root.getroottree().docinfo.system_url or "").rpartition("/")[2]
    return tuple(
        Problem("warning", _line_of(pieces(), url.rpartition("/")[2]), _refusal(url))
        for url in dict.fromkeys(refused)
        if not own_dtd or not unquote(url).endswith(unquote(own_dtd))
    )


def _refusal(url: str) -> str:
    return (
        f"The external entity “{url}” was left out. "
        "Only .dtd, .ent and .mod files in the workspace's source folders are read."
    )


def _line_of(pieces: Iterable[str], wanted: str) -> int | None:
    line, text = 1, ""
    for piece in pieces:
        passed = max(len(text) - len(wanted), 0)
        line, text = line + text.count("\n", 0, passed), text[passed:] + piece
        if (at := text.find(wanted)) >= 0:
            return line + text.count("\n", 0, at)
    return None


def unreadable(error: etree.XMLSyntaxError, start: str) -> UnreadableSource:
    """`start` is how the text begins."""
    cause = re.sub(r",? line \d+, column \d+$", "", error.msg).strip()
    cause = re.sub(r"(Start Tag \S+) line \d+$", r"\1", cause)  # as it reads when streamed
    if error.filename and error.filename.lower().endswith(DTD_SUFFIXES):
        dtd = unquote(error.filename.removeprefix("file:///"))
        return UnreadableSource(f"Its DTD is not well-formed: {dtd}, line {error.lineno}: {cause}")
    line = error.lineno or 1
    if cause.startswith(("xmlParseEntityRef", "EntityRef")):
        cause = "An & stands by itself. Write it as &amp;."
    if _WEB_PAGE.match(start):
        advice = "If it was meant to be data, download that again."
        return UnreadableSource(f"This is a web page in HTML, not XML. {advice}", line)
    if limit := next((said for words, said in _LIMITS.items() if words in cause), None):
        return UnreadableSource(limit, line)
    if "Extra content" in cause or "declaration allowed only at the start" in cause:
        more = "Something follows the end of the document, or another begins within it"
        return SeveralDocuments(f"Not well-formed XML: {more}.", line)
    return UnreadableSource(f"Not well-formed XML: {cause}", line)


def source_lines(nodes: list[etree._Element]) -> list[int]:
    """As libxml2 has them: where each start tag ends."""
    lines: list[int] = list(map(_LINE, nodes))
    return lines if all(lines) else [line or 1 for line in lines]


def start_tag_lines(data: bytes) -> Array:
    """For each start tag, how many line ends come before it."""
    codes = np.frombuffer(data + b" ", np.uint8)
    starts = np.flatnonzero(codes == ord("<"))
    following = codes[starts + 1]
    is_tag = (following != ord("/")) & (following != ord("!"))
    if ((following == ord("!")) | (following == ord("?"))).any():
        edges = np.array([found.span() for found in _UNPARSED_BYTES.finditer(data)], int)
        is_tag &= edges.reshape(-1).searchsorted(starts, "right") % 2 == 0
    lines: Array = np.flatnonzero(codes == ord("\n")).searchsorted(starts[is_tag])
    return lines
