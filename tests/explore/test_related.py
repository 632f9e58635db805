"""Related entities, against SPARQL property paths run by rdflib."""

import pytest
import rdflib

import semanta
from tests.oracles import check_evidence
from tests.workspaces import EX
from tests.worlds import World

PATHS = [
    ("p", {}, ":p|:sub|:same|^:back"),
    ("back", {}, "^:p|^:sub|^:same|:back"),
    ("sub", {}, ":sub"),
    ("p", {"inverse": False}, ":p|:sub|:same"),
    ("p", {"equivalent": False}, ":p|:sub|^:back"),
    ("within", {}, ":within+"),
    ("within", {"transitive": False}, ":within"),
]


def labels(result):
    return [each.label for each in result.entities]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(15))
def test_related_entities_are_those_of_the_property_path(workspace, seed):
    world, graph = World(seed), rdflib.Graph()
    ws = world.open(workspace)
    for fact in world.facts:  # a field named for a property counts as that property
        graph.add(tuple(rdflib.URIRef(EX + term) for term in fact[:3]))
    for relation, options, path in PATHS:
        for backward in (False, True):
            subjects = " ".join(f":{node}" for node in world.sources)
            query = f"SELECT ?o {{ VALUES ?s {{ {subjects} }} ?s {'^' * backward}({path}) ?o }}"
            expected = {str(row[0]) for row in graph.query(query, initNs={"": EX})}
            result = ws.related("Source", relation, backward=backward, **options)
            assert {each.id for each in result.entities} == expected, (relation, options)
            for each in (each for found in result.entities for each in found.evidence):
                if not getattr(each, "inferred", False):
                    check_evidence(ws.folder, each)


def test_an_inferred_statement_comes_before_its_premises(workspace):
    ws = workspace(
        """:holds owl:inverseOf :partOf . :partOf a owl:TransitiveProperty .
        :a :partOf :b . :b :partOf :c ."""
    )
    near, far = ws.related("c", "holds").entities
    assert [(near.label, near.score), (far.label, far.score)] == [("b", 1), ("a", 0.5)]
    said = [
        (
            e.inferred,
            *(t.rpartition("/")[2].rpartition("#")[2] for t in (e.subject, e.predicate, e.object)),
        )
        for e in far.evidence
    ]
    assert said == [
        (True, "c", "holds", "a"),
        (False, "b", "partOf", "c"),
        (False, "a", "partOf", "b"),
        (False, "partOf", "type", "TransitiveProperty"),
        (False, "holds", "inverseOf", "partOf"),
    ]


def test_a_symmetric_property_holds_both_ways_unless_switched_off(workspace):
    ws = workspace(":married a owl:SymmetricProperty . :a :married :b .")
    assert labels(ws.related("b", "married")) == ["a"]
    assert labels(ws.related("b", "married", inverse=False)) == []


def test_entities_are_ranked_by_how_many_members_have_them_and_paged(workspace):
    ws = workspace(":a a :P ; :at :x, :y . :b a :P ; :at :y . :c a :P ; :at :y, :z . :d :at :z .")
    result = ws.related("P", "at")
    assert [(e.label, e.score, len(e.to)) for e in result.entities] == [
        ("y", 3, 3),
        ("x", 1, 1),
        ("z", 1, 1),
    ]
    page = ws.related("P", "at", limit=1, offset=1)
    assert (labels(page), page.total, page.complete) == (["x"], 3, False)


def test_values_are_related_too_even_those_that_join_nothing(workspace):
    ws = workspace(
        ':a :born "1970-01-02"^^xsd:date .',
        f'<p about="{EX}b"><name>b</name><born>1970-01-02</born></p>',
    )
    assert [(e.label, e.kind) for e in ws.related(EX + "b", "born").entities] == [
        ("1970-01-02", "value")
    ]
    assert labels(ws.related("1970-01-02", "born", backward=True)) == ["a", "b"]


def test_a_record_without_a_name_speaks_for_the_one_around_it(sample):
    assert "University of Carrow" in labels(sample.related("Ilse Varnhagen", "employer"))
    staff = sample.related("University of Carrow", "employer", backward=True)
    assert sorted(labels(staff)) == ["Farida Ellesmoor", "Ilse Varnhagen", "Tomas Okonde"]
    assert labels(sample.related("Ilse Varnhagen", "employer", skip_sources="biographies")) == []


def test_an_unknown_relation_comes_with_near_ones(sample):
    with pytest.raises(semanta.UnknownEntity, match="Unknown relation “employs”") as error:
        sample.related("Ilse Varnhagen", "employs")
    assert "employer" in error.value.suggestions
