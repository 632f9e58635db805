"""Interesting Paths, the least span and changes of direction, against all the links of networkx."""

from fractions import Fraction
from itertools import pairwise, product
from math import log

import pytest

import semanta
from tests.oracles import check_links
from tests.workspaces import routes
from tests.worlds import World, route

TERMS = ("amber", "basalt", "cedar")
TOPICS = """
    :a :p :m1, :m2, :m4 . :m1 :q :z . :m2 :q :m3 . :m3 :r :z . :m4 :s :z . :a :t :z .
    :m1 :note "Oil" . :m2 :note "oils and gas" . :m3 :note "gas"@en, "Öl"@de .
"""


def scored(result):
    return [
        ("".join(nodes[1:-1]), link.score)
        for nodes, link in zip(routes(result), result.links, strict=True)
    ]


def test_a_link_scores_the_mean_share_of_the_terms_as_in_the_paper(workspace):
    result = workspace(TOPICS).link("a", "z", rank="terms", terms=["the oil", "gas"])
    assert scored(result) == [("m2m3", (1 + 1 / 2) / 2), ("m1", 1 / 2), ("", 0), ("m4", 0)]
    assert result.complete


def test_a_rare_term_outweighs_a_common_one(workspace):
    filler = "".join(f':f{n} :note "common" .' for n in range(20))
    ws = workspace(f':a :p :x, :y . :z :p :x, :y . :x :note "common" . :y :note "rare" . {filler}')
    # 24 things and the properties p and note have a text, if only their names.
    rare, common = round(10 * log(1 + 26 / 1)), round(10 * log(1 + 26 / 21))
    shares = [("y", rare / (rare + common)), ("x", common / (rare + common))]
    assert scored(ws.link("a", "z", terms="common rare")) == [
        (n, pytest.approx(s)) for n, s in shares
    ]


def test_the_language_and_namespaces_filter_terms_and_nodes(workspace):
    ws = workspace(TOPICS + "@prefix old: <http://old.example/> . :a :p old:x . old:x :p :z .")
    assert scored(ws.link("a", "z", terms="öl", language="de"))[0] == ("m2m3", 0.5)
    assert "Nothing has “öl”." in ws.link("a", "z", terms="öl", language="en").warnings
    for namespace in ("old:", "http://old.example/"):
        assert ["a", "x", "z"] not in routes(ws.link("a", "z", avoid=namespace))
        assert routes(ws.link("a", "z", via=namespace)) == [["a", "x", "z"]]


def test_a_search_that_is_cut_off_says_that_it_is_not_exhaustive(workspace):
    result = workspace(TOPICS).link("a", "z", terms="gas", timeout=0)
    assert (result.complete, result.stopped) == (False, "time")
    assert "not exhaustive" in result.warnings[-1]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(30))
def test_the_best_by_terms_are_those_of_all_the_links(workspace, seed):
    world = World(seed)
    world.open(workspace)
    having = {term: set(world.rng.sample(world.others, 3)) for term in TERMS}
    notes = "".join(f':{n} rdfs:comment "{t}" .' for t, nodes in having.items() for n in nodes)
    ws = workspace(**{"ontologies/notes.ttl": notes})

    def score(path):
        held = sum(node in nodes for node in path[1:-1] for nodes in having.values())
        return Fraction(held, 3 * max(len(path) - 2, 1))

    expected = sorted((-score(path), cost) for path, cost in world.links(5).items())[:12]
    links = ws.link("Source", "Twin", terms=TERMS, span=5, limit=12).links
    assert [link.score for link in links] == pytest.approx([-each for each, _ in expected])
    assert [link.cost for link in links] == pytest.approx([cost for _, cost in expected], abs=1e-2)
    assert all(link.score == pytest.approx(score(route(link))) for link in links)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(30))
def test_least_span_and_most_turns_equal_filtering_all_the_links(workspace, seed):
    world = World(seed)
    ws = world.open(workspace)

    def turns(path):
        ways = [
            {f.subject == a for f in world.between(a, b) if f.property != "q"}
            for a, b in pairwise(path)
        ]
        return min((sum(a != b for a, b in pairwise(each)) for each in product(*ways)), default=9)

    for least, most in [(1, 0), (3, 1), (4, 2)]:
        allowed = {p: c for p, c in world.links(5).items() if len(p) > least and turns(p) <= most}
        result = ws.link(
            "Source", "Twin", span=5, min_span=least, max_turns=most, skip_relations="q"
        )
        costs = [link.cost for link in check_links(ws, result).links]
        assert costs == pytest.approx(sorted(allowed.values())[:10], abs=1e-4)
        for link in result.links:
            assert sum(a.forward != b.forward for a, b in pairwise(link.steps)) <= most


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"rank": "terms"}, "needs “terms”"),
        ({"terms": "gas", "rank": "shortest"}, "decide the order"),
        ({"terms": "?!"}, "no word to look for in “\\?!”"),
        ({"language": "en"}, "Give “terms” too"),
        ({"min_span": 3, "span": 2}, "more than the span"),
    ],
)
def test_options_that_do_not_fit_are_refused(workspace, options, words):
    with pytest.raises(semanta.InvalidQuery, match=words):
        workspace(TOPICS).link("a", "z", **options)
