"""Interesting Graph, and the plain neighbourhood."""

from math import log

import networkx as nx
import pytest

from tests.oracles import check_evidence
from tests.workspaces import EX
from tests.worlds import World

TREE = """
    :a :p :b, :c, :d . :b :p :e, :f . :d :p :h . :c :p :g . :g :p :i .
    :e :note "oil" . :f :note "oil and gas" . :h :note "gas" . :i :note "oil, gas and coal" .
"""
TERMS = ["oil", "gas", "coal"]


def labels(result):
    return "".join(node.label for node in result.nodes)


def test_a_node_scores_as_in_the_paper_and_dull_leaves_are_left_out(workspace):
    result = workspace(TREE).explore("a", TERMS, beta=1.5, distance=2)
    one, two = 1.5 * log(2) / log(4), 1.5 * log(3) / log(4)
    expected = {"a": 0, "b": 0, "d": 0, "e": one, "f": two, "h": one}
    assert {node.label: node.score for node in result.nodes} == pytest.approx(expected)
    assert (result.nodes[2].terms, result.hidden) == (("oil", "gas"), 2)


@pytest.mark.parametrize(
    ("beta", "limit", "nodes"),
    [(1, 3, "abf"), (1, 4, "abfe"), (10, 4, "acgi"), (10, 3, "abf"), (0, 4, "acdb"), (1, 2, "a")],
)
def test_beta_says_how_far_it_is_worth_going_within_the_budget(workspace, beta, limit, nodes):
    found = labels(workspace(TREE).explore("a", TERMS, beta=beta, distance=3, limit=limit))
    assert sorted(found) == sorted(nodes)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(20))
def test_the_neighbourhood_is_that_of_networkx_and_counts_what_it_hides(workspace, seed):
    world = World(seed)
    ws, root = world.open(workspace), world.others[0]
    within = nx.single_source_shortest_path_length(world.graph, root, 2)
    for terms in ([], ["twin"]):
        result = ws.explore(root, terms, limit=6)
        shown = {node.id.removeprefix(EX): node for node in result.nodes}
        assert nx.is_connected(part := world.graph.subgraph(shown))
        assert {n: node.distance for n, node in shown.items()}.items() <= within.items()
        assert result.hidden == len(within) - len(shown)
        assert all(
            node.hidden == world.graph.degree(n) - part.degree(n) for n, node in shown.items()
        )
        assert len(result.steps) == part.number_of_edges() == result.to_networkx().number_of_edges()
        for each in (each for step in result.steps for each in step.evidence):
            check_evidence(ws.folder, each)
        if not terms:
            assert [node.distance for node in shown.values()] == sorted(within.values())[:6]


def test_constraints_bound_the_neighbourhood(workspace):
    ws = workspace(TREE + ":a :q :x .")
    assert sorted(labels(ws.explore("a", avoid="b", skip_relations="q"))) == sorted("acdgh")


def test_around_a_class_are_its_members(workspace):
    result = workspace(":Sub rdfs:subClassOf :Kind . :a a :Kind ; :p :b .").explore("Kind")
    assert {node.label: node.distance for node in result.nodes} == {
        "Kind": 0,
        "Sub": 1,
        "a": 1,
        "b": 2,
    }
    assert {step.label for step in result.steps} == {"is a", "is a kind of", "p"}


def test_terms_that_are_out_of_reach_are_reported(workspace):
    result = workspace(TREE).explore("a", "coal wool", distance=1)
    assert labels(result) == "a"
    assert result.warnings == ("Nothing has “wool”.", "No node within 1 step has any of the terms.")


def test_a_small_budget_shows_named_things_and_each_relation(workspace):
    counts = "".join(f":a :census{n} [ :year {n} ] ." for n in range(5))
    ws = workspace(f":a :city :c1, :c2, :c3 ; :river :r1, :r2, :r3, :r4, :r5 . {counts}")
    assert [step.label for step in ws.explore("a", limit=5).steps] == ["city", "river"] * 2


def test_each_expansion_adds_ten_neighbours_beyond_the_distance(workspace):
    ws = workspace(":a :p :hub ." + "".join(f":hub :p :n{n} ." for n in range(25)))
    for times, shown in enumerate([2, 12, 22, 27, 27]):
        result = ws.explore("a", distance=1, expand=["hub"] * times)
        assert (len(result.nodes), len(result.steps), result.nodes[1].hidden) == (
            shown,
            shown - 1,
            27 - shown,
        )
    assert "not shown" in ws.explore("a", distance=1, expand="n1").warnings[0]
