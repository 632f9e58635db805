"""Past a limit comes a clear refusal. The process that gives it has little memory and time."""

import bz2
import gzip
import http.client
import json
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations

import pytest

import semanta
from semanta.base import limits
from semanta.web.app import create_app
from semanta.workspace import Workspace
from tests.workspaces import EX, REPOSITORY, get, serving, write, zipped

CAPPED = """
import resource
resource.setrlimit(resource.RLIMIT_DATA, (1 << 30, 1 << 30))
resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
from semanta.cli.app import main
main()
"""
DEEP = 100_000
LAUGHS = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12))
RDF = 'xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#"'
TERMS = "<a:> <a:> " + "<<( <a:> <a:> {0}" * DEEP + "<a:>" + " )>>" * DEEP + " ."


def hostile_files():
    blanks = b" " * 10_000_000
    packed = gzip.compress(blanks) * 400
    laughing = f'<!DOCTYPE r [<!ENTITY e0 "ha">{LAUGHS}]>'
    return {
        "documents/bomb.xml.gz": (gzip.compress(b"<a>" + b"<b/>" * 9) + packed, "unpacks to more"),
        "documents/bomb.csv.bz2": (bz2.compress(blanks) * 400, "unpacks to more"),
        "ontologies/bomb.nt.bz2": (bz2.compress(blanks) * 400, "unpacks to more"),
        "documents/bomb.zip": (zipped({f"{n}.xml": blanks for n in range(9)}), "unpacks to more"),
        "documents/laughs.xml": (f"{laughing}<r>&e12;</r>", "expand to many"),
        "documents/attribute.xml": (f'{laughing}<r a="&e12;"/>', "expand to many"),
        "documents/square.xml": (
            f'<!DOCTYPE r [<!ENTITY e "{"x" * 99_999}">]><r>{"<a>&e;</a>" * 99_999}</r>',
            "expand to many",
        ),
        "documents/defaults.xml": (
            f'<!DOCTYPE r [<!ATTLIST a b CDATA "{"x" * 99_999}">]><r>{"<a/>" * 99_999}</r>',
            "expand to many",
        ),
        "ontologies/laughs.rdf": (f"{laughing}<r:RDF {RDF}>&e12;</r:RDF>", "expand to many"),
        "documents/deep.xml": ("<a>" * DEEP + "</a>" * DEEP, "nested more than 256"),
        "documents/long.xml": (f"<a>{'x' * 11_000_000}</a>", "may have 10 MB"),
        "documents/deep.json": ("[" * DEEP + "]" * DEEP, "nested more than 200"),
        "ontologies/deep.jsonld": ('{"a:":' * 300 + "1" + "}" * 300, "nested more than 200"),
        "ontologies/deep.nt": (TERMS.format(""), "nested more than 200"),
        "ontologies/hidden.ttl": (TERMS.format("# )>>\n"), "nested more than 200"),
        "relation_ontology/deep.ttl": (TERMS.format(""), "nested more than 200"),
    }


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux caps a process's memory.")
def test_hostile_files_are_refused_and_the_others_load(workspace):
    files = hostile_files()
    ws = workspace(":a :p :b .", **{name: content for name, (content, _) in files.items()})
    done = subprocess.run(
        [sys.executable, "-c", CAPPED, "-w", ws.folder, "status", "--format", "json"],
        cwd=REPOSITORY,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr[-2_000:]
    status = json.loads(done.stdout)
    causes = {
        s["source"]: s["problems"][0]["message"] for s in status["sources"] if not s["loaded"]
    }
    assert (causes.keys(), status["statements"]) == (files.keys(), 1)
    assert {name: causes[name] for name in files if files[name][1] not in causes[name]} == {}


def test_an_archive_of_too_many_files_is_refused(workspace, monkeypatch):
    monkeypatch.setattr(limits, "MAX_ARCHIVED_FILES", 2)
    ws = workspace(**{"documents/a.zip": zipped({f"{n}.xml": "<a/>" for n in range(3)})})
    assert "more than 2 files" in ws.status().warnings[0]


def test_settings_that_are_nested_too_deep_are_refused(workspace):
    with pytest.raises(semanta.WorkspaceError, match="nested too deep"):
        workspace(**{"semanta.toml": "a = " + "[" * DEEP}).status()


@pytest.fixture(scope="module")
def url(tmp_path_factory):
    write(folder := tmp_path_factory.mktemp("limits"), "documents/a.xml", "<a><name>a</name></a>")
    write(folder, "ontologies/a.ttl", ":b :p :c .")
    with serving(folder) as address:
        yield address


@pytest.mark.slow
@pytest.mark.parametrize(
    ("route", "options", "words"),
    [
        ("links", {"entity": ["a", "b"], "span": limits.MAX_SPAN + 1}, "20"),
        ("links", {"entity": ["a", "b" * (limits.MAX_NAME_LENGTH + 1)]}, "2000"),
        ("links", {"entity": ["a"] * (limits.MAX_ENDS + 1)}, "20"),
        ("links", {"entity": ["a", "b"], "via": list("vwxyz")}, "4"),
        ("links", {"entity": ["a", "b"], "timeout": 601}, "600"),
        ("query", {"text": "'a' " * limits.MAX_EXPRESSION_LENGTH}, "20000"),
        ("xpath", {"expression": "(" * 9_000 + "1" + ")" * 9_000}, "nested"),
        ("xpath", {"expression": "//a", "limit": limits.MAX_HITS + 1}, "100000"),
        ("sparql", {"text": "ASK" + "{" * 30_000 + "}" * 30_000}, "nested"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_a_question_past_a_limit_is_refused_with_that_limit(url, route, options, words):
    status, _, problem = get(f"{url}/api/v1/{route}", **options)
    assert (status, words in problem["detail"]) == (400, True), problem


@pytest.mark.parametrize(
    ("route", "body"),
    [("screen", "[" * DEEP), ("relations", json.dumps({"turtle": TERMS.format("")[:999_999]}))],
    ids=["JSON", "Turtle"],
)
def test_a_body_that_is_nested_too_deep_is_refused(url, route, body):
    headers = {"Content-Type": "application/json"}
    assert get(f"{url}/api/v1/{route}", headers, "POST", body.encode())[0] == 400
    assert get(f"{url}/healthz")[0] == 200


def test_a_question_without_a_partial_answer_says_that_its_time_ran_out(sample):
    asked = {"entity": "Meridian Party", "other": "Tern Logistics", "timeout": 0}
    client = create_app(sample).test_client()
    reply = client.get("/api/v1/why-not", query_string=asked | {"relation": "money-laundering"})
    assert (reply.status_code, reply.json["title"]) == (503, "Out of time")


@pytest.mark.parametrize("name", ["a" * 201, "é" * 150, "a/b", ".a"])
def test_a_name_that_no_file_may_have_is_the_callers_fault(workspace, name):
    turtle = f"<{EX}r> <urn:semanta:inverseOf> <{EX}p> ."
    client = create_app(workspace(":a :p :b .")).test_client()
    assert (
        client.post("/api/v1/relations", json={"turtle": turtle, "name": name}).status_code == 400
    )
    assert (
        client.post("/api/v1/sources", query_string={"name": name}, data="<a/>").status_code == 400
    )


def test_an_upload_that_is_too_large_is_refused_before_it_is_sent(url):
    connection = http.client.HTTPConnection(url.removeprefix("http://"), timeout=60)
    headers = {"Content-Length": str(limits.MAX_UPLOAD + 1)}
    connection.request("POST", "/api/v1/sources?name=a.xml", headers=headers)
    assert connection.getresponse().status == 413
    connection.close()


def test_another_body_that_is_too_large_is_refused_with_the_limit(url):
    body, headers = b" " * (limits.MAX_BODY + 1), {"Content-Type": "application/json"}
    status, _, problem = get(f"{url}/api/v1/screen", headers, "POST", body)
    assert (status, "8,388,608 bytes" in problem["detail"]) == (413, True)


CLIQUE = " ".join(f":n{a} :p :n{b} ." for a, b in combinations(range(30), 2))


@pytest.mark.slow
def test_an_answer_is_cut_at_the_most_links_and_says_so(workspace):
    result = workspace(CLIQUE).link(":n0", ":n1", span=20, limit=None, timeout=600)
    assert (len(result.links), result.complete, result.stopped) == (limits.MAX_LINKS, False, "cap")


def test_long_searches_are_rationed_and_quick_ones_go_on(workspace, monkeypatch):
    app = create_app(workspace(CLIQUE))
    running, ended, real = threading.Semaphore(0), threading.Event(), Workspace.link

    def lingering(self, *ends, **options):
        result = real(self, *ends, **options)
        if ends[0] == ":n0":
            running.release()
            assert ended.wait(60)
        return result

    def ask(start):
        return app.test_client().get(f"/api/v1/links?entity={start}&entity={EX}n1")

    monkeypatch.setattr(Workspace, "link", lingering)
    monkeypatch.setattr(limits, "HEAVY_SECONDS", 0)
    with ThreadPoolExecutor(limits.MAX_HEAVY_SEARCHES) as pool:
        long = [pool.submit(ask, ":n0") for _ in range(limits.MAX_HEAVY_SEARCHES)]
        assert all(running.acquire(timeout=60) for _ in long)
        refused = ask(":n2")
        with monkeypatch.context() as patch:
            patch.setattr(limits, "HEAVY_SECONDS", 600)
            quick = ask(":n2")
        ended.set()
    assert (refused.status_code, refused.headers["Retry-After"]) == (503, "2")
    assert "4 long searches" in refused.json["detail"]
    answered = [quick, *(each.result() for each in long), ask(":n2")]
    assert [each.status_code for each in answered] == [200] * 6
