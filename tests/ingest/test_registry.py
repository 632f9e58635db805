"""A document format is one `Reader` and one line in the registry."""

import gzip

import pytest

from semanta.base.errors import UnreadableSource
from semanta.ingest.files.discovery import File, is_litter
from semanta.ingest.readers import registry
from semanta.ingest.readers.reader import Reader
from semanta.ingest.readers.xml.tree_builder import TreeBuilder

# By its content alone, this would be taken for a table.
CARDS = "name=Ada Quill;employer=Harbour Mills\nname=Ben Roake;employer=Harbour Mills\n"


def cards_in(text, name, addressing):
    """An invented format: a card on each line, with `key=value` between semicolons."""
    builder, step = TreeBuilder(name, "cards"), "/" if addressing == "pointer" else ""
    for number, line in enumerate(text.splitlines(), 1):
        card = builder.add(builder.root, "card", number, f"{step}{number}")
        for pair in line.split(";"):
            key, equals, value = pair.partition("=")
            if not equals:
                raise UnreadableSource(f"“{pair}” has no value.", number)
            builder.add(card, key, number, step + key, value)
    return builder.tree()


@pytest.fixture
def register(monkeypatch):
    def add(addressing="xpath", text_of=lambda file: file.text()):
        def parse(file):
            return cards_in(text_of(file), file.name, addressing)

        reader = Reader("cards", (".cards",), parse, addressing)
        monkeypatch.setattr(registry, "READERS", [*registry.READERS, reader])

    return add


def cited_between_ada_and_ben(ws):
    link = ws.link("Ada Quill", "Ben Roake").links[0]
    return [each for step in link.steps for each in step.evidence]


@pytest.mark.parametrize(
    ("addressing", "places"),
    [
        ("xpath", [(None, None, None), (None, None, None)]),
        ("cell", [(1, "employer", None), (2, "employer", None)]),
        ("pointer", [(None, None, "/1/employer"), (None, None, "/2/employer")]),
    ],
)
def test_a_new_format_gives_links_with_evidence(workspace, register, addressing, places):
    register(addressing)
    cited = cited_between_ada_and_ben(workspace(**{"documents/staff.cards": CARDS}))
    assert [(each.source, each.line, each.xpath, each.text) for each in cited] == [
        ("documents/staff.cards", n, f"/staff/card[{n}]/employer", "Harbour Mills") for n in (1, 2)
    ]
    assert [(each.row, each.column, each.pointer) for each in cited] == places


@pytest.mark.parametrize("padding", [0, 1_000_000])
def test_a_format_may_be_binary_and_compressed(workspace, register, padding):
    register(text_of=lambda file: file.data()[4:].rstrip(b"\0").decode())
    data = gzip.compress(b"PK\x03\x04" + CARDS.encode() + bytes(padding), compresslevel=0)
    cited = cited_between_ada_and_ben(workspace(**{"documents/staff.cards.gz": data}))
    assert [each.line for each in cited] == [1, 2]


def test_its_faults_and_its_suffix_show_in_the_status(workspace, register):
    register()
    ws = workspace(**{"documents/a.cards": "name=Ada\noops", "documents/b.odd": "?"})
    faulty, unknown = (source.problems[0].describe(source.source) for source in ws.status().sources)
    assert faulty == "documents/a.cards, line 2: “oops” has no value."
    assert ".cards" in unknown


def test_each_name_and_suffix_has_one_reader_and_no_suffix_is_passed_over():
    suffixes = registry.known_suffixes()
    assert len(set(suffixes)) == len(suffixes)
    assert len({reader.syntax for reader in registry.READERS}) == len(registry.READERS)
    for suffix in suffixes:
        assert File(f"documents/data{suffix}").is_source
        assert not is_litter(f"data{suffix}")
