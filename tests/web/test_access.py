"""Who may read and write over HTTP, and what an upload can do."""

import io

import pytest

import semanta
from semanta.web.access import Access
from semanta.web.app import create_app
from semanta.web.operations import OPERATIONS

TOKEN = "correct-horse-battery"
WRITES = [("POST", "sources"), *((each.method, each.name) for each in OPERATIONS if each.writes)]
MEMO = b"<memo><name>Red Tern</name></memo>"


def client(ws, **options):
    return create_app(ws, Access(**options)).test_client()


def test_beyond_loopback_there_is_always_a_token():
    assert Access().at("localhost", "127.0.0.1").token is None
    assert len(Access().at("0.0.0.0", "0.0.0.0").token) >= 32
    assert Access(TOKEN).at("::", "::").token == TOKEN
    with pytest.raises(semanta.InvalidQuery, match="12 or more"):
        Access.of("short", [], [], read_only=False)


def test_every_route_needs_the_token_but_those_that_show_nothing(workspace):
    app = create_app(workspace(), Access(TOKEN))
    unguarded = {
        rule.rule
        for rule in app.url_map.iter_rules()
        for method in rule.methods - {"HEAD", "OPTIONS"}
        if app.test_client()
        .open(rule.rule, method=method, query_string={"token": TOKEN})
        .status_code
        != 401
    }
    assert unguarded == {"/healthz", "/static/<path:filename>"}
    for header, status in ((f"Bearer {TOKEN}", 200), ("Bearer nö", 401), ("Bearer", 401)):
        assert (
            app.test_client().get("/api/v1/status", headers={"Authorization": header}).status_code
            == status
        )
    assert app.test_client().get("/api/v1/status", auth=("anyone", TOKEN)).status_code == 200


@pytest.mark.parametrize(
    "then", ["//other.example/", "/\\other.example", "https://other.example/", "/\t/other.example"]
)
def test_logging_in_leads_nowhere_else(workspace, then):
    assert (
        client(workspace(), token=TOKEN)
        .post("/login", data={"token": TOKEN, "then": then})
        .location
        == "/"
    )


@pytest.mark.parametrize(
    ("host", "is_local", "status"),
    [
        ("localhost:8000", True, 200),
        ("[::1]:8000", True, 200),
        ("cases.example", True, 200),
        ("192.0.2.7", True, 403),
        ("192.0.2.7", False, 200),
        ("rebound.example", False, 403),
    ],
)
def test_the_host_is_checked_for_reads_too(workspace, host, is_local, status):
    asking = client(workspace(), hosts={"cases.example"}, is_local=is_local)
    assert asking.get("/sources", headers={"Host": host}).status_code == status


@pytest.mark.parametrize(("method", "name"), WRITES)
def test_no_write_passes_from_another_site_or_when_read_only(workspace, method, name):
    ws, path = workspace(), f"/api/v1/{name}"
    visit = {"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "document"}
    for headers in ({"Origin": "http://localhost:9"}, {"Origin": "null"}, visit):
        assert (
            client(ws, origins={"*"})
            .open(path, method=method, json={}, headers=headers)
            .status_code
            == 403
        )
    assert client(ws, read_only=True).open(path, method=method, json={}).status_code == 403
    assert client(ws).open(path, method=method, json={}).status_code == 400


def test_the_policy_allows_nothing_inline_or_foreign(workspace):
    policy = client(workspace()).get("/").headers["Content-Security-Policy"]
    allowed = {source for rule in policy.split(";") for source in rule.split()[1:]}
    assert allowed == {"'none'", "'self'", "data:", "blob:"}


@pytest.mark.parametrize(
    "name",
    [
        "../x.xml",
        "/tmp/x.xml",
        "a\\b.xml",
        "..",
        ".hidden.xml",
        "",
        "c:x.xml",
        "a\0.xml",
        "x" * 300,
    ],
)
def test_an_upload_cannot_choose_its_place(workspace, tmp_path, name):
    response = client(workspace()).post("/api/v1/sources", query_string={"name": name}, data=MEMO)
    assert (response.status_code, list(tmp_path.rglob("*.xml"))) == (400, [])


def test_an_upload_replaces_only_when_asked_and_is_refused_with_its_line(workspace):
    ws = workspace()

    def post(content, **query):
        return client(ws).post(
            "/api/v1/sources", query_string=query, data={"file": (io.BytesIO(content), "m.xml")}
        )

    assert post(MEMO).json["status"]["records"] == 1
    assert post(MEMO.replace(b"Red", b"Grey")).status_code == 409
    assert post(b"<a>\n<b>", replace="true").json["detail"].startswith("m.xml, line 2")
    assert (ws.folder / "documents/m.xml").read_bytes() == MEMO
    assert post(MEMO.replace(b"Red", b"Grey"), replace="true").status_code == 200
    assert ws.entity("Grey Tern").records


@pytest.mark.parametrize("source", ["semanta.toml", "../outside.xml", "documents/../semanta.toml"])
def test_only_sources_can_be_removed_or_shown(workspace, tmp_path, source):
    ws = workspace("", MEMO, **{"semanta.toml": "# secret"})
    (tmp_path / "outside.xml").write_text("<secret/>")
    assert client(ws).delete("/api/v1/sources", query_string={"source": source}).status_code == 400
    assert "secret" not in client(ws).get("/lines", query_string={"source": source}).text


@pytest.mark.parametrize(
    ("name", "content", "text", "marked"),
    [
        ("a.xml", "<a>\n<name>name</name></a>", "name", "&gt;<mark>name</mark>&lt;/"),
        (
            "a.xml",
            "<a>\n<b>Ek &amp; Zo&#235;</b></a>",
            "Ek & Zoë",
            "<mark>Ek &amp;amp; Zo&amp;#235;</mark>",
        ),
        ("a.xml", "<a>\n<b>one\n  two</b></a>".encode("utf-16"), "one two", "<mark>  two</mark>"),
        ("a.json", '{\n"b": "Zo\\u00eb"}', "Zoë", "<mark>Zo\\u00eb</mark>"),
        (
            "a.csv",
            'a,b\r\nx,"say ""hi"""\r\n',
            'say "hi"',
            "<mark>say &#34;&#34;hi&#34;&#34;</mark>",
        ),
        ("a.xml", "<a>\n<b>" + "x " * 9000 + "Ek</b></a>", "Ek", "x <mark>Ek</mark>"),
    ],
    ids=range(6),
)
def test_the_cited_text_is_marked_however_its_file_writes_it(
    workspace, name, content, text, marked
):
    ws = workspace(**{f"documents/{name}": content})
    query = {"source": f"documents/{name}", "line": 2, "text": text}
    shown = client(ws).get("/lines", query_string=query).text
    assert marked in shown
    assert len(shown) < 1_500
