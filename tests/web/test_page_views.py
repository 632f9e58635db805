"""Search, entities, exploring, relations, the schema and SPARQL, in a real browser."""

import io
import re
from urllib.parse import parse_qs, urlsplit

import pytest
from axe_playwright_python.sync_playwright import Axe
from lxml import etree
from playwright.sync_api import expect

from tests.browsing import Tab
from tests.web.conftest import HOSTILE
from tests.workspaces import get

pytestmark = pytest.mark.slow

VIEWS = [
    ("/", {}),
    ("/", {"entity": ["Anders Corrin", "Esk Inshore Fishers"]}),
    ("/deepen", {"entity": ["Rosalind Achterby", "Casimir Dovetel"]}),
    ("/related", {"entity": "Person", "relation": "works for"}),
    ("/matches", {"relation": "money-laundering", "near": "true"}),
    ("/why-not", {"entity": "Anouk Zerrin", "relation": "money-laundering"}),
    ("/relations", {}),
    ("/search", {"q": "bank"}),
    ("/entity", {"name": "Ilse Varnhagen"}),
    ("/explore", {"entity": "Jasper Ollery"}),
    ("/schema", {}),
    ("/sparql/page", {"text": "SELECT * { ?s rdfs:label ?l } LIMIT 5"}),
    ("/sources", {}),
    ("/mappings", {"source": "hospitality.csv"}),
    ("/review", {}),
    ("/docs", {}),
]


def unfold(page, most=40):
    page.evaluate(
        f"[...document.querySelectorAll('details')].slice(0, {most}).forEach((d) => d.open = true)"
    )
    expect(page.locator("details[open] > [data-load], [aria-busy]")).to_have_count(0)


@pytest.mark.parametrize(("path", "query"), VIEWS)
def test_a_view_meets_wcag_aa_in_light_and_dark_and_fits_a_narrow_screen(tab, path, query):
    page = tab.open(path, **query)
    unfold(page, 12)
    tags = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"]
    rules = {"runOnly": tags, "resultTypes": ["violations"]}
    for scheme, width in (("light", 1360), ("dark", 320)):
        page.emulate_media(color_scheme=scheme)
        page.set_viewport_size({"width": width, "height": 900})
        found = Axe().run(page, options=rules).response["violations"]
        assert [(each["id"], each["nodes"][0]["html"]) for each in found] == []
        assert page.evaluate("document.documentElement.scrollWidth") <= width


@pytest.mark.parametrize(("path", "query"), VIEWS[1:-1])
def test_a_view_has_a_json_twin_and_a_report(served, path, query):
    url = served[0]
    page = etree.HTML(get(url + path, **query)[2])
    (twin,) = page.xpath("//a[. = 'JSON']/@href")
    address = urlsplit(twin)
    status, headers, _ = get(url + address.path, **parse_qs(address.query))
    assert (status, headers["Content-Type"]) == (200, "application/json")
    status, headers, report = get(url + path, report=1, **query)
    assert (status, headers["Content-Disposition"][:10]) == (200, "attachment")
    report = etree.HTML(report)
    assert report.xpath("//*[@role='status']/text()")[0].strip() == page.xpath(
        "//div[@class='outcome']/p/text()"
    )[0].strip().removesuffix(" Open one for its proof and its own facts.")
    assert report.xpath("//script | //link | //button | //a[starts-with(@href, '/')]") == []


def test_search_narrows_by_a_facet_and_by_class_and_property(tab, served):
    page, ws = tab.open("/search"), served[1]

    def hits():
        return page.locator(".hits h2 a").all_inner_texts()

    page.get_by_label("Words").fill("bank")
    tab.follow("button", "Search")
    assert hits() == [each.label for each in ws.search("bank").entities]
    expect(page.locator(".hits mark").first).to_have_text("Bank")
    tab.follow("link", "Person", page.get_by_role("complementary"))
    assert hits() == [each.label for each in ws.search("bank", classes="Person").entities]
    page.get_by_label("Words").fill("")
    page.get_by_text("By class and property").click()
    expect(page.get_by_label("Class", exact=True)).to_have_value("Person")
    page.get_by_label("Property").fill("works f")
    page.get_by_role("option", name="works for").click()
    page.get_by_label("Value").fill("Brinmoor Power")
    tab.follow("button", "Search")
    assert (
        hits()
        == [e.label for e in ws.search(classes="Person", having="worksFor=Brinmoor Power").entities]
        != []
    )


def test_an_entitys_facts_expand_in_place(tab):
    page = tab.open("/entity", name="Rosalind Achterby")
    page.locator("summary", has_text="Ministry of Ports").click()
    nested = page.locator(".nested:visible")
    nested.locator("summary", has_text="Aldermouth").click()
    expect(nested.locator(".nested:visible")).to_contain_text("Halvenia")
    expect(page.get_by_role("heading", level=1)).to_contain_text("Rosalind Achterby")


def test_a_double_click_expands_within_bounds_and_is_undone(tab, served):
    page = tab.open("/explore", entity="Rosalind Achterby")
    before = served[1].explore("Rosalind Achterby", limit=18).nodes
    (hub,) = [node for node in before if node.label == "Aldermouth"]
    assert hub.hidden > 10
    assert f"Aldermouth  +{hub.hidden}" in tab.picture("cy.nodes().map((n) => n.data('text'))")
    with tab.loading():
        page.mouse.dblclick(*tab.place_of("Aldermouth"))
    assert tab.picture("cy.nodes().length") == len(before) + 10
    expect(page.get_by_role("link", name=re.compile("expand Aldermouth$"))).to_have_text(
        f"+{hub.hidden - 10}"
    )
    tab.follow("link", "Undo")
    assert tab.picture("cy.nodes().length") == len(before)
    page.get_by_label("Terms of interest").fill("dredging")
    tab.follow("button", "Explore")
    expect(page.locator("li:has(> mark) > a").first).to_have_text("Saltmarsh Dredging")


def test_related_entities_and_matches_each_have_their_subgraph_and_why_not_says_why(tab, served):
    page, ws = tab.open("/related"), served[1]
    page.get_by_label("Entity or class").fill("Mirela Dastin")
    page.get_by_label("Relation", exact=True).fill("positive")
    page.get_by_role("option", name="positive-associate").click()
    tab.follow("button", "Find related")
    related = [each.label for each in ws.related("Mirela Dastin", "positive-associate").entities]
    assert tab.picture("cy.nodes().map((n) => n.data('label'))") == ["Mirela Dastin", *related]
    tab.open("/matches")
    tab.follow("link", "money-laundering")
    (match,) = ws.match("money-laundering").matches
    assert tab.picture("cy.nodes().length") == sum(map(len, match.bindings.values()))
    tab.follow("link", "See the near misses")
    expect(page.locator(".picture")).to_have_count(3)
    tab.open("/why-not", entity="Anouk Zerrin", relation="money-laundering")
    expect(page.get_by_role("status")).to_contain_text("at least 2 of deposit")


def test_the_schema_map_leads_to_a_classs_instances(tab, served):
    page = tab.open("/schema")
    assert tab.picture("cy.nodes().map((n) => n.data('label'))") == [
        c.label for c in served[1].schema().classes
    ]
    page.get_by_role("button", name="Politician").click()
    assert "Politician" in tab.picture("cy.nodes('.lit').map((n) => n.data('label'))")
    tab.follow("link", "instances", page.locator(".chosen"))
    expect(page.get_by_role("status")).to_have_text("8 hits.")


def test_the_sparql_page_runs_a_query_and_says_while_it_waits(tab):
    page = tab.open("/sparql/page")
    page.get_by_label("Query").focus()
    with tab.loading():
        page.keyboard.press("Control+Enter")
    expect(page.get_by_role("cell", name="Person", exact=True)).to_be_visible()
    page.get_by_label("Query").fill("SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i }")
    # The browser answers nothing about a page that it is leaving, so the page notes it itself.
    page.evaluate("""() => {
        const note = () => sessionStorage.seen = busy.innerText;
        new MutationObserver(note).observe(busy, { attributes: true });
        const box = Object.assign(document.createElement("input"), { name: "timeout", value: 3 });
        document.querySelector("form").append(box);
    }""")
    tab.follow("button", "Run")
    assert "Searching" in page.evaluate("sessionStorage.seen")
    expect(page.get_by_role("link", name="Allow a minute")).to_be_visible()


def test_the_api_documentation_has_every_route(tab, served):
    page = tab.open("/docs")
    paths = get(f"{served[0]}/api/v1/openapi.json")[2]["paths"]
    assert set(paths) <= set(page.locator("summary code").all_inner_texts())
    page.get_by_text("The best links between two entities").click()
    expect(page.get_by_role("row").filter(has_text="max_degree").first).to_contain_text("Skip hubs")


@pytest.mark.parametrize(
    ("path", "query"),
    [
        ("/", {"entity": [":mallory", ":trent"]}),
        ("/", {"entity": [HOSTILE, ":trent"], "only": HOSTILE}),
        ("/", {"entity": [f'">{HOSTILE} zq', ":trent"]}),
        ("/deepen", {"entity": [":mallory", "Jasper Ollery"], "depth": 1}),
        ("/related", {"entity": ":mallory", "relation": ":knows"}),
        ("/matches", {"relation": ":knows"}),
        (
            "/why-not",
            {"entity": ":trent", "relation": ":knows", "other": "http://example.org/mallory"},
        ),
        ("/search", {"q": "img onerror"}),
        ("/entity", {"name": ":trent"}),
        ("/explore", {"entity": ":trent"}),
        ("/sparql/page", {"text": "SELECT ?l { ?s rdfs:label ?l FILTER(CONTAINS(?l, 'img')) }"}),
    ],
)
def test_markup_in_data_and_questions_stays_text(browser, served, path, query, tmp_path):
    # The policy is switched off, so that only the escaping stands in the way.
    with Tab(browser, served[0], bypass_csp=True) as tab:
        tab.refusals = {404}
        page = tab.open(path, **query)
        unfold(page)
        values = page.locator("input").evaluate_all("(boxes) => boxes.map((box) => box.value)")
        assert "<img src=x onerror=" in " ".join([page.locator("main").text_content(), *values])
        assert page.locator("body img, body script").count() == 0
        if page.locator(".picture").count():
            assert HOSTILE in tab.picture("cy.nodes().map((node) => node.data('label'))")
            drawn = etree.parse(io.BytesIO(tab.download("button", "SVG")))
            assert "<img" in "".join(drawn.getroot().itertext())
            assert not list(drawn.iter("{*}img", "{*}script"))
            (report := tmp_path / "report.html").write_bytes(tab.download("link", "Report"))
            page.goto(report.as_uri())
            assert page.locator("img[src=x], script").count() == 0
        assert page.title() != "1"


def test_markup_stays_text_in_type_ahead_and_only_web_addresses_are_hyperlinks(tab):
    page = tab.open()
    page.get_by_label("From", exact=True).fill("img src")
    expect(page.get_by_role("option").locator("bdi")).to_have_text(HOSTILE)
    tab.open("/entity", name=":mallory")
    assert page.locator("main a[href^='http']").all_inner_texts() == ["http://example.org/mallory"]
    tab.open("/entity", name="javascript:alert(1)")
    expect(page.locator("main code").first).to_have_text("javascript:alert(1)")
    assert page.locator("a[href^='javascript']").count() == 0
