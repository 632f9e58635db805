"""The SPARQL protocol and the Reconciliation API on a real server, with their real clients."""

import csv
import io
import json
from concurrent.futures import ThreadPoolExecutor, wait
from urllib.parse import urlencode

import pytest
import rdflib
import SPARQLWrapper
from rdflib.plugins.stores.sparqlstore import SPARQLStore

from semanta.web.access import Access
from semanta.web.app import create_app
from tests.workspaces import EX, get

KNOWS = f"SELECT ?who {{ <{EX}mallory> <{EX}knows> ?who }}"
BUILT = f"CONSTRUCT WHERE {{ <{EX}mallory> <{EX}knows> ?who }}"
TRIPLE = tuple(rdflib.URIRef(EX + name) for name in ("mallory", "knows", "trent"))
RUNAWAY = "SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l }"
FORM = {"Content-Type": "application/x-www-form-urlencoded"}


@pytest.fixture(autouse=True)
def _without_proxy(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize(
    ("method", "sent"), [("GET", "urlencoded"), ("POST", "urlencoded"), ("POST", "postdirectly")]
)
def test_sparqlwrapper_gets_each_form_in_each_format(served, method, sent):
    def ask(text, format_):
        client = SPARQLWrapper.SPARQLWrapper(f"{served[0]}/sparql", returnFormat=format_)
        client.setMethod(method)
        client.setRequestMethod(sent)
        client.setQuery(text)
        return client.queryAndConvert()

    assert ask(KNOWS, "json")["results"]["bindings"] == [
        {"who": {"type": "uri", "value": EX + "trent"}}
    ]
    assert ask(KNOWS, "xml").getElementsByTagName("uri")[0].firstChild.data == EX + "trent"
    assert list(csv.reader(io.StringIO(ask(KNOWS, "csv").decode()))) == [["who"], [EX + "trent"]]
    assert ask(KNOWS, "tsv").decode() == f"?who\n<{EX}trent>\n"
    assert ask("ASK { ?s ?p ?o }", "json")["boolean"] is True
    assert list(ask(BUILT, "xml")) == list(ask(BUILT, "json-ld")) == [TRIPLE]
    assert list(rdflib.Graph().parse(data=ask(BUILT, "turtle"))) == [TRIPLE]


@pytest.mark.slow
@pytest.mark.parametrize("format_", ["xml", "json"])
@pytest.mark.parametrize("method", ["GET", "POST", "POST_FORM"])
def test_rdflibs_store_reads_the_workspace(served, format_, method):
    store = SPARQLStore(f"{served[0]}/sparql", returnFormat=format_, method=method)
    graph = rdflib.Graph(store, rdflib.graph.DATASET_DEFAULT_GRAPH_ID)
    assert list(graph.triples((None, TRIPLE[1], TRIPLE[2]))) == [TRIPLE]
    assert [row.who for row in graph.query(KNOWS)] == [TRIPLE[2]]
    assert (TRIPLE in graph, TRIPLE[::-1] in graph) == (True, False)
    assert len(rdflib.Graph(store, "file:///ontologies/x.ttl")) == 2
    if format_ == "xml":
        assert list(graph.query(BUILT)) == [TRIPLE]


@pytest.mark.parametrize(
    ("text", "accept", "given"),
    [
        (KNOWS, "*/*", "application/sparql-results+json"),
        (KNOWS, "text/csv;q=0.5, application/sparql-results+xml", "application/sparql-results+xml"),
        (KNOWS, "text/csv; charset=utf-8", "text/csv"),
        (BUILT, "text/html, */*;q=0.1", "text/turtle"),
        (BUILT, "application/n-triples", "application/n-triples"),
        (KNOWS, "image/png", "application/problem+json"),
    ],
)
def test_the_accept_header_chooses_the_format(served, text, accept, given):
    status, headers, _ = get(f"{served[0]}/sparql", {"Accept": accept}, query=text)
    assert (status, headers.get_content_type()) == (406 if "problem" in given else 200, given)


@pytest.mark.parametrize(
    ("headers", "body", "query", "status", "words"),
    [
        ({}, None, {}, 400, "exactly one"),
        (FORM, b"update=CLEAR+ALL", {}, 400, "read-only"),
        ({"Content-Type": "application/sparql-update"}, b"CLEAR ALL", {}, 400, "read-only"),
        ({"Content-Type": "application/sparql-query"}, b"ASK {\xff}", {}, 400, "not UTF-8"),
        ({"Content-Type": "text/plain"}, b"ASK {}", {}, 415, "application/sparql-query"),
        ({}, None, {"query": "ASK {}", "default-graph-uri": EX}, 400, "has no graph"),
        ({}, None, {"query": "ASK {}", "default-graph-uri": "a b"}, 400, "cannot be run"),
        ({}, None, {"query": RUNAWAY, "timeout": 0.2}, 503, "stopped after 0.2 s"),
    ],
)
def test_a_refused_or_partial_answer_is_a_problem(served, headers, body, query, status, words):
    found, _, problem = get(
        f"{served[0]}/sparql", headers, "POST" if body else "GET", body, **query
    )
    assert found == status
    assert words in problem["detail"]


@pytest.mark.slow
def test_runaway_queries_leave_the_server_answering(served):
    url = served[0]
    with ThreadPoolExecutor(6) as pool:
        runs = [pool.submit(get, f"{url}/sparql", query=RUNAWAY, timeout=12) for _ in range(6)]
        refused, running = wait(runs, return_when="FIRST_COMPLETED")
        assert refused.pop().result()[1]["Retry-After"] == "2"
        assert get(f"{url}/api/v1/entity", name="trent")[0] == 200
        assert sum(not each.done() for each in running) >= 4
    assert [each.result()[0] for each in runs] == [503] * 6
    assert get(f"{url}/sparql", query="ASK {}")[2]["boolean"] is True


def reconcile(url, **queries):
    body = urlencode({"queries": json.dumps(queries)}).encode()
    return get(f"{url}/reconcile", FORM, "POST", body)[2]


def test_a_client_finds_its_way_from_the_manifest(served):
    url, ws = served
    manifest = get(f"{url}/reconcile")[2]
    assert manifest["versions"] == ["0.2"]

    def suggested(kind, prefix, **more):
        service = manifest["suggest"][kind]
        return get(service["service_url"] + service["service_path"], prefix=prefix, **more)[2][
            "result"
        ]

    type_, property_ = suggested("type", "pers")[0], suggested("property", "works f")[0]
    firm = suggested("entity", "norrowan pe")[0]
    assert (type_["name"], property_["name"], firm["name"]) == (
        "Person",
        "works for",
        "Norrowan Petroleum",
    )
    assert suggested("entity", "a", cursor=3)[:5] == suggested("entity", "a")[3:8]

    employee = ws.related(firm["id"], property_["id"], backward=True).entities[0]
    known = [{"pid": property_["id"], "v": [{"id": firm["id"], "name": firm["name"]}]}]
    answers = reconcile(
        url,
        q0={"query": employee.label.upper(), "type": type_["id"], "properties": known, "limit": 1},
        q1={
            "query": "Qqqq Zzzz",
            "type": manifest["defaultTypes"][0]["id"],
            "type_strict": "should",
        },
    )
    (best,) = answers["q0"]["result"]
    assert (best["id"], best["score"], best["match"]) == (employee.id, 100, True)
    assert answers["q1"] == {"result": []}
    address, _, name = manifest["view"]["url"].partition("?name=")
    assert f"<title>{best['name']}" in get(address, name=name.replace("{{id}}", best["id"]))[2]


@pytest.mark.parametrize(
    ("queries", "words"),
    [("{", "Invalid queries: Invalid JSON"), ('{"q": {"limit": "x"}}', "queries.q.limit")],
)
def test_a_malformed_batch_is_refused_with_its_place(served, queries, words):
    status, _, problem = get(f"{served[0]}/reconcile", queries=queries)
    assert status == 400
    assert words in problem["detail"]


@pytest.mark.parametrize(
    ("origins", "path", "is_shared"),
    [
        ([], "/reconcile", False),
        (["http://127.0.0.1:3333"], "/reconcile", True),
        (["http://127.0.0.1:3333"], "/sparql?query=ASK{}", True),
        (["http://127.0.0.1:3333"], "/api/v1/status", False),
        (["http://127.0.0.1:4444"], "/reconcile", False),
    ],
)
def test_other_origins_get_in_only_where_and_when_they_are_allowed(
    sample, origins, path, is_shared
):
    headers = {"Origin": "http://127.0.0.1:3333", "Sec-Fetch-Site": "same-site"}
    response = create_app(sample, Access(origins=origins)).test_client().get(path, headers=headers)
    expected = (200, headers["Origin"]) if is_shared else (403, None)
    assert (response.status_code, response.access_control_allow_origin) == expected


def test_xml_results_are_well_formed_whatever_a_literal_has(served):
    text = 'SELECT ("a\\u0001b\\rc" AS ?x) {}'
    body = get(f"{served[0]}/sparql", {"Accept": "application/sparql-results+xml"}, query=text)[2]
    (row,) = rdflib.query.Result.parse(io.BytesIO(body.encode()), format="xml")
    assert str(row.x) == "a\ufffdb\rc"


def test_namesakes_are_described_by_what_tells_them_apart(served):
    candidates = reconcile(served[0], q={"query": "Anders Corrin"})["q"]["result"]
    details = [each["description"].partition(": ")[2] for each in candidates]
    assert len(set(filter(None, details))) > 1
