"""A template across RDF and XML, against a direct count from the files."""

import gzip
import re

import pytest
from lxml import etree

import semanta
from tests.workspaces import write

pytestmark = pytest.mark.slow

SPONSOR_AND_MEMBER = """@prefix sem: <urn:semanta:> . @prefix c: <http://example.org/congress/> .
    :sponsoredBy a sem:DocumentRelation ; sem:path "{}" .
    :busy a sem:Template ;
        sem:node [ sem:name "person" ], [ sem:name "bill" ], [ sem:name "committee" ] ;
        sem:edge [ sem:from "bill" ; sem:relation :sponsoredBy ; sem:to "person" ],
                 [ sem:from "person" ; sem:relation c:memberOf ; sem:to "committee" ] ."""


def test_those_who_sponsor_a_bill_and_sit_on_a_committee_are_those_in_the_files(real_data):
    folder = real_data("congress")
    statements = gzip.decompress((folder / "ontologies/legislators.nt.gz").read_bytes()).decode()
    members = set(re.findall(r"/person/(\w+)> <\S+/memberOf>", statements))
    bills = [etree.parse(path) for path in (folder / "documents").iterdir()]
    for path in ("sponsors/item", "cosponsors/item"):
        write(folder, "relation_ontology/busy.ttl", SPONSOR_AND_MEMBER.format(path))
        listed = {id_ for bill in bills for id_ in bill.xpath(f"//{path}/bioguideId/text()")}
        result = semanta.open(folder).match("busy", limit=None, timeout=600)
        found = {match.bindings["person"][0].id.rpartition("/")[2] for match in result.matches}
        assert (found, result.complete) == (listed & members, True)
        assert len(found) > 50
