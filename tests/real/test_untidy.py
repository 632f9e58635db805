"""Files as their publishers wrote them, beside twins that other parsers have cleaned."""

import csv
import gzip
import io
import json

import pytest
import rdflib
from lxml import etree

import semanta
from tests.workspaces import evidence_of, routes, write

pytestmark = pytest.mark.slow

SCHEMA = rdflib.Namespace("http://schema.org/")


def cleaned(path):
    if path.suffix == ".json":
        return json.dumps(json.loads(path.read_bytes()), indent=1)
    if path.suffix == ".csv":
        csv.writer(text := io.StringIO()).writerows(csv.reader(io.StringIO(path.read_text())))
        return text.getvalue()
    data = path.read_bytes().lstrip()
    if "no-doctype" in path.name:
        data = data.replace(b"?>", b'?><!DOCTYPE dblp SYSTEM "dblp.dtd">', 1)
    parser = etree.XMLParser(load_dtd=True, resolve_entities=True, no_network=True)
    return etree.tostring(etree.fromstring(data, parser, base_url=str(path)), encoding="utf-8")


def graph_of(folder):
    graph = semanta.open(folder)._snapshot().layers.generation.network.graph
    return [each.tolist() for each in graph.arrays]


@pytest.mark.parametrize("name", ["dblp", "lobbying", "sec", "un", "tables"])
def test_documents_give_the_very_graph_of_their_clean_twins(real_data, tmp_path, name):
    folder = real_data(f"untidy/{name}", "documents")
    for source in semanta.open(folder).status().sources:
        if source.source.endswith("form.13FHR.xml"):
            assert (source.loaded, "a web page" in source.problems[0].message) == (False, True)
        else:
            write(tmp_path, source.source, cleaned(folder / source.source))
    twin = graph_of(tmp_path)
    assert (graph_of(folder) == twin, len(twin[1]) > 100) == (True, True)


def test_dumps_lose_only_what_their_warnings_name(real_data):
    folder = real_data("untidy/rdf", "ontologies")
    iswc, nobel = semanta.open(folder).status().sources
    whole = rdflib.Graph().parse(folder / iswc.source)
    spaced = [each for each in whole.objects() if isinstance(each, rdflib.URIRef) and " " in each]
    assert (iswc.statements, len(spaced)) == (len(whole) - 2, 2)
    assert (
        "2 statements with a bad IRI or language tag (lines 5000, 5001)" in iswc.problems[0].message
    )

    assert "1 passage with a syntax error (lines 17–53)" in nobel.problems[0].message
    lines = (folder / nobel.source).read_text().split("\n")
    rest = rdflib.Graph().parse(data="\n".join(lines[:16] + lines[53:]), publicID="file:///")
    assert nobel.statements == len(rest)


@pytest.fixture(scope="module")
def vocabularies(real_data):
    return semanta.open(real_data("vocabularies", "ontologies"))


def test_vocabularies_load_whole_and_link_their_classes(vocabularies):
    for source in vocabularies.status().sources:
        lines = gzip.decompress((vocabularies.folder / source.source).read_bytes()).splitlines()
        assert (source.statements, source.problems) == (len(set(filter(None, lines))), ())
    assert ["Agent", "Organization"] in routes(vocabularies.link("foaf:Agent", "org:Organization"))


def test_schema_orgs_domains_link_classes_but_give_no_type(real_data):
    folder = real_data("vocabularies/schema.nq.gz", "ontologies")
    write(folder, "ontologies/own.ttl", f":ada <{SCHEMA.memberOf}> :club .")
    ws = semanta.open(folder)
    links = ws.link("schema:Person", "schema:Organization", span=1).links
    cited = {(e.subject, e.predicate, e.object) for link in links for e in evidence_of(link)}
    assert tuple(map(str, (SCHEMA.worksFor, SCHEMA.domainIncludes, SCHEMA.Person))) in cited
    assert tuple(map(str, (SCHEMA.worksFor, SCHEMA.rangeIncludes, SCHEMA.Organization))) in cited
    assert not any("ada" in route for route in routes(ws.link("schema:Person", "club")))
