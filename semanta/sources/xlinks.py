"""The XLinks of a document, which are followed once all documents are read."""

from collections import defaultdict
from dataclasses import dataclass
from urllib.parse import urljoin

from lxml import etree

from semanta.model.tables import Array, Strings, ints
from semanta.sources.fields import Field
from semanta.sources.xml import Tree

_XLINK = "{http://www.w3.org/1999/xlink}"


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


def find_xlinks(tree: Tree, fields: list[Field], namespaces: dict[str, str]) -> XLinks:
    prefix = next((p for p, uri in namespaces.items() if f"{{{uri}}}" == _XLINK), "xlink")
    wanted = ("href", f"{prefix}:href", f"{prefix}:to")
    row_of = {
        (field.element.number, field.attribute): row
        for row, field in enumerate(fields)
        if field.attribute in wanted
    }
    nodes = list(tree.root.iter(etree.Element)) if row_of else []
    links = [
        (row, target, attribute != "href")
        for (element, attribute), row in row_of.items()
        if attribute.endswith("href")
        if (target := _absolute(nodes[element].base or "", fields[row].text))
    ]
    ends: dict[tuple[etree._Element | None, str | None], list[int]] = defaultdict(list)
    for number, node in enumerate(nodes):
        if label := node.get(f"{_XLINK}label"):
            ends[node.getparent(), label].append(row_of.get((number, wanted[1]), ~number))
    arcs = [
        (row, start, end)
        for (element, attribute), row in row_of.items()
        if attribute == wanted[2]
        for start in ends[nodes[element].getparent(), nodes[element].get(f"{_XLINK}from")]
        for end in ends[nodes[element].getparent(), fields[row].text]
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
