"""Reading what a pull has stored, and comparing its links with those of the whole data."""

import pyoxigraph as ox

from tests.workspaces import EX


def statements_of(ws, pulled):
    """With short names for the tests' own IRIs."""
    quads = ox.parse(path=ws.folder / pulled.source) if pulled.source else ()
    return {tuple(term.value.removeprefix(EX) for term in quad.triple) for quad in quads}


def files_of(ws):
    paths = (path for path in ws.folder.rglob("*") if ".semanta" not in path.parts)
    return {path: path.is_file() and path.read_bytes() for path in paths}


def links_of(ws, whole, ends, span):
    """Cost by route, without shared values and blank nodes. Aliases go by their id in `whole`."""
    result, nodes = (
        ws.link(*ends, span=span, limit="all", timeout=120),
        whole._snapshot().layers.nodes,
    )
    assert result.complete
    return {
        tuple(nodes.with_iri(node.id)[0] for node in link.nodes): link.cost
        for link in result.links
        if all(node.kind != "value" and not node.id.startswith("_:") for node in link.nodes)
    }
