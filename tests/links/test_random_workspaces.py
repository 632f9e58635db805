"""From Turtle files to ranked links, against networkx and the cost formula worked by hand."""

import random
from collections import Counter
from itertools import pairwise
from math import log2

import networkx as nx
import pytest

from tests.oracles import check_links
from tests.workspaces import EX


def random_world(rng):
    size = rng.choice([8, 20, 40])
    ends = [(rng.randrange(size), rng.randrange(size)) for _ in range(size + size // 2)]
    for hub in rng.sample(range(size), 2):
        ends += [(other, hub) for other in rng.sample(range(size), size // 2)]
    ends += [(b, a) for a, b in rng.sample(ends, 4)] + rng.sample(ends, 4)
    triples = [(f"n{a}", rng.choice("pqr"), f"n{b}") for a, b in ends if a != b]
    nodes = rng.sample(sorted({node for s, _, o in triples for node in (s, o)}), 6)
    return triples, nodes[: rng.choice([1, 3])], nodes[3 : 3 + rng.choice([1, 3])]


def expected_costs(triples, sources, targets, span, by_hops):
    triples = set(triples)
    leaving = Counter((s, p) for s, p, _ in triples)
    arriving = Counter((p, o) for _, p, o in triples)
    graph = nx.Graph()
    for s, p, o in triples:
        cost = 1 + log2(leaving[s, p] + arriving[p, o] - 1)
        graph.add_edge(s, o, cost=min(cost, graph.get_edge_data(s, o, {"cost": cost})["cost"]))
    costs = {}
    for source in sources:
        for path in nx.all_simple_paths(graph, source, targets, span):
            if set(path[1:-1]).isdisjoint(sources + targets):
                steps = sum(graph[a][b]["cost"] for a, b in pairwise(path))
                inner = sum(log2(1 + graph.degree(node)) for node in path[1:-1])
                costs[tuple(path)] = len(path) - 1 if by_hops else steps + inner
    return costs


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(60))
def test_links_are_the_simple_paths_and_the_best_are_the_cheapest(workspace, seed):
    rng = random.Random(seed)
    triples, sources, targets = random_world(rng)
    span, rank = rng.randint(2, 5), rng.choice(["informative", "informative", "shortest"])
    # One end is the instances of a class; the other, namesakes.
    ends = [f":{n} a :Source ." for n in sources] + [f':{n} rdfs:label "Twin" .' for n in targets]
    ws = workspace("\n".join([f":{s} :{p} :{o} ." for s, p, o in triples] + ends))
    expected = expected_costs(triples, sources, targets, span, rank == "shortest")

    everything = check_links(ws, ws.link("Source", "twin", span=span, limit=None, rank=rank))
    found = {
        tuple(node.id.removeprefix(EX) for node in link.nodes): link for link in everything.links
    }
    assert everything.complete
    assert {path: link.cost for path, link in found.items()} == pytest.approx(expected, abs=1e-4)
    for path, link in found.items():
        for pair, step in zip(pairwise(path), link.steps, strict=True):
            cited = [(e.subject, e.predicate, e.object) for e in step.evidence]
            stated = {t for t in triples if {t[0], t[2]} == set(pair)}
            assert sorted(cited) == sorted(tuple(EX + term for term in t) for t in stated)
            assert step.forward == (cited[0][0] == EX + pair[0])
    best = ws.link("Source", "twin", span=span, limit=5, rank=rank)
    cheapest = sorted(expected.values())[:5]
    assert [link.cost for link in best.links] == pytest.approx(cheapest, abs=1e-4)
    assert best.links == everything.links[:5]
    assert ws.link("Source", "twin", span=span, limit=1, count=True).total == len(expected)
