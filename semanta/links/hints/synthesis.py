"""XPath 2.0 queries for a hint. They use no prefix, so they can be run again on any document."""

import re
from typing import NamedTuple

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


def for_value(holder: Holder, text: str) -> str:
    """
    >>> print(for_value(Holder("type", True), "Energy"))
    //@*:type[lower-case(normalize-space(.)) = "energy"]
    """
    return f"//{having(holder, text)}"


def for_passage(holder: Holder, name: str) -> str:
    """The holders of running text that has the name as whole words."""
    pattern = _REGEX_SIGN.sub(r"\\\g<0>", " ".join(name.split()))
    bounded = literal(rf"(^|\W){pattern}(\W|$)")
    return f'//{holder}[matches(normalize-space(.), {bounded}, "i")]'


def for_tag(tag: str) -> str:
    return f"//{Holder(tag)}"


def for_parent(own: list[tuple[Holder, str]], below: list[tuple[Holder, str]]) -> str:
    """The elements that have some values directly, and others at any depth."""
    tests = [having(*each) for each in own] + [f".//{having(*each)}" for each in below]
    return "//*" + "".join(f"[{test}]" for test in tests)
