"""Checks evidence against the files themselves, with rdflib and lxml's XPath."""

import csv
import gzip
import unicodedata
import warnings
from functools import cache

import rdflib
from lxml import etree

rdflib.NORMALIZE_LITERALS = False


@cache
def _statements(path, source, _version):
    dataset = rdflib.Dataset()
    data = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
    syntax = rdflib.util.guess_format(source.removesuffix(".gz")) or "xml"
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)
        dataset.parse(data=data, format=syntax, publicID=f"file:///{source}")
        return {
            tuple("_:" if isinstance(term, rdflib.BNode) else str(term) for term in quad[:3])
            for quad in dataset.quads()
        }


def statements(folder, source):
    """A file's triples as text, with every blank node as `_:`."""
    return _statements(folder / source, source, (folder / source).stat().st_mtime_ns)


@cache
def _tree(path, _version):
    return etree.parse(path, etree.XMLParser(attribute_defaults=True, no_network=True))


def tree(folder, source):
    return _tree(folder / source, (folder / source).stat().st_mtime_ns)


def selected(folder, cited):
    """The one element or attribute that a citation's XPath selects."""
    (node,) = tree(folder, cited.source).xpath(cited.xpath, namespaces=cited.namespaces)
    return node


def check_evidence(folder, each):
    if each.layer != "document":
        terms = (each.subject, each.predicate, each.object)
        stated = tuple("_:" if term.startswith("_:") else term for term in terms)
        assert each.inferred != (stated in statements(folder, each.source)), each
        return
    if each.row is not None:
        headings, *rows = csv.reader((folder / each.source).read_text().splitlines())
        cells = dict(zip(headings, rows[each.row - 2], strict=True))
        assert not each.column or cells[each.column] == each.text, each
        return
    node = selected(folder, each)
    element = node.getparent() if isinstance(node, str) else node
    if element.sourceline < 65_535:  # beyond, libxml2 only guesses
        assert each.line == element.sourceline, each
    if isinstance(node, str):
        assert each.text == node.strip(), each
    else:
        within = " ".join(["".join(node.itertext()), *node.xpath(".//@*")])
        within, text = (unicodedata.normalize("NFKC", it) for it in (within, each.text))
        assert all(word in within for word in text.replace(";", " ").split()), each


def check_links(workspace, result):
    """The shape of every link, and every piece of its evidence."""
    assert [link.cost for link in result.links] == sorted(link.cost for link in result.links)
    assert len({link.id for link in result.links}) == len(result.links)
    for link in result.links:
        assert len({node.id for node in link.nodes}) == len(link.nodes) == len(link.steps) + 1
        assert len(link.steps) <= result.span
        for part in (*link.steps, *link.memberships, *link.examples):
            assert part.evidence
            for each in part.evidence:
                check_evidence(workspace.folder, each)
    return result
