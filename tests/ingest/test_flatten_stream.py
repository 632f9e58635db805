"""A file read in small pieces, or among others, gives what it gives whole and alone."""

import gzip
import random
import tracemalloc
from pathlib import Path

import pytest

from semanta.ingest.files.discovery import File
from semanta.ingest.files.settings import Format, RecordRule
from semanta.ingest.readers.xml.xsd import Schemas
from semanta.ingest.records.concat import merged
from semanta.ingest.records.loader import Loader
from tests.documents import plain, random_document

WHOLE = 1 << 30
RULES = Format(records=[RecordRule(tag="person", name=["first", "last"], identifier=["code"])])


def read(folder, names, piece, format_=Format()):  # noqa: B008
    tasks = [(File(name), format_, lambda _: None) for name in names]
    return {
        file.name: (parsed.problems, parsed.document and plain(merged([parsed.document])))
        for file, parsed in Loader(folder, Schemas(folder), piece).read(tasks)
    }


def same_in_pieces(folder, data, *pieces):
    (folder / "a.xml").write_bytes(data)
    whole = read(folder, ["a.xml"], WHOLE)
    for piece in pieces:
        assert read(folder, ["a.xml"], piece) == whole, (piece, data[:2000])
    return whole["a.xml"]


def test_random_documents_read_the_same_in_pieces(tmp_path):
    for seed in range(30):
        data = random_document(seed).encode()
        problems, document = same_in_pieces(tmp_path, data, 3 + len(data) // 40)
        assert document, problems


def test_broken_documents_give_the_same_error_in_pieces(tmp_path):
    rng, refused = random.Random(0), 0
    for seed in range(40):
        data = random_document(seed).encode()
        at = rng.randrange(len(data))
        damage = rng.choice((b"<", b"&", b"&nope;", b"</z>", b"\xff", b"<!--", b"\0", b"<z:z/>"))
        data = data[:at] + rng.choice((b"", damage + data[at:], damage + data[at:]))
        refused += not same_in_pieces(tmp_path, data, 1 + len(data) // 5)[1]
    assert refused > 25


MEMO = '<?xml version="1.0" encoding="{}"?>\n<m>\n<name>Søren</name><!--ø-->\n<to>&oslash;</to></m>'


@pytest.mark.parametrize(
    "data",
    [
        MEMO.format("utf-8").encode("utf-8-sig"),
        MEMO.format("utf-16").encode("utf-16"),
        MEMO.format("utf-16").encode("utf-16")[:-1],
        MEMO.format("latin-1").encode("cp1252"),
        MEMO.format("latin-1").encode(),
        MEMO.format("utf-8").encode("cp1252"),
        MEMO.format("shift_jis").replace("ø", "山").encode("shift_jis"),
        b"\n \n" + MEMO.format("utf-8").replace("\n", "\r").encode(),
        MEMO.format("utf-8").replace("\n", "\r").encode(),
        MEMO.format("utf-8").replace("\n", "\r\n").encode(),
        gzip.compress(MEMO.format("utf-8").encode()),
    ],
)
def test_encodings_read_the_same_in_pieces(tmp_path, data):
    same_in_pieces(tmp_path, data, 1, 5)


def test_lines_are_exact_beyond_what_libxml2_counts(tmp_path):
    data = b"<r><a>x</a>" + b"\n" * 70_000 + b"<!-- <no> --><b\n/>\n<c/></r>"
    _, document = same_in_pieces(tmp_path, data, 7_001)
    lines = memoryview(document["elements"]["line"][2]).cast("i").tolist()
    assert lines == [1, 1, 70_001, 70_003]


@pytest.mark.parametrize("format_", [Format(), RULES])
def test_documents_read_together_are_as_each_is_alone(tmp_path, format_):
    names = [f"{seed}.xml" for seed in range(25)]
    for seed, name in enumerate(names):
        (tmp_path / name).write_text(random_document(seed), "utf-8")
    together = read(tmp_path, names, WHOLE, format_)
    assert together == {name: read(tmp_path, [name], WHOLE, format_)[name] for name in names}


def test_the_sample_reads_the_same_in_pieces():
    root = Path(__file__).parents[2]
    names = [path.relative_to(root).as_posix() for path in (root / "documents").rglob("*.xml")]
    assert names
    assert read(root, names, 300) == read(root, names, WHOLE)


def test_a_large_file_is_never_held_whole(tmp_path):
    entry = f"<item><name>Ada Brook</name><!--{'x' * 4_000}--></item>\n"
    (tmp_path / "a.xml").write_text(f"<root><list>{entry * 2_000}</list></root>")
    tracemalloc.start()
    try:
        assert read(tmp_path, ["a.xml"], 1 << 16)["a.xml"][1]
        assert tracemalloc.get_traced_memory()[1] < (tmp_path / "a.xml").stat().st_size / 2
    finally:
        tracemalloc.stop()


def test_breaks_and_styled_words_read_the_same_in_pieces(tmp_path):
    data = b"<r><to>Elm Ltd<br/>2 Quay<note>A<p>B</p></note>C</to><by><b>Al</b> <i>Ek</i></by></r>"
    _, document = same_in_pieces(tmp_path, data, *range(1, 30))
    assert (r"Elm Ltd\n\n2 Quay\nA\nB\n\nC" in str(document), "Al Ek" in str(document)) == (
        True,
        True,
    )


def test_raised_numbers_and_defaults_read_the_same_in_pieces(tmp_path):
    data = b'<!DOCTYPE r [<!ATTLIST to by CDATA "Elm">]><r><to>Ek<sup>1<i>2</i></sup> Al</to></r>'
    _, document = same_in_pieces(tmp_path, data, *range(1, 30))
    assert all(repr(it.encode())[2:-1] in str(document) for it in ("Elm", "Ek¹² Al"))
