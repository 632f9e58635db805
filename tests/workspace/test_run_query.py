"""Every form of query in Table 5.1 of the thesis, on a small world with its kinds of things."""

import pytest

import semanta
from tests.workspaces import EX, routes

FILES = {
    "ontologies/campus.ttl": """<http://example.org/campus> a owl:Ontology .
        :uga a :University ; rdfs:label "UGA" . :rem a :Band ; rdfs:label "R.E.M." .
        :Band rdfs:label "Music Groups" . :smith a :Person ; rdfs:label "Smith" .
        :smith :studiedAt :uga ; :playsIn :rem .""",
    "ontologies/trade.ttl": """:worksFor owl:inverseOf :employs .
        :spouse rdfs:subPropertyOf :associate . :associate rdfs:label "positive-associate" .
        :acme a :Company ; rdfs:label "Acme Company" ; :ceo :jones ; :basedIn :ruritania .
        :smith :worksFor :acme ; :spouse :jones . :jones :studiedAt :uga .
        :acme :sponsors :rem .""",
    "ontologies/earth.ttl": """:Volcano rdfs:subClassOf :Mountain .
        :Casualty rdfs:label "Casualties" . :peak a :Volcano ; rdfs:label "Fogo" .
        :isle a :Island ; rdfs:label "Fogo" .
        :toll a :Casualty ; :causedBy :peak . :wreck a :Casualty ; :near :isle .""",
    "documents/memo.xml": f'<company about="{EX}acme"><employs>{EX}brown</employs></company>',
    "ontologies/more.ttl": ":brown a :Person .",
    "semanta.toml": '[aliases]\nacademia = "campus.ttl"',
}


@pytest.fixture
def ws(workspace):
    return workspace(**FILES)


@pytest.mark.parametrize(
    ("query", "best"),
    [
        ("'University' x 'Music Groups'", ["UGA", "Smith", "R.E.M."]),
        ("'Mountain' x 'Casualties'", ["Fogo", "toll"]),
        ("'University' x 'R.E.M.'", ["UGA", "Smith", "R.E.M."]),
        ("'Fogo' (Island) x 'Casualty'", ["Fogo", "wreck"]),
        ("‘UGA’ x ‘R.E.M.’", ["UGA", "Smith", "R.E.M."]),
        ("“Smith” X “Acme Company”", ["Smith", "Acme Company"]),
        ("'Company.Ceo' x 'Ruritania'", ["Acme Company", "ruritania"]),
        ("'Acme Company.Ceo' x UGA", ["jones", "UGA"]),
        ("'Acme Company.Ruritania'", ["Acme Company", "ruritania"]),
        ("'Company.Ruritania' x Smith", ["Acme Company", "Smith"]),
        ("Smith x UGA ¬<academia>", ["Smith", "jones", "UGA"]),
        ("jones x 'R.E.M.' not trade.ttl, not ‘memo’", []),
        ("jones x 'R.E.M.' ⟨trade⟩", ["jones", "Acme Company", "R.E.M."]),
        (f"<{EX}smith> x 'R.E.M.' <{EX}campus>, <earth> ¬<trade>", ["Smith", "R.E.M."]),
    ],
)
def test_queries_for_links(ws, query, best):
    found = routes(ws.query(query, span=2))
    assert (found[0] if found else []) == best


@pytest.mark.parametrize(
    ("query", "entities"),
    [
        ("'Company.Ceo'", {"jones"}),
        ("'Acme Company.basedIn'", {"ruritania"}),
        ("'Person' 'positive-associate' x", {"jones"}),
        ("'Acme Company' 'employs' x", {"Smith", "brown"}),
        ("'Acme Company' 'employs' x in documents", {"brown"}),
        ("x 'works for' 'Acme Company'", {"Smith", "brown"}),
        ("x studiedAt UGA not academia", {"jones"}),
        ("x 'studied at' x", {"UGA"}),
        ("Smith 'studied at' University", {"UGA"}),
        ("UGA 'studied at' Smith", set()),
    ],
)
def test_queries_for_related_entities(ws, query, entities):
    assert {each.label for each in ws.query(query).entities} == entities


def test_a_query_is_the_call_that_it_stands_for(ws):
    assert ws.query("UGA x Smith", avoid="jones") == ws.link("UGA", "Smith", avoid="jones")
    assert ws.query("UGA x Smith x brown") == ws.link("UGA", "Smith", "brown")
    assert ws.query("Smith x x") == ws.query("'Smith'") == ws.entity("Smith")


def test_a_class_in_brackets_that_fits_no_match_is_set_aside_with_a_warning(ws):
    result = ws.query("'Fogo' (Crater) x 'Casualty'")
    assert len(result.ends[0].matches) == 2
    assert result.warnings == ("No “Fogo” is known to be a “Crater”, so all of that name count.",)


def test_an_option_that_would_be_ignored_is_refused(ws):
    with pytest.raises(semanta.InvalidQuery, match="“via” does not apply"):
        ws.query("Smith 'spouse' x", via="UGA")
