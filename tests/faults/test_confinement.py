"""No input reads a file outside the workspace, or asks for an address.

Entities, contexts, archives, XPath, XSLT and SPARQL have such tests beside their others.
"""

import json

import pytest

import semanta
from tests.workspaces import write

XSD = '<schema xmlns="http://www.w3.org/2001/XMLSchema">{}</schema>'
CANARIES = {
    "c.xml": "<c><name>canary</name></c>",
    "c.ttl": ':c rdfs:label "canary" .',
    "c.jsonld": '{"@context": {"name": "urn:canary"}}',
    "c.xsd": XSD.format('<element name="canary"/>'),
    "c.toml": "canary = 1",
}
REACHING = {
    "XInclude": {
        "documents/a.xml": '<a xmlns:i="http://www.w3.org/2001/XInclude">'
        '<i:include href="@/c.xml"/><i:include parse="text" href="@/c.xml"/></a>'
    },
    "a stylesheet": {"documents/a.xml": '<?xml-stylesheet href="@/c.xml" type="text/xsl"?><a/>'},
    "XLink": {"documents/a.xml": '<a xmlns:x="http://www.w3.org/1999/xlink" x:href="@/c.xml"/>'},
    "owl:imports": {"ontologies/a.ttl": "<> a owl:Ontology ; owl:imports <@/c.ttl> ."},
    "rdfs:seeAlso": {"ontologies/a.ttl": ":a rdfs:seeAlso <@/c.ttl> ."},
    "a context": {"ontologies/a.jsonld": '{"~context": "@/c.jsonld", "name": "a"}'},
    "a scoped context": {
        "ontologies/a.jsonld": '{"~context": {"p": {"~id": "urn:p", "~context": "@/c.jsonld"}},'
        '"p": {"name": "a"}}'
    },
    "a context in the settings": {
        "ontologies/a.jsonld": '{"~context": "urn:c", "name": "a"}',
        "semanta.toml": '[[formats]]\ncontexts = {"urn:c" = "@/c.jsonld"}',
    },
    "a schema in the settings": {
        "documents/a.xml": "<a/>",
        "semanta.toml": '[[formats]]\nxsd = "@/c.xsd"',
    },
    "a schema's include": {
        "documents/a.xml": '<a xmlns:s="http://www.w3.org/2001/XMLSchema-instance" '
        's:noNamespaceSchemaLocation="@/c.xsd"/>',
        "schemas/a.xsd": XSD.format('<include schemaLocation="@/c.xsd"/>'),
        "semanta.toml": '[[formats]]\nxsd = "schemas/a.xsd"',
    },
}


@pytest.fixture
def outside(tmp_path):
    """A folder of canaries, and a way to list those that were opened by anything at all."""
    inotify = pytest.importorskip("inotify_simple")
    for name, text in CANARIES.items():
        write(tmp_path / "outside", name, text)
    with inotify.INotify() as notices:
        notices.add_watch(tmp_path / "outside", inotify.flags.OPEN)
        yield tmp_path / "outside", lambda: [each.name for each in notices.read(timeout=0)]
        (tmp_path / "outside/c.xml").read_bytes()
        assert notices.read(timeout=0)


def all_said(ws):
    return json.dumps([ws.status().to_dict(), ws.to_rdflib().serialize(format="nt")])


@pytest.mark.slow
@pytest.mark.parametrize("place", ["url", "file", "absolute", "relative"])
@pytest.mark.parametrize("way", REACHING)
def test_what_a_file_points_to_is_left_alone(workspace, outside, listener, way, place):
    (folder, opened), (url, visits) = outside, listener
    places = {"url": url, "file": folder.as_uri(), "absolute": str(folder)}
    to = places.get(place, "../outside" if "settings" in way else "../../outside")
    ws = workspace(**{n: t.replace("@", to).replace("~", "@") for n, t in REACHING[way].items()})
    assert ("canary" in all_said(ws), opened(), visits) == (False, [], [])


@pytest.mark.parametrize(
    ("link", "target"),
    [
        ("documents/a.xml", "c.xml"),
        ("documents/a.zip", "c.xml"),
        ("documents/folder", ""),
        ("ontologies", ""),
        ("schemas", ""),
        ("relation_ontology/a.ttl", "c.ttl"),
        ("accepted/a.ttl", "c.ttl"),
        ("accepted", ""),
        ("decisions.jsonl", "c.jsonld"),
        ("ontologies/inferred-by-owl-rl.ttl", "c.ttl"),
        (".semanta", ""),
        (".semanta/manifest", "c.xml"),
        (".semanta/parsed", ""),
    ],
)
def test_a_symbolic_link_out_is_not_followed(workspace, outside, monkeypatch, link, target):
    (folder, opened), ws = outside, workspace("", "<a/>")
    monkeypatch.setenv("XDG_CACHE_HOME", str(folder.parent / "cache"))
    (ws.folder / link).parent.mkdir(exist_ok=True)
    (ws.folder / link).symlink_to(folder / target)
    assert ("canary" in all_said(ws), opened()) == (False, [])
    assert sorted(path.name for path in folder.iterdir()) == sorted(CANARIES)
    opened()


def test_settings_that_are_a_link_out_are_refused(workspace, outside):
    (folder, opened), ws = outside, workspace()
    (ws.folder / "semanta.toml").symlink_to(folder / "c.toml")
    with pytest.raises(semanta.WorkspaceError, match="leaves the workspace"):
        ws.status()
    assert opened() == []
