"""XLink and XPointer between the documents of a workspace."""

import pytest

from tests.oracles import check_links
from tests.workspaces import evidence_of, routes

XLINK = 'xmlns:l="http://www.w3.org/1999/xlink"'
FIRMS = """<firms xmlns="urn:f" name="Register">
    <firm id="a"><name>Acme</name></firm><firm xml:id="z"><name>Zenith</name></firm></firms>"""


def owner(workspace, attributes):
    memo = f"<person {XLINK}><name>Ada Lund</name>\n<owns {attributes}/></person>"
    return workspace(**{"documents/my firms.xml": FIRMS, "documents/people/ada.xml": memo})


@pytest.mark.parametrize(
    ("attributes", "target"),
    [
        ('l:href="../my%20firms.xml"', "Register"),
        ('l:href="../my firms.xml#a"', "Acme"),
        ('href="../my firms.xml#z"', "Zenith"),
        ('xml:base="../x.xml" l:href="my firms.xml#z"', "Zenith"),
        ('l:href="../my firms.xml#element(/1/2)"', "Zenith"),
        ('l:href="../my firms.xml#element(a/1)"', "Acme"),
        ("l:href=\"../my firms.xml#xpointer(id('z'))\"", "Zenith"),
        ('l:href="../my firms.xml#element(none)element(a)"', "Acme"),
        ("l:href=\"../my firms.xml#xmlns(f=urn:f)xpointer(//f:firm[f:name='Zenith'])\"", "Zenith"),
    ],
)
def test_a_link_is_a_step_to_the_record_that_it_points_at(workspace, attributes, target):
    ws = owner(workspace, attributes)
    (link,) = check_links(ws, ws.link("Ada Lund", target, span=1)).links
    assert [(each.line, each.identified_by) for each in evidence_of(link)] == [(2, "reference")]


@pytest.mark.parametrize(
    "address",
    [
        "../none.xml",
        "../my firms.xml#q",
        "../../../secret.xml",
        "../my firms.xml#xpointer(doc('x')/[)",
    ],
)
def test_a_link_that_leads_nowhere_is_noted_with_its_line(workspace, tmp_path, address):
    (tmp_path / "secret.xml").write_text("<r/>")
    status = owner(workspace, f'l:href="{address}"').status()
    (problem,) = status.sources[1].problems
    assert (problem.line, "leads nowhere" in problem.message, status.warnings) == (2, True, ())


def test_an_arc_joins_the_records_that_its_locators_point_at(workspace):
    links = f"""<links {XLINK} l:type="extended">
        <loc l:type="locator" l:href="1.xml#a" l:label="top"/>
        <loc l:type="locator" l:href="1.xml#z" l:label="sub"/>
        <go l:type="arc" l:from="top" l:to="sub" l:arcrole="urn:roles:owns"/></links>"""
    ws = workspace("", FIRMS, links)
    result = check_links(ws, ws.link("Acme", "Zenith", limit=1))
    assert routes(result) == [["Acme", "Zenith"]]
    assert result.links[0].explanation == "Acme owns Zenith."
