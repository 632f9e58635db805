"""Directed search: the three cases worked by hand, and the plain search as its limit."""

from itertools import pairwise

import pytest

import semanta
from tests.workspaces import EX, routes
from tests.worlds import World, route

# Level 1 is all banks, level 2 is in no domain, and level 3 is mixed. Each level is wholly joined
# to the next, so there are 3 × 3 × 5 links.
LEVELS = [["a"], ["b1", "b2", "b3"], ["n1", "n2", "n3"], ["c1", "c2", "d1", "n4", "s1"], ["z"]]
GRAPH = """
    :Bank rdfs:subClassOf :Firm . :b1 a :Bank . :b2 a :Bank . :b3 a :Bank .
    :c1 a :Court . :c2 a :Court . :d1 a :Dock . :s1 a :School .
""" + "".join(
    f":{one} :p :{other} ."
    for before, after in pairwise(LEVELS)
    for one in before
    for other in after
)
INTEREST = {"Firm": 0.3, "Court": 0.5, "Dock": 0.2, "School": -0.4}


def passed(result, level):
    return {each[level] for each in routes(result)}


def ask(ws, to="z", span=4, **options):
    return ws.link("a", to, span=span, limit=None, **{"interest": INTEREST, **options})


def test_a_level_in_one_domain_is_kept_whole(workspace):
    result = ask(workspace(GRAPH), "n1", span=2, window=1)
    assert (passed(result, 1), result.stopped) == ({"b1", "b2", "b3"}, None)


def test_a_level_in_no_domain_is_kept_whole(workspace):
    result = ask(workspace(GRAPH), "c1", span=3, window=1)
    assert (passed(result, 2), result.complete) == ({"n1", "n2", "n3"}, True)


@pytest.mark.parametrize(
    ("window", "kept"),
    [(2, {"c1", "c2"}), (3, {"c1", "c2", "d1"}), (4, {"c1", "c2", "d1", "n4"})],
)
def test_a_mixed_level_keeps_the_window_of_highest_weight_and_says_so(workspace, window, kept):
    result = ask(workspace(GRAPH), window=window)
    assert (passed(result, 3), len(result.links)) == (kept, 9 * window)
    assert (result.complete, result.stopped) == (False, "pruned")


def test_a_mixed_level_that_fits_the_window_is_not_pruned(workspace):
    result = ask(workspace(GRAPH), window=5)
    assert (len(result.links), result.complete) == (45, True)


def test_the_far_end_is_never_cut_however_low_its_weight(workspace):
    assert len(ask(workspace(GRAPH), "s1", span=3, window=1).links) == 9


def test_of_equal_weights_one_next_to_the_far_end_is_kept(workspace):
    ws = workspace(":a :p :x, :y, :o . :x a :C . :y a :C . :y :p :z, :e, :f, :g .")
    assert routes(ws.link("a", "z", interest={"C": 1}, window=1)) == [["a", "y", "z"]]


def test_the_narrowest_domain_decides(workspace):
    ws = workspace(
        ":Bank rdfs:subClassOf :Firm . :x a :Bank . :y a :Firm . :a :p :x, :y . :z :p :x, :y ."
    )
    for weights, kept in [({"Firm": 1, "Bank": 0.2}, "y"), ({"Firm": -1, "Bank": -0.2}, "x")]:
        assert routes(ws.link("a", "z", interest=weights, window=1)) == [["a", kept, "z"]]


DOMAINS = {
    "ontologies/law.ttl": "<http://law.org/o> a owl:Ontology . :Court a rdfs:Class .",
    "ontologies/data.ttl": """@prefix sea: <http://sea.org/> .
        :a :p :court, sea:ship, :dock, :other . :z :p :court, sea:ship, :dock, :other .
        :court a :Court . :dock a sea:Harbour .""",
    "documents/m.xml": f"<memo><name>Memo Eins</name><to>{EX}a</to><cc>{EX}z</cc></memo>",
    "semanta.toml": '[domains]\nMixed = ["Court", "m.xml"]\nbroken = ["Nonesuch"]',
}


@pytest.mark.parametrize(
    ("domain", "kept"),
    [
        ("Court", {"court"}),
        ("http://law.org/o", {"court"}),
        ("law", {"court"}),
        ("sea:", {"ship", "dock"}),
        ("http://sea.org/", {"ship", "dock"}),
        ("memo", {"Memo Eins"}),
        (EX + "other", {"other"}),
        ("mixed", {"court", "Memo Eins"}),
    ],
)
def test_a_domain_is_a_class_ontology_namespace_or_named_set(workspace, domain, kept):
    ws = workspace(**DOMAINS)
    assert passed(ws.link("a", "z", interest={domain: 1}, window=len(kept)), 1) == kept
    assert passed(ws.link("a", "z", interest={domain: -1}, window=5 - len(kept)), 1).isdisjoint(
        kept
    )


def test_a_named_set_with_an_unknown_part_names_the_setting(workspace):
    with pytest.raises(semanta.WorkspaceError, match=r"domain “broken”: Unknown entity “Nonesuch”"):
        workspace(**DOMAINS).link("a", "z", interest={"broken": 1}, window=1)


def test_interest_without_a_window_says_that_it_does_nothing(workspace):
    result = ask(workspace(GRAPH))
    assert len(result.links) == 45
    assert "without a window" in result.warnings[0]


def kept_by_the_table(world, weights, window, span):
    """Table 5.3 of the thesis, on networkx's graph. None if the window must break a tie."""
    domain = {n: "Red" if c == "Crimson" else c for n, c in world.classes.items()}
    seen, level, kept = {*world.sources, *world.targets}, world.sources, set()
    for _ in range(span - 1):
        level = sorted({other for node in level for other in world.graph[node]} - seen)
        seen.update(level)
        if len({domain.get(node) for node in level}) > 1 and len(level) > window:
            level.sort(key=lambda node: -weights.get(domain.get(node), 0))
            if domain.get(level[window - 1]) == domain.get(level[window]):
                return None
            level = level[:window]
        kept.update(level)
    return kept


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(30))
def test_a_window_gives_the_links_through_what_the_table_keeps(workspace, seed):
    world, weights = World(seed), {"Red": 0.8, "Blue": -0.5}
    ws, every = world.open(workspace), world.links(5)
    plain = ws.link("Source", "Twin", span=5, limit=None)
    assert ws.link("Source", "Twin", span=5, limit=None, interest=weights, window=10**9) == plain
    for window in range(1, 12):
        if (kept := kept_by_the_table(world, weights, window, 5)) is not None:
            result = ws.link("Source", "Twin", span=5, limit=None, interest=weights, window=window)
            assert set(map(route, result.links)) == {p for p in every if kept >= set(p[1:-1])}
            assert result.stopped == "pruned" or result == plain
