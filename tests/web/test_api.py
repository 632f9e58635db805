import json
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlsplit

import jsonschema
import openapi_spec_validator
import pytest

from tests.workspaces import get, run, serving, write

PAIR = ["Judiciary", "Person"]


def test_answers_are_the_python_results_and_fit_the_openapi_document(served):
    url, ws = served
    _, _, openapi = get(f"{url}/api/v1/openapi.json")
    openapi_spec_validator.validate(openapi)
    options = {"span": 2, "limit": "all", "rank": "shortest", "through_classes": True}
    for name, query, result in [
        ("links", {"entity": PAIR}, ws.link(*PAIR)),
        ("links", {"entity": PAIR, **options}, ws.link(*PAIR, **options)),
        ("entity", {"name": "Amber Tide"}, ws.entity("Amber Tide")),
        ("links", {"entity": ["Energy", "Lantern League"]}, ws.link("Energy", "Lantern League")),
        ("hints", {"entity": "Energy", "span": 2}, ws.hints("Energy", span=2)),
        (
            "xpath",
            {"expression": "//Donor", "source": "*.csv"},
            ws.xpath("//Donor", sources=["*.csv"]),
        ),
        ("search", {"q": "bank", "class": "Company"}, ws.search("bank", classes="Company")),
        ("suggest", {"q": "mer"}, ws.suggest("mer")),
        ("reconcile", {"name": "Amber Tide"}, ws.reconcile("Amber Tide")),
        (
            "ranks",
            {"weight": "worksFor=2"},
            ws.rank(weights={"worksFor": 2}),
        ),
        ("explore", {"entity": "Amber Tide", "term": "bank"}, ws.explore("Amber Tide", ["bank"])),
        ("links", {"entity": PAIR, "terms": "bank"}, ws.link(*PAIR, terms=["bank"])),
        ("sparql", {"text": "ASK {}"}, ws.sparql("ASK {}")),
        ("sparql", {"text": "DESCRIBE hv:Bank"}, ws.sparql("DESCRIBE hv:Bank")),
        ("schema", {}, ws.schema()),
        ("doubts", {}, ws.doubts()),
        ("status", {}, ws.status()),
    ]:
        status, _, body = get(f"{url}/api/v1/{name}", **query)
        assert (status, body) == (200, result.to_dict())
        content = openapi["paths"][f"/api/v1/{name}"]["get"]["responses"]["200"]["content"]
        schema = content["application/json"]["schema"]
        jsonschema.validate(body, {**schema, "components": openapi["components"]})


@pytest.mark.parametrize(
    ("path", "query", "status", "words"),
    [
        ("links", {"entity": ["Meridan Party", "Person"]}, 404, "Did you mean “Meridian Party”"),
        ("links", {"entity": "Person"}, 400, "at least two"),
        ("links", {}, 400, "“entity” is required"),
        ("links", {"entity": PAIR, "span": "x"}, 400, "span 'x'"),
        ("links", {"entity": PAIR, "span": [1, 2]}, 400, "Give it once"),
        ("links", {"entity": PAIR, "timeout": "nan"}, 400, "timeout"),
        ("links", {"entity": PAIR, "spam": 1}, 400, "Unknown option “spam”"),
        ("entity", {"name": "x" * 3000}, 400, "name"),
        ("nothing", {}, 404, "not found"),
        ("status", {"method": "POST"}, 405, "not allowed"),
        ("status", {"headers": {"Host": "rebound.example"}}, 403, "localhost"),
        ("status", {"headers": {"Sec-Fetch-Site": "cross-site"}}, 403, "other sites"),
    ],
)
def test_every_error_is_a_problem_document(served, path, query, status, words):
    code, headers, body = get(f"{served[0]}/api/v1/{path}", **query)
    assert (code, body["status"]) == (status, status)
    assert headers["Content-Type"] == "application/problem+json"
    assert words in body["detail"]


def test_the_server_is_on_loopback_and_says_that_it_is_up(served):
    assert urlsplit(served[0]).hostname == "127.0.0.1"
    assert get(f"{served[0]}/healthz")[::2] == (200, {"status": "ok"})


def test_a_busy_port_is_a_clear_error(served):
    url, ws = served
    done = run("-w", ws.folder, "serve", "--port", urlsplit(url).port)
    assert done.returncode == 1
    assert "Choose another --port" in done.stderr


def test_a_dropped_document_is_in_the_very_next_answer(served):
    url, ws = served

    def links():
        pair = ["Ilse Varnhagen", "Casimir Dovetel"]
        return get(f"{url}/api/v1/links", entity=pair, span=2)[2]["links"]

    assert links() == []
    memo = "<memo><from>Ilse Varnhagen</from><to>Casimir Dovetel</to></memo>"
    path = write(ws.folder, "documents/memo.xml", memo)
    assert links()[0]["steps"][0]["evidence"][0]["source"] == "documents/memo.xml"
    path.unlink()
    assert links() == []


def test_requests_at_once_get_the_same_answer(served):
    url, ws = served
    with ThreadPoolExecutor(8) as pool:
        bodies = list(pool.map(lambda _: get(f"{url}/api/v1/links", entity=PAIR)[2], range(24)))
    assert bodies == [ws.link(*PAIR).to_dict()] * 24


def test_a_decision_is_stored_only_when_asked_for_from_here(workspace):
    ws = workspace(':ada rdfs:label "Ada Lund" .', "<person><name>A. Lund</name></person>")
    body = {"verdict": "confirmed", "place": ws.doubts().doubts[0].place, "entity": ":ada"}
    with serving(ws.folder) as url:

        def post(body, **headers):
            headers = {"Content-Type": "application/json", **headers}
            return get(f"{url}/api/v1/decisions", headers, "POST", json.dumps(body).encode())[0]

        assert post(body, Origin="https://other.example") == 403
        assert post(body, **{"Content-Type": "text/plain"}) == 415
        assert post([body]) == post({**body, "verdict": "maybe"}) == 400
        assert not (ws.folder / "decisions.jsonl").exists()
        assert post(body, Origin=url) == 200
    assert ws.entity(":ada").records[0].identified_by == "confirmed"
