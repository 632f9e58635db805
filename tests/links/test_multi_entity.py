"""Links among three or more entities."""

from itertools import combinations, pairwise
from math import log2

import networkx as nx
import pytest

import semanta
from semanta.graph.paths import steiner
from tests.oracles import check_links
from tests.workspaces import EX, routes
from tests.worlds import World, route

STAR = ":a :p :hub . :b :q :hub . :c :r :hub ."


def as_graph(result):
    return nx.Graph(pair for link in result.links for pair in pairwise(route(link)))


@pytest.mark.slow
@pytest.mark.parametrize("seed", [seed for seed in range(60) if len(World(seed).nodes) < 12])
def test_the_network_costs_what_trying_every_set_of_nodes_finds(workspace, seed):
    world = World(seed)
    ws, ends = world.open(workspace), world.rng.sample(world.nodes, world.rng.randint(3, 5))
    free = sorted(set(world.nodes) - set(ends))
    least = min(
        nx.minimum_spanning_tree(part, "cost").size("cost")
        + sum(log2(1 + world.graph.degree(node)) for node in inner)
        for count in range(len(free) + 1)
        for inner in combinations(free, count)
        if nx.is_connected(part := world.graph.subgraph([*ends, *inner]))
    )
    result = check_links(ws, ws.link(*(EX + end for end in ends), span=12))
    assert [network.cost for network in result.networks] == [pytest.approx(least, abs=1e-4)]
    assert nx.is_tree(as_graph(result))
    assert (set(as_graph(result)) >= set(ends), result.unjoined, result.complete) == (
        True,
        (),
        True,
    )


def test_a_junction_is_paid_for_once(workspace):
    result = workspace(STAR).link("a", "b", "c")
    assert sorted(routes(result)) == [["a", "hub"], ["b", "hub"], ["c", "hub"]]
    assert result.networks[0].cost == 3 + log2(1 + 3)
    assert sorted(result.networks[0].links) == sorted(link.id for link in result.links)


def test_those_that_cannot_be_joined_are_named_and_may_have_their_own_network(workspace):
    result = workspace(STAR + ':x :p :y . :alone rdfs:label "Lone" .').link(
        "x", "a", "Lone", "b", "y", "c"
    )
    assert [network.ends for network in result.networks] == [("a", "b", "c"), ("x", "y")]
    assert (result.unjoined, result.span, result.complete) == (("x", "Lone", "y"), 4, True)


def test_the_span_is_relaxed_as_far_as_joins_more_and_a_given_one_is_not(workspace):
    ws = workspace(
        ":a :p :b . :b :p :m1 . :m1 :p :m2 . :m2 :p :m3 . :m3 :p :m4 . :m4 :p :c . :x :p :y ."
    )
    relaxed = ws.link("a", "b", "c", "x")
    assert (relaxed.span, relaxed.unjoined) == (5, ("x",))
    assert ws.link("a", "b", "c", span=4).unjoined == ("c",)


def test_constraints_shape_the_network(workspace):
    ws = workspace(STAR + ":a :s :m . :m :s :b . :b :s :n . :n :s :c .")
    for options in ({"avoid": "hub"}, {"relations": "s"}, {"max_degree": 2}):
        assert sorted(routes(ws.link("a", "b", "c", **options))) == [
            ["a", "m", "b"],
            ["b", "n", "c"],
        ]


def test_a_class_is_joined_by_one_instance_which_may_be_another_end(workspace):
    ws = workspace(STAR + ":c a :Bank . :far a :Bank . :a a :Person .")
    result = ws.link("a", "Bank", "b", "Person")
    assert ["a", "Person"] in routes(result)
    (membership,) = (
        each for link in result.links for each in link.memberships if each.node.label == "c"
    )
    assert (membership.match.label, result.unjoined) == ("Bank", ())


def test_a_network_across_rdf_and_documents_is_proven(sample):
    result = check_links(sample, sample.link("Nadia Ferrant", "Jory Maddock", "Tern Logistics"))
    assert {e.layer for link in result.links for s in link.steps for e in s.evidence} >= {
        "document"
    }
    assert nx.is_tree(nx.Graph(result.to_networkx()))


def test_when_the_exact_search_is_too_large_a_tree_is_grown_and_the_answer_says_so(
    workspace, monkeypatch
):
    monkeypatch.setattr(steiner, "_MOST_ENTRIES", 50)
    result = workspace(STAR + ":d :s :c . :x :p :y .").link("a", "x", "b", "c", "d")
    assert (result.stopped, result.unjoined) == ("cap", ("x",))
    assert nx.is_tree(as_graph(result))
    assert result.networks[0].cost == 4 + log2(1 + 3)


def test_more_than_twenty_entities_are_refused(workspace):
    with pytest.raises(semanta.InvalidQuery, match="at most 20"):
        workspace(STAR).link(*["a"] * 21)


@pytest.mark.parametrize("options", [{"via": "hub"}, {"window": 2}, {"diverse": True}])
def test_options_for_two_ends_are_refused(workspace, options):
    with pytest.raises(semanta.InvalidQuery, match="entit"):
        workspace(STAR).link("a", "b", "c", **options)
