"""The status files of ten bills, whose counts are taken here with XPath."""

import pytest
from lxml import etree

import semanta
from tests.workspaces import write

ACT = "Inflation Reduction Act of 2022"
BACKERS = """@prefix sem: <urn:semanta:> .
<urn:x:backers> a sem:OrRelation ; sem:members ("sponsors" "cosponsors") ."""


@pytest.fixture(scope="module")
def congress(real_data):
    folder = real_data("congress")
    write(folder, "relation_ontology/backers.ttl", BACKERS)
    return semanta.open(folder)


def counted(congress, path):
    return sum(len(etree.parse(each).xpath(path)) for each in congress.folder.glob("*/*.xml"))


def test_a_bill_does_not_get_its_amendments_cosponsors(congress):
    assert congress.related(ACT, "cosponsors").total == 0


def test_a_field_means_the_same_in_a_definition(congress):
    asked, defined = (congress.related(ACT, each).entities for each in ("sponsors", "backers"))
    assert [each.label for each in asked] == [each.label for each in defined] == ["John A. Yarmuth"]


def test_the_schema_map_counts_what_the_bills_have(congress):
    counts = {
        each.label: each.count for each in congress.schema().edges if each.start == "tag:bill"
    }
    assert counts["sponsor"] == counted(congress, "/*/bill/sponsors/item")
    assert counts["amendment"] == counted(congress, "/*/bill/amendments/amendment")


def test_two_cosponsors_are_said_to_be_so(congress):
    sentence = congress.link("Amy Klobuchar", "Mitt Romney").links[0].explanation
    assert sentence.startswith("Amy Klobuchar and Mitt Romney are both cosponsors of “Officer")
