"""GraphML and GEXF, an element at a time. networkx's writers would hold the whole graph twice."""

import re
from collections.abc import Iterator
from xml.sax.saxutils import escape, quoteattr

from semanta.export.content import Content, edge_attributes, node_attributes

NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")

_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
_ATTRIBUTES = {
    "node": {
        "label": "string",
        "kind": "string",
        "types": "string",
        "score": "double",
        "distance": "double",
    },
    "edge": {
        "label": "string",
        "cost": "double",
        "layer": "string",
        "source": "string",
        "weak": "boolean",
        **dict.fromkeys(("kind", "subject", "role", "start", "end", "date", "currency"), "string"),
        **dict.fromkeys(("share", "share_max", "amount"), "double"),
    },
}


def _text(value: object) -> str:
    return "true" if value is True else NOT_IN_XML.sub("\ufffd", str(value))


def _quoted(value: object) -> str:
    return quoteattr(_text(value))


def graphml(content: Content) -> Iterator[str]:
    def data(of: str, name: str, value: object) -> str:
        text = escape(_text(value), {"\r": "&#13;"})
        return f'<data key="{of}_{name}">{text}</data>'

    yield _DECLARATION + '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    for of, types in _ATTRIBUTES.items():
        for name, type_ in types.items():
            yield f'<key id="{of}_{name}" for="{of}" attr.name="{name}" attr.type="{type_}"/>\n'
    yield '<graph edgedefault="directed">\n'
    for node in content.nodes():
        inside = "".join(data("node", *each) for each in node_attributes(node).items())
        yield f"<node id={_quoted(node.id)}>{inside}</node>\n"
    for edge in content.edges():
        inside = "".join(data("edge", *each) for each in edge_attributes(edge).items())
        yield f"<edge source={_quoted(edge.start)} target={_quoted(edge.end)}>{inside}</edge>\n"
    yield "</graph>\n</graphml>\n"


def gexf(content: Content) -> Iterator[str]:
    def element(tag: str, place: str, attributes: dict[str, object]) -> str:
        label = _quoted(attributes.pop("label"))
        values = "".join(
            f'<attvalue for="{name}" value={_quoted(value)}/>' for name, value in attributes.items()
        )
        return f"<{tag} {place} label={label}><attvalues>{values}</attvalues></{tag}>\n"

    yield _DECLARATION + '<gexf xmlns="http://www.gexf.net/1.2draft" version="1.2">\n'
    yield '<graph defaultedgetype="directed" mode="static">\n'
    for of, types in _ATTRIBUTES.items():
        yield f'<attributes class="{of}" mode="static">\n'
        for name, type_ in types.items():
            if name != "label":
                yield f'<attribute id="{name}" title="{name}" type="{type_}"/>\n'
        yield "</attributes>\n"
    yield "<nodes>\n"
    for node in content.nodes():
        yield element("node", f"id={_quoted(node.id)}", dict(node_attributes(node)))
    yield "</nodes>\n<edges>\n"
    for number, edge in enumerate(content.edges()):
        place = f'id="{number}" source={_quoted(edge.start)} target={_quoted(edge.end)}'
        yield element("edge", place, dict(edge_attributes(edge)))
    yield "</edges>\n</graph>\n</gexf>\n"
