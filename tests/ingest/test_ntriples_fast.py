"""The tuned reader of large N-Triples and N-Quads, against the parser alone."""

import io
import random
import tarfile

import pyoxigraph as ox
import pytest

from semanta.ingest.readers.rdf import ntriples_fast, ntriples_tokenizer
from semanta.ingest.readers.rdf.term_table import collect
from tests.workspaces import routes

TRIPLES, QUADS = ox.RdfFormat.N_TRIPLES, ox.RdfFormat.N_QUADS
RESOURCES = ["<a:b>", "<a:\\u0062>", "<http://x.org/é#.>", "<a:c.>", "_:x", "_:x.y", "_:z"]
LITERALS = ['"a"', '"a"@EN', '"a"@en', '""', '"a . b"', '"\\"#\\\\"', '"1"^^<a:t>', '" <a:b> ."']
DAMAGE = ["", " ", "\t", ".", "#", '"', "\\", "<", ">", "\n", "\r", ".#", "\0", "<<(", "@", "^^"]


def statements(parsed):
    terms = list(zip(parsed.texts.tolist(), parsed.forms.tolist(), parsed.keys, strict=True))
    named = [(text, parsed.form_names[form], key) for text, form, key in terms]
    return [[named[term] if term >= 0 else None for term in quad] for quad in parsed.quads.tolist()]


def agrees(data, syntax):
    """Whether the scanner took the file. If it did, the parser must read the same."""
    if scanned := ntriples_fast.scanned(io.BytesIO(data), "f", syntax, lambda: None):
        plain = collect(ox.parse(data, syntax), "f")
        assert shapes(scanned) == shapes(plain), data
    return bool(scanned)


def shapes(parsed):
    """Blank nodes are numbered by their first appearance."""
    blanks = {}
    return [
        [blanks.setdefault(t, len(blanks)) if t and t[1] == "blank" else t for t in quad]
        for quad in statements(parsed)
    ]


def random_file(rng, syntax):
    def line():
        terms = [rng.choice(RESOURCES), rng.choice(RESOURCES[:4]), rng.choice(RESOURCES + LITERALS)]
        terms += [rng.choice(RESOURCES)] * (syntax == QUADS and rng.random() < 0.5)
        return rng.choice(" \t").join(terms) + rng.choice([" .", ".", " . # c", " .\n# c"])

    return rng.choice(["\n", "\r\n", "\r"]).join(line() for _ in range(rng.randint(1, 6)))


@pytest.mark.parametrize("syntax", [TRIPLES, QUADS], ids=["nt", "nq"])
def test_whole_and_damaged_files_are_read_as_the_parser_reads_them(syntax, monkeypatch):
    monkeypatch.setattr(ntriples_tokenizer, "_BLOCK", 40)
    rng, taken = random.Random(8), 0
    for _ in range(1_500):
        text = random_file(rng, syntax)
        assert agrees(text.encode(), syntax), text
        at = rng.randrange(len(text))
        damaged = text[:at] + rng.choice(DAMAGE) + text[at + rng.randint(0, 1) :]
        taken += agrees(damaged.encode(), syntax)
    assert 100 < taken < 1_400


@pytest.mark.slow
def test_the_w3c_files_are_read_as_the_parser_reads_them(real_data):
    with tarfile.open(next(real_data("w3c-rdf-tests.tar.gz").iterdir())) as archive:
        files = [each for each in archive if each.isfile() and each.name.endswith((".nt", ".nq"))]
        taken = [
            agrees(archive.extractfile(each).read(), QUADS if each.name[-1] == "q" else TRIPLES)
            for each in files
        ]
    assert sum(taken) > 300


def test_a_fault_in_a_large_file_is_reported_with_its_line(workspace, monkeypatch):
    monkeypatch.setattr(ntriples_fast, "_LEAST_SCANNED", 10)
    line = "<http://x.org/ada> <http://x.org/knows> <http://x.org/bob> .\n"
    ws = workspace(**{"ontologies/a.nt": line * 3, "ontologies/b.nt": line * 2 + '"x" <a:> <a:> .'})
    assert routes(ws.link("ada", "bob")) == [["ada", "bob"]]
    assert [[each.line for each in source.problems] for source in ws.status().sources] == [[], [3]]
