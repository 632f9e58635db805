"""Several XML documents in one file give the links that they give as several files."""

import pytest

import semanta
from tests.workspaces import evidence_of, write

PATENT = """<?xml version="1.0"?>
<!DOCTYPE patent SYSTEM "gone.dtd" [ <!-- it's > --> <!ENTITY firm "{firm}"> ]>
<patent xmlns="urn:p" type="a > b"><title>{title}</title><!-- </patent> -->
  <inventor id="i1"><name>{name}</name></inventor><assignee>&firm;</assignee>
  <claim id="c1" by="i1"><text><![CDATA[</patent>]]> {title}</text></claim>
</patent>
"""
DOCUMENTS = [
    PATENT.format(title="Tide Mill", name="Ada Lund", firm="Acme Marine Ltd"),
    PATENT.format(title="Salt Pan", name="Bo Holm", firm="Acme Marine Ltd"),
    PATENT.format(title="Eel Trap", name="Cy Voss", firm="Zenith Nets Ltd"),
]


def costs(ws, *ends):
    return [link.cost for link in ws.link(*ends, span=8, limit=None).links]


@pytest.mark.parametrize("padding", [0, 300_000], ids=["small", "streamed"])
def test_the_links_are_those_of_separate_files(workspace, tmp_path, padding):
    apart = workspace("", *DOCUMENTS)
    write(tmp_path / "one", "documents/all.xml", (" " * padding).join(DOCUMENTS))
    together = semanta.open(tmp_path / "one")
    assert costs(together, "Ada Lund", "Bo Holm") == costs(apart, "Ada Lund", "Bo Holm") != []
    assert costs(together, "Ada Lund", "Cy Voss") == costs(apart, "Ada Lund", "Cy Voss") == []
    assert "3 documents" in together.status().sources[0].problems[0].message


def test_evidence_has_the_line_in_the_file_and_an_xpath_that_finds_it(workspace):
    ws = workspace("", "".join(DOCUMENTS))
    (cited,) = evidence_of(ws.link("Salt Pan", "Acme Marine Ltd", span=1).links[0])
    assert (cited.line, cited.xpath) == (10, "/ns:patent[2]/ns:assignee")
    (hit,) = ws.xpath(cited.xpath, namespaces=cited.namespaces).results
    assert (hit.line, hit.xpath, hit.text) == (10, cited.xpath, "Acme Marine Ltd")
    assert [hit.text for hit in ws.xpath("/patent/title").results] == [
        "Tide Mill",
        "Salt Pan",
        "Eel Trap",
    ]


@pytest.mark.parametrize(
    ("text", "line"),
    [
        (DOCUMENTS[0] + DOCUMENTS[1].replace("</name>", "</nam>"), 10),
        (DOCUMENTS[0] + DOCUMENTS[1][:-30], 11),
        (DOCUMENTS[0].replace("</patent>\n", "\n") + DOCUMENTS[1], 7),
        ("<a/>\n\nstray words", 3),
    ],
    ids=["damaged", "cut short", "the first cut short", "stray words"],
)
def test_a_fault_in_any_refuses_the_file_with_its_line(workspace, text, line):
    (source,) = workspace("", text).status().sources
    assert (source.loaded, source.problems[0].line) == (False, line)
