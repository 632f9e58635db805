"""Adding a file, as it is or through XSLT."""

import pytest

import semanta
from semanta.base import limits
from tests.workspaces import routes, write

SHEET = """<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:exsl="http://exslt.org/common" extension-element-prefixes="exsl">
    {top}<xsl:template match="/">{body}</xsl:template></xsl:stylesheet>"""
AS_TEXT = '<xsl:output method="text" encoding="ISO-8859-1"/>'
TURTLE = '&lt;urn:x:ada> &lt;urn:x:knows> &lt;urn:x:<xsl:value-of select="/r/@b"/>> .'
RDF_XML = """<r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:x="urn:x:">
    <r:Description r:about="urn:x:ada"><x:knows r:resource="urn:x:{/r/@b}"/></r:Description>
    </r:RDF>"""


def transformed(ws, tmp_path, body, top=""):
    sheet = write(tmp_path, "sheet.xsl", SHEET.format(top=top, body=body))
    return ws.add(write(tmp_path, "in.xml", '<r b="zoë"/>'), xslt=sheet)


def files(ws):
    return sorted(path.name for path in ws.folder.glob("[od]*/*"))


def test_a_file_goes_where_it_belongs_and_replaces_nothing_unasked(workspace, tmp_path):
    ws = workspace()
    assert ws.add(write(tmp_path, "a.ttl", ":a :p :b .")).source == "ontologies/a.ttl"
    table = write(tmp_path, "b.csv", "name\nAda")
    assert ws.add(table).status.records == ws.add(table).status.records == 2
    write(tmp_path, "b.csv", "name\nAda\nBo")
    with pytest.raises(semanta.SemantaError, match="already there"):
        ws.add(table)
    assert (ws.folder / "documents/b.csv").read_text() == "name\nAda"
    assert ws.add(table, replace=True).status.records == 3


def test_an_unreadable_file_is_not_added(workspace, tmp_path):
    ws = workspace()
    with pytest.raises(semanta.SemantaError, match=r"a.xml, line 2: .*Nothing was added"):
        ws.add(write(tmp_path, "a.xml", "<r>\n</b>"))
    assert files(ws) == []


@pytest.mark.parametrize(
    ("top", "body", "name"), [(AS_TEXT, TURTLE, "in.ttl"), ("", RDF_XML, "in.rdf")]
)
def test_a_sheet_turns_xml_into_rdf(workspace, tmp_path, top, body, name):
    ws = workspace()
    assert transformed(ws, tmp_path, body, top).status.statements == 1
    assert (files(ws), routes(ws.link("ada", "zoë"))) == ([name], [["ada", "zoë"]])


@pytest.mark.slow
@pytest.mark.parametrize("place", ["{url}", "{folder}"])
@pytest.mark.parametrize(
    ("top", "body"),
    [
        ("", "#<xsl:value-of select=\"document('@/canary.xsl')\"/>"),
        ("", '<exsl:document href="@/written.txt" method="text">x</exsl:document>'),
        ('<xsl:include href="@/canary.xsl"/>', ""),
        ('<xsl:import href="@/canary.xsl"/>', ""),
    ],
)
def test_a_sheet_reaches_no_file_or_address(workspace, tmp_path, listener, place, top, body):
    ws, place = workspace(), place.format(url=listener[0], folder=tmp_path)
    write(tmp_path, "canary.xsl", SHEET.format(top="", body="canary"))
    with pytest.raises(semanta.SemantaError, match="may not read or write any file or address"):
        transformed(
            ws, tmp_path, TURTLE + body.replace("@", place), top.replace("@", place) + AS_TEXT
        )
    assert (files(ws), listener[1], (tmp_path / "written.txt").exists()) == ([], [], False)


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("not RDF", "The output of .*line 1"),
        ("", "makes nothing"),
        ("<xsl:nonsense/>", "sheet.xsl"),
        ("<a>", "well-formed"),
    ],
)
def test_a_faulty_sheet_adds_nothing(workspace, tmp_path, body, words):
    ws = workspace()
    with pytest.raises(semanta.SemantaError, match=words):
        transformed(ws, tmp_path, body, AS_TEXT)
    assert files(ws) == []


def test_a_sheet_that_runs_on_is_stopped(workspace, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "XSLT_SECONDS", 1)
    call = '<xsl:call-template name="f"><xsl:with-param name="n" select="{}"/></xsl:call-template>'
    twice = f'<xsl:if test="$n">{call.format("$n - 1") * 2}</xsl:if>'
    top = f'<xsl:template name="f"><xsl:param name="n"/>{twice}</xsl:template>'
    with pytest.raises(semanta.SemantaError, match="stopped after 1 s"):
        transformed(workspace(), tmp_path, call.format(60), top)


def test_a_removed_source_is_kept_aside_and_no_earlier_one_is_overwritten(workspace):
    for text, kept in (
        ("Red Tern", "removed/documents/1.xml"),
        ("Grey Tern", "removed/2/documents/1.xml"),
    ):
        ws = workspace("", f"<ship><name>{text}</name></ship>")
        assert ws.remove("1.xml").kept_as == kept
        assert text in (ws.folder / kept).read_text()
        assert ws.status().sources == ()


def test_a_name_that_two_sources_have_removes_neither(workspace):
    ws = workspace(**{"documents/a/x.xml": "<a/>", "documents/b/x.xml": "<b/>"})
    with pytest.raises(
        semanta.InvalidQuery, match=r"one of documents/a/x\.xml, documents/b/x\.xml"
    ):
        ws.remove("x.xml")
