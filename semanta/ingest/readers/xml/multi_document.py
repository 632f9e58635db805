"""Several XML documents that were run together in one file.

Each is read as if it were a file, with its own DTD and ids. They then become one document with
several roots, so that nothing joins them but what they say.
"""

import re
from collections.abc import Iterator
from dataclasses import replace

from semanta.base.errors import UnreadableSource
from semanta.ingest.readers.xml.parser import UNPARSED, Tree, XmlParser

_QUOTED = r""""[^"]*+"|'[^']*+'"""
_DOCTYPE = rf"<!DOCTYPE(?:{_QUOTED}|\[(?:<!--.*?-->|{_QUOTED}|[^\]\"'])*+\]|[^>\[\"'])*+>"
_MARKUP = re.compile(
    rf"(?P<doctype>{_DOCTYPE})|{UNPARSED}|(?P<tag><[^<>!?](?:[^<>\"']++|{_QUOTED})*+>)", re.DOTALL
)
_NOTHING = re.compile(r"(?:[\s\ufeff\x1a\0]|<!--.*?-->|<\?(?!xml\s).*?\?>)*+", re.DOTALL)


def trees_in(text: str, name: str, parser: XmlParser) -> Iterator[Tree]:
    """With the lines of the whole file."""
    before = 0
    for part, doctype in _parts(text):
        try:
            tree = parser.parse(doctype + part, name)
        except UnreadableSource as error:
            raise UnreadableSource(error.cause, error.line and error.line + before) from None
        problems = [replace(each, line=each.line and each.line + before) for each in tree.problems]
        yield replace(tree, lines=[n + before for n in tree.lines], problems=tuple(problems))
        before += part.count("\n")


def _parts(text: str) -> Iterator[tuple[str, str]]:
    """Each document, and the DOCTYPE of an earlier one if it has no prologue of its own."""
    start, depth, doctype, has_prologue = 0, 0, "", False
    for found in _MARKUP.finditer(text):
        if not (tag := found["tag"]):
            if not depth and (found["doctype"] or found[0].startswith("<?xml ")):
                doctype, has_prologue = (found["doctype"] or "").replace("\n", " "), True
            continue
        depth += -1 if tag[1] == "/" else tag[-2] != "/"
        if depth <= 0:
            yield _trimmed(text[start : found.end()]), "" if has_prologue else doctype
            start, depth, has_prologue = found.end(), 0, False
    if not _NOTHING.fullmatch(text, start):
        yield _trimmed(text[start:]), ""


def _trimmed(part: str) -> str:
    """Without the marks and comments before it, but with their lines."""
    nothing = _NOTHING.match(part)
    return "\n" * nothing[0].count("\n") + part[nothing.end() :] if nothing else part
