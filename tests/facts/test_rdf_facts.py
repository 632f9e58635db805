"""RDF properties and relating nodes are facts too."""

import pytest

PREFIXES = """@prefix schema: <https://schema.org/> . @prefix dbo: <http://dbpedia.org/ontology/> .
@prefix wdt: <http://www.wikidata.org/prop/direct/> . @prefix org: <http://www.w3.org/ns/org#> .
:a rdfs:label "Ada" . :b rdfs:label "Bexley" .
"""


def only_step(ws):
    (link,) = ws.link("Ada", "Bexley").links
    (step,) = link.steps
    return step


@pytest.mark.parametrize(
    ("turtle", "kind"),
    [
        (":a schema:owns :b .", "ownership"),
        (":b dbo:owner :a .", "ownership"),
        (":b wdt:P127 :a .", "ownership"),
        (":b schema:employee :a .", "employment"),
        (":toils rdfs:subPropertyOf schema:worksFor . :a :toils :b .", "employment"),
        (":hires owl:inverseOf schema:worksFor . :b :hires :a .", "employment"),
        (":a :admires :b .", "other"),
    ],
)
def test_a_property_has_the_kind_and_direction_of_the_well_known_one(workspace, turtle, kind):
    (fact,) = only_step(workspace(PREFIXES + turtle)).facts
    assert (fact.kind, fact.subject[-1], fact.object[-1]) == (kind, "a", "b")


@pytest.mark.parametrize(
    ("turtle", "kind"),
    [
        ("[ a org:Membership ; org:member :a ; org:organization :b ; SINCE ] .", "membership"),
        (":a schema:worksFor [ a schema:Role ; schema:worksFor :b ; SINCE ] .", "employment"),
        ("[ rdf:subject :a ; rdf:predicate schema:owns ; rdf:object :b ; SINCE ] .", "ownership"),
    ],
)
def test_a_nameless_relating_node_is_one_step(workspace, turtle, kind):
    ws = workspace(PREFIXES + turtle.replace("SINCE", 'schema:startDate "2013-04"^^xsd:gYearMonth'))
    (fact,) = only_step(ws).facts
    assert (fact.kind, fact.subject[-1], fact.start) == (kind, "a", "2013-04")


def test_a_nameless_person_stays_a_node(workspace):
    ws = workspace(PREFIXES + "[ a schema:Person ; schema:knows :a ; schema:worksFor :b ] .")
    assert [len(link.steps) for link in ws.link("Ada", "Bexley").links] == [2]
