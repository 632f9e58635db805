"""A document's elements as plain objects, with the names that its XPaths will use."""

from collections import Counter
from dataclasses import dataclass, field
from functools import lru_cache

from lxml import etree

from semanta.model.roles import GENERIC_TAGS
from semanta.model.vocabulary import XML
from semanta.model.words import tag_words
from semanta.sources.xml import Tree

_LANGUAGE = f"{{{XML}}}lang"
_XSI = "{http://www.w3.org/2001/XMLSchema-instance}"
_MACHINERY = {f"{{{XML}}}{name}" for name in ("lang", "space", "base")}
_MACHINERY |= {_XSI + name for name in ("nil", "schemaLocation", "noNamespaceSchemaLocation")}
_MACHINERY |= {f"{{http://www.w3.org/1999/xlink}}{name}" for name in ("type", "show", "actuate")}


@lru_cache(maxsize=16_384)
def stands_for_value(tag: str) -> bool:
    """Whether the tag says nothing by itself, so that its parent's tag says what it holds."""
    return "".join(tag_words(tag)) in GENERIC_TAGS


@dataclass(slots=True, eq=False)
class Element:
    number: int
    tag: str
    parent: "Element | None"
    line: int
    text: str
    """All the text within, if any of it is the element's own; otherwise empty."""
    attributes: dict[str, str]
    language: str = ""
    """By `xml:lang`, its own or inherited."""
    position: int = 0
    """Its place among the siblings with its tag, from 1; or 0 if it has none."""
    children: list["Element"] = field(default_factory=list)

    @property
    def kind(self) -> str:
        """The tag that says what it is: its own, or its list's if it is a mere `item` or `row`."""
        return self.parent.tag if self.parent and stands_for_value(self.tag) else self.tag

    @property
    def shape(self) -> tuple[str, str]:
        """Elements with the same tag under the same tag are treated alike."""
        return (self.parent.tag if self.parent else "", self.tag)


class _Prefixes:
    """One prefix for each namespace. XPath 1.0 has no default namespace, so that gets one too."""

    def __init__(self) -> None:
        self.by_namespace = {XML: "xml"}
        self._names: dict[str, str] = {}

    def qualify(self, name: str, element: etree._Element) -> str:
        if not name.startswith("{"):
            return name
        if name not in self._names:
            namespace, _, local = name[1:].rpartition("}")
            if namespace not in self.by_namespace:
                declared = (p for p, uri in element.nsmap.items() if p and uri == namespace)
                stem = prefix = next(declared, "ns")
                taken, number = set(self.by_namespace.values()), 1
                while prefix in taken:
                    number += 1
                    prefix = f"{stem}{number}"
                self.by_namespace[namespace] = prefix
            self._names[name] = f"{self.by_namespace[namespace]}:{local}"
        return self._names[name]


def outline(tree: Tree) -> tuple[list[Element], dict[str, str]]:
    """The elements in document order, and the namespace of each prefix in their names."""
    prefixes = _Prefixes()
    elements: dict[etree._Element | None, Element] = {}
    for node, line in zip(tree.root.iter(etree.Element), tree.lines, strict=True):
        attributes = {
            prefixes.qualify(name, node): value.strip()
            for name, value in node.items()
            if value.strip() and name not in _MACHINERY
        }
        parent = elements.get(node.getparent())
        tag = prefixes.qualify(str(node.tag), node)
        language = node.get(_LANGUAGE, parent.language if parent else "")
        elements[node] = element = Element(
            len(elements), tag, parent, line, _text(node), attributes, language
        )
        if parent:
            parent.children.append(element)
    for element in elements.values():
        if len(element.children) > 1:
            _number_siblings(element.children)
    namespaces = {p: uri for uri, p in prefixes.by_namespace.items() if uri != XML}
    return list(elements.values()), namespaces


def _text(node: etree._Element) -> str:
    text = (node.text or "").strip()
    if len(node) and (text or any(child.tail and child.tail.strip() for child in node)):
        return "".join(node.itertext()).strip()
    return text


def _number_siblings(siblings: list[Element]) -> None:
    seen: Counter[str] = Counter()
    for sibling in siblings:
        seen[sibling.tag] += 1
        sibling.position = seen[sibling.tag]
    for sibling in siblings:
        if seen[sibling.tag] == 1:
            sibling.position = 0
