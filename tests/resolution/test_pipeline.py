"""Which entity a record describes or a field names, seen through the answers."""

import pytest

from tests.oracles import check_links
from tests.workspaces import EX, evidence_of, routes

PEOPLE = """
    :ada a :Person ; rdfs:label "Ada Brook" ; :passportNumber "P-4471902" .
    :oslo a :City ; rdfs:label "Oslo" .
"""
TWINS = """
    :j1 a :Person ; rdfs:label "Jo Lund" ; :worksFor :acme .
    :j2 a :Person ; rdfs:label "Jo Lund" ; :worksFor :zenith .
    :j3 a :Ship ; rdfs:label "Jo Lund" .
    :oslo rdfs:label "Oslo" .
"""


@pytest.mark.parametrize(
    ("record", "how"),
    [
        (f'<traveller about="{EX}ada"><name>A. B.</name>', "iri"),
        ("<traveller><name>Mrs A. Brook</name><passport>P 4471902</passport>", "identifier"),
        ("<traveller><name>ADA BROOK</name>", "name"),
        ("<traveller><name><first>Ada</first><last>Brook</last></name>", "name"),
        ('<traveller name="Ada Brook">', "name"),
    ],
)
def test_a_record_describes_its_entity_and_says_how_it_was_recognised(workspace, record, how):
    ws = workspace(PEOPLE, f"{record}<trip><to>{EX}oslo</to></trip></traveller>")
    (link,) = check_links(ws, ws.link(":ada", ":oslo")).links
    (evidence,) = evidence_of(link)
    assert (evidence.xpath, evidence.identified_by) == ("/traveller/trip/to", how)
    assert [each.identified_by for each in ws.entity(":ada").records] == [how]


@pytest.mark.parametrize(
    ("text", "how"), [(EX + "ada", "iri"), ("P-4471902", "identifier"), ("ada brook", "name")]
)
def test_a_field_that_names_an_entity_is_a_step_to_it(workspace, text, how):
    ws = workspace(PEOPLE, f'<visit who="{text}"><where>Oslo</where></visit>')
    (link,) = check_links(ws, ws.link(":ada", ":oslo")).links
    assert (link.kinds, link.direct, len(link.steps)) == (("sibling",), True, 1)
    assert link.steps[0].evidence[0].identified_by == how


def test_a_tag_tells_namesakes_of_different_classes_apart(workspace):
    ws = workspace(TWINS, "<ship><name>Jo Lund</name><port>Oslo</port></ship>")
    assert [link.nodes[0].id for link in ws.link("Jo Lund", "Oslo").links] == [EX + "j3"]


def test_other_fields_tell_namesakes_apart(workspace):
    ws = workspace(TWINS, "<person><name>Jo Lund</name><firm>zenith</firm></person>")
    assert [len(ws.entity(f":j{n}").records) for n in (1, 2, 3)] == [0, 1, 0]


def test_undecided_namesakes_each_get_a_costlier_possible_match(workspace):
    ws = workspace(TWINS, "<person><name>Jo Lund</name><home>Oslo</home></person>")
    for twin in (":j1", ":j2"):
        (link,) = check_links(ws, ws.link(twin, "Oslo")).links
        assert link.steps[0].evidence[0].identified_by == "possible match"
        assert link.steps[0].cost > link.steps[1].cost + 3
        assert ws.entity(twin).records == ()
    assert ws.link(":j3", "Oslo").links == ()


def test_a_namesake_with_another_passport_is_someone_else(workspace):
    ws = workspace(PEOPLE, "<person><name>Ada Brook</name><passport>X-9920113</passport></person>")
    assert ws.entity(":ada").records == ()


def test_an_entity_of_two_classes_may_be_listed_once_as_each(workspace):
    ws = workspace(
        ':b a :City, :Province ; rdfs:label "Berlin" .',
        '<land><province id="p1" name="Berlin"><city id="c1" name="Berlin"/></province></land>',
    )
    assert len(ws.entity(":b").records) == 2


def test_things_known_only_from_documents_are_entities_across_documents(workspace):
    ws = workspace(
        "",
        "<firm><name>Acme Tools</name><owner>Pia Holm</owner></firm>",
        "<person><name>Pia Holm</name></person>",
        "<person><name>Pia Holm</name><spouse><name>Ole Vik</name></spouse></person>",
    )
    assert routes(ws.link("Acme Tools", "Ole Vik")) == [["Acme Tools", "Pia Holm", "Ole Vik"]]


def test_a_value_joins_a_document_to_a_statement(workspace):
    ws = workspace(':ada :phone "555 0142" .', '<shop name="Kiosk" tel="555-01-42"/>')
    (link,) = check_links(ws, ws.link("ada", "Kiosk")).links
    assert [each.layer for each in evidence_of(link)] == ["object", "document"]


def test_an_id_of_one_document_means_nothing_in_another(workspace):
    ws = workspace("", '<r><p id="p1" name="Ada"/></r>', '<r><p id="p1" name="Bob"/></r>')
    assert ws.link("Ada", "Bob").links == ()


def test_a_shared_code_does_not_make_two_records_one(workspace):
    def bill(name):
        actions = "".join(
            f"<action><actionCode>H3831{n}</actionCode><n>1</n></action>" for n in "01"
        )
        return f"<bill><name>{name}</name>{actions}</bill>"

    ws = workspace("", bill("Roads"), bill("Ports"))
    assert (
        len(
            ws.sparql("SELECT DISTINCT ?a { ?bill <urn:semanta:field:action> ?a }").results.bindings
        )
        == 4
    )
    assert ws.link("Roads", "Ports").links == ()


def test_an_alias_shared_within_a_list_is_only_a_possible_match(workspace):
    people = "".join(
        f"<person><name>{name}</name><alias>The Doctor</alias></person>"
        for name in ("Al Ek", "Bo Ry")
    )
    result = workspace("", f"<list>{people}</list>").link("Al Ek", "Bo Ry", span=1)
    assert [link.steps[0].label for link in result.links] == ["possible match"]


def test_a_placeholder_is_not_a_name_to_merge_by(workspace):
    firms = [f"<firm><name>{n}</name><agent><name>None</name></agent></firm>" for n in ("Aa", "Bb")]
    assert workspace("", *firms).link("Aa", "Bb").links == ()


def test_two_of_a_long_list_rank_below_two_of_a_short_one(workspace):
    def listing(extra):
        names = ["Ada Brook", "Bob Stone", *(f"Guest {n}" for n in range(extra))]
        return f"<party>{''.join(f'<guest><name>{n}</name></guest>' for n in names)}</party>"

    short, long = workspace("", listing(698), listing(0)).link("Ada Brook", "Bob Stone").links
    assert [evidence_of(link)[0].source for link in (short, long)] == [
        "documents/2.xml",
        "documents/1.xml",
    ]
    assert long.cost > short.cost + 20
