"""Facts, weak links and the reasons for no link, over HTTP and on the page."""

import pytest
from playwright.sync_api import expect

import semanta
from tests.browsing import Tab
from tests.registers import CHAIN, COMPATRIOTS, PAYMENTS, write_registers
from tests.workspaces import serving


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return write_registers(tmp_path_factory.mktemp("registers"))


@pytest.fixture(scope="module")
def address(folder):
    with serving(folder) as url:
        yield url


@pytest.fixture
def tab(browser, address):
    with Tab(browser, address) as opened:
        yield opened


@pytest.mark.parametrize("weak", [False, True])
def test_every_route_that_searches_takes_weak(folder, weak):
    client, (one, other) = semanta.wsgi(folder).test_client(), COMPATRIOTS

    def get(route, **query):
        return client.get(f"/api/v1/{route}", query_string=query).json

    stop = get("deepen", entity=COMPATRIOTS, depth=1, span=3, weak=weak)
    while stop["token"]:
        stop = get("deepen", token=stop["token"])
    screened = client.post("/api/v1/screen", json={"a": [one], "b": [other], "weak": weak}).json
    for links in (
        get("links", entity=COMPATRIOTS, weak=weak)["links"],
        get("query", text=f"'{one}' x '{other}'", weak=weak)["links"],
        stop["links"],
        [pair["link"] for pair in screened["pairs"]],
    ):
        assert {link["weak"] for link in links} == ({True} if weak else set())
    assert (other in [n["label"] for n in get("explore", entity=one, weak=weak)["nodes"]]) == weak


@pytest.mark.slow
def test_a_link_shows_its_figures_then_each_payment_and_its_cost_at_a_click(tab):
    page = tab.open(entity=CHAIN)
    labels = tab.picture("cy.edges().map((each) => each.data('label'))")
    assert labels == ["owns 100%", "owns 60%", "owns 45%", "paid €250,000.50"]
    expect(page.get_by_role("status").first).to_contain_text("Strength 0.")
    expect(page.get_by_text("Cost ")).to_be_hidden()
    page.get_by_text("Why it ranks here").click()
    expect(page.get_by_text("Cost ")).to_be_visible()
    page.get_by_text("2 facts").click()
    expect(page.locator("[open] > .stated > li > p")).to_have_text(PAYMENTS)
    expect(page.locator("[open] > .stated .lines").first).to_contain_text("200,000.00")
    report = tab.download("link", "Report").decode()
    assert all(each in report for each in PAYMENTS)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("query", "cause", "remedy"),
    [
        ({"entity": COMPATRIOTS}, "only weakly", "Show weak links."),
        ({"entity": CHAIN, "span": 2}, "further apart", "Look further."),
        ({"entity": CHAIN, "avoid": "Aurum Trust"}, "rule it out", "Search without constraints."),
    ],
)
def test_no_link_gives_its_cause_and_one_click_finds_one(tab, query, cause, remedy):
    page = tab.open(**query)
    expect(page.locator(".outcome")).to_contain_text(cause)
    tab.follow("link", remedy)
    first = page.locator(".links > li").first
    expect(first).to_be_visible()
    assert first.locator(".tag.weak").count() == (3 if cause == "only weakly" else 0)


@pytest.mark.slow
def test_nothing_is_offered_for_two_that_are_not_connected(tab):
    outcome = tab.open(entity=["Ivo Brandt", "castor"]).locator(".outcome p")
    expect(outcome).to_contain_text("Nothing in the sources connects them.")
    expect(outcome.get_by_role("link")).to_have_count(0)


@pytest.mark.slow
def test_an_entity_shows_its_facts_as_sentences(tab):
    expect(tab.open("/entity", name="Mirador Consulting SL").locator(".gist")).to_have_text(
        " ".join(PAYMENTS)
    )
