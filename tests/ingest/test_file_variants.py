"""However a file is saved, named or packed, it gives the links of its clean twin."""

import bz2
import codecs
import gzip
import json
import lzma
import unicodedata

import pytest
import rdflib

import semanta
from tests.workspaces import PREFIXES, run, write, zipped

# Each file is one leg of the way from Zoë to Noël, so one that is misread loses the link.
LEG = PREFIXES + (
    '\n<urn:x:{0}> rdfs:label "{1}" ;\n    :knows <urn:x:{2}> .\n<urn:x:{2}> rdfs:label "{3}" .\n'
)
PEOPLE = ["Zoë Ångström", "René Müller", "Søren Öberg", "Inès Façon", "José Peña"]


def leg(number, syntax):
    turtle = LEG.format(number, PEOPLE[number], number + 1, PEOPLE[number + 1])
    return turtle if not syntax else rdflib.Graph().parse(data=turtle).serialize(format=syntax)


FILES = {
    "ontologies/a.ttl": leg(0, ""),
    "ontologies/b.nt": leg(1, "nt"),
    "ontologies/c.rdf": leg(2, "xml"),
    "ontologies/d.jsonld": leg(3, "json-ld"),
    "documents/e.xml": '<?xml version="1.0" encoding="UTF-8"?>\n<person>\n<name>José Peña</name>\n'
    "<employer>Café Côtier Ltd</employer>\n</person>\n",
    "documents/f.csv": "name,employer,numéro\nAnaïs Lefèvre,Café Côtier Ltd,007\nAl Ek,Elm Ltd,8\n",
    "documents/g.json": json.dumps(
        {"name": "Anaïs Lefèvre", "spouse": "Noël Grün"}, indent=1, ensure_ascii=False
    ),
}
WAY = [*PEOPLE, "Café Côtier Ltd", "Anaïs Lefèvre", "Noël Grün"]


def declaring(text, encoding):
    return text.replace('"UTF-8"', f'"{encoding}"').replace('"utf-8"', f'"{encoding}"')


def with_hard_spaces(text):
    for name in WAY:
        text = text.replace(name, name.replace(" ", "\u00a0"))
    return text


SAVINGS = {
    "UTF-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: declaring(text, "UTF-16").encode("utf-16"),
    "UTF-16, big end first": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-le"),
    "UTF-32": lambda text: text.encode("utf-32"),
    "Latin-1": lambda text: declaring(text, "ISO-8859-1").encode("latin-1"),
    "Windows-1252": lambda text: declaring(text, "windows-1252").encode("cp1252"),
    "Latin-1 that claims UTF-8": lambda text: text.encode("latin-1"),
    "UTF-8 that claims Latin-1": lambda text: declaring(text, "ISO-8859-1").encode(),
    "UTF-8 that claims UTF-16": lambda text: declaring(text, "UTF-16").encode(),
    "CR LF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "no last line end": lambda text: text.rstrip().encode(),
    "blank lines first": lambda text: f"\n \n{text}".encode(),
    "decomposed accents": lambda text: unicodedata.normalize("NFD", text).encode(),
    "non-breaking spaces": lambda text: with_hard_spaces(text).encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
    "bzip2 of UTF-16": lambda text: bz2.compress(text.encode("utf-16")),
    "xz": lambda text: lzma.compress(text.encode()),
}
NAMINGS = {
    "upper case": lambda top, stem, suffix: f"{top}/{stem.upper()}.{suffix.upper()}",
    "no suffix": lambda top, stem, suffix: f"{top}/{stem}",
    "odd folders": lambda top, stem, suffix: f"{top}/Dossier été/n° 1 (50%) #2/{stem}.{suffix}",
    "a numbered folder": lambda top, stem, suffix: f"{top}/#1 leak/#2 {stem}.{suffix}",
    "like a licence": lambda top, stem, suffix: f"{top}/licence holders {stem}.txt",
    "in documents": lambda top, stem, suffix: f"documents/{stem}.{suffix}",
    "in ontologies": lambda top, stem, suffix: f"ontologies/{stem}.{suffix}",
    **{
        f"all .{wrong}": lambda top, stem, suffix, wrong=wrong: f"{top}/{stem}.{wrong}"
        for wrong in ("txt", "xml", "csv", "json", "ttl", "nt", "rdf", "jsonld")
    },
}
LITTER = [".DS_Store", "Thumbs.db", "desktop.ini", "._e.xml", "e.xml~", ".e.xml.swp", "~$f.csv"]
LITTER += ["#e.xml#", ".~lock.f.csv#", "__MACOSX/._e.xml", ".git/HEAD", "e.xml:Zone.Identifier"]


def links_in(folder, files):
    for name, content in files.items():
        write(folder, name, content if isinstance(content, bytes) else content.encode())
    ws = semanta.open(folder)
    assert [each for each in ws.status().sources if not each.loaded] == []
    result = ws.link(WAY[0], WAY[-1], span=7, limit=None)
    return [([plain(node.label) for node in link.nodes], link.cost) for link in result.links]


def plain(label):
    return " ".join(unicodedata.normalize("NFC", label.replace("™", "").rstrip("¹², ")).split())


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    links = links_in(tmp_path_factory.mktemp("clean"), FILES)
    assert [labels for labels, _ in links] == [WAY]
    return links


@pytest.mark.slow
@pytest.mark.parametrize("name", FILES)
@pytest.mark.parametrize("saving", SAVINGS)
def test_a_file_saved_in_another_way(tmp_path, clean, saving, name):
    assert links_in(tmp_path, FILES | {name: SAVINGS[saving](FILES[name])}) == clean


@pytest.mark.slow
@pytest.mark.parametrize("name", FILES)
@pytest.mark.parametrize("naming", NAMINGS)
def test_a_file_named_in_another_way(tmp_path, clean, naming, name):
    files = dict(FILES)
    files[NAMINGS[naming](*name.replace(".", "/").split("/"))] = files.pop(name)
    assert links_in(tmp_path, files) == clean


@pytest.mark.parametrize("place", ["documents/all.zip", "ontologies/Dossier été/ALL.ZIP"])
def test_files_in_an_archive(tmp_path, clean, place):
    litter = dict.fromkeys(LITTER, b"\0\xff")
    assert links_in(tmp_path, {place: zipped(FILES | litter)}) == clean


def test_files_among_litter(tmp_path, clean):
    litter = {f"documents/{name}": b"\0\xff" for name in LITTER}
    assert links_in(tmp_path, FILES | litter) == clean


def test_the_status_names_what_is_passed_over(workspace):
    unread = ["documents/.old", "documents/a/README.txt", "documents/b.csv.bak", "ontologies/c.md"]
    files = dict.fromkeys((*unread[1:], "documents/.old/d.xml", "documents/e.dtd"), "<a/>")
    packed = zipped(dict.fromkeys(["f.xml", "g/LICENSE", ".h/1", ".h/2", "__MACOSX/i"], "<a/>"))
    ws = workspace(**files, **{"documents/j.zip": packed, "documents/.DS_Store": ""})
    unread[3:3] = "documents/j.zip/.h", "documents/j.zip/g/LICENSE"
    assert list(ws.status().passed_over) == unread
    assert "“documents/b.csv.bak”" in run("-w", ws.folder, "index").stdout


PERSON = "<person><name>José Peña</name><employer>Café Côtier Ltd</employer></person>"
XML = {
    "CDATA": PERSON.replace("Café Côtier Ltd", "<![CDATA[Café Côtier]]> Ltd"),
    "mixed content": PERSON.replace("José Peña", "José <b>Peña</b>"),
    "styled words": PERSON.replace("José Peña", "<b>José</b> <i>Peña</i>"),
    "a line break": PERSON.replace("José Peña", "José<br/>Peña"),
    "a footnote": PERSON.replace("José Peña", "José Peña<sup>1, 2</sup>"),
    "a trade mark": PERSON.replace("Côtier", "Côtier™"),
    "a default in the DTD": '<!DOCTYPE person [<!ATTLIST person employer CDATA "Café Côtier Ltd">]>'
    "<person><name>José Peña</name></person>",
    "comments": PERSON.replace("José ", "José <!-- sic --><?pi?>"),
    "wrapped lines": PERSON.replace(" ", "\n      "),
    "a default namespace": PERSON.replace("<person>", '<person xmlns="urn:people">'),
    "prefixes": PERSON.replace("<", "<p:").replace("p:/", "/p:").replace(">", ' xmlns:p="u:">', 1),
    "a DTD beside it": '<!DOCTYPE person SYSTEM "p.dtd">' + PERSON.replace("José", "&given;"),
    "an absent DTD": '<!DOCTYPE person SYSTEM "gone.dtd">' + PERSON.replace("é", "&eacute;"),
    "a remote DTD": '<!DOCTYPE person PUBLIC "-//X//EN" "{url}/p.dtd">' + PERSON,
    "HTML's entities": PERSON.replace("é", "&eacute;").replace(" ", "&nbsp;"),
    "numbered characters": PERSON.replace("é", "&#xE9;").replace("ñ", "&#241;"),
    "two roots": f"<person><name>Bo Holm</name></person>{PERSON}",
    "two declarations": "".join(
        f'\ufeff<?xml version="1.0"?>\n<!DOCTYPE person [<!ENTITY n "{name}">]>\n{body}\n'
        for name, body in (("Bo", "<x>&n;</x>"), ("José", PERSON.replace("José", "&n;")))
    ),
}


@pytest.mark.slow
@pytest.mark.parametrize("writing", XML)
def test_xml_written_in_another_way(tmp_path, clean, listener, writing):
    url, visits = listener
    document = {"documents/e.xml": XML[writing].replace("{url}", url)}
    dtd = {"documents/p.dtd": '<!ENTITY given "José">'}
    assert (links_in(tmp_path, FILES | document | dtd), visits) == (clean, [])


TABLE = FILES["documents/f.csv"]
TABLES = {
    "semicolons": TABLE.replace(",", ";"),
    "tabs": TABLE.replace(",", "\t"),
    "bars": TABLE.replace(",", "|"),
    "a declared separator": "sep=;\n" + TABLE.replace(",", ";"),
    "a title": "Staff, March 2024\n\n" + TABLE,
    "a padded title": "Staff,,\n,,\n" + TABLE,
    "empty rows": TABLE.replace("\n", "\n,,\n\n"),
    "every cell quoted": '"' + TABLE.replace(",", '","').replace("\n", '"\n"')[:-1],
    "spaces after commas": TABLE.replace(",", ", "),
    "protected zeros": TABLE.replace("007", '="007"'),
}


@pytest.mark.parametrize("writing", TABLES)
def test_a_table_written_in_another_way(tmp_path, clean, writing):
    assert links_in(tmp_path, FILES | {"documents/f.csv": TABLES[writing]}) == clean
    assert semanta.open(tmp_path).entity("007").entity.label == "007"


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("a.xml", b"<!DOCTYPE html>\n<html><body><p>Sign in<br></body></html>", "a web page"),
        ("a.csv", b"<html><head><meta charset=utf-8><title>404</title></head>", "a web page"),
        ("a.csv", zipped({"xl/workbook.xml": "<a/>"}), "office file"),
        ("a.xls", b"\xd0\xcf\x11\xe0\xa1\xb1", "as CSV"),
        ("a.xml", b"%PDF-1.7", "PDF"),
        ("a.tar.gz", gzip.compress(bytes(257) + b"ustar\0"), "Tar archives"),
        ("a.txt", b"We met on Monday, as agreed.\nHe came late, as ever.\n", "known suffix"),
        ("a.csv", "name\nZoë\n".encode() + "René\n".encode("latin-1"), "mixes UTF-8"),
        ("a.rdf", (leg(0, "xml") * 2).encode(), "a file of its own"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_what_cannot_be_read_is_refused_with_its_cause(workspace, name, content, words):
    (source,) = workspace(**{f"documents/{name}": content}).status().sources
    assert (source.loaded, words in source.problems[0].message) == (False, True)


def test_a_name_with_decomposed_accents_is_found_by_the_composed_one(workspace):
    name = unicodedata.normalize("NFD", "documents/été.xml")
    linking = '<a xmlns:x="http://www.w3.org/1999/xlink"><name>Ada</name><to x:href="été.xml"/></a>'
    ws = workspace("", linking, **{name: "<b><name>Bob</name></b>"})
    assert ws.link("Ada", "Bob", span=1).links
    assert [hit.text for hit in ws.xpath("//name", sources=["été.xml"]).results] == ["Bob"]
