"""Parsing XML without reaching the network or any file outside the workspace."""

import re
from contextlib import suppress
from dataclasses import dataclass, replace
from html.entities import html5
from pathlib import Path
from typing import Any, Literal
from urllib.parse import quote, unquote, urlsplit

from lxml import etree

from semanta.model.errors import UnreadableSource
from semanta.model.results import Problem
from semanta.sources.decoding import read_text
from semanta.sources.listing import DTD_SUFFIXES, SCHEMA_FOLDERS

Syntax = Literal["xml", "table", "json", "json lines"]

_DECLARATION = re.compile(r"\s*<\?xml\s[^>]*\?>")
_UNPARSED = r"<!--.*?-->|<!\[CDATA\[.*?\]\]>|<\?.*?\?>"
_ENTITY = re.compile(rf"{_UNPARSED}|&(?!(?:amp|lt|gt|quot|apos);)(\w+;)", re.DOTALL)
_START_TAG = re.compile(rf"{_UNPARSED}|(<)(?![/!])", re.DOTALL)
_LAST_EXACT_LINE = 65_534  # libxml2 keeps an element's line in 16 bits and guesses beyond


@dataclass(frozen=True)
class Tree:
    root: etree._Element
    lines: list[int]
    """The line of each element, in document order."""
    attribute_types: dict[tuple[str, str], str]
    """The DTD's `id`, `idref` and `idrefs` attributes, by local element and attribute name."""
    problems: tuple[Problem, ...]
    syntax: Syntax = "xml"
    addresses: list[str] | None = None
    """Beyond XML, each element's row number or heading, or its part of a JSON Pointer."""

    def with_problems(self, earlier: tuple[Problem, ...]) -> "Tree":
        return replace(self, problems=earlier + self.problems)


def base_iri(name: str) -> str:
    """A file's own IRI. The workspace is the root, so that moving it changes no id."""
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
            if inside and path.suffix.lower() in self._suffixes and path.is_file():
                return path
        return None


def parse_xml(text: str, folder: Path, name: str) -> Tree:
    text = without_declaration(text)
    try:
        return _parse(text, folder, name)
    except UnreadableSource as error:
        if "not defined" not in error.cause:
            raise
    return _parse(_ENTITY.sub(_spell_html_entity, text), folder, name)


def _spell_html_entity(match: re.Match[str]) -> str:
    characters = html5.get(match[1] or "")
    return "".join(f"&#{ord(each)};" for each in characters) if characters else match[0]


def _parse(text: str, folder: Path, name: str) -> Tree:
    resolver = WorkspaceOnly(folder, DTD_SUFFIXES)
    parser = etree.XMLParser(
        encoding="utf-8",
        load_dtd=True,
        resolve_entities=True,
        no_network=True,
        collect_ids=False,
        remove_comments=True,
        remove_pis=True,
    )
    parser.resolvers.add(resolver)
    try:
        root = etree.fromstring(text.encode(), parser, base_url=base_iri(name))
    except etree.XMLSyntaxError as error:
        raise _unreadable(error) from None
    for entry in parser.error_log:
        # Where a DTD is missing, libxml2 drops an undefined entity with a mere warning.
        if "not defined" in entry.message:
            raise UnreadableSource(f"Not well-formed XML: {entry.message}", entry.line)
    info = root.getroottree().docinfo
    dtds = [dtd for dtd in (info.externalDTD, info.internalDTD) if dtd is not None]
    types = {
        (str(element.name), str(attribute.name)): str(attribute.type)
        for dtd in dtds
        for element in dtd.iterelements()
        for attribute in element.iterattributes()
        if attribute.type in ("id", "idref", "idrefs")
    }
    # A document reads well enough without its DTD, but a missing entity is missing content.
    own_dtd = (info.system_url or "").rpartition("/")[2]
    problems = tuple(
        Problem("warning", _line_of(text, url), _refusal(url))
        for url in dict.fromkeys(resolver.refused)
        if not own_dtd or not unquote(url).endswith(unquote(own_dtd))
    )
    return Tree(root, _lines(root, text), types, problems)


def _refusal(url: str) -> str:
    return (
        f"The external entity “{url}” was left out. "
        "Only .dtd, .ent and .mod files in the workspace's source folders are read."
    )


def _line_of(text: str, url: str) -> int | None:
    at = text.find(url.rpartition("/")[2])
    return text.count("\n", 0, at) + 1 if at >= 0 else None


def _unreadable(error: etree.XMLSyntaxError) -> UnreadableSource:
    cause = re.sub(r",? line \d+, column \d+$", "", error.msg).strip()
    if error.filename and error.filename.lower().endswith(DTD_SUFFIXES):
        dtd = unquote(error.filename.removeprefix("file:///"))
        return UnreadableSource(f"Its DTD is not well-formed: {dtd}, line {error.lineno}: {cause}")
    return UnreadableSource(f"Not well-formed XML: {cause}", error.lineno or 1)


def _lines(root: etree._Element, text: str) -> list[int]:
    lines = [element.sourceline or 1 for element in root.iter(etree.Element)]
    if text.count("\n") < _LAST_EXACT_LINE:
        return lines
    counted, line, position = [], 1, 0
    for match in _START_TAG.finditer(text):
        if match[1]:
            line += text.count("\n", position, match.start())
            position = match.start()
            counted.append(line)
    # Entities that expand to elements break the correspondence.
    return counted if len(counted) == len(lines) else lines
