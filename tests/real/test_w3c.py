"""The W3C's RDF 1.1 tests, run from their manifests with strict reading."""

import tarfile
from collections import defaultdict
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

import numpy as np
import pyoxigraph as ox
import pytest
import rdflib

import semanta
from semanta.dataset.quads import stated_quads
from tests.workspaces import write

pytestmark = pytest.mark.slow

MF = rdflib.Namespace("http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#")
NOT_CANONICAL = "pyoxigraph writes an XML literal with all the namespaces that are in scope."
EXPECTED_TO_FAIL = {
    "rdf-xml/datatypes/test002.rdf": "Strict reading refuses its ill-typed literal, “flargh”.",
    "rdf-xml/xml-canon/test001.rdf": NOT_CANONICAL,
    "rdf-xml/xml-canon/test002.rdf": NOT_CANONICAL,
}


def path_of(iri):
    return iri and Path(url2pathname(urlsplit(iri).path))


@pytest.fixture(scope="module")
def suite(real_data, tmp_path_factory):
    """The workspace, and for each source whether it is valid, its result and its two bases."""
    root, folder, tests = tmp_path_factory.mktemp("suite"), tmp_path_factory.mktemp("w3c"), {}
    with tarfile.open(next(real_data("w3c-rdf-tests.tar.gz").iterdir())) as archive:
        archive.extractall(root, filter="data")
    for manifest in sorted(root.rglob("manifest.ttl")):
        graph, top = rdflib.Graph().parse(manifest), f"ontologies/{manifest.parent.name}/"
        base = next(graph.objects(None, MF.assumedTestBase), "")
        for entries in graph.objects(None, MF.entries):
            for test in graph.items(entries):
                path = path_of(graph.value(test, MF.action))
                name = top + path.relative_to(manifest.parent).as_posix()
                write(folder, name, path.read_bytes())
                is_valid = "Negative" not in graph.value(test, rdflib.RDF.type)
                result = path_of(graph.value(test, MF.result))
                tests[top, test] = name, is_valid, result, (f"file:///{top}", base)
    return folder, list(tests.values())


def canonical(text):
    dataset = ox.Dataset(ox.parse(text, ox.RdfFormat.N_QUADS))
    dataset.canonicalize(ox.CanonicalizationAlgorithm.UNSTABLE)
    return set(dataset)


def failures(ws, tests):
    loaded = {source.source: source.loaded for source in ws.status().sources}
    statements, stated = ws._snapshot().layers.generation.ontologies.statements, defaultdict(str)
    quads = stated_quads(statements, np.arange(len(statements)))
    for quad, source in zip(quads, statements.source, strict=True):
        stated[statements.sources[source]] += f"{quad} .\n"
    return {
        name.removeprefix("ontologies/")
        for name, is_valid, result, bases in tests
        if loaded[name] != is_valid
        or (result and canonical(stated[name].replace(*bases)) != canonical(result.read_bytes()))
    }


def test_valid_files_give_their_statements_and_invalid_ones_are_refused(suite):
    folder, tests = suite
    assert len(tests) == 992
    assert sorted(failures(semanta.open(folder, strict=True), tests)) == sorted(EXPECTED_TO_FAIL)


def test_otherwise_no_valid_file_is_refused_and_no_invalid_one_loads_without_a_word(suite):
    folder, tests = suite
    sources = {each.source: each for each in semanta.open(folder).status().sources}
    assert [name for name, is_valid, *_ in tests if is_valid and not sources[name].loaded] == []
    assert [name for name, is_valid, *_ in tests if not (is_valid or sources[name].problems)] == []
