"""The tree search against trying every set of nodes, with networkx's spanning trees."""

import random
from itertools import combinations

import networkx as nx
import pytest

from semanta.base.arrays.columnar import ints
from semanta.graph.paths.constraints import Rules
from semanta.graph.paths.k_shortest import cheapest_paths
from semanta.graph.paths.steiner import cheapest_trees
from semanta.model.queries.deadline import Budget
from tests.graph.test_paths import compiled

SIZE = 11


def least_cost(edges, inner_cost, chosen, ends):
    """Of a tree that holds the chosen nodes, and otherwise none of the ends."""
    graph = nx.MultiGraph()
    graph.add_nodes_from(range(SIZE))
    graph.add_weighted_edges_from(edges)
    free = sorted(set(graph) - ends)
    costs = [
        nx.minimum_spanning_tree(part).size("weight") + sum(int(inner_cost[n]) for n in inner)
        for count in range(len(free) + 1)
        for inner in combinations(free, count)
        if nx.is_connected(part := graph.subgraph([*chosen, *inner]))
    ]
    return min(costs, default=None)


def cost_of(graph, tree, ends):
    joints = {node for branch in tree.branches for node in branch} - ends
    rules = Rules(ints(sorted(ends)))
    paths = [
        next(cheapest_paths(graph, ints([a]), ints([b]), SIZE, None, rules))
        for a, b in tree.branches
    ]
    assert nx.is_tree(nx.Graph(tree.branches))
    return sum(path.cost for path in paths) + sum(int(graph.inner_cost[n]) for n in joints)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(60))
def test_the_tree_is_the_cheapest_of_those_that_join_the_most(seed):
    rng = random.Random(seed)
    edges = [
        (*rng.sample(range(SIZE), 2), rng.randrange(1_000_000, 9_000_000))
        for _ in range(rng.choice([8, 14, 22]))
    ]
    graph, ends = compiled(SIZE, edges), rng.sample(range(SIZE), rng.randint(3, 6))
    trees = cheapest_trees(graph, [ints([n]) for n in ends], 2 * SIZE, Budget(), ints([]))

    whole = nx.Graph([edge[:2] for edge in edges])
    parts = [each & set(ends) for each in nx.connected_components(whole)]
    expected = [
        (part, least_cost(edges, graph.inner_cost, part, set(ends)))
        for part in parts
        if len(part) > 1
    ]
    found = [(set(tree.touches.values()), cost_of(graph, tree, set(ends))) for tree in trees]
    assert found == sorted(expected, key=lambda each: (-len(each[0]), each[1]))


def test_a_tree_holds_one_node_of_each_set_and_never_takes_two_for_one():
    # Set 0 has two nodes. One is next to set 1 and the other to set 2, and no tree has all three.
    graph = compiled(4, [(0, 2, 5), (1, 3, 3)])
    trees = cheapest_trees(graph, [ints([0, 1]), ints([2]), ints([3])], 4, Budget(), ints([]))
    assert [tree.touches for tree in trees] == [{0: 1, 2: 3}]


@pytest.mark.parametrize(("span", "joint"), [(2, 5), (3, 5), (4, 9)])
def test_no_branch_is_longer_than_the_span(span, joint):
    # Three ends meet at the dear node 5 in one step each, or at 9 in two cheap ones.
    dear = [(end, 5, 90_000_000) for end in (0, 1, 2)]
    cheap = [(end, 6 + end, 1) for end in (0, 1, 2)] + [(6 + end, 9, 1) for end in (0, 1, 2)]
    sets = [ints([end]) for end in (0, 1, 2)]
    (tree,) = cheapest_trees(compiled(10, dear + cheap), sets, span, Budget(), ints([]))
    assert tree.branches == [(0, joint), (1, joint), (2, joint)]
