"""Links through matching segments, listed and counted, beside networkx's paths."""

import random

import networkx as nx
import pytest

from semanta.links import count

PARTS = ("firm", "bank", "school", "ship")
WORDS = ("Amber Quay", "Birch Hall")


@pytest.fixture(autouse=True)
def few_are_multiplied_too(monkeypatch):
    monkeypatch.setattr(count, "_QUICKER_LISTED", 5)


def register(seed):
    """People whose jobs are drawn from so few values that segments lie within each other."""
    rng = random.Random(seed)

    def job():
        parts = rng.sample(PARTS, rng.randint(2, 4))
        return "<job>" + "".join(f"<{p}>{rng.choice(WORDS)} {p}</{p}>" for p in parts) + "</job>"

    files = {}
    for number in range(12):
        tag = rng.choice(["pilot", "clerk", "cook"])
        friend = f'<knows ref="p{rng.randrange(12)}"/>' * rng.randint(0, 1)
        note = f"<note>Was seen with Person {chr(65 + rng.randrange(12))}son at noon</note>"
        files[f"documents/{number}.xml"] = (
            f'<{tag} id="p{number}"><name>Person {chr(65 + number)}son</name>'
            f"{job()}{friend}{note * (number % 3 == 0)}</{tag}>"
        )
    return rng, files


def is_outdone(network, path):
    """By the definition: some other segment has more than this one's fields, on both sides."""

    def fields(node, segment):
        edges = network.graph.edges_between(node, segment)
        return {int(field) for edge in edges for field in network.segments.fields[edge.row]}

    segments = range(network.first_segment, network.graph.node_count)
    return any(
        all(fields(node, path[at]) < fields(node, other) for node in (path[at - 1], path[at + 1]))
        for at in range(1, len(path) - 1)
        if path[at] in segments
        for other in segments
    )


@pytest.mark.parametrize("seed", range(6))
def test_links_are_the_paths_without_an_outdone_segment(workspace, seed):
    rng, files = register(seed)
    ws = workspace(**files)
    layers = ws._snapshot().layers
    network = layers.generation.network
    graph = nx.Graph((edge.start, edge.end) for edge in network.graph.edges)
    people = [node for node in graph if layers.nodes[node].label.startswith("Person ")]
    dropped = 0
    for span in (2, 3, 4, 4, 4, 4):
        ends = rng.sample(people, 2)
        paths = list(nx.all_simple_paths(graph, *ends, cutoff=span))
        standing = [path for path in paths if not is_outdone(network, path)]
        result = ws.link(*(layers.nodes[n].id for n in ends), span=span, limit="all", count=True)
        assert sorted([node.id for node in link.nodes] for link in result.links) == sorted(
            [layers.nodes[node].id for node in path] for path in standing
        )
        assert result.total == len(standing)
        dropped += len(paths) - len(standing)
    assert dropped


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(
    "options",
    [
        {},
        {"min_span": 4},
        {"max_degree": 6},
        {"avoid": ["Person Cson"]},
        {"skip_sources": ["3.xml"]},
        {"skip_relations": ["matching segment"]},
        {"max_turns": 1},
        {"rank": "shortest"},
    ],
)
def test_the_count_is_that_of_the_list_for_sets_and_under_constraints(workspace, seed, options):
    ws = workspace(**register(seed)[1])
    for ends in (("pilot", "clerk"), ("Person Ason", "Person Bson"), ("cook", "Person Dson")):
        result = ws.link(*ends, span=4, limit="all", count=True, **options)
        assert (result.complete, result.total) == (True, len(result.links))


def test_too_many_detours_to_hold_are_listed_instead(workspace, monkeypatch):
    ws = workspace(**register(0)[1])
    expected = len(ws.link("pilot", "clerk", span=4, limit="all").links)
    monkeypatch.setattr(count, "_MOST_DETOURS", 0)
    assert ws.link("pilot", "clerk", span=4, limit=1, count=True).total == expected > 0


def test_a_segment_that_is_avoided_is_not_subtracted(workspace):
    ws = workspace(**register(0)[1])
    layers = ws._snapshot().layers
    network = layers.generation.network
    one, other = network.subsumed.keys[network.subsumed.members[0][:2]].tolist()
    *ends, segment = (layers.nodes[n].id for n in (one >> 32, other >> 32, one & 0xFFFFFFFF))
    result = ws.link(*ends, span=4, limit="all", count=True, avoid=[segment])
    assert result.total == len(result.links) > 5
