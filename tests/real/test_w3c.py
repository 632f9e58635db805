"""The W3C's RDF 1.1 syntax tests, run from their manifests."""

import tarfile
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

import rdflib

import semanta
from tests.workspaces import write

MF = rdflib.Namespace("http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#")


def test_valid_files_load_and_invalid_ones_are_refused(real_data, tmp_path):
    with tarfile.open(next(real_data("w3c-rdf-tests.tar.gz").iterdir())) as archive:
        archive.extractall(tmp_path / "suite", filter="data")
    should_load = {}
    for manifest in sorted((tmp_path / "suite").rglob("manifest.ttl")):
        graph = rdflib.Graph().parse(manifest)
        for entries in graph.objects(None, MF.entries):
            for test in graph.items(entries):
                path = Path(url2pathname(urlsplit(graph.value(test, MF.action)).path))
                name = f"ontologies/{path.relative_to(tmp_path / 'suite').as_posix()}"
                write(tmp_path / "workspace", name, path.read_bytes())
                should_load[name] = "Negative" not in graph.value(test, rdflib.RDF.type)
    assert len(should_load) > 900
    sources = semanta.open(tmp_path / "workspace").status().sources
    assert {source.source: source.loaded for source in sources} == should_load
