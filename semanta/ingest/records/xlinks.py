"""The XLinks of a document, which are followed once all documents are read."""

from collections import defaultdict
from dataclasses import dataclass
from urllib.parse import urljoin

import numpy as np

from semanta.base.arrays.columnar import Array, Strings, ints
from semanta.ingest.records.element_table import ElementTable
from semanta.ingest.records.fields import FoundFields

_XLINK = "http://www.w3.org/1999/xlink"


@dataclass(frozen=True)
class XLinks:
    field: Array
    target: Strings
    """An absolute address, with the workspace as the root of `file:`."""
    is_declared: Array
    """False for a plain `href`, which may mean anything if it leads nowhere."""
    arcs: Array
    """Rows of an arc's `to` field, and what it leads from and to.

    A locator is its `href` field. A resource is its element's number, complemented.
    """


def find_xlinks(outline: ElementTable, fields: FoundFields) -> XLinks:
    symbols, texts, attributes = outline.symbols, outline.texts, outline.attributes

    def among(elements: Array, names: Array, *wanted: str) -> list[tuple[int, int, str]]:
        """The row, element and part of XLink of each such attribute. A plain `href` is ""."""
        rows = np.flatnonzero(symbols.ask(lambda name: name.rpartition(":")[2] in wanted, names))
        found = []
        for row, element in zip(rows.tolist(), elements[rows].tolist(), strict=True):
            prefix, _, part = symbols.texts[names[row]].rpartition(":")
            declared = outline.namespaces[outline.document[element]]
            if prefix == next((p for p, uri in declared.items() if uri == _XLINK), "xlink"):
                found.append((row, element, part))
            elif not prefix and part == "href":
                found.append((row, element, ""))
        return found

    found = among(fields.element, fields.attribute, "href", "to")
    links = [
        (row, target, part == "href")
        for row, element, part in found
        if part != "to" and (target := _absolute(outline.bases[element], texts[fields.text[row]]))
    ]
    locators = {element: row for row, element, part in found if part == "href"}
    ends: dict[tuple[int, str | None], list[int]] = defaultdict(list)
    origins: dict[int, str] = {}
    for row, element, part in among(attributes.element, attributes.name, "label", "from"):
        label = texts[attributes.text[row]]
        if part == "label":
            ends[outline.parent.item(element), label].append(locators.get(element, ~element))
        else:
            origins[element] = label
    arcs = [
        (row, start, end)
        for row, element, part in found
        if part == "to"
        for start in ends[outline.parent.item(element), origins.get(element)]
        for end in ends[outline.parent.item(element), texts[fields.text[row]]]
    ]
    return XLinks(
        field=ints([row for row, _, _ in links]),
        target=Strings.of(target for _, target, _ in links),
        is_declared=ints([declared for _, _, declared in links]),
        arcs=ints(arcs).reshape(-1, 3),
    )


def _absolute(base: str, reference: str) -> str:
    """Empty unless it is a file's address."""
    address, mark, fragment = reference.partition("#")
    try:
        target = urljoin(base, address.replace("\\", "/"))
    except ValueError:
        return ""
    return target + mark + fragment if target.startswith("file:") else ""
