"""The page, in a real browser."""

import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.web.conftest import HOSTILE


@pytest.fixture(scope="module")
def browser():
    program = next(filter(None, map(shutil.which, ("chromium", "google-chrome"))), None)
    if not program and not os.environ.get("CI"):
        pytest.skip("Chromium is not installed")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture
def ask(browser, served):
    page = browser.new_page()

    def submit(one, other, span=""):
        page.goto(served[0])
        page.get_by_label("From").fill(one)
        page.get_by_label("To", exact=True).fill(other)
        page.get_by_label("Span").fill(span)
        with page.expect_navigation():
            page.get_by_role("button", name="Find links").click()
        return page

    yield submit
    page.close()


def test_the_form_shows_links_with_their_evidence(ask, served):
    page = ask("Meridian Party", "Energy sector")
    link = served[1].link("Meridian Party", "Energy sector").links[0]
    cited = link.steps[1].evidence[0]
    first = page.locator(".links > li").first
    expect(first.get_by_role("heading")).to_have_text(link.explanation)
    expect(first.get_by_text(cited.xpath, exact=True)).to_be_visible()
    expect(first).to_contain_text(f"{cited.source}, line {cited.line}")
    page.get_by_role("link", name="JSON").click()
    expect(page.locator("body")).to_contain_text(link.id)


def test_a_near_name_asks_the_question_again(ask):
    page = ask("Meridan Party", "Energy sector")
    page.get_by_role("alert").get_by_role("link", name="Meridian Party").click()
    expect(page.get_by_role("status")).to_contain_text("2 links within span 4")


def test_no_link_says_within_which_span(ask):
    page = ask("Ilse Varnhagen", "Tomas Okonde", "2")
    expect(page.get_by_role("status")).to_contain_text("No link within span 2")


@pytest.mark.parametrize("typed", [":mallory", HOSTILE, '"><script>document.title=1</script> zq'])
def test_markup_in_data_and_questions_stays_text(ask, typed):
    page = ask(typed, ":trent")
    expect(page.locator("main")).to_contain_text("<script>document.title=1</script>")
    expect(page.get_by_label("From")).to_have_value(typed)
    assert page.locator("img, script").count() == 0


def test_a_query_on_the_page_can_be_run_again(ask):
    page = ask("Corwin Adderley", "Opaline Consulting")
    page.get_by_text("Hints, and the queries").click()
    with page.expect_navigation():
        page.get_by_role("link", name="//*:summary").click()
    assert "he has retained Opaline Consulting" in page.content()
