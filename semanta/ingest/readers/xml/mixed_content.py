"""The text of an element that has markup within it."""

import re

from lxml import etree

from semanta.base.text.normalize import RAISED_DIGITS

Node = etree._Element

_INLINE = frozenset({"b", "i", "u", "em", "strong", "span", "bold", "italic", "hi"})
_BREAKING = frozenset({"br", "lb", "p", "div", "li", "note", "footnote", "fn"})
_ANY_SET_OFF = [f"{{*}}{tag}" for tag in (*_BREAKING, "sup")]
_NUMBERS = re.compile(r"[0-9][0-9,\s–*†‡-]*")
_RAISING = str.maketrans("0123456789", RAISED_DIGITS)


def _local(node: Node) -> str:
    return str(node.tag).rpartition("}")[2]


def shows_mixed_content(child: Node) -> bool:
    """Whether its parent is running text: words follow it, or it is styled and a space does."""
    tail = child.tail or ""
    return bool(tail.strip()) or (tail[:1] == " " and _local(child) in _INLINE)


def set_off(node: Node, text: str) -> str:
    """Its text within its parent's: `Ltd<br/>12` is no “Ltd12”, and `10<sup>3</sup>` no “103”."""
    tag = _local(node)
    if tag in _BREAKING:
        return f"\n{text}\n"
    return text.translate(_RAISING) if tag == "sup" and _NUMBERS.fullmatch(text) else text


def text_within(node: Node) -> str:
    return (node.text or "") + "".join(map(text_and_tail, node))


def text_and_tail(node: Node) -> str:
    if next(node.iter(_ANY_SET_OFF), None) is None:
        return etree.tostring(node, method="text", encoding="unicode")
    return set_off(node, text_within(node)) + (node.tail or "")
