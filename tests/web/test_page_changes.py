"""Changing the workspace from the page, in a real browser."""

import shutil

import pytest
from filelock import FileLock
from playwright.sync_api import expect

import semanta
from tests.browsing import Tab
from tests.workspaces import serving, write

pytestmark = pytest.mark.slow

TOKEN = "correct-horse-battery"
DOUBTFUL = ["Anders Corrin", "Esk Inshore Fishers"]


@pytest.fixture(scope="module")
def served(sample, tmp_path_factory):
    folder = tmp_path_factory.mktemp("changed")
    shutil.copytree(sample.folder, folder, dirs_exist_ok=True)
    with serving(folder) as url:
        yield url, semanta.open(folder)


def test_a_link_is_accepted_and_withdrawn(tab, served):
    page, ws = tab.open(entity=["Meridian Party", "Energy sector"]), served[1]
    tab.follow("button", "Accept")
    expect(page.locator(".links > li").first).to_contain_text("accepted")
    assert [each.id for each in ws.accepted().links] == [
        ws.link("Meridian Party", "Energy sector").links[0].id
    ]
    tab.follow("link", "Review")
    tab.agree()
    tab.follow("button", "Withdraw")
    assert ws.accepted().links == ()


def test_possible_matches_are_confirmed_in_a_proof_and_rejected_in_the_review(tab, served):
    ws = served[1]
    page = tab.open(entity=["person:anders-corrin-1971", DOUBTFUL[1]])
    page.locator("summary", has_text="possible match").first.click()
    page.get_by_text("What is known of").first.click()
    expect(page.locator(".nested:visible")).to_contain_text("1971")
    tab.agree()
    tab.follow("button", "Confirm")
    assert "confirmed" in [
        each.identified_by for each in ws.entity("person:anders-corrin-1971").records
    ]
    tab.follow("link", "Review")
    tab.agree()
    tab.follow("button", "Reject", page.locator("li", has_text="Stavrum, H."))
    expect(page.get_by_text("No name is in doubt")).to_be_visible()


def test_the_form_defines_a_chain_which_can_be_removed(tab, served):
    page, ws = tab.open("/relations"), served[1]
    page.get_by_label("Name", exact=True).fill('"work" mate')
    page.get_by_label("It holds when").select_option("chain")
    for at in (0, 1):
        page.get_by_label("Member", exact=True).nth(at).fill("works for")
        page.keyboard.press("Escape")
    page.get_by_label("Read").nth(1).select_option("backward")
    tab.follow("button", "Write it out")
    expect(page.locator("#verdict")).to_have_text('Valid: "work" mate.')
    tab.follow("button", "Save")
    assert "Anouk Zerrin" in [e.label for e in ws.related("Teodor Brasko", '"work" mate').entities]
    tab.agree()
    tab.follow("button", "Remove", page.locator("li", has_text='"work" mate'))
    assert len(ws.relations().relations) == 5


def test_the_editor_checks_a_template_as_it_is_typed(tab, served):
    tab.refusals = {400}
    page = tab.open("/relations")
    editor, verdict = page.get_by_label("Definitions in Turtle"), page.locator("#verdict")
    page.get_by_role("button", name="Begin a template").click()
    expect(verdict).to_have_text("Valid: two alike.")
    valid = editor.input_value()
    for text, words in (("foo bar", "Turtle"), (valid.replace('to "shared"', 'to "lost"'), "lost")):
        editor.fill(text)
        expect(page.locator("#verdict.error")).to_contain_text(words)
    tab.agree("dismiss")
    page.get_by_role("button", name="Write it out").click()
    assert "lost" in editor.input_value()
    editor.fill(valid)
    tab.follow("button", "Save")
    assert served[1].match("two alike").total > 0
    served[1].undefine("two alike")


DROP = """(zone, [name, text]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([text], name));
    zone.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
}"""


def test_an_empty_workspace_is_filled_by_dropping_files_and_emptied_again(browser, workspace):
    folder, memo = workspace().folder, "<memo><name>Red Tern</name><to>Ann Ash</to></memo>"
    with serving(folder) as url, Tab(browser, url) as tab:
        tab.refusals = {400, 409}
        page = tab.open()
        tab.follow("link", "Add files here")
        zone = page.locator("#drop")
        zone.evaluate(DROP, ["mémo 1.xml", memo])
        expect(page.get_by_role("cell", name="documents/mémo 1.xml")).to_be_visible()
        zone.evaluate(DROP, ["bad.ttl", "<a:a> <a:b> ."])
        expect(zone).to_contain_text("bad.ttl, line 1")

        for answer, stored in (("dismiss", memo), ("accept", memo.replace("Ann", "Bo"))):
            tab.agree(answer)
            zone.evaluate(DROP, ["mémo 1.xml", memo.replace("Ann", "Bo")])
            expect(zone.locator("li").last).to_contain_text(
                "already there" if stored == memo else "Replaced"
            )
            assert (folder / "documents/mémo 1.xml").read_text() == stored

        rows = "".join(f"Person {n} Ek,Town {n % 50}\n" for n in range(1_000))
        table = {"name": "big.csv", "mimeType": "text/csv", "buffer": f"name,town\n{rows}".encode()}
        with FileLock(folder / ".semanta/lock"):  # so that the server's word stays to be seen
            page.set_input_files("[type=file]", table)
            expect(page.locator("#busy")).to_contain_text("Waiting for another indexer")
        expect(page.get_by_role("cell", name="1,001")).to_be_visible()
        (folder / "documents/big.csv").unlink()

        write(folder, "documents/cut.xml", "<a>\n<b>")
        tab.open("/sources")
        expect(page.get_by_role("row").nth(1)).to_contain_text("Error, line 2")
        row = page.get_by_role("row").filter(has_text="mémo")
        tab.agree("dismiss")
        row.get_by_role("button", name="Remove").click()
        assert (folder / "documents/mémo 1.xml").exists()
        tab.agree()
        tab.follow("button", "Remove", row)
        expect(row).to_have_count(0)
        assert (folder / "removed/documents/mémo 1.xml").exists()


def test_the_page_asks_for_the_token_and_a_read_only_one_offers_no_change(browser, sample):
    with (
        serving(sample.folder, "--read-only", SEMANTA_TOKEN=TOKEN) as url,
        Tab(browser, url) as tab,
    ):
        tab.refusals, addresses = {401}, []
        tab.page.on("request", lambda request: addresses.append(request.url))
        page = tab.open(entity=DOUBTFUL)
        for typed in ("wrong", TOKEN):
            assert "witness" not in page.content()
            page.get_by_label("Token").fill(typed)
            tab.follow("button", "Open")
        expect(page.locator(".links > li").first).to_contain_text("Anders Corrin")
        assert page.evaluate("document.cookie") == ""
        assert TOKEN not in str([addresses, page.context.cookies()])
        for path in ("/sources", "/review", "/relations"):
            assert page.locator("[data-write], #drop, #editor").count() == 0
            tab.open(path)
