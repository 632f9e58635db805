"""Part of a record as XML again, so that XPath can run on it without its file being read."""

from collections.abc import Iterable

from lxml import etree

from semanta.base.iris import XML
from semanta.store.documents.tables import Documents


def fragment(documents: Documents, element: int, rows: Iterable[int]) -> etree._Element:
    """The root of a document that holds only this element, these fields and their ancestors."""
    elements, fields = documents.elements, documents.fields
    namespaces = documents.namespaces[documents.document_of(element)] | {"xml": XML}
    made: dict[int, etree._Element] = {}

    def name(symbol: int) -> str:
        prefix, _, tag = documents.symbols[symbol].rpartition(":")
        return f"{{{namespaces[prefix]}}}{tag}" if prefix in namespaces else tag

    def node(number: int) -> etree._Element:
        if number not in made:
            parent, tag = int(elements.parent[number]), name(elements.tag[number])
            made[number] = etree.Element(tag) if parent < 0 else etree.SubElement(node(parent), tag)
        return made[number]

    for row in rows:
        holder = node(int(fields.element[row]))
        if fields.attribute[row]:
            holder.set(name(fields.attribute[row]), fields.text[row])
        else:
            holder.text = fields.text[row]
    return node(element).getroottree().getroot()
