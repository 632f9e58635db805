"""A zip archive is read as a folder."""

import io
import zipfile

import pytest

import semanta
from semanta.web.app import create_app
from semanta.web.pages.source_excerpt import lines_at
from tests.workspaces import evidence_of, routes, write, zipped

MEMO = "<memo>\n<name>Memo</name>\n<to>{}</to>\n</memo>"
PEOPLE = ":ada :age 1 . :bob :age 2 ."


def problems(ws):
    return {each.source: each.problems[0].message for each in ws.status().sources if each.problems}


def test_a_file_in_an_archive_is_cited_shown_and_queried_like_any_other(workspace):
    files = {"in/m.xml": '<!DOCTYPE memo SYSTEM "../m.dtd">' + MEMO.format("&who;")}
    ws = workspace(PEOPLE, **{"documents/a.zip": zipped(files | {"m.dtd": '<!ENTITY who "ada">'})})
    (cited,) = evidence_of(ws.link("Memo", "ada", sources=["a.zip"]).links[0])
    assert (cited.source, cited.line) == ("documents/a.zip/in/m.xml", 3)
    assert [hit.text for hit in ws.xpath("//to").results] == ["ada"]
    assert [line.marked for line in lines_at(ws, cited.source, 2, "Memo") if line.marked] == [
        "Memo"
    ]


def test_an_archive_that_is_half_written_is_refused_and_then_picked_up(workspace):
    for name in ("ada", "bob"):
        data = zipped({"m.xml": MEMO.format(name)})
        ws = workspace(PEOPLE, **{"documents/a.zip": data[:-30]})
        assert "damaged or cut short" in problems(ws)["documents/a.zip"]
        write(ws.folder, "documents/a.zip", data)
        assert routes(ws.link("Memo", name)) == [["Memo", name]]


def test_one_bad_file_spoils_no_other(workspace):
    files = {"good.xml": "<a/>", "bad.xml": "<a>", "rotten.xml": "<rot/>", "more.zip": zipped({})}
    data = zipped(files, zipfile.ZIP_STORED).replace(b"<rot/>", b"<tor/>")
    ws = workspace(**{"documents/a.zip": data, "documents/empty.zip": zipped({})})
    assert [each.source for each in ws.status().sources if each.loaded] == [
        "documents/a.zip/good.xml"
    ]
    causes = {"bad.xml": "well-formed", "rotten.xml": "CRC", "more.zip": "within an archive"}
    assert all(words in problems(ws)[f"documents/a.zip/{name}"] for name, words in causes.items())
    assert problems(ws)["documents/empty.zip"].startswith("The archive has no files")


def test_a_password_is_named_as_the_cause(workspace):
    data = bytearray(zipped({"m.xml": "<a/>"}))
    data[data.index(b"PK\x01\x02") + 8] |= 1
    (cause,) = problems(workspace(**{"documents/a.zip": bytes(data)})).values()
    assert "password" in cause


def test_two_files_of_one_name_are_refused_rather_than_one_chosen(workspace):
    data = zipped({"m.xml": "<a/>", "./m.xml": "<b/>"})
    (cause,) = problems(workspace(**{"documents/a.zip": data})).values()
    assert "several files of this name" in cause


def test_names_are_read_as_macos_and_windows_write_them(workspace):
    data = zipped({"in\\eeee.xml": "<a/>"}).replace(b"eeee", "éé".encode())
    (source,) = workspace(**{"documents/a.zip": data}).status().sources
    assert (source.source, source.loaded) == ("documents/a.zip/in/éé.xml", True)


def test_no_path_or_link_in_an_archive_leads_out(workspace, tmp_path):
    canary = write(tmp_path, "canary.xml", "<r><name>canary</name></r>")
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        archive.writestr("../../../canary.xml", "<r/>")
        archive.writestr(str(canary), "<r/>")
        link = zipfile.ZipInfo("link.xml")
        link.external_attr = 0o120777 << 16
        archive.writestr(link, str(canary))
    ws = workspace(**{"documents/a.zip": stream.getvalue()})
    assert sorted(problems(ws).values()) == [
        "A symbolic link in an archive is not followed.",
        "Its path leads out of the archive.",
    ]
    assert (ws.search("canary").entities, "canary" in canary.read_text()) == ((), True)


def test_the_page_offers_to_remove_the_archive_of_a_file(workspace):
    ws = workspace(**{"documents/a.zip": zipped({"m.xml": "<a/>"})})
    page = create_app(ws).test_client().get("/sources").text
    assert ("Remove archive" in page, "Remove documents/a.zip?" in page) == (True, True)


def test_an_archive_is_added_and_removed_as_one(workspace, tmp_path):
    ws, files = workspace(), {"a.xml": "<a/>", "b.nt": "<a:> <b:> <c:> .", "c.xml": "<c>"}
    with pytest.raises(semanta.SemantaError, match=r"a\.zip/c\.xml, line 1.*Nothing was added"):
        ws.add(write(tmp_path, "a.zip", zipped({"c.xml": "<c>"})))
    added = ws.add(write(tmp_path, "a.zip", zipped(files)))
    assert (added.status.statements, added.status.records, len(added.warnings)) == (1, 1, 1)
    with pytest.raises(semanta.InvalidQuery, match=r"Remove documents/a\.zip"):
        ws.remove("documents/a.zip/a.xml")
    assert ws.remove("a.zip").kept_as == "removed/documents/a.zip"
    assert ws.status().sources == ()
