import pytest

import semanta
from semanta.base import limits
from tests.workspaces import EX, routes

WORLD = """
    :soren a :Person ; rdfs:label "Søren O'Brien-Müller"@en, "Сёрен"@ru ; :worksFor :acme ;
        :phone "+47 555 0142" .
    :lim a :Person ; :givenName "Liming" ; :familyName "Cai" ; :livesIn :North_Cape .
    :acme :name "Acme Ltd" . :book :title "Tides" .
    :codename rdfs:subPropertyOf rdfs:label . :spy :codename "Heron" .
    :lux1 rdfs:label "Luxembourg" ; :in :x, :y . :lux2 rdfs:label "Luxembourg" .
    :ship :callSign "Night Owl" .
"""
MEMO = """<m:memo xmlns:m="urn:memo"><m:writer about="urn:who:9"><m:name>Pia Holm</m:name>
    <m:desk>Harbour desk</m:desk><m:client>Acme Ltd</m:client></m:writer></m:memo>"""


@pytest.mark.parametrize(
    ("typed", "labels", "kind"),
    [
        (EX + "acme", ["Acme Ltd"], "instance"),
        (f"<{EX}acme>", ["Acme Ltd"], "instance"),
        (":acme", ["Acme Ltd"], "instance"),
        ("  soren obrien muller ", ["Søren O'Brien-Müller"], "instance"),
        ("СЁРЕН", ["Søren O'Brien-Müller"], "instance"),
        ("tides", ["Tides"], "instance"),
        ("heron", ["Heron"], "instance"),
        ("north cape", ["North Cape"], "instance"),
        ("liming", ["Liming Cai"], "instance"),
        ("Holm", ["Pia Holm"], "instance"),
        ("urn:who:9", ["Pia Holm"], "instance"),
        ("luxembourg", ["Luxembourg", "Luxembourg"], "instance"),
        ("person", ["Person"], "class"),
        ("works for", ["works for"], "property"),
        ("47-555-0142", ["+47 555 0142"], "value"),
        ("harbour desk", ["Harbour desk"], "value"),
        ("writer", ["writer"], "class"),
        ("<desk>", ["desk"], "property"),
        ("Liming Cai.livesIn", ["North Cape"], "instance"),
        ("Pia Holm.client", ["Acme Ltd"], "instance"),
        ("Pia Holm.desk", ["Harbour desk"], "value"),
        (":soren.phone", ["+47 555 0142"], "value"),
        ("Person.worksFor", ["works for"], "property"),
    ],
)
def test_every_way_of_naming_finds_its_nodes_and_their_ids_lead_back(
    workspace, typed, labels, kind
):
    ws = workspace(WORLD, MEMO)
    matches = ws.link(typed, ":book").ends[0].matches
    assert [(node.label, node.kind) for node in matches] == [(label, kind) for label in labels]
    for node in matches:
        assert ws.entity(node.id).matches == (node,)


def test_an_attribute_of_a_class_stands_for_the_instances_that_have_it(workspace):
    ws = workspace(":a a :Cat ; :age 1 ; :in :z . :b a :Cat ; :in :z . :c :age 2 ; :in :z .")
    assert routes(ws.link("Cat.age", "z")) == [["a", "z"]]


def test_a_value_stands_for_its_holders_even_if_it_would_join_nothing(workspace):
    ws = workspace(':a :born "1971-03-02" ; :knows :b .')
    assert routes(ws.link("1971-03-02", "b")) == [["a", "b"]]
    assert routes(ws.link("a", "1971-03-02")) == [["a", "1971-03-02"]]


def test_a_tag_stands_for_its_elements(workspace):
    assert routes(workspace(WORLD, MEMO).link("writer", "Acme")) == [["Pia Holm", "Acme Ltd"]]


def test_settings_add_naming_properties_and_prefixes(workspace):
    settings = f'name_properties = [":callSign"]\n[prefixes]\nmy = "{EX}"'
    ws = workspace(WORLD, **{"semanta.toml": settings})
    assert ws.entity("night owl").entity == ws.entity("my:ship").entity
    assert ws.entity("my:ship").entity.label == "Night Owl"


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("Acme Ldt", "Acme Ltd"),
        ("Luxemburg", "Luxembourg"),
        ("Limming", "Liming Cai"),
        ("Holm Pya", "Pia Holm"),
    ],
)
def test_an_unknown_name_gets_near_names(workspace, typed, meant):
    with pytest.raises(semanta.UnknownEntity, match=meant) as error:
        workspace(WORLD, MEMO).link(":acme", typed)
    assert (error.value.name, error.value.suggestions[0]) == (typed, meant)


@pytest.mark.parametrize(
    "typed",
    ["zzqx", "?!", ".", "a.b.c", "record:documents/1.xml#99999", "value:" + "f" * 16, "tag:", "\0"],
)
def test_nonsense_is_an_unknown_entity(workspace, typed):
    with pytest.raises(semanta.UnknownEntity):
        workspace(WORLD, MEMO).entity(typed)


def test_matches_beyond_those_listed_still_count(workspace, monkeypatch):
    monkeypatch.setattr(limits, "MAX_LISTED_MATCHES", 1)
    result = workspace(WORLD + ":lux2 :near :book .").link("Luxembourg", "Tides")
    assert [node.id for node in result.ends[0].matches] == [EX + "lux1"]
    assert result.links[0].nodes[0].id == EX + "lux2"
    assert "has 2 matches" in result.warnings[0]
