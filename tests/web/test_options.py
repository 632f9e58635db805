import csv
import io
import json
import shutil

import jsonschema
import pytest

import semanta
from semanta.web.access import Access
from semanta.web.app import create_app
from tests.workspaces import get, run, serving

PAIR = ["Cordelia Thrane", "Ivo Karsenne"]
JSON = {"Content-Type": "application/json"}


def post(url, headers=None, query=None, **body):
    return get(url, JSON | (headers or {}), "POST", json.dumps(body).encode(), **query or {})


def fits(openapi, name, method, body):
    content = openapi["paths"][f"/api/v1/{name}"][method]["responses"]["200"]["content"]
    schema = content["application/json"]["schema"] | {"components": openapi["components"]}
    return jsonschema.Draft202012Validator(schema).is_valid(body)


@pytest.mark.slow
def test_every_option_gives_the_same_json_in_all_three_forms(served):
    url, ws = served
    options = {
        "via": ["Company"], "avoid": ["Carrow", "Court"], "max_degree": 30, "span": 6,
        "relations": ["hv:", "employer"], "skip_relations": ["audits"],
        "layers": ["object", "document"],
        "sources": ["ontologies", "biographies"], "skip_sources": ["justice", "places"],
        "inverse": False, "transitive": False, "equivalent": False,
        "window": 9, "diverse": True, "summary": True,
    }  # fmt: skip
    expected = ws.link(*PAIR, interest={"Company": 0.5, "hv:Bank": -1}, **options).to_dict()
    assert expected["links"]
    query = {name.removesuffix("s"): value for name, value in options.items()}
    query["interest"] = ["Company=0.5", "hv:Bank=-1"]
    assert get(f"{url}/api/v1/links", entity=PAIR, **query)[2] == expected
    flags = []
    for name, value in query.items():
        if isinstance(value, bool):
            flags.append(f"--{name}" if value else f"--no-{name}")
        else:
            flags += [
                f"--{name.replace('_', '-')}={each}"
                for each in (value if isinstance(value, list) else [value])
            ]
    assert (
        json.loads(run("-w", ws.folder, "link", *PAIR, *flags, "--format", "json").stdout)
        == expected
    )


def test_the_other_questions_are_the_python_results_and_fit_the_openapi_document(served):
    url, ws = served
    openapi = get(f"{url}/api/v1/openapi.json")[2]
    texts = ["Oswin x Yunhe", "x owns 'Zelvarra Crude'", "Oswin"]
    for name, query, result in [
        ("links", {"entity": [*PAIR, "Oswin"]}, ws.link(*PAIR, "Oswin")),
        (
            "related",
            {"entity": "Company", "relation": "owns", "backward": True},
            ws.related("Company", "owns", backward=True),
        ),
        (
            "lookup",
            {"name": "classes.children", "argument": ["Company", 2]},
            ws.lookup("classes.children", "Company", "2"),
        ),
        *(("query", {"text": text}, ws.query(text)) for text in texts),
    ]:
        body = get(f"{url}/api/v1/{name}", **query)[2]
        assert (body, fits(openapi, name, "get", body)) == (result.to_dict(), True)
    for name, given, result in [
        (
            "deepen",
            {"entity": PAIR, "skip_source": ["places"]},
            ws.deepen(*PAIR, skip_sources="places"),
        ),
        (
            "screen",
            {"a": PAIR, "b": ["Carrow", "Qqq"], "span": 2},
            ws.screen(PAIR, ["Carrow", "Qqq"], span=2),
        ),
    ]:
        body = post(f"{url}/api/v1/{name}", **given)[2]
        assert (body, fits(openapi, name, "post", body)) == (result.to_dict(), True)


def test_a_syntax_error_has_its_column(served):
    status, _, body = get(f"{served[0]}/api/v1/query", text="'A' x 'B")
    assert (status, body["column"]) == (400, 7)


def test_answers_and_the_workspace_download_as_files(served):
    url, ws = served
    status, headers, body = post(
        f"{url}/api/v1/screen", query={"format": "csv"}, a=["Oswin"], b=["Yunhe"]
    )
    assert (status, headers["Content-Type"]) == (200, "text/csv; charset=utf-8")
    assert (headers["Content-Disposition"], headers["Semanta-Complete"]) == (
        "attachment; filename=screen.csv",
        "true",
    )
    assert [row["to"] for row in csv.DictReader(io.StringIO(body))] == ["Yunhe Sarrow"]
    ws.export(expected := io.BytesIO(), "graphml")
    assert get(f"{url}/api/v1/export", format="graphml")[2] == expected.getvalue().decode()
    assert get(f"{url}/api/v1/export", format="xlsx")[0] == 400


@pytest.mark.slow
def test_a_token_and_an_acceptance_outlast_the_server(sample, tmp_path):
    folder = shutil.copytree(sample.folder, tmp_path / "copy")
    with serving(folder) as url:
        stop = post(f"{url}/api/v1/deepen", entity=PAIR, depth=3)[2]
        id_ = get(f"{url}/api/v1/links", entity=PAIR)[2]["links"][0]["id"]
        assert post(f"{url}/api/v1/accepted", link=id_, note="Yes")[2]["note"] == "Yes"
    with serving(folder) as url:
        last = post(f"{url}/api/v1/deepen", token=stop["token"], keep=[stop["frontier"][0]["id"]])[
            2
        ]
        assert (last["token"], last["stopped"], bool(last["links"])) == (None, "pruned", True)
        assert ">accepted</strong>" in get(f"{url}/", entity=PAIR)[2]
        foreign = {"Origin": "http://example.org"}
        assert get(f"{url}/api/v1/accepted", foreign, "DELETE", link=id_)[0] == 403
        assert post(f"{url}/api/v1/accepted", foreign, link=id_)[0] == 403
        assert [each["id"] for each in get(f"{url}/api/v1/accepted")[2]["links"]] == [id_]
        assert get(f"{url}/api/v1/accepted", None, "DELETE", link=id_)[0] == 200
    assert semanta.open(folder).accepted().links == ()


@pytest.mark.parametrize(
    ("name", "body", "status"),
    [("deepen", {"entity": PAIR}, 200), ("accepted", {"link": "0" * 18}, 403)],
)
def test_when_read_only_a_post_may_ask_but_not_write(sample, name, body, status):
    client = create_app(sample, Access(read_only=True)).test_client()
    assert client.post(f"/api/v1/{name}", json=body).status_code == status
