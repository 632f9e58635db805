"""Recognising names as they are really written, with RDF and without."""

import pytest

import semanta
from tests.oracles import check_links
from tests.workspaces import EX, evidence_of, routes

ADA = ':ada a :Person ; rdfs:label "Ada Lund" ; :worksFor :acme . :acme rdfs:label "Acme Tools" .'
FORMS = [
    "<name>LÜND, Dr Ada (retired)</name>",
    "<name>Ada M. Lund</name>",
    "<name>Lund Ada</name>",
    "<Nm>Ada Lund</Nm>",
    "<last_name>Lund</last_name><first_name>Ada</first_name><middle_name>M</middle_name>",
    "<name><given>Ada</given><family>Lund</family></name>",
    "<personFirstName>Ada</personFirstName><personLastName>Lund</personLastName>",
    "<FIRST_NAME>ADA</FIRST_NAME><SECOND_NAME>LUND</SECOND_NAME><THIRD_NAME>n/a</THIRD_NAME>",
    "<Name6>Lund</Name6><Name1>Ada</Name1><Name2>Marie</Name2>",
    "<name>Eva Holm</name><aliases><alias>Lund, Ada</alias></aliases>",
]


def person(fields):
    return f"<person>{fields}</person>"


def candidates(ws):
    return [[node.label for node in doubt.candidates] for doubt in ws.doubts().doubts]


@pytest.mark.parametrize("fields", FORMS)
def test_a_record_is_recognised_in_any_form(workspace, fields):
    assert [
        each.identified_by for each in workspace(ADA, person(fields)).entity(":ada").records
    ] == ["name"]


@pytest.mark.parametrize("fields", FORMS)
def test_two_documents_need_no_rdf(workspace, fields):
    ws = workspace("", person("<name>Ada Lund</name>"), person(fields))
    assert len(ws.entity("Ada Lund").records) == 2


@pytest.mark.parametrize("name", ["A. Lund", "Ada Lund Jr."])
def test_a_name_that_fits_others_too_is_only_a_possible_match(workspace, name):
    ws = workspace(ADA, person(f"<name>{name}</name>"))
    assert (ws.entity(":ada").records, candidates(ws)) == ((), [["Ada Lund"]])


@pytest.mark.parametrize(("name", "certain"), [("A. Lund", 1), ("Ada Lund Jr.", 0)])
def test_another_field_settles_an_initial_but_not_a_generation(workspace, name, certain):
    ws = workspace(ADA, person(f"<name>{name}</name><employer>Acme Tools</employer>"))
    assert len(ws.entity(":ada").records) == certain


def test_a_type_that_everyone_has_settles_nothing(workspace):
    ws = workspace(ADA, person("<name>A. Lund</name><type>Person</type>"))
    assert ws.entity(":ada").records == ()


def test_a_son_is_not_taken_for_his_father_by_the_parts_of_his_name(workspace):
    ws = workspace(
        ':sr rdfs:label "Al B. Ek" . :jr rdfs:label "Al B. Ek, Jr." .',
        person(
            "<fullName>Ek, Al B., Jr.</fullName><firstName>Al</firstName><lastName>Ek</lastName>"
        ),
    )
    assert [len(ws.entity(each).records) for each in (":sr", ":jr")] == [0, 1]


def test_a_short_name_joins_neither_of_two_fuller_ones(workspace):
    ws = workspace("", *(person(f"<name>Al {middle} Ek</name>") for middle in ("B.", "", "C.")))
    assert candidates(ws) == [["Al B. Ek", "Al C. Ek"]]
    assert len(ws.entity("Al Ek").records) == 1


@pytest.mark.parametrize(
    "field",
    [
        "<passport>P{0}000001</passport>",
        "<dateOfBirth>197{0}-01-02</dateOfBirth>",
        "<CUSTOMERID>{0}7</CUSTOMERID>",
    ],
)
def test_a_conflicting_identifier_forbids_a_merge_of_like_names(workspace, field):
    names = ("Ada Lund", "Lund, Ada M.")
    ws = workspace(
        "", *(person(f"<name>{n}</name>{field.format(k)}") for k, n in enumerate(names, 1))
    )
    assert ws.link(*names).links == ()


def test_a_common_surname_needs_more_than_a_close_name(workspace):
    others = "".join(f':p{n} rdfs:label "{chr(66 + n)}ert Lund" .' for n in range(12))
    ws = workspace(ADA + others, person("<name>Ada M. Lund</name>"))
    assert (ws.entity(":ada").records, candidates(ws)) == ((), [["Ada Lund"]])


def test_a_field_that_matches_nearly_always_agree_in_unmasks_a_namesake(workspace):
    names = [f"{chr(66 + n)}ert {chr(66 + n)}olm" for n in range(12)]
    turtle = "".join(f':p{n} rdfs:label "{name}" ; :state "Ohio" .' for n, name in enumerate(names))
    rows = [f"{name},{'Utah' if n == 0 else 'Ohio'}" for n, name in enumerate(names)]
    ws = workspace(turtle, **{"documents/a.csv": "\n".join(["name,state", *rows])})
    assert [len(ws.entity(f":p{n}").records) for n in range(12)] == [0] + [1] * 11
    assert candidates(ws) == [[names[0]]]


@pytest.mark.parametrize(
    ("written", "how"),
    [
        ("ACME TOOLS, INCORPORATED", "name"),
        ("Acme Tools", "name"),
        ("Acme Tools GmbH", "possible match"),
    ],
)
def test_a_field_names_a_company_in_any_form(workspace, written, how):
    ws = workspace(
        ':acme rdfs:label "Acme Tools Inc." .',
        person(f"<name>Bo Ry</name><employer>{written}</employer>"),
    )
    (link,) = check_links(ws, ws.link("Bo Ry", ":acme")).links
    assert evidence_of(link)[-1].identified_by == how


def test_people_who_have_no_record_are_entities_across_documents(workspace):
    ws = workspace(
        "",
        "<paper><title>Silt</title><author>Lund, Ada M.</author><author>Bo Ry</author></paper>",
        "<paper><title>Clay</title><author>Ada Lund</author><author>Cy Ek</author></paper>",
    )
    result = check_links(ws, ws.link("Bo Ry", "Cy Ek"))
    assert routes(result) == [["Bo Ry", "Silt", "Lund, Ada M.", "Clay", "Cy Ek"]]
    ada = result.links[0].nodes[2]
    assert (ada.kind, ws.entity(ada.id).entity) == ("instance", ada)


def test_a_place_is_not_taken_for_someone_who_has_it_as_an_alias(workspace):
    ws = workspace(
        "",
        person("<name>Al Ek</name><alias>Riga</alias>"),
        person("<name>Bo Ry</name><city>Riga</city>"),
    )
    assert ws.link("Al Ek", "Bo Ry").links == ()


def test_a_person_is_not_the_company_of_the_same_name(workspace):
    ws = workspace("", person("<name>Ada Lund</name>"), "<company><name>Ada Lund</name></company>")
    assert len(ws.entity("Ada Lund").matches) == 2


def test_a_typed_name_may_be_close_and_a_loose_one_is_suggested(workspace):
    ws = workspace(ADA + ':bob rdfs:label "Robert Ek" .')
    assert ws.entity("Dr Lund, Ada M.").entity.id == EX + "ada"
    with pytest.raises(semanta.UnknownEntity) as error:
        ws.entity("Bob Ek")
    assert error.value.suggestions[0] == "Robert Ek"


RULES = """
[[formats]]
files = "*.xml"
[[formats.records]]
tag = "pty"
name = ["nm/vn", "nm/nn"]
identifier = "@k"
"""


def test_settings_name_the_fields_that_cannot_be_guessed(workspace):
    documents = [
        f'<r><pty k="{k}"><nm><nn>{nn}</nn><vn>Ada</vn></nm></pty></r>'
        for k, nn in ((7, "Lund"), (7, "Holm"))
    ]
    assert workspace(ADA, *documents).entity(":ada").records == ()
    ws = workspace(ADA, *documents, **{"semanta.toml": RULES})
    assert [(r.xpath, r.identified_by) for r in ws.entity(":ada").records] == [
        ("/r/pty", "name"),
        ("/r/pty", "identifier"),
    ]


def test_a_rule_that_finds_nothing_is_noted_and_a_mistyped_one_refused(workspace):
    ws = workspace("", '<r><pty k="1"><nm><vn>Ada</vn></nm></pty></r>', **{"semanta.toml": RULES})
    assert "the field “nm/nn” in “pty”" in ws.status().sources[0].problems[0].message
    with pytest.raises(semanta.WorkspaceError, match=r"formats.1.records.1.nme.*Known: tag, name"):
        workspace(**{"semanta.toml": RULES.replace("name", "nme")}).status()


KNOWN = "<name>Al Ek</name><dob>1961-03-04</dob><gender>M</gender><passport>550000111</passport>"


@pytest.mark.parametrize(
    ("fields", "records", "doubts"),
    [
        ("<DOBs><DOB>04/03/1961</DOB></DOBs>", 2, 0),
        ("<born>Riga</born>", 2, 0),
        ("<motherDob>1930-01-02</motherDob>", 2, 0),
        ("<DOBs><DOB>04/03/1988</DOB></DOBs>", 1, 0),
        (
            "<birthList><birthItem><uid>1</uid><dob>4 Mar 1988</dob></birthItem></birthList>",
            1,
            0,
        ),
        ('<birthdate year="1988"/>', 1, 0),
        ("<born>1988</born>", 1, 0),
        ("<yob>1988</yob>", 1, 0),
        ("<dob>04/03/82</dob>", 1, 0),
        (
            "<papers><paper><idType>Passport</idType><idNumber>720011223</idNumber></paper></papers>",
            1,
            0,
        ),
        ("<dob>1961-11-22</dob>", 1, 1),
        ("<title>Mrs</title>", 1, 1),
    ],
)
def test_what_one_person_cannot_have_two_of_keeps_namesakes_apart(
    workspace, fields, records, doubts
):
    ws = workspace("", person(KNOWN), person(f"<name>Al Ek</name>{fields}"))
    assert (len(ws.entity("Al Ek").records), ws.doubts().total) == (records, doubts)


@pytest.mark.parametrize(
    "table",
    [
        "name,company_number\nQuay Ltd,01234567\nQuay Ltd,07654321",
        "donor,donor_dob,payee\nQuay Ek,1961,Acme Ltd\nQuay Ek,1988,Zenith Ltd",
        'name,state,city,job\n"EK, QUAY",TX,Austin,Rancher\n"EK, QUAY",ME,Bangor,Pilot',
        "name,state,city,zip\nAl Quay,TX,Austin,73301\nAl Quay,ME,Bangor,04401",
        "name,team\nQ. Quay,Red\nQ. Quay,Blue",
        "name,team\nMr Quay Ek,Red\nMrs Quay Ek,Red",
    ],
)
def test_rows_that_may_be_namesakes_are_not_merged(workspace, table):
    assert len(workspace(**{"documents/a.csv": table}).entity("quay").matches) == 2


def test_a_register_number_beside_an_entity_is_its_own(workspace):
    entry = "<entry><lei>5493001KJTIIGC8Y1R{}</lei><entity><name>Quay Ltd</name></entity></entry>"
    ws = workspace("", f"<list>{entry.format(12)}{entry.format(99)}</list>")
    assert len(ws.entity("Quay Ltd").matches) == 2


def test_a_table_of_edges_joins_tables_of_nodes(workspace):
    ws = workspace(
        **{
            "documents/nodes-officers.csv": "node_id,name\n1,Al Ek\n2,Bo Ry",
            "documents/nodes-firms.csv": "node_id,name\n3,Acme\n4,Zenith",
            "documents/edges.csv": "node_id_start,node_id_end\n1,3\n2,4",
        }
    )
    assert routes(ws.link("Al Ek", "Acme", span=2)) == [["Al Ek", "Acme"]]


def test_sharing_only_a_file_is_weak_and_ranks_last(workspace):
    ws = workspace(**{"documents/a.csv": "sender,payee\nAl Ek,Bo Ry\nBo Ry,Cy Holm"})
    assert routes(ws.link("Al Ek", "Cy Holm")) == [["Al Ek", "Bo Ry", "Cy Holm"]]
    first, last = ws.link("Al Ek", "Cy Holm", weak=True, span=2).links
    assert (first.weak, last.weak) == (False, True)
    assert last.explanation.endswith("This is a weak link.")
