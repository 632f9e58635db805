"""XPath 2.0 queries for a hint. They use no prefix, so they can be run again on any document.

Each must find the field that it was written from, or a link would be lost.
"""

import re
import unicodedata
from typing import NamedTuple

from semanta.base.text.normalize import RAISED_DIGITS

_GAP = re.compile(rf"[\s{RAISED_DIGITS}]+")
_REGEX_SIGN = re.compile(r"[\\|.?*+(){}\[\]^$-]")


class Holder(NamedTuple):
    """An element or attribute, by its local name."""

    name: str
    is_attribute: bool = False

    def __str__(self) -> str:
        return f"{'@' * self.is_attribute}*:{self.name}"


def literal(text: str) -> str:
    """A string literal, whatever quotes the text has.

    >>> print(literal("O'Neil"), literal('Al "Red" O\\'Neil'))
    "O'Neil" "Al ""Red"" O'Neil"
    """
    return '"' + text.replace('"', '""') + '"'


def having(holder: Holder, text: str) -> str:
    """A step to the holders of this whole value, in any case and spacing."""
    return f"{holder}[lower-case(normalize-space(.)) = {literal(' '.join(text.lower().split()))}]"


def for_value(holder: Holder, name: str) -> str:
    """
    >>> print(for_value(Holder("type", True), "Energy"))
    //@*:type[lower-case(normalize-space(.)) = "energy"]
    """
    return f"//{having(holder, name)}"


def for_passage(holder: Holder, text: str, passage: slice) -> str:
    r"""The holders of running text that has a name as whole words, or as this text sets it off.

    >>> print(for_passage(Holder("p"), "to Ada Lund_2", slice(3, 11)))
    //*:p[matches(normalize-space(.), "(^|\W)Ada Lund(\W|_|$)", "i")]
    """
    name = _escaped(" ".join(text[passage].split()))
    before, after = _edge(text[: passage.start][-1:]), _edge(text[passage.stop :][:1])
    bounded = literal(f"(^|{before}){name}({after}|$)")
    return f'//{holder}[matches(normalize-space(.), {bounded}, "i")]'


def _edge(neighbour: str) -> str:
    """Processors differ on whether symbols and `_` part words, and Chinese has nothing between."""
    is_gap = neighbour != "_" and unicodedata.category(neighbour or " ")[0] in "PZC"
    return r"\W" if is_gap else rf"\W|{_escaped(neighbour)}"


def _escaped(text: str) -> str:
    return _REGEX_SIGN.sub(r"\\\g<0>", text)


def for_marked_up(holder: Holder, name: str) -> str:
    """The holders of a name beside tags such as `<br/>`, which XPath sees as no gap.

    >>> print(for_marked_up(Holder("who"), "Ada\\nLund¹"))
    //*:who[matches(., "Ada[^a-z]*Lund", "i")]
    """
    parts = (_escaped(part) for part in _GAP.split(name) if part)
    return f'//{holder}[matches(., {literal("[^a-z]*".join(parts))}, "i")]'


def for_tag(tag: str) -> str:
    return f"//{Holder(tag)}"


def for_parent(own: list[tuple[Holder, str]], below: list[tuple[Holder, str]]) -> str:
    """The elements that have some values directly, and others at any depth."""
    tests = [having(*each) for each in own] + [f".//{having(*each)}" for each in below]
    return "//*" + "".join(f"[{test}]" for test in tests)
