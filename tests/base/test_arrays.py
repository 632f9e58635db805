"""What the index does to whole arrays, against the same done one by one or from nothing."""

import random
from dataclasses import dataclass

import numpy as np
import pytest

from semanta.base.arrays import columnar
from semanta.base.arrays.columnar import Array, Strings
from semanta.base.arrays.mmap_file import DamagedFile, load, save
from semanta.base.text.normalize import key, last_part, name_key, words
from semanta.graph import csr
from semanta.graph.csr import Graph
from semanta.graph.edge_kinds import EdgeKind
from semanta.graph.edges import Edges
from semanta.store.rdf.name_tokens import Spelling, last_parts

PARTS = [*"aZ9 _-./#:'%éßİ’日\t", "%20", "Ab", "O'Neil", "__", "  "]


def random_texts(seed):
    rng = random.Random(seed)
    return ["".join(rng.choices(PARTS, k=rng.randint(0, 7))) for _ in range(3_000)]


def test_names_have_the_keys_and_words_of_the_plain_rules():
    texts = random_texts(1)
    spelling = Spelling.of(Strings.of(texts))
    assert spelling.keys.tolist() == list(map(name_key, texts))
    several = [(row, words(text)) for row, text in enumerate(texts) if len(words(text)) > 1]
    assert list(zip(spelling.word_rows.tolist(), spelling.word_keys.tolist(), strict=True)) == [
        (row, key(word)) for row, its in several for word in its
    ]


def test_iris_have_the_last_parts_of_the_plain_rule():
    iris = [f"http://x.org/{text}" for text in random_texts(2)] + ["urn:a", "a"]
    assert last_parts(Strings.of(iris), np.arange(len(iris))).tolist() == list(map(last_part, iris))


@pytest.mark.parametrize("seed", range(20))
def test_a_graph_with_more_edges_is_the_graph_of_them_all(seed, monkeypatch):
    rng = np.random.default_rng(seed)
    monkeypatch.setattr(csr, "_LONG_RUN", seed % 2 * 500)

    def edges(count, nodes, kinds):
        start, end = rng.integers(nodes, size=(2, count))
        kind, cost = rng.choice(kinds, count), rng.integers(1, 9, count)
        return Edges.of(start, end, kind, np.arange(count), cost)[start != end]

    old = edges(60, 15, [EdgeKind.STATEMENT])
    new = edges(seed, 20, [EdgeKind.NESTING, EdgeKind.REFERENCE])
    added, whole = (
        Graph.of(old, 15).with_edges(new, 20),
        Graph.of(Edges.concatenate([old, new]), 20),
    )
    assert [each.tolist() for each in added.arrays] == [each.tolist() for each in whole.arrays]
    for one, other in zip(whole.edges.start.tolist(), whole.edges.end.tolist(), strict=True):
        assert sorted(added.edges_between(one, other)) == sorted(whole.edges_between(one, other))


@dataclass(frozen=True)
class Two:
    one: Array
    other: Array


@pytest.mark.parametrize("size", [2_000, 1_000_000])
def test_a_page_that_a_power_cut_left_blank_is_noticed(tmp_path, size):
    save(path := tmp_path / "file", Two(np.arange(size), np.arange(3)), durable=False)
    assert load(path, Two).one.sum() == size * (size - 1) // 2
    with path.open("r+b") as file:
        file.seek(8192)
        file.write(bytes(4096))
    with pytest.raises(DamagedFile):
        load(path, Two)


def test_an_array_that_is_lent_is_not_written_again(tmp_path):
    lender = Two(np.arange(5), np.arange(100_000))
    save(path := tmp_path / "file", Two(lender.other, np.ones(2)), lender=lender)
    assert path.stat().st_size < 1_000
    assert load(path, Two, lender).one is lender.other


@pytest.mark.parametrize("largest", [0, 1, 5_000, 2**31 - 1])
def test_many_rows_are_put_in_the_order_that_few_are(largest, monkeypatch):
    columns = np.random.default_rng(largest).integers(largest + 1, size=(3, 2_000), dtype=np.int32)
    edges = Edges.of(
        columns[0] % 50, 1 + columns[0] % 50 + columns[1] % 9, EdgeKind.STATEMENT, 0, 1
    )
    few = Graph.of(edges, 60)
    monkeypatch.setattr(columnar, "_MANY_ROWS", 1)
    assert columnar.order_by(*columns).tolist() == np.lexsort(columns[::-1]).tolist()
    assert Graph.of(edges, 60).neighbours.tolist() == few.neighbours.tolist()
