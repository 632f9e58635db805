"""Facts can be asked for by their kind, dates and figures."""

import pytest

from tests.registers import FILES

STAKES = """SELECT ?owner ?asset {
    [] a sem:Fact ; sem:kind "ownership" ; sem:share ?share ;
       rdf:subject/rdfs:label ?owner ; rdf:object/rdfs:label ?asset FILTER (?share > 0.5) }"""
SUMS = """SELECT ?payer (SUM(?amount) AS ?sum) {
    [] a sem:Fact ; sem:kind "payment" ; sem:amount ?amount ; rdf:subject/rdfs:label ?payer
} GROUP BY ?payer"""
OWNED = """SELECT ?name {
    ?top rdfs:label "Aurum Trust" ; sem:ownership+ [ a sem:Company ; rdfs:label ?name ] }"""
PAID = {("Vantor Trading GmbH", "250000.5"), ("Kestrel Bakeries Ltd", "4100")}


def rows(ws, query):
    result = ws.sparql(query)
    return {tuple(row[name]["value"] for name in result.head.vars) for row in result}


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        (
            STAKES,
            {
                ("Dmitri Volkonsky", "Aurum Trust"),
                ("Aurum Trust", "Nordlys Holding AS"),
                ("Selma Okoro", "Kestrel Bakeries Ltd"),
            },
        ),
        (OWNED, {("Nordlys Holding AS",), ("Vantor Trading GmbH",)}),
    ],
    ids=["stakes", "chain"],
)
def test_the_store_and_the_dump_give_the_same_facts(workspace, query, expected):
    ws = workspace(**FILES)
    assert rows(ws, query) == expected
    assert {tuple(map(str, row)) for row in ws.to_rdflib().query(query)} == expected


def test_a_payment_that_two_files_give_is_summed_once(workspace):
    ws = workspace(**FILES, **{"documents/copy.csv": FILES["documents/payments.csv"] + "\n"})
    assert rows(ws, SUMS) == PAID


def test_a_fact_leads_to_its_file_and_to_the_other_fields_of_its_row(workspace):
    query = """SELECT ?why ?file { GRAPH ?file { [] a sem:Fact ; sem:date ?day ;
        prov:hadPrimarySource ?file ; prov:wasDerivedFrom/field:Reference ?why
        FILTER (?day > "2019-06-01"^^xsd:date) } }"""
    assert rows(workspace(**FILES), query) == {("Flour", "file:///documents/payments.csv")}


def test_relating_nodes_and_well_known_properties_are_facts_too(workspace):
    ws = workspace(
        """@prefix org: <http://www.w3.org/ns/org#> .
        :firm <http://dbpedia.org/ontology/owner> :ann ; :near :club .
        [] a org:Membership ; org:member :bob ; org:organization :club ; :startDate "2004" ."""
    )
    query = """SELECT ?kind ?who ?start { ?s ?p ?o . ?f a sem:Fact ; sem:kind ?kind ;
        rdf:subject ?s ; rdf:predicate ?p ; rdf:object ?o OPTIONAL { ?f sem:start ?day }
        BIND (STRAFTER(STR(?s), "org/") AS ?who) BIND (COALESCE(STR(?day), "") AS ?start) }"""
    assert rows(ws, query) == {("ownership", "ann", ""), ("membership", "bob", "2004")}


def test_a_possible_match_is_no_fact(workspace):
    ws = workspace(
        ':a rdfs:label "Jo Marsh" . :b rdfs:label "Jo Marsh" .',
        **{"documents/a.csv": "Owner,Owned company,Share\nJo Marsh,Acme Ltd,60%\n"},
    )
    assert ws.doubts().total
    assert rows(ws, "SELECT ?who { ?who sem:ownership [] FILTER (?who IN (:a, :b)) }") == set()
