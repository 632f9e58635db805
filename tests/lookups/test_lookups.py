"""The look-ups of the three layers, on a world small enough to work out by hand."""

import pytest

import semanta
from tests.oracles import check_evidence, selected
from tests.workspaces import EX, write

TURTLE = """
    :Telecom rdfs:subClassOf :Industry . :Energy rdfs:subClassOf :Industry .
    :Wireless rdfs:subClassOf :Telecom . :Oil rdfs:subClassOf :Power .
    :Power owl:equivalentClass :Energy .
    :employs rdfs:domain :Industry ; rdfs:range :Person . :retains rdfs:subPropertyOf :employs .
    :commissions rdfs:subPropertyOf :retains .
    :revenue rdfs:domain :Industry ; rdfs:range xsd:decimal .
    :livesIn rdfs:domain :Person ; rdfs:range :City . :houses owl:inverseOf :livesIn .
    :mayor rdfs:domain :City ; rdfs:range xsd:string .
    :Barge rdfs:subClassOf [ owl:onProperty :towedBy ; owl:someValuesFrom :Tug ] .
    :Tug a owl:Class .
    :acme a :Wireless ; :employs :ada ; :revenue 12.5 ; :phone "555 0142" ;
        :board [ rdf:_10 :ada ; rdf:_2 :bob ] .
    :ada a :Person ; :livesIn :rome ; :phone "555-0142" ; :pets ( :rex :tom ) .
    :uni a :School ; :employs :bob . :bob a :Person . :rome a :City .
    :ship a :Vessel ; :dockedAt :rome .
"""
ONE = f"""<lease xmlns:x="urn:x" x:ref="L1"><tenant>{EX}ada</tenant>
    <address><street>4 Quay Street</street><town>Eskhaven</town></address></lease>"""
OTHER = f"""<lease><tenant>{EX}ada</tenant><rent>900</rent>
    <address><street>4 QUAY STREET</street><town>Eskhaven</town></address></lease>"""


@pytest.fixture(scope="module")
def ws(tmp_path_factory):
    folder = tmp_path_factory.mktemp("layers")
    for name, text in {
        "ontologies/x.ttl": TURTLE,
        "documents/one.xml": ONE,
        "documents/other.xml": OTHER,
    }.items():
        write(folder, name, text)
    return semanta.open(folder)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "arguments", "expected"),
    [
        ("classes.has_class", ["telecom"], True),
        ("classes.has_class", ["acme"], False),
        ("classes.has_class", ["employs"], False),
        (
            "classes.attributes",
            ["Wireless"],
            {"employs", "retains", "commissions", "revenue", "phone", "board"},
        ),
        ("classes.attributes", ["lease"], {"ref", "tenant", "street", "town", "rent"}),
        ("classes.children", ["Industry"], {"Telecom", "Energy", "Power"}),
        ("classes.children", ["Industry", 2], {"Telecom", "Energy", "Power", "Wireless", "Oil"}),
        ("classes.children", ["Energy"], {"Oil"}),
        ("classes.ancestors", ["Wireless"], {"Telecom"}),
        ("classes.ancestors", ["Wireless", 5], {"Telecom", "Industry"}),
        ("classes.linked_classes", ["Vessel"], {"City"}),
        ("classes.linked_classes", ["Vessel", 2], {"City", "Person"}),
        ("classes.linked_classes", ["Oil"], {"Person"}),
        ("classes.co_classes", ["Telecom"], {"School"}),
        ("classes.has_property", ["docked at"], True),
        ("classes.has_property", ["Person"], False),
        ("classes.domains", ["commissions"], {"Industry"}),
        ("classes.domains", ["phone"], {"Wireless", "Person"}),
        ("classes.ranges", [EX + "livesIn"], {"City"}),
        ("classes.ranges", ["revenue"], {"decimal"}),
        ("classes.ranges", ["houses"], {"Person"}),
        ("classes.has_property", ["towedBy"], True),
        ("classes.linked_classes", ["Barge"], {"Tug"}),
        ("classes.subproperties", ["employs"], {"retains", "commissions"}),
        ("classes.superproperties", ["commissions", 1], {"retains"}),
        ("objects.has_literal", ["5550142"], True),
        ("objects.has_literal", ["Eskhaven"], False),
        ("objects.holders", ["555 0142"], {"acme", "ada"}),
        ("objects.class_names", ["555 0142"], {"Wireless", "Person"}),
        ("objects.class_ids", ["12.5"], {EX + "Wireless"}),
        ("objects.instances", ["Industry"], {"acme", "uni"}),
        ("objects.property_names", ["555 0142"], {"phone"}),
        ("objects.property_names", ["rome"], {"lives in", "docked at"}),
        ("documents.has_tag", ["rent"], True),
        ("documents.has_tag", ["rent", "one.xml"], False),
        ("documents.has_tag", ["@ref"], True),
        ("documents.has_literal", ["eskhaven"], True),
        ("documents.has_literal", ["900", "one"], False),
        ("documents.has_pattern", ["//lease[rent > 500]/address"], True),
        ("documents.has_pattern", ["count(//rent) = 2"], False),
    ],
)
def test_a_look_up_gives_the_same_in_python_and_by_name(ws, name, arguments, expected):
    layer, method = name.split(".")
    found = getattr(getattr(ws, layer), method)(*arguments)
    by_name = ws.lookup(name, *map(str, arguments)).results
    if isinstance(expected, bool):
        assert (found, by_name) == (expected, (expected,))
    else:
        assert (sorted(getattr(each, "label", each) for each in found), by_name) == (
            sorted(expected),
            found,
        )


def test_attribute_values_and_containers(ws):
    assert [each.object for each in ws.objects.attribute_values("Person", "phone")] == ["555-0142"]
    assert len(ws.objects.attribute_values("Telecom")) == 4
    for name, members in (("Industry", ["bob", "ada"]), ("ada", ["rex", "tom"])):
        (container,) = ws.objects.containers(name)
        assert [each.label for each in container.members] == members


def test_two_documents_are_compared(ws):
    common = ws.documents.common_nodes("one", "other")
    assert [each.name for each in common] == ["tenant", "street", "town"]
    assert [selected(ws.folder, hit).text for hit in (common[1].one, common[1].other)] == [
        "4 Quay Street",
        "4 QUAY STREET",
    ]
    match = ws.documents.match_documents("one", "other")
    assert (match.similarity, len(match.paths)) == (pytest.approx(5 / 7), 5)
    assert ([each.label for each in match.entities], len(match.segments)) == (["ada"], 0)
    assert [hit.text for hit in ws.documents.collect("//rent | //town", "other")] == [
        "900",
        "Eskhaven",
    ]


@pytest.mark.parametrize(
    ("a", "b", "kind", "cases"),
    [
        ("Oil", "revenue", "class-property", ["attribute"]),
        ("employs", "Oil", "class-property", ["link"]),
        ("City", "livesIn", "class-property", ["link"]),
        ("Oil", "mayor", "class-property", ["transitive link"]),
        ("employs", "revenue", "property-property", ["same class", "same instance"]),
        ("commissions", "employs", "property-property", ["hierarchy", "same class"]),
        ("mayor", "revenue", "property-property", []),
        ("Industry", "Oil", "class-class", ["hierarchy"]),
        ("houses", "livesIn", "property-property", ["inverse"]),
        ("Oil", "City", "class-class", ["linked"]),
        ("Telecom", "Person", "class-class", ["linked", "matching values"]),
    ],
)
def test_each_case_of_relation_between_classes_and_properties(ws, a, b, kind, cases):
    found = ws.classes.relations(a, b)
    assert list(dict.fromkeys((each.kind, each.case) for each in found)) == [
        (kind, case) for case in cases
    ]
    for each in found:
        assert each.evidence
        for cited in each.evidence:
            check_evidence(ws.folder, cited)


def test_a_far_property_is_explained_step_by_step_and_within_the_span(ws):
    (found,) = ws.classes.relations("Oil", "mayor")
    assert found.explanation == (
        "“mayor” is 3 steps from Oil: Industry to Person by “employs”; "
        "Person to City by “lives in”; City has “mayor”."
    )
    assert ws.classes.relations("Oil", "mayor", span=2) == ()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (
            ("classes.children", "acme"),
            semanta.InvalidQuery,
            "is no class. It matches the instance",
        ),
        (("classes.children", "Telekom"), semanta.UnknownEntity, "Did you mean “Telecom”"),
        (("classes.children", "Energy", "0"), semanta.InvalidQuery, r"children\(name, level=1\)"),
        (("classes.children",), semanta.InvalidQuery, "Missing required argument"),
        (("classes._find", "x"), semanta.InvalidQuery, "Known: classes.has_class"),
        (("documents.common_nodes", "*.xml", "one"), semanta.InvalidQuery, "matches 2 loaded"),
        (("documents.has_pattern", "//a["), semanta.InvalidQuery, "Invalid XPath"),
    ],
)
def test_a_wrong_look_up_is_explained(ws, call, error, words):
    with pytest.raises(error, match=words):
        ws.lookup(*call)


def test_a_list_of_people_is_no_person(workspace):
    people = "".join(f"<person><name>{name}</name></person>" for name in ("Ada Brook", "Eve Elm"))
    ws = workspace(":Person a rdfs:Class .", f"<people>{people}</people>")
    assert [each.label for each in ws.objects.instances("Person")] == ["Ada Brook", "Eve Elm"]


def test_two_documents_share_a_segment_of_values_that_join(workspace):
    contact = "<contact><phone>+999 555 0117</phone><email>desk@quay.example</email></contact>"
    ws = workspace("", *(f"<firm><name>{name}</name>{contact}</firm>" for name in ("Acme", "Bolt")))
    (segment,) = ws.documents.match_documents("1.xml", "2.xml").segments
    assert segment.label == "+999 555 0117; desk@quay.example"
