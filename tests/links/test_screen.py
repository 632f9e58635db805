import csv
import io

import pytest

from semanta.base import limits
from tests.workspaces import EX
from tests.worlds import World


def rows_of(result):
    result.export(stream := io.BytesIO(), "csv")
    return list(csv.DictReader(io.StringIO(stream.getvalue().decode())))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(20))
def test_each_pair_gets_the_link_that_asking_for_it_alone_gives(workspace, seed):
    world = World(seed)
    ws, span = world.open(workspace), world.rng.randint(1, 3)
    options = world.rng.choice([{}, {"relations": "p"}, {"avoid": "Blue"}, {"via": "Red"}])
    ones = ["Twin", "Crimson", *(EX + node for node in world.rng.sample(world.nodes, 4))]
    others = ["Source", "Red", *(EX + node for node in world.rng.sample(world.nodes, 6))]
    expected = {
        (a, b): link
        for a in ones
        for b in others
        for link in ws.link(a, b, span=span, limit=1, **options).links
    }
    result = ws.screen(ones, others, span=span, **options)
    assert {(pair.a, pair.b): pair.link for pair in result.pairs} == expected
    best = (ws.link(a, b, span=span, limit=10, **options).links for a, b in expected)
    strengths = [sum(2 ** (-link.cost / 3) for link in links) for links in best]
    assert [pair.strength for pair in result.pairs] == pytest.approx(
        sorted(strengths, reverse=True), abs=1e-5
    )


def test_a_listed_name_may_lie_on_anothers_link(workspace):
    result = workspace(":a :p :x . :x :p :y . :y :p :z .").screen(["a"], ["z", "y", "x"])
    assert [(pair.b, len(pair.link.steps)) for pair in result.pairs] == [
        ("x", 1),
        ("y", 2),
        ("z", 3),
    ]


def test_names_that_are_not_found_are_listed_with_near_ones_and_in_the_csv(sample):
    result = sample.screen(
        ["Nadia Ferrant", " ", "Nadia Ferrant", "=Qx"], ["Jory Maddock", "Jasper Olery"]
    )
    assert [(each.name, each.list) for each in result.not_found] == [
        ("=Qx", "a"),
        ("Jasper Olery", "b"),
    ]
    assert result.not_found[1].suggestions[0] == "Jasper Ollery"
    assert "2 names not found" in result.warnings[0]
    linked, *missing = rows_of(result)
    assert (linked["a"], linked["b"], linked["steps"]) == ("Nadia Ferrant", "Jory Maddock", "2")
    assert float(linked["cost"]) == result.pairs[0].link.cost
    assert [(row["a"], row["b"], row["outcome"]) for row in missing] == [
        ("'=Qx", "", "not found"),
        ("", "Jasper Olery", "not found"),
    ]


def test_a_stopped_screening_names_who_is_left(workspace, monkeypatch):
    ws = workspace(":a :p :x . :b :p :x . :c :p :x .")
    late = ws.screen(["a", "b"], ["x"], timeout=0)
    assert (late.stopped, late.unfinished) == ("time", ("a", "b"))
    monkeypatch.setattr(limits, "MAX_LINKS", 2)
    capped = ws.screen(["a", "b", "c"], ["x"])
    assert (capped.stopped, len(capped.pairs), capped.unfinished) == ("cap", 2, ("c",))
    assert rows_of(capped)[-1]["outcome"] == "unfinished"


def test_a_list_may_hold_nodes_numbers_and_empty_cells(workspace):
    ws = workspace(":a :p :1234 . :a a :C .")
    result = ws.screen(ws.objects.instances("C"), [None, float("nan"), 1234])
    assert [(pair.a, pair.b) for pair in result.pairs] == [(EX + "a", "1234")]
