"""The PageRank family, against networkx and small cases worked by hand."""

import random
from collections import Counter

import networkx as nx
import pytest

import semanta
from semanta.base.arrays.columnar import ints
from semanta.ranking.pagerank import Votes, pagerank
from tests.workspaces import EX, write
from tests.worlds import World


def scores(result):
    return {each.id.removeprefix(EX): each.score for each in result.entities}


def by_networkx(graph):
    return pytest.approx(nx.pagerank(graph, tol=1e-13, max_iter=1000), abs=1e-8)


def test_hogans_four_nodes_score_as_in_his_example(workspace):
    ws = workspace(":n1 :cites :n2, :n3 . :n2 :cites :n1, :n4 . :n3 :cites :n4 ; a :Paper .")
    expected = {"n4": 0.3814, "n1": 0.2062, "n2": 0.2062, "n3": 0.2062}
    assert scores(ws.rank()) == pytest.approx(expected, abs=5e-5)
    assert list(scores(ws.rank())) == list(expected)


@pytest.mark.parametrize("seed", range(40))
def test_every_start_and_extrapolation_give_the_scores_of_networkx(seed):
    rng = random.Random(seed)
    size = rng.choice([1, 2, 3, 8, 60])
    edges = [(rng.randrange(size), rng.randrange(size)) for _ in range(rng.randint(0, 3 * size))]
    edges += [(n, (n + 1) % size) for n in range(size)] * (seed % 3 == 0)
    graph = nx.DiGraph([(a, b) for a, b in edges if a != b])
    graph.add_nodes_from(range(size))
    votes = Votes(ints([a for a, _ in edges]), ints([b for _, b in edges]))
    for start in (False, True):
        for extrapolate in (False, True):
            found = pagerank(votes, size, in_link_start=start, extrapolate=extrapolate)
            assert dict(enumerate(found.values)) == by_networkx(graph)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(15))
def test_statements_and_fields_vote_once_unless_weights_are_asked_for(workspace, seed):
    world = World(seed)
    ws = world.open(workspace)
    plain = nx.DiGraph((fact.subject, fact.object) for fact in world.facts)
    assert scores(ws.rank(limit=None)) == by_networkx(plain)

    # A statement that two files have is one. Each field is its own.
    said = {f._replace(source="") if f.layer == "object" else f for f in world.facts}
    for options, weights in [({"weighted": True}, {}), ({"weights": {"q": 5, "within": 0}},) * 2]:
        graph, total = nx.empty_graph(plain, nx.DiGraph), Counter()
        for fact in said:
            total[fact.subject, fact.object] += weights.get("weights", {}).get(fact.property, 1)
        graph.add_weighted_edges_from((*pair, w) for pair, w in total.items() if w)
        assert scores(ws.rank(limit=None, **options)) == by_networkx(graph)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(15))
def test_local_and_clustered_ranks_are_those_of_the_subgraph(workspace, seed):
    world = World(seed)
    ws = world.open(workspace)
    graph, hits = nx.DiGraph((f.subject, f.object) for f in world.facts), world.targets
    assert scores(ws.rank("local", words="twin")) == by_networkx(graph.subgraph(hits))
    ways = {"out": graph, "in": graph.reverse(), "both": graph.to_undirected()}
    for direction, along in ways.items():
        for hops in (1, 2):
            near = nx.multi_source_dijkstra_path_length(along, hits, hops)
            found = ws.rank("cluster", words="twin", hops=hops, direction=direction, limit=None)
            assert scores(found) == by_networkx(graph.subgraph(near))


GRAPHS = {
    "ontologies/a.trig": """
        :g1 { :a :knows :b, :undescribed ; :see :g2 ; :note "topic" }
        :g2 { :b :note "other" }"""
}


def test_reconrank_adds_the_three_kinds_of_implied_link(workspace):
    # a -> b, g2, g1;  g1 -> a, g2;  b -> g2;  g2 -> b.  With 0.15 / 4 for each:
    # a = .0375 + .85 g1/2,  g1 = .0375 + .85 a/3,
    # b = .0375 + .85 (a/3 + g2),  g2 = .0375 + .85 (a/3 + g1/2 + b)
    ws = workspace(**GRAPHS)
    for result in (ws.rank("reconrank"), ws.rank("reconrank", words="topic")):
        assert scores(result) == pytest.approx({"b": 0.43598, "a": 0.06075}, abs=1e-5)
        assert [(each.source, each.graph) for each in result.sources] == [
            ("ontologies/a.trig", EX + "g2"),
            ("ontologies/a.trig", EX + "g1"),
        ]
        assert [each.score for each in result.sources] == pytest.approx(
            [0.44855, 0.05471], abs=1e-5
        )


def test_resources_and_contexts_are_also_ranked_apart(workspace):
    # In each, one votes for the other: x = .075 + .425 y, and x + y = 1.
    ws, (low, high) = workspace(**GRAPHS), (1 / 2.85, 1.85 / 2.85)
    assert scores(ws.rank("resource", words="topic")) == pytest.approx({"a": low, "b": high})
    contexts = ws.rank("context", words="topic")
    assert {s.graph: s.score for s in contexts.sources} == pytest.approx(
        {EX + "g1": low, EX + "g2": high}
    )
    assert (contexts.entities, contexts.warnings) == ((), ())
    assert scores(ws.rank("resource", words="topic", hops=0)) == {"a": 1}


def test_a_file_that_is_also_a_resource_has_one_score_in_both_tables(workspace):
    ws = workspace(
        **{
            "ontologies/a.ttl": ":a :see <b.ttl> .",
            "ontologies/b.ttl": '<> :note "B" . :b :knows :a .',
        }
    )
    result = ws.rank("reconrank")
    assert result.sources[0].source == "ontologies/b.ttl"
    assert scores(result)["file:///ontologies/b.ttl"] == result.sources[0].score


def test_documents_are_sources_and_an_xlink_names_another(workspace):
    xlink = 'xmlns:xlink="http://www.w3.org/1999/xlink" xlink:href="2.xml#x"'
    ws = workspace(
        "", f"<a><name>Ann Ash</name><see {xlink}/></a>", '<b id="x"><name>Bo Beech</name></b>'
    )
    ranked = {each.source: each.score for each in ws.rank("context").sources}
    assert ranked == pytest.approx({"documents/1.xml": 1 / 2.85, "documents/2.xml": 1.85 / 2.85})


def test_sources_that_name_no_other_score_alike_and_the_answer_says_so(workspace):
    ws = workspace(":a :p :b .", "<a><name>Ann Ash</name></a>")
    assert "all score alike" in ws.rank("context").warnings[0]


def test_pagerank_of_a_topic_lists_the_hits_with_their_global_scores(workspace):
    ws = workspace(":a :p :b . :b :p :c . :b a :Kind . :c a :Kind .")
    everything = scores(ws.rank())
    assert scores(ws.rank(classes="Kind")) == {"c": everything["c"], "b": everything["b"]}
    assert list(scores(ws.rank(limit=1, offset=1))) == ["b"]


def test_the_stored_ranking_follows_the_files_and_survives_damage(workspace):
    ws = workspace(":a :p :b .")
    assert next(iter(scores(ws.rank()))) == "b"
    write(ws.folder, "ontologies/data.ttl", ":b :p :a .")
    assert next(iter(scores(ws.rank()))) == "a"
    (stored,) = (ws.folder / ".semanta").glob("*.pagerank/pagerank")
    stored.write_bytes(b"cut")
    assert scores(semanta.open(ws.folder).rank()) == scores(ws.rank())


@pytest.mark.parametrize("method", ["pagerank", "resource", "context", "reconrank"])
def test_an_empty_workspace_has_no_ranks(workspace, method):
    result = workspace().rank(method)
    assert (result.entities, result.sources, result.total) == ((), (), 0)


def test_a_topical_method_needs_a_topic(workspace):
    with pytest.raises(semanta.InvalidQuery, match="Give words or a class"):
        workspace().rank("local")


@pytest.mark.parametrize("method", ["pagerank", "resource", "reconrank"])
def test_a_skipped_source_is_as_if_it_were_not_there(workspace, method):
    alone = workspace(":a :p :b . :b :p :c . :c :n 1 .").rank(method)
    ws = workspace(**{"ontologies/spam.ttl": ":x :p :a . :c :p :a ."})
    skipping = ws.rank(method, skip_sources="spam")
    assert scores(skipping) == pytest.approx(scores(alone))
    assert [each.source for each in skipping.sources] == [each.source for each in alone.sources]
