"""Where each statement of a Turtle text stands, so that one can be shown or cut out as written."""

import re
from collections.abc import Iterator
from typing import NamedTuple

STRING = r"""\"\"\"(?:[^\\]|\\.)*?\"\"\"(?!") | '''(?:[^\\]|\\.)*?'''(?!')
    | "(?:[^"\\\n]|\\.)*+" | '(?:[^'\\\n]|\\.)*+'"""
_TOKEN = re.compile(
    rf"""(?P<comment>\#[^\n]*)
    | (?P<directive>(?:PREFIX\s+[^\s:]*:|BASE)\s*<[^>]*>)
    | <[^<>\s]*>
    | {STRING}
    | (?:[^\s\#<"'.,;()\[\]\\]|\\.|\.+(?=[\w:%-]))+
    | (?P<end>\.) | \S""",
    re.VERBOSE | re.DOTALL | re.IGNORECASE,
)


class Passage(NamedTuple):
    start: int
    end: int
    is_directive: bool


def passages(text: str) -> Iterator[Passage]:
    """A statement has the comments directly above it, and any on its last line.

    >>> text = '@prefix : <urn:a#> .\\n\\n# Why\\n:a :b "." ,\\n 1.5 . # so\\n:c :d :e.'
    >>> [text[each.start : each.end] for each in passages(text)]
    ['@prefix : <urn:a#> .', '# Why\\n:a :b "." ,\\n 1.5 . # so', ':c :d :e.']
    """
    start, first, last = None, "", 0
    for token in _TOKEN.finditer(text):
        if token.start() < last:
            continue
        if start is None or (not first and text.count("\n", last, token.start()) > 1):
            start = token.start()
        last = token.end()
        if not token["comment"]:
            first = first or token[0]
            if token["end"] or (token["directive"] and first == token[0]):
                if remark := re.match(r"[ \t]*#[^\n]*", text[last : last + 10_000]):
                    last += remark.end()
                yield Passage(start, last, first.startswith("@") or bool(token["directive"]))
                start, first = None, ""
