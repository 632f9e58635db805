import gzip

import pytest

import semanta
from tests.oracles import check_links
from tests.workspaces import evidence_of, routes

CREW = """<crew>
  <sailor {id}="s1" name="Ada"/>
  <sailor {id}="s2" name="Bob"/>
  <sailor {id}="s3" name="Cy" {friends}/>
</crew>"""
DTD = "<!ELEMENT sailor EMPTY><!ATTLIST sailor tag ID #REQUIRED pals IDREFS #IMPLIED>"


@pytest.mark.parametrize(
    "document",
    [
        CREW.format(id="id", friends='pals="s1 s2"'),
        CREW.format(id="xml:id", friends='pals="s1 s2"'),
        f"<!DOCTYPE crew [{DTD}]>" + CREW.format(id="tag", friends='pals="s1 s2"'),
        '<!DOCTYPE crew SYSTEM "crew.dtd">' + CREW.format(id="tag", friends='pals="s1 s2"'),
        CREW.format(id="id", friends='xmlns:x="http://www.w3.org/1999/xlink" x:href="#s1"'),
    ],
)
def test_references_are_followed_with_or_without_a_dtd(workspace, document):
    ws = workspace("", document, **{"documents/crew.dtd": DTD})
    (link,) = check_links(ws, ws.link("Cy", "Ada", span=1)).links
    (evidence,) = evidence_of(link)
    assert (evidence.line, evidence.identified_by) == (4, "reference")


def test_xpaths_select_the_cited_node_whatever_the_namespaces(workspace):
    ws = workspace(
        ":ada :is :x . :bob :is :y .",
        """<r xmlns="urn:a" xmlns:p="urn:b"><!-- note --><?pi x?>
             <p:who>nobody</p:who><who>nobody</who>
             <p:who p:also="bob">ada</p:who>
             <p:who xmlns:p="urn:c">ada</p:who><who xmlns="">bob</who>
           </r>""",
    )
    result = check_links(ws, ws.link("ada", "bob", span=4, limit=None))
    assert len({e.xpath for link in result.links for e in evidence_of(link) if e.text}) == 4


def test_lines_are_right_far_into_a_long_document(workspace):
    ws = workspace(":ada :is :x .", "<r><name>Log</name>" + "\n" * 70_000 + '<e who="ada"/></r>')
    assert evidence_of(ws.link("Log", "ada").links[0])[0].line == 70_001


MEMO = "<memo><name>Søren – “memo”</name><to>ada</to></memo>"


@pytest.mark.parametrize(
    ("name", "data"),
    [
        ("a.xml", MEMO.encode("utf-8-sig")),
        ("a.xml", f'<?xml version="1.0" encoding="UTF-16"?>{MEMO}'.encode("utf-16")),
        ("a.xml", f'<?xml version="1.0" encoding="ISO-8859-1"?>{MEMO}'.encode("cp1252")),
        ("a.xml", f'\n<?xml version="1.0"?>\r\n{MEMO}'.encode()),
        ("a.xml", MEMO.replace("ø", "&oslash;").encode()),
        ("a.XML.gz", gzip.compress(MEMO.encode())),
    ],
)
def test_a_document_reads_the_same_however_it_is_saved(workspace, name, data):
    result = workspace(":ada :is :x .", **{f"documents/{name}": data}).link("soren memo", "ada")
    assert (routes(result), result.warnings) == ([["Søren – “memo”", "ada"]], ())


RDF_XML = (
    '<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:e="urn:e:">'
    '<rdf:Description rdf:about="urn:e:a"><e:says>&x;</e:says></rdf:Description></rdf:RDF>'
)


@pytest.mark.slow
@pytest.mark.parametrize("body", ["<r><says>&x;</says></r>", RDF_XML])
@pytest.mark.parametrize(
    "doctype",
    [
        '<!DOCTYPE r [<!ENTITY x SYSTEM "{place}/secret.ent">]>',
        '<!DOCTYPE r SYSTEM "{place}/secret.dtd">',
        '<!DOCTYPE r [<!ENTITY % p SYSTEM "{place}/secret.dtd"> %p;]>',
    ],
)
@pytest.mark.parametrize("place", ["url", "absolute", "file", "relative", "link", "inside"])
def test_entities_are_read_only_from_the_workspace(
    workspace, tmp_path, listener, place, doctype, body
):
    url, visits = listener
    secrets = {"secret.ent": "canary", "secret.dtd": '<!ENTITY x "canary">'}
    places = {
        "url": url,
        "absolute": tmp_path,
        "file": tmp_path.as_uri(),
        "relative": "../..",
        "link": "out",
        "inside": "own",
    }
    ws = workspace(
        "",
        doctype.format(place=places[place]) + body,
        **{f"documents/own/{name}": text for name, text in secrets.items()},
    )
    for name, text in secrets.items():
        (tmp_path / name).write_text(text)
    if place == "link":
        (ws.folder / "documents/out").symlink_to(tmp_path)
    if place == "inside":
        assert ws.entity("canary").facts
    else:
        with pytest.raises(semanta.UnknownEntity) as error:
            ws.entity("canary")
        assert any("documents/1.xml" in warning for warning in error.value.warnings)
    assert visits == []


def test_an_entity_bomb_is_refused(workspace):
    levels = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(10))
    ws = workspace("", f'<!DOCTYPE r [<!ENTITY e0 "ha">{levels}]><r>&e10;</r>')
    assert not ws.status().sources[0].loaded


def test_a_link_out_of_the_workspace_is_not_followed(workspace, tmp_path):
    ws = workspace()
    (tmp_path / "secret.xml").write_text("<r><name>canary</name></r>")
    (ws.folder / "documents/a.xml").symlink_to(tmp_path / "secret.xml")
    assert [source.loaded for source in ws.status().sources] == [False]


@pytest.mark.parametrize("rest", ["<br/>12 Quay Street", "<note>dissolved in May</note>"])
def test_a_name_is_not_run_together_with_the_line_after_it(workspace, rest):
    document = f"<person><name>Ada Lund</name><company>Eider Dredging Ltd{rest}</company></person>"
    ws = workspace(':e rdfs:label "Eider Dredging Ltd" .', document)
    assert routes(ws.link("Ada Lund", ":e")) == [["Ada Lund", "Eider Dredging Ltd"]]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("field", "quoted"),
    [
        ("<author>Ada Lund<sup>1</sup></author>", "Ada Lund¹"),
        ("<author>Ada Lund²</author>", "Ada Lund²"),
        ("<note>As Ada Lund<sup>3,4</sup> put it, 10<sup>6</sup> t</note>", "Lund³,⁴ put it, 10⁶"),
        ("<note>It was sent to<br/>Ada Lund<br/>in the spring</note>", "to\n\nAda Lund\n\nin"),
    ],
)
def test_a_name_beside_markup_is_found_and_so_it_is_by_its_query(workspace, field, quoted):
    ws = workspace(':a rdfs:label "Ada Lund" .', f"<memo><name>Memo</name>{field}</memo>")
    (link,) = check_links(ws, ws.link("Memo", ":a")).links
    assert quoted in evidence_of(link)[0].text
    (query,) = (each for each in ws.hints(":a").queries if each.hint.label == "Ada Lund")
    assert len(ws.xpath(query.xpath).results) == 1
    assert {each.label for each in ws.search("lund").entities} == {"Ada Lund", "Memo"}


@pytest.mark.parametrize("sign", "|+=~^$_")
def test_a_name_in_running_text_is_found_between_any_signs(workspace, sign):
    memo = f"<memo><name>Memo</name><note>It was sent to {sign}Ada Lund{sign} today</note></memo>"
    ws = workspace(':a rdfs:label "Ada Lund" .', memo)
    assert routes(ws.link("Memo", ":a")) == [["Memo", "Ada Lund"]]


def test_a_default_of_the_dtd_is_cited_as_any_attribute(workspace):
    dtd = {"documents/p.dtd": '<!ATTLIST ship owner CDATA "Elm Ltd">'}
    ship = '<!DOCTYPE ship SYSTEM "p.dtd"><ship name="Tern"/>'
    ws = workspace(':e rdfs:label "Elm Ltd" .', ship, **dtd)
    (cited,) = evidence_of(check_links(ws, ws.link("Tern", ":e")).links[0])
    assert [hit.text for hit in ws.xpath(cited.xpath).results] == ["Elm Ltd"]
