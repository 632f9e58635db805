"""Making the tree of a document that is not XML."""

import re
import unicodedata
from functools import lru_cache

from lxml import etree

from semanta.ingest.readers.xml.parser import Syntax, Tree
from semanta.model.results import Problem

# XML cannot hold these at all.
_FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_SIGNS = {"#": " no ", "%": " percent "}


def xml_text(text: str) -> str:
    return _FORBIDDEN.sub(" ", text)


@lru_cache(maxsize=16_384)
def xml_name(text: str, fallback: str) -> str:
    """The nearest tag to a heading or key.

    >>> [xml_name(text, "x") for text in ("First name", "Invoice #", "2024", "?")]
    ['First_name', 'Invoice_no', '_2024', 'x']
    """
    spelt = "".join(_SIGNS.get(each, each) for each in unicodedata.normalize("NFC", text))
    name = "_".join(re.findall(r"\w+", spelt))
    for attempt in (name, f"_{name}", f"_{name.encode('ascii', 'ignore').decode()}"):
        try:
            etree.Element(attempt)
        except ValueError:
            continue
        return attempt if attempt.strip("_") else fallback
    return fallback


class TreeBuilder:
    """Elements must be added in document order."""

    def __init__(self, name: str, syntax: Syntax) -> None:
        # The file's name says what its rows are: "companies-2024.csv" holds companies.
        stem = name.rpartition("/")[2].lstrip(".").partition(".")[0]
        self.root = etree.Element(
            xml_name(re.sub(r"\d+", " ", xml_text(stem)).strip("_ -"), "data")
        )
        self._syntax = syntax
        self._nodes, self._lines, self._addresses = [self.root], [1], [""]

    def add(
        self, parent: etree._Element, tag: str, line: int, address: str, text: str = ""
    ) -> etree._Element:
        element = etree.SubElement(parent, tag)
        element.text = xml_text(text) or None
        self._nodes.append(element)
        self._lines.append(line)
        self._addresses.append(xml_text(address))
        return element

    def tree(self, problems: tuple[Problem, ...] = ()) -> Tree:
        return Tree(self._nodes, self._lines, {}, problems, self._syntax, self._addresses)
