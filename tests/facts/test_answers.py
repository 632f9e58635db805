"""What an answer says beside its links: how strong they are, or why there is none."""

import pytest

CHAIN = " ".join(f":n{n} :next :n{n + 1} ." for n in range(6))
PEOPLE = "Name,City\nAda Quill,Port Leith\nBo Renner,Port Leith\n"


@pytest.mark.parametrize(
    ("ends", "options", "reason"),
    [
        (("n0", "n6"), {"span": 3}, "beyond the span"),
        (("n0", "Ada Quill"), {}, "not connected"),
        (("Ada Quill", "Bo Renner"), {}, "only weak"),
        (("n0", "n2"), {}, None),
    ],
)
def test_no_link_says_which_it_is(workspace, ends, options, reason):
    ws = workspace(CHAIN, **{"documents/people.csv": PEOPLE})
    assert ws.link(*ends, **options).no_link == reason


def test_weak_links_are_marked(workspace):
    links = workspace(**{"documents/people.csv": PEOPLE}).link("Ada Quill", "Bo Renner", weak=True)
    assert {link.weak for link in links.links} == {True}


@pytest.mark.parametrize("limit", [1, 10, 30])
def test_strength_is_the_sum_over_the_best_ten_however_many_are_shown(workspace, limit):
    ws = workspace(" ".join(f":a :p{n % 4} :m{n} . :m{n} :q :b ." for n in range(14)))
    costs = sorted(link.cost for link in ws.link("a", "b", limit=100).links)
    expected = sum(2 ** (-cost / 3) for cost in costs[:10])
    assert len(costs) == 14
    assert ws.link("a", "b", limit=limit).strength == pytest.approx(expected, rel=0.01)
