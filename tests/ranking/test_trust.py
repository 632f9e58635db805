"""Trust in sources, and a link's cost as its parts."""

from itertools import pairwise
from math import log2

import pytest

import semanta
from tests.workspaces import EX, evidence_of, routes
from tests.worlds import World, route

FILES = {
    "ontologies/leak.ttl": ":a :p :x . :x :q :b .",
    "ontologies/register.ttl": ":a :r :y . :y :s :b ; :t :z .",
}


def test_a_distrusted_source_is_shown_and_costs_more(workspace):
    assert routes(workspace(**FILES).link("a", "b"))[0] == ["a", "x", "b"]
    ws = workspace(**{"semanta.toml": '[trust]\n"leak.ttl" = 0.25'})
    first, second = ws.link("a", "b").links
    assert (first.nodes[1].label, first.cost) == ("y", 4)
    assert [each.trust for each in evidence_of(first) + evidence_of(second)] == [
        None,
        None,
        0.25,
        0.25,
    ]
    assert vars(second.cost_parts) == pytest.approx(
        {"steps": 2, "alternatives": 0, "doubt": 0, "distrust": 6, "hubs": log2(3)}
    )
    assert ws.entity("x").facts[0].evidence[0].trust == 0.25
    shown_only = ws.link("a", "b", trust_weight=0).links[0]
    assert (shown_only.nodes[1].label, evidence_of(shown_only)[0].trust) == ("x", 0.25)


@pytest.mark.parametrize("seed", range(15))
def test_distrust_is_priced_inside_the_search(workspace, seed):
    world = World(seed)
    world.open(workspace)
    ws = workspace(**{"semanta.toml": '[trust]\n"ontologies/" = 0.5\n"documents/" = 0.5'})
    costs = sorted(cost + 3 * 2 * (len(path) - 1) for path, cost in world.links(4).items())
    links = ws.link("Source", "Twin", span=4, trust_weight=3).links
    assert [link.cost for link in links] == pytest.approx(costs[:10], abs=1e-4)
    for link in links:
        steps = sum(world.graph[a][b]["cost"] - 1 for a, b in pairwise(route(link)))
        assert link.cost_parts.alternatives == pytest.approx(steps, abs=1e-4)
        assert link.cost_parts.distrust == 6 * len(link.steps)


def test_a_graph_holds_over_its_file_and_a_trusted_source_that_agrees_lifts_the_surcharge(
    workspace,
):
    settings = f'[aliases]\nall = "*.trig"\n[trust]\n"{EX}g" = 0\nall = 0.5\nnowhere = 1'
    files = {"ontologies/a.trig": ":g { :a :p :b . :c :p :d } :h { :c :p :d }"}
    ws = workspace(**files, **{"semanta.toml": settings})
    assert [ws.link(*pair).links[0].cost for pair in ("ab", "cd")] == [5, 3]
    assert sorted(each.trust for each in evidence_of(ws.link("c", "d").links[0])) == [0, 0.5]
    assert "no file or graph matches the trust for “nowhere”" in ws.status().warnings[0]


def test_reconrank_trusts_the_sources_that_the_settings_do_not_list(workspace):
    ws = workspace(**FILES, **{"ontologies/more.ttl": ":c :p :a ."})
    order = [each.source for each in ws.rank("reconrank").sources]
    links = ws.link("c", "b", trust="reconrank").links
    trust = {each.source: each.trust for link in links for each in evidence_of(link)}
    assert [trust[source] for source in order] == sorted(trust.values(), reverse=True)
    assert (trust[order[0]], order[-1]) == (1, "ontologies/more.ttl")
    assert links[0].cost_parts.distrust == pytest.approx(
        sum(4 * (1 - each.trust) for each in evidence_of(links[0]))
    )
    ws = workspace(**{"semanta.toml": '[trust]\n"more.ttl" = 0.9'})
    assert evidence_of(ws.link("c", "a", trust="reconrank").links[0])[0].trust == 0.9


def test_recognition_by_name_is_the_doubt_in_a_cost(workspace):
    ws = workspace(
        ':ann rdfs:label "Ann Ash" .', "<ship><name>Red Tern</name><owner>Ann Ash</owner></ship>"
    )
    parts = ws.link("Red Tern", "Ann Ash").links[0].cost_parts
    assert vars(parts) == {"steps": 1, "alternatives": 0, "doubt": 0.25, "distrust": 0, "hubs": 0}


@pytest.mark.parametrize(
    "ends", [("Judiciary", "Person"), ("Energy", "Lantern League"), ("Bank", "Company")]
)
def test_the_parts_of_a_cost_add_up_and_none_is_negative(sample, ends):
    links = sample.link(*ends, limit=100).links
    assert links
    for link in links:
        assert sum(vars(link.cost_parts).values()) == pytest.approx(link.cost)
        assert min(vars(link.cost_parts).values()) >= 0


def test_trust_beyond_one_is_refused(workspace):
    with pytest.raises(semanta.WorkspaceError, match=r"trust\.x.*less than or equal to 1"):
        workspace(**{"semanta.toml": "[trust]\nx = 80"}).status()


def test_a_link_that_needs_a_distrusted_identity_pays_for_it(workspace):
    files = {
        "ontologies/gossip.ttl": ":z owl:sameAs :c .",
        "semanta.toml": "[trust]\n'gossip.ttl' = 0",
    }
    ws = workspace(":a :owns :c . :d :owns :z . :c :in :x, :y .", **files)
    assert ws.link("a", "d").links[0].cost_parts.distrust == 4
    ws = workspace(**{"ontologies/register.ttl": ":z owl:sameAs :w . :w owl:sameAs :c ."})
    assert ws.link("a", "d").links[0].cost_parts.distrust == 0
