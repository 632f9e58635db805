"""Mondial states the same geography in RDF and XML, so each is the other's answer key."""

import pytest

import semanta
from benchmarks.mondial import RELATIONS, place_of_stated_link, withhold
from tests.oracles import check_evidence, selected

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def mondial(real_data):
    folder = real_data("mondial")
    return withhold(folder, "flowsInto"), semanta.open(folder)


def test_the_document_restores_the_withheld_statements(mondial):
    pairs, ws = mondial
    assert len(pairs) == 240
    restored = 0
    for start, end in pairs:
        cited = [
            each
            for link in ws.link(start, end, limit=3).links
            for each in link.steps[0].evidence
            if len(link.steps) == 1 and each.layer == "document" and "/to" in each.xpath
        ]
        for each in cited:
            check_evidence(ws.folder, each)
            water = selected(ws.folder, each)
            assert water.getparent().getparent().findtext("name") in ws.entity(start).names
            (target,) = water.getparent().xpath("/mondial/*[@id=$id]/name[1]/text()", id=water)
            assert target in ws.entity(end).names
        restored += bool(cited)
    assert restored >= 0.95 * len(pairs)


@pytest.mark.parametrize(("relation", "element"), RELATIONS.items())
def test_the_link_that_the_document_states_comes_first(real_data, relation, element):
    folder = real_data("mondial")
    pairs, ws = withhold(folder, relation), semanta.open(folder)
    places = [place_of_stated_link(ws, *pair, element) for pair in pairs]
    assert places.count(1) >= 0.95 * len(pairs) > 100


def test_namesakes_are_all_searched(mondial):
    result = mondial[1].link("Luxembourg", "Mosel")
    types = {each.rpartition("#")[2] for node in result.ends[0].matches for each in node.types}
    assert {"Country", "City", "Province"} <= types
    assert result.links[0].direct
