"""Typed names on the ISWC archive and the US Congress, and files as their publishers wrote them."""

import pytest
from lxml import etree

import semanta
from tests.oracles import check_evidence, check_links
from tests.workspaces import evidence_of, routes

pytestmark = pytest.mark.slow


def test_coauthors_are_linked_by_their_papers_first(real_data):
    ws = semanta.open(real_data("iswc"))
    best = ws.link("aidan hogan", "Stefan Decker", limit=2)
    assert sorted(route[1].partition(":")[0] for route in routes(best)) == ["SAOR", "YARS2"]
    check_links(ws, best)
    assert "DBpedia" in routes(ws.link("Soren Auer", "Chris Bizer"))[0][1]


def test_tim_berners_lee_comes_first_however_he_is_typed(real_data):
    ws = semanta.open(real_data("iswc"))
    for typed in ("Tim Berners Lee", "berners-lee", "Tim Berners-Le"):
        for result in (ws.search(typed), ws.suggest(typed)):
            assert result.entities[0].id == "http://data.semanticweb.org/person/tim-berners-lee"


def test_a_bill_links_its_sponsor_to_each_cosponsor(real_data):
    ws = semanta.open(real_data("congress"))
    link = ws.link("Nancy Pelosi", "John Sarbanes").links[0]
    assert (link.nodes[1].label, link.direct) == ("For the People Act of 2021", True)
    for each in evidence_of(link):
        check_evidence(ws.folder, each)
    bill = etree.parse(ws.folder / "documents/BILLSTATUS-117hr1.xml")
    cosponsors = bill.xpath("/billStatus/bill/cosponsors/item/bioguideId/text()")
    assert len(cosponsors) > 200
    for code in cosponsors:
        found = ws.link(f"http://example.org/congress/person/{code}", link.nodes[1].id, span=1)
        assert [len(each.steps) for each in found.links] == [1]
