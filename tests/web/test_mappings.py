"""Seeing and correcting mappings over HTTP, and on the page in a real browser."""

import pytest
from playwright.sync_api import expect

from semanta.web.access import Access
from semanta.web.app import create_app
from tests.browsing import Tab
from tests.mappings.tables import OWNERS
from tests.web.conftest import HOSTILE
from tests.workspaces import serving

ROUTE = "/api/v1/mappings"
FACT = {"kind": "debt", "subject": "Company", "object": "Owner"}


@pytest.fixture
def ws(workspace):
    return workspace(**{"documents/owners.csv": OWNERS})


def test_a_mapping_is_seen_corrected_reset_and_saved(ws):
    client = create_app(ws, Access()).test_client()
    guess = client.get(f"{ROUTE}?source=owners").json
    assert guess == ws.mapping().to_dict()
    shape = guess["shapes"][0]["id"]
    saved = client.post(ROUTE, json={"shape": shape, "mapping": {"facts": [FACT]}}).json
    assert saved == {"files": ["mappings/owners.toml"], "kept": [], "warnings": []}
    assert client.get(ROUTE).json["shapes"][0]["facts"][0]["kind"] == "debt"
    assert client.delete(f"{ROUTE}?shape={shape}").json["kept"] == ["removed/mappings/owners.toml"]
    assert client.get(ROUTE).json == guess
    assert [client.post(ROUTE, json={}).status_code for _ in range(2)] == [200, 400]


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ({"mapping": {"fields": {"Since": "end", "Share": "half"}}}, "“Share” cannot be 'half'"),
        ({"mapping": {"fields": {"Sinse": "end"}}}, "no field “Sinse”"),
        ({"mapping": {"facts": [FACT | {"object": ".."}]}}, "no field “..”"),
        ({"mapping": {"facts": [FACT | {"object": "Company"}]}}, "both sides"),
        ({"mapping": {"files": "*"}}, "Leave out “files”"),
        ({"mapping": {}}, "is empty"),
        ({}, "together"),
        ({"shape": "../x", "mapping": {"facts": []}}, "No shape has the id"),
    ],
)
def test_a_bad_mapping_is_refused_whole_with_its_cause(ws, body, cause):
    client = create_app(ws, Access()).test_client()
    response = client.post(ROUTE, json={"shape": ws.mapping().shapes[0].id} | body)
    assert (response.status_code, cause in response.json["detail"]) == (400, True)
    assert not (ws.folder / "mappings").exists()


def test_a_read_only_page_has_the_sentences_and_no_menus(ws):
    page = create_app(ws, Access(read_only=True)).test_client().get("/mappings").text
    assert ws.mapping().shapes[0].facts[0].sentence in page
    assert "<select" not in page


@pytest.mark.slow
def test_an_upload_is_shown_and_its_sentences_follow_the_menus(browser, workspace):
    heading = HOSTILE.replace('"', "'")
    table = f"Owner,Company,Since,{heading}\nAda Quill,Tern Ltd,01/02/2014,{heading}\n"
    with serving(workspace().folder) as url, Tab(browser, url) as tab:
        page = tab.open("/sources")
        upload = {"name": "owners.csv", "mimeType": "text/csv", "buffer": table.encode()}
        page.set_input_files("[type=file]", upload)
        sentence = page.locator(".sentences li").first
        expect(sentence).to_contain_text("Ada Quill has owned")
        page.get_by_role("button", name="Swap direction").click()
        expect(sentence).to_contain_text("Tern Ltd has owned")
        expect(page.get_by_role("button", name="Swap direction")).to_be_focused()

        tab.follow("link", "Check how your files are read")
        page.get_by_label("Format of Since").select_option("MDY")
        expect(sentence).to_contain_text("2 January 2014")
        page.get_by_label("Meaning of Since").select_option("end")
        expect(sentence).to_contain_text("until")
        page.get_by_label(f"Meaning of {heading}").select_option("alias")
        expect(page.get_by_role("cell", name="Your mapping says so")).to_have_count(2)
        page.get_by_label("Kind of fact").first.select_option("membership")
        expect(sentence).to_contain_text("member")
        tab.agree()
        page.get_by_role("button", name="Reset to the guess").click()
        expect(sentence).to_contain_text("Ada Quill has owned")
        assert page.locator("main img, main script").count() == 0
