"""The kernels against networkx, on random multigraphs with hubs."""

import random
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import cache
from itertools import islice, pairwise

import networkx as nx
import numpy as np
import pytest

from semanta.base.arrays.columnar import ints
from semanta.graph.csr import IMPASSABLE, Graph
from semanta.graph.edge_kinds import EdgeKind
from semanta.graph.edges import Edges
from semanta.graph.paths import bidirectional, k_shortest
from semanta.graph.paths.bidirectional import cheapest_few
from semanta.graph.paths.buffer_pool import Spares
from semanta.graph.paths.constraints import Rules
from semanta.graph.paths.dead_ends import passable
from semanta.graph.paths.k_shortest import cheapest_from_each, cheapest_paths
from semanta.model.queries.deadline import Budget, SearchStopped


def random_multigraph(rng):
    """Edges (start, end, cost), with loops, parallels, leaves, equal costs and a few hubs."""
    size = rng.choice([6, 15, 40, 120])
    costs = rng.choice([[1_000_000], [1_000_000, 2_000_000], range(1_000_000, 9_000_000)])
    ends = [(rng.randrange(size), rng.randrange(size)) for _ in range(rng.randint(1, 2 * size))]
    for hub in rng.sample(range(size), rng.randint(1, 3)):
        ends += [(hub, other) for other in rng.sample(range(size), rng.randint(2, size * 2 // 3))]
    ends += [(end, start) for start, end in rng.sample(ends, len(ends) // 5)]
    return size, [(start, end, rng.choice(costs)) for start, end in ends]


def compiled(size, edges):
    start, end, cost = zip(*edges, strict=True)
    return Graph.of(Edges.of(start, end, EdgeKind.STATEMENT, range(len(edges)), cost), size)


def simple_paths(size, edges, inner_cost, sources, targets, span):
    """Cost by path, from networkx. A path between two nodes of both sets counts once."""
    multigraph = nx.MultiGraph()
    multigraph.add_nodes_from(range(size))
    multigraph.add_weighted_edges_from(edges)
    plain = nx.Graph(multigraph)
    inner = {n for n in plain if inner_cost[n] != IMPASSABLE} - sources - targets
    found = {}
    for source in sources:
        for target in targets - {source}:
            if source > target and source in targets and target in sources:
                continue
            usable = plain.subgraph(inner | {source, target}).copy()
            for path in nx.all_simple_paths(usable, source, target, span):
                steps = [
                    min(e["weight"] for e in multigraph[a][b].values()) for a, b in pairwise(path)
                ]
                found[tuple(path)] = sum(steps) + sum(int(inner_cost[n]) for n in path[1:-1])
    return found


def in_order(costs):
    """By cost, then span, then nodes."""
    return [(costs[p], p) for p in sorted(costs, key=lambda p: (costs[p], len(p), p))]


@cache
def case(seed):
    rng = random.Random(seed)
    size, edges = random_multigraph(rng)
    graph = compiled(size, edges)
    if seed % 5 == 0:
        inner_cost = graph.inner_cost.copy()
        inner_cost[rng.sample(range(size), size // 5)] = IMPASSABLE
        graph = replace(graph, inner_cost=inner_cost)
    sources, targets = (set(rng.sample(range(size), rng.choice([1, 1, 2, 5]))) for _ in "ab")
    span = rng.choice([1, 2, 3, 4, 4, 5, 5, 6] + [7, 8, 12] * (size <= 15))
    expected = simple_paths(size, edges, graph.inner_cost, sources, targets, span)
    return (graph, ints(sorted(sources)), ints(sorted(targets)), span), expected


@pytest.mark.parametrize("seed", range(400))
def test_all_paths_are_the_simple_paths_and_come_cheapest_first(seed):
    question, expected = case(seed)
    found = list(cheapest_paths(*question))
    assert found == in_order(expected)
    for k in (1, 3, 10):
        assert list(islice(cheapest_paths(*question), k)) == found[:k]
        assert list(cheapest_paths(*question, wanted=k)) == found


def plain_rules(seed):
    (graph, sources, targets, span), expected = case(seed)
    rng = random.Random(-seed)
    blocked = rng.sample(range(graph.node_count), rng.choice([0, 1, graph.node_count // 4]))
    rules = Rules(ints(blocked), least_span=rng.choice([1, 1, 2, 3]))
    allowed = {
        path: cost
        for path, cost in expected.items()
        if set(path[1:-1]).isdisjoint(blocked) and len(path) > rules.least_span
    }
    return (graph, sources, targets, span), rules, in_order(allowed)


@pytest.mark.parametrize("seed", range(400))
def test_meeting_and_counting_agree_with_the_list_of_all_paths(seed):
    question, rules, expected = plain_rules(seed)
    assert k_shortest.counted_paths(*question, Budget(), rules) == len(expected)
    few = [cheapest_few(*question, k, Budget(), rules) for k in (1, 2, 10)]
    assert few[0] == expected[:1]
    assert few[1] in (None, expected[:2])
    assert few[2] in (None, expected[:10])


def test_meeting_seldom_gives_up():
    cases = [plain_rules(seed) for seed in range(100)]
    assert sum(cheapest_few(*q, 10, Budget(), rules) is None for q, rules, _ in cases) <= 3


def test_the_one_shortest_link_is_the_first_in_order_of_nodes():
    # A grid has very many shortest ways between its corners, and its nodes are numbered at random.
    for seed in range(30):
        grid = nx.grid_2d_graph(5, 5)
        number = dict(zip(grid, random.Random(seed).sample(range(25), 25), strict=True))
        graph = compiled(25, [(number[a], number[b], 1) for a, b in grid.edges]).by_hops()
        ways = nx.all_shortest_paths(nx.relabel_nodes(grid, number), number[0, 0], number[4, 4])
        ends = ints([number[0, 0]]), ints([number[4, 4]])
        assert cheapest_few(graph, *ends, 8, 1, Budget(), Rules())[0].nodes == tuple(min(ways))


def test_a_wider_span_scans_little_more_once_the_best_links_are_cheap():
    # Ten cheap ways join 0 and 1, and both also lead into a dear clique.
    cheap = [(end, way, 1_000_000) for end in (0, 1) for way in range(2, 12)]
    dear = [(a, b, 9_000_000) for a in (0, 1, *range(12, 200)) for b in range(max(a + 1, 12), 200)]
    graph, budget = compiled(200, cheap + dear), Budget()
    found = list(islice(cheapest_paths(graph, ints([0]), ints([1]), 6, budget, wanted=10), 10))
    assert [path.nodes for path in found] == [(0, way, 1) for way in range(2, 12)]
    assert budget.scanned < len(graph.neighbours) / 50


@pytest.mark.parametrize("room", [(2, 4), (2, 10_000)])
def test_a_search_without_room_for_its_branches_gives_the_same_paths(room, monkeypatch):
    monkeypatch.setattr(bidirectional, "_BRANCHES", room)
    monkeypatch.setattr(bidirectional, "_spares", Spares(bidirectional._scratch))
    for seed in range(20):
        question, expected = case(seed)
        assert list(cheapest_paths(*question, wanted=3)) == in_order(expected)


def random_rules(seed):
    (graph, sources, targets, span), expected = case(seed)
    rng, nodes = random.Random(-seed), range(graph.node_count)
    used = sorted({node for path in expected for node in path}) or list(nodes)
    blocked = rng.sample(nodes, rng.choice([0, 1, graph.node_count // 4]))
    via = [set(rng.choices(used, k=rng.choice([1, 2, 9]))) for _ in range(rng.randint(0, 3))]
    ends = np.union1d(sources, targets)
    rules = Rules(ints(blocked), tuple(passable(graph, ints(sorted(each)), ends) for each in via))
    allowed = {
        path: cost
        for path, cost in expected.items()
        if set(path[1:-1]).isdisjoint(blocked) and all(each & set(path[1:-1]) for each in via)
    }
    return (graph, sources, targets, span, None, rules), allowed, expected


@pytest.mark.parametrize("seed", range(400))
def test_rules_give_the_paths_that_filtering_would_in_the_same_order(seed):
    question, allowed, _ = random_rules(seed)
    assert list(cheapest_paths(*question)) == in_order(allowed)


def test_the_random_rules_often_keep_some_paths_and_drop_others():
    cases = [random_rules(seed) for seed in range(100)]
    partly = [question for question, allowed, every in cases if 0 < len(allowed) < len(every)]
    assert sum(len(question[-1].via) > 1 for question in partly) >= 8


@pytest.mark.parametrize("seed", range(100))
def test_one_search_gives_the_cheapest_path_from_each_source(seed):
    (graph, sources, targets, span), _ = case(seed)
    sources = np.setdiff1d(sources, targets)
    best = {}
    for path in cheapest_paths(graph, sources, targets, span):
        best.setdefault(path.nodes[0], (path.cost, len(path.nodes) - 1))
    nodes, cost, steps = cheapest_from_each(graph, sources, targets, span, Budget(), ints([]))
    assert dict(zip(nodes, zip(cost, steps, strict=True), strict=True)) == best


def test_a_node_in_a_dead_end_is_not_worth_passing():
    # 0 - 1 - 2 is the way, and 1 - 3 - 4 with 3 - 5 - 4 hangs from its middle.
    graph = compiled(6, [(a, b, 1) for a, b in [(0, 1), (1, 2), (1, 3), (3, 4), (3, 5), (5, 4)]])
    assert passable(graph, ints(range(6)), ints([0, 2])).tolist() == [1]


def test_the_random_cases_are_not_trivial():
    counts = [len(case(seed)[1]) for seed in range(60)]
    assert sum(count > 10 for count in counts) >= 15
    assert 0 in counts


def test_searches_in_threads_do_not_disturb_each_other():
    cases = [case(seed) for seed in range(40)]
    with ThreadPoolExecutor(8) as pool:
        answers = pool.map(lambda each: list(cheapest_paths(*each[0], wanted=3)), cases * 5)
        for (_, expected), found in zip(cases * 5, answers, strict=True):
            assert {path.nodes: path.cost for path in found} == expected


def two_leaves_on_a_clique(size):
    edges = [(a, b, 1_000_000) for a in range(size) for b in range(a)]
    return compiled(size + 2, [*edges, (size, 0, 1_000_000), (size + 1, 0, 1_000_000)])


def test_two_leaves_of_one_hub_have_one_path_however_dense_the_rest():
    # There are about 10^13 round trips from the hub within this span.
    graph = two_leaves_on_a_clique(400)
    found = list(cheapest_paths(graph, ints([400]), ints([401]), 8, Budget.of(60)))
    assert [path.nodes for path in found] == [(400, 0, 401)]


def test_a_passed_deadline_stops_the_search_and_leaves_no_trace():
    graph = two_leaves_on_a_clique(5)
    with pytest.raises(SearchStopped) as stop:
        list(cheapest_paths(graph, ints([1]), ints([2]), 4, Budget.of(0)))
    assert stop.value.reason == "time"
    assert len(list(cheapest_paths(graph, ints([3]), ints([4]), 4))) == 1 + 3 + 6 + 6


def test_a_search_that_outgrows_its_memory_says_so(monkeypatch):
    monkeypatch.setattr(k_shortest, "_MOST_PARTIAL_LINKS", 100)
    with pytest.raises(SearchStopped) as stop:
        list(cheapest_paths(two_leaves_on_a_clique(30), ints([1]), ints([2]), 6))
    assert stop.value.reason == "cap"
