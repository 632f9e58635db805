import base64
import json
import random
import shutil
import zlib

import networkx as nx
import pytest

import semanta
from tests.workspaces import EX, routes, write
from tests.worlds import World, route

# Two ways from a to z, a short cut from the first, and a dead end.
FORK = """
    :a :p :b1, :c1, :dead . :b1 :p :b2 . :b2 :p :b3 . :b3 :p :z . :b1 a :Bank .
    :c1 :p :c2 . :c2 :p :c3 . :c3 :p :c4 . :c4 :p :z . :b1 :q :z .
"""


def labels(stop):
    return [node.label for node in stop.frontier]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(30))
def test_keeping_everything_equals_the_plain_search(workspace, seed):
    world = World(seed)
    ws, depth, span = world.open(workspace), world.rng.randint(1, 3), world.rng.randint(2, 5)
    options = world.rng.choice([{}, {"avoid": "Blue"}, {"skip_relations": "q", "via": "Red"}])
    stop = ws.deepen("Source", "Twin", depth=depth, span=span, limit=None, page_size=99, **options)
    while stop.token:
        so_far = ws.link("Source", "Twin", span=sum(stop.levels), limit=None, **options)
        assert stop.links == so_far.links
        stop = ws.deepen(token=stop.token, keep=world.rng.choice([None, stop.frontier]))
    assert stop.links == ws.link("Source", "Twin", span=span, limit=None, **options).links
    assert (stop.complete, stop.frontier) == (True, ())


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(30))
def test_the_frontier_is_a_level_and_longer_links_pass_only_what_was_kept(workspace, seed):
    world = World(seed)
    ws, depth = world.open(workspace), world.rng.randint(1, 2)
    without_far_end = nx.restricted_view(world.graph, world.targets, [])
    level = set([*nx.bfs_layers(without_far_end, world.sources), [], []][depth])
    stop = ws.deepen("Source", "Twin", depth=depth, span=5, limit=None, page_size=99)
    assert {node.id.removeprefix(EX) for node in stop.frontier} == level
    for node in stop.frontier:
        assert node.degree == world.graph.degree(node.id.removeprefix(EX))
        assert {(len(link.steps), link.nodes[-1].id) for link in node.links} == {(depth, node.id)}
    kept = set(world.rng.sample(sorted(level), len(level) // 2))
    keep = [EX + node for node in kept]
    while stop.token:
        stop, keep = ws.deepen(token=stop.token, keep=keep), None
    expected = {path for path in world.links(5) if (level - kept).isdisjoint(path)}
    assert set(map(route, stop.links)) == expected
    assert stop.stopped == ("pruned" if level else None)


def test_the_sides_take_turns_and_the_best_way_on_comes_first(workspace):
    ws = workspace(FORK)
    first = ws.deepen("a", "z", depth=1, span=5)
    assert [(n.label, n.onward, n.types) for n in first.frontier] == [
        ("b1", 1, (EX + "Bank",)),
        ("c1", 4, ()),
        ("dead", None, ()),
    ]
    second = ws.deepen(token=first.token, keep=["c1"])
    assert (second.side, second.levels, labels(second)) == (1, (1, 1), ["c4", "b3"])
    third = ws.deepen(token=second.token, keep=["c4"])
    assert (third.side, third.levels, labels(third)) == (0, (2, 1), ["c2"])
    last = ws.deepen(token=ws.deepen(token=third.token).token)
    assert (last.token, routes(last)) == (None, [["a", "c1", "c2", "c3", "c4", "z"]])


def test_what_one_side_kept_the_other_does_not_take_back(workspace):
    ws = workspace(FORK)
    stop = ws.deepen(token=ws.deepen("a", "z", depth=1, span=4).token, keep="Bank")
    keep = ["b3"]
    while stop.token:
        stop, keep = ws.deepen(token=stop.token, keep=keep), None
    assert routes(stop) == [["a", "b1", "z"], ["a", "b1", "b2", "b3", "z"]]


def test_pages_cover_the_frontier_once_and_any_of_its_nodes_can_be_kept(workspace):
    ws = workspace("".join(f":a :p :m{n} . :m{n} :p :k{n} . :k{n} :p :z ." for n in range(45)))
    first = ws.deepen("a", "z", depth=1, span=3)
    pages = [ws.deepen(token=first.token, page=page) for page in (1, 2, 3)]
    assert (pages[0], first.total, first.pages) == (first, 45, 3)
    assert sorted(label for page in pages for label in labels(page)) == sorted(
        f"m{n}" for n in range(45)
    )
    assert len(ws.deepen(token=first.token, page_size=50).frontier) == 45
    last = pages[2].frontier[-1]
    assert (
        routes(ws.deepen(token=ws.deepen(token=first.token, keep=last).token))[0][1] == last.label
    )
    with pytest.raises(semanta.InvalidQuery, match="no page 4"):
        ws.deepen(token=first.token, page=4)


def test_a_token_stays_short_when_thousands_are_kept(workspace):
    ws = workspace(
        "".join(f":a :p :m{n} . :m{n} :p :k . :m{n} a :C{n % 2} ." for n in range(4000))
        + ":k :p :z ."
    )
    assert len(ws.deepen(token=ws.deepen("a", "z", depth=1).token, keep="C1").token) < 300


def test_a_token_outlasts_the_index_and_an_acceptance_but_not_a_change(workspace):
    ws = workspace(FORK)
    token = ws.deepen("a", "z", depth=1).token
    expected = labels(ws.deepen(token=token))
    ws.accept(ws.link("a", "z").links[0])
    shutil.rmtree(ws.folder / ".semanta")
    assert labels(semanta.open(ws.folder).deepen(token=token)) == expected
    write(ws.folder, "ontologies/more.ttl", ":a :p :new .")
    with pytest.raises(semanta.InvalidQuery, match=r"has changed.*Begin again with “a” and “z”"):
        ws.deepen(token=token)


def test_a_token_that_is_changed_in_any_way_is_refused_or_means_the_same(workspace):
    ws, rng = workspace(FORK), random.Random(1)
    token = ws.deepen(token=ws.deepen("a", "z", depth=1).token, keep=["c1"]).token
    expected, refused = ws.deepen(token=token), 0
    for at in range(len(token)):
        for changed in (token[:at], token[:at] + rng.choice("Az9_-=é ") + token[at + 1 :]):
            try:
                result = ws.deepen(token=changed)
            except semanta.InvalidQuery as error:
                refused += "damaged" in str(error)
            else:
                assert result == expected
    assert refused > 1.8 * len(token)


@pytest.mark.parametrize(
    "change",
    [
        lambda options, choices: choices.append([99]),
        lambda options, choices: choices.extend([None] * 9),
        lambda options, choices: choices.append([-1]),
        lambda options, choices: options.update(span=999),
        lambda options, choices: options.update(entity=[], token="x"),
        lambda options, choices: options.update(padding="x" * 20_000_000),
    ],
)
def test_a_forged_token_is_refused(workspace, change):
    ws = workspace(FORK)
    token = ws.deepen("a", "z", depth=1).token
    data, options, choices = json.loads(
        zlib.decompress(base64.urlsafe_b64decode(token[2:] + "==="))
    )
    change(options, choices)
    forged = base64.urlsafe_b64encode(zlib.compress(json.dumps([data, options, choices]).encode()))
    with pytest.raises(semanta.InvalidQuery, match="damaged"):
        ws.deepen(token="d1" + forged.decode().rstrip("="))


def test_slips_are_explained(workspace):
    ws = workspace(FORK)
    token = ws.deepen("a", "z", depth=1).token
    for options, words in [
        ({"token": token, "keep": "b2"}, "“b2” is not in the frontier"),
        ({"token": token, "span": 3}, "“span” is held in the token"),
        ({"token": token, "keep": "b1", "page": 1}, "not both"),
        ({"a": "a"}, "two entities to begin"),
    ]:
        with pytest.raises(semanta.InvalidQuery, match=words):
            ws.deepen(**options)
