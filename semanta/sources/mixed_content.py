"""The text of an element that has markup within it."""

from lxml import etree

Node = etree._Element

_INLINE = frozenset({"b", "i", "u", "em", "strong", "span", "bold", "italic", "hi"})
_BREAKING = frozenset({"br", "lb", "p", "div", "li", "note", "footnote", "fn"})
_ANY_BREAKING = [f"{{*}}{tag}" for tag in _BREAKING]


def _local(node: Node) -> str:
    return str(node.tag).rpartition("}")[2]


def shows_mixed_content(child: Node) -> bool:
    """Whether its parent is running text: words follow it, or it is styled and a space does."""
    tail = child.tail or ""
    return bool(tail.strip()) or (tail[:1] == " " and _local(child) in _INLINE)


def edge_of(node: Node) -> str:
    """What stands before and after its text, so that `Ltd<br/>12 Quay St` has no “Ltd12”."""
    return "\n" if _local(node) in _BREAKING else ""


def text_within(node: Node) -> str:
    return (node.text or "") + "".join(map(text_and_tail, node))


def text_and_tail(node: Node) -> str:
    if next(node.iter(_ANY_BREAKING), None) is None:
        return etree.tostring(node, method="text", encoding="unicode")
    return f"{edge_of(node)}{text_within(node)}{edge_of(node)}{node.tail or ''}"
