"""Matching segments, against a comparison of all pairs."""

import random
from itertools import combinations

import pytest

from tests.oracles import check_links

JOINING = ("desk", "home", "team", "site")
"""Fields that the tests fill with e-mail addresses."""


def cv(name, *jobs):
    listed = "".join(
        f"<job>{''.join(f'<{k}>{v}</{k}>' for k, v in job.items())}</job>" for job in jobs
    )
    return f"<person><name>{name}</name>{listed}</person>"


def segments(result):
    return [link for link in result.links if link.kinds == ("matching segment",)]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(15))
def test_each_pair_is_shown_exactly_the_largest_segment_that_it_shares(workspace, seed):
    rng = random.Random(seed)
    jobs = {f"Ada {c}olm": {k: f"{k}@{rng.choice('xy')}z.org" for k in JOINING} for c in "BCDFGH"}
    ws = workspace("", *(cv(name, job) for name, job in jobs.items()))
    for one, other in combinations(jobs, 2):
        shared = [value for key, value in jobs[one].items() if jobs[other][key] == value]
        found = segments(check_links(ws, ws.link(one, other, span=2, limit=None)))
        texts = [[e.text for step in link.steps for e in step.evidence] for link in found]
        assert texts == ([["; ".join(shared)] * 2] if len(shared) > 1 else [])


def test_sharing_more_is_cheaper(workspace):
    sizes = {"Holm": 1, "Lund": 2, "Berg": 3, "Dahl": 4}
    ws = workspace(
        "",
        *(
            cv(f"{g} {f}", {k: f"{k}@{f[::-1]}.org" for k in JOINING[:n]})
            for f, n in sizes.items()
            for g in ("Ada", "Eva")
        ),
    )
    costs = [ws.link(f"Ada {family}", f"Eva {family}").links[0].cost for family in sizes]
    assert costs == sorted(set(costs), reverse=True)


@pytest.mark.parametrize(
    "jobs",
    [
        [{"desk": "a@x.org", "home": "c@x.org"}, {"desk": "d@x.org", "home": "b@x.org"}],
        [{"home": "a@x.org", "desk": "b@x.org"}],
        [{"desk": "a@x.org", "year": "2001", "type": "paid"}],
    ],
)
def test_values_from_other_subtrees_or_paths_and_mere_dates_make_no_segment(workspace, jobs):
    own = {"desk": "a@x.org", "home": "b@x.org", "year": "2001", "type": "paid"}
    result = workspace("", cv("Ada Lund", own), cv("Bo Ry", *jobs)).link("Ada Lund", "Bo Ry")
    assert result.links
    assert segments(result) == []


def test_a_segment_takes_in_nested_structure_in_any_order(workspace):
    site = "<site><town>Riga</town><phone>+371 6700 1234</phone></site>"
    ws = workspace(
        "",
        cv("Ada Lund", {"desk": "a@x.org", "at": site}),
        cv("Bo Ry", {"at": site, "desk": "a@x.org"}),
    )
    (link,) = segments(check_links(ws, ws.link("Ada Lund", "Bo Ry")))
    assert link.steps[0].evidence[0].xpath == "/person/job"
    assert link.steps[0].evidence[0].text == "a@x.org; Riga; +371 6700 1234"


def test_thousands_of_holders_make_one_segment_rather_than_all_pairs(workspace):
    rows = "".join(f"Clerk {n},desk@law.org,+371 6700 1234\n" for n in range(3000))
    ws = workspace(**{"documents/staff.csv": f"name,email,phone\n{rows}"})
    assert len(segments(ws.link("Clerk 1", "Clerk 2999"))) == 1
    assert ws.status().steps == 3 * 3000  # to two values and the segment


def test_values_that_only_describe_make_no_segment(workspace):
    job = {"field": "Law", "role": "Clerk", "town": "Riga"}
    ws = workspace("", cv("Ada Lund", job), cv("Bo Ry", job))
    assert ws.link("Ada Lund", "Bo Ry").no_link == "only weak"
