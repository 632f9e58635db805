"""Evaluating XPath 3.1 on documents, without its functions that reach outside them."""

from collections.abc import Iterator
from functools import cache
from itertools import islice
from pathlib import Path
from typing import Any

from elementpath import ElementPathError, XPathContext, XPathNode, XPathToken, get_node_tree
from elementpath.xpath31 import XPath31Parser
from lxml import etree

from semanta.base.errors import UnreadableSource
from semanta.base.limits import MAX_HIT_LENGTH
from semanta.ingest.files.settings import Format
from semanta.ingest.readers.trees import read_trees

# `function-lookup` would find the others by name, and `parse-xml` could declare entities.
REFUSED = frozenset(
    {"doc", "doc-available", "document", "collection", "uri-collection", "json-doc"}
    | {"unparsed-text", "unparsed-text-lines", "unparsed-text-available"}
    | {"environment-variable", "available-environment-variables"}
    | {"function-lookup", "parse-xml", "parse-xml-fragment", "transform", "load-xquery-module"}
)


class _Refused(Exception):
    pass


class _Parser(XPath31Parser):
    def advance(self, *symbols: str, message: str | None = None) -> Any:
        """Every token passes here before anything is evaluated, however a call is written."""
        token = super().advance(*symbols, message=message)
        name = str(token.value if token.symbol == "(name)" else token.symbol)
        if name in REFUSED and self.next_token.symbol in ("(", "#", "(:"):
            raise _Refused(name)
        return token


@cache
def _parse(expression: str, namespaces: tuple[tuple[str, str], ...]) -> XPathToken:
    return _Parser(dict(namespaces)).parse(expression)


def answers(folder: str, tasks: list[dict[str, Any]], most: int) -> Iterator[dict[str, Any]]:
    """Each task is a file, its format, and expressions with their namespaces.

    An answer has the numbers of its task and expression, and is a hit or an error.
    """
    for task_number, task in enumerate(tasks):
        document = None
        for number, (expression, namespaces) in enumerate(task["expressions"]):
            which = {"task": task_number, "expression": number}
            try:
                parsed = _parse(expression, tuple(namespaces.items()))
                document = document or _Document(Path(folder), task)
                for hit in islice(document.hits(parsed, expression, namespaces), most):
                    yield which | hit
            except _Refused as refusal:
                cause = "Functions that read files, addresses or the environment are refused"
                yield which | {"error": f"{cause}: {refusal}()", "fault": "expression"}
            except (ElementPathError, ArithmeticError, RecursionError, ValueError) as error:
                is_static = "XPST" in str(getattr(error, "code", "")) or not document
                too_deep = isinstance(error, RecursionError)
                yield which | {
                    "error": "It is nested too deep" if too_deep else str(error),
                    "fault": "expression" if is_static else "document",
                }
            except UnreadableSource as error:
                yield which | {"error": error.cause, "fault": "document"}


class _Document:
    def __init__(self, folder: Path, task: dict[str, Any]) -> None:
        trees = read_trees(folder, task["file"], Format(**task["format"]))
        nodes = (node for tree in trees for node in tree.nodes)
        self._numbers: dict[Any, int] = {node: number for number, node in enumerate(nodes)}
        root: Any = trees[0].root
        if len(trees) == 1:
            self._root: Any = get_node_tree(root.getroottree())
        else:  # a document node may have several elements
            holder: Any = etree.Element("documents")
            holder.extend(tree.root for tree in trees)
            held: Any = get_node_tree(holder, fragment=True)
            self._root = held.get_document_node(replace=True)
        plain = any(not str(node.tag).startswith("{") for node in self._numbers)
        self._default = None if plain else root.nsmap.get(None)

    def hits(
        self, parsed: XPathToken, expression: str, namespaces: dict[str, str]
    ) -> Iterator[dict[str, Any]]:
        if self._default and "" not in namespaces:  # a plain tag could match nothing here
            parsed = _parse(expression, (*namespaces.items(), ("", self._default)))
        for item in parsed.select(XPathContext(self._root)):
            text = parsed.string_value(item).strip()[:MAX_HIT_LENGTH]
            element, attribute = None, None
            if isinstance(item, XPathNode):
                attribute = item.name if item.node_kind == "attribute" else None
                holder = item if item.node_kind == "element" else item.parent
                element = 0 if holder is None else self._numbers.get(holder.value)
            yield {"element": element, "attribute": attribute, "text": text}
