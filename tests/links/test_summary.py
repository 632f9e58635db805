"""Summaries, and links that differ from each other."""

from tests.workspaces import EX, routes

PAPERS = ":a a :Person . :b a :Person ." + "".join(
    f":a :wrote :p{n} . :b :wrote :p{n} . :p{n} a :Paper ." for n in range(150)
)
DETOUR = ":a :knows :c . :c :knows :d . :d :knows :b ." + "".join(
    f":c :knows :x{n} . :d :knows :y{n} ." for n in range(300)
)


def counts(groups):
    return [(group.name, group.count) for group in groups]


def test_links_are_counted_by_pattern_length_relation_and_source(workspace):
    ws = workspace(PAPERS + DETOUR, f'<memo about="{EX}a"><payee>{EX}b</payee></memo>')
    result = ws.link("a", "b", limit=None, summary=True)
    assert counts(result.summary.patterns) == [
        ("Person –wrote→ Paper ←wrote– Person", 150),
        ("Person –payee→ Person", 1),
        ("Person –knows→ instance –knows→ instance –knows→ Person", 1),
    ]
    assert counts(result.summary.lengths) == [("1", 1), ("2", 150), ("3", 1)]
    assert counts(result.summary.relations) == [("wrote", 150), ("payee", 1), ("knows", 1)]
    assert counts(result.summary.sources) == [("ontologies/data.ttl", 151), ("documents/1.xml", 1)]
    assert result.summary.lengths[0].links == (result.links[0].id,)
    assert ws.link("a", "b").summary is None


def test_diverse_links_go_round_a_node_that_hundreds_of_cheaper_ones_pass(workspace):
    through = ":a :p :gate ." + "".join(f":gate :q{n} :m{n} . :m{n} :r{n} :b ." for n in range(400))
    ws = workspace(through + DETOUR)
    assert ["a", "c", "d", "b"] not in routes(ws.link("a", "b", limit=400))
    assert routes(ws.link("a", "b", limit=2, diverse=True))[1] == ["a", "c", "d", "b"]


def test_diverse_links_reach_past_hundreds_of_one_pattern(workspace):
    ws = workspace(PAPERS + DETOUR)
    assert ["a", "c", "d", "b"] not in routes(ws.link("a", "b", limit=150))
    assert routes(ws.link("a", "b", limit=2, diverse=True))[1] == ["a", "c", "d", "b"]


def test_with_few_links_diverse_gives_them_all(sample):
    assert sample.link("Oswin", "Yunhe", diverse=True).links == sample.link("Oswin", "Yunhe").links
