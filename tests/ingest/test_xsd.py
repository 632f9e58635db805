"""Validation against an XML Schema that the settings name."""

import pytest

from tests.workspaces import write

XS = '<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">{}</xs:schema>'
AGE = XS.format('<xs:element name="age" type="xs:integer"/>')
PERSON = XS.format(
    '<xs:include schemaLocation="{}"/><xs:element name="person"><xs:complexType><xs:sequence>'
    '<xs:element name="name"/><xs:element ref="age"/></xs:sequence></xs:complexType></xs:element>'
)
SETTINGS = '[[formats]]\nfiles = "[12].xml"\nxsd = "schemas/person.xsd"'


def people(workspace, included):
    documents = [f"<person><name>Ada</name>\n<age>{age}</age></person>" for age in (7, "x", "x")]
    files = {"schemas/person.xsd": PERSON.format(included), "schemas/age.xsd": AGE}
    return workspace("", *documents, **files, **{"semanta.toml": SETTINGS})


def test_the_status_says_which_documents_are_valid_and_follows_the_schema(workspace):
    ws = people(workspace, "age.xsd")
    sources = ws.status().sources
    assert [(each.loaded, each.valid) for each in sources] == [
        (True, True),
        (True, False),
        (True, None),
    ]
    assert (sources[1].problems[0].line, "'x'" in sources[1].problems[0].message) == (2, True)
    write(ws.folder, "schemas/age.xsd", AGE.replace("integer", "string"))
    assert ws.status().sources[1].valid is True


@pytest.mark.parametrize("place", ["{url}", "{folder}", "../.."])
def test_a_schema_includes_nothing_from_outside(workspace, tmp_path, listener, place):
    (tmp_path / "age.xsd").write_text(AGE)
    status = people(workspace, place.format(url=listener[0], folder=tmp_path) + "/age.xsd").status()
    assert (status.sources[0].valid, listener[1]) == (None, [])
    assert "not an .xsd file of the workspace" in status.warnings[0]
