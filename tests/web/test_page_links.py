"""Asking for links on the page, seeing them and sharing them, in a real browser."""

import csv
import io
import json

import networkx as nx
import pytest
from lxml import etree
from playwright.sync_api import expect

pytestmark = pytest.mark.slow

PAIR = ["Cordelia Thrane", "Norrowan Petroleum"]


def sentences(page):
    return page.locator(".links > li h2").all_inner_texts()


def explained(result):
    return [link.explanation for link in result.links]


def test_type_ahead_by_keyboard_asks_for_the_very_namesake(tab, served):
    page = tab.open()
    page.get_by_label("From", exact=True).press_sequentially("anders cor")
    journalist = page.get_by_role("option").filter(has_text="Journalist")
    expect(journalist).to_contain_text("neighbour")
    for _ in range(1 + page.get_by_role("option").all_inner_texts().index(journalist.inner_text())):
        page.keyboard.press("ArrowDown")
    page.keyboard.press("Tab")
    page.keyboard.type("Hester Lomax")
    with tab.loading():
        page.keyboard.press("Enter")
    assert "anders-corrin-1988" in page.url
    expect(page.get_by_label("From", exact=True)).to_have_value("Anders Corrin")
    assert sentences(page) == explained(served[1].link("person:anders-corrin-1988", "Hester Lomax"))


def test_each_example_has_a_link_and_back_returns(tab):
    page = tab.open()
    assert page.locator(".examples a").count() > 3
    for number in range(page.locator(".examples a").count()):
        with tab.loading():
            page.locator(".examples a").nth(number).click()
        assert sentences(page)
        tab.back()


def test_a_third_box_joins_three(tab, served):
    names = [*PAIR, "Jasper Ollery"]
    page = tab.open(entity=PAIR)
    page.get_by_role("button", name="Add another").click()
    page.keyboard.type(names[2])
    tab.follow("button", "Find links")
    assert sentences(page) == explained(served[1].link(*names))


def test_the_ends_are_pinned_and_choosing_a_link_lights_it_and_is_in_the_address(tab, served):
    page, link = tab.open(entity=PAIR), served[1].link(*PAIR).links[2]
    ordered = "cy.nodes().sort((a, b) => a.position('x') - b.position('x'))"
    across = tab.picture(f"{ordered}.map((node) => [node.data('label'), node.grabbable()])")
    assert [across[0], across[-1]] == [[name, False] for name in PAIR]
    page.get_by_role("button", name=link.explanation).click()
    for _ in range(2):
        lit = tab.picture("cy.nodes().not('.dim').map((node) => node.data('key'))")
        assert sorted(lit) == sorted(node.id for node in link.nodes)
        expect(page.get_by_role("button", pressed=True)).to_have_text(link.explanation)
        with tab.loading():
            page.reload()


def test_a_summary_filters_the_list_and_the_picture(tab, served):
    page, result = tab.open(entity=PAIR, summary=0), served[1].link(*PAIR, summary=True)
    group = result.summary.lengths[0]
    page.get_by_text("Filter by pattern").click()
    tab.follow("link", f"{group.name} steps")
    kept = [link for link in result.links if link.id in group.links]
    assert sentences(page) == [link.explanation for link in kept] != explained(result)
    assert tab.picture("cy.nodes().length") == len({node for link in kept for node in link.nodes})
    tab.back()
    assert sentences(page) == explained(result)


def test_a_line_of_the_picture_opens_the_documents_own_lines(tab, served):
    pair = ["Rosalind Achterby", "Casimir Dovetel"]
    page, cited = tab.open(entity=pair), served[1].link(*pair).links[0].steps[1].evidence[0]
    page.mouse.click(*tab.place_of("director of"))
    proof = page.locator(".step[open]")
    expect(proof.locator("mark")).to_have_text("Lucan Achterby")
    line = (served[1].folder / cited.source).read_text().splitlines()[cited.line - 1]
    assert proof.locator("code:has(mark)").text_content() == line
    for words in (cited.xpath, f"{cited.source}, line {cited.line}", *cited.recognition):
        expect(proof).to_contain_text(words)


def test_a_hints_query_is_shown_with_its_step_and_can_be_run(tab):
    page = tab.open(entity=["Corwin Adderley", "Opaline Consulting"])
    page.locator(".step summary").first.click()
    with page.expect_navigation():
        page.get_by_role("link", name="//*:summary").click()
    assert "he has retained Opaline Consulting" in page.content()


def test_a_node_or_source_is_avoided_and_that_is_lifted_again(tab, served):
    page, ws = tab.open(entity=PAIR), served[1]
    best = ws.link(*PAIR).links[0]
    tab.follow("link", f"Avoid {best.nodes[1].label[:12]}")
    assert sentences(page) == explained(ws.link(*PAIR, avoid=best.nodes[1]))
    tab.follow("link", "avoiding")
    page.locator(".step summary").first.click()
    tab.follow("link", "Skip this source")
    skipped = best.steps[0].evidence[0].source
    assert sentences(page) == explained(ws.link(*PAIR, skip_sources=skipped))


def test_directed_search_takes_a_weight_for_each_domain(tab, served):
    page = tab.open(entity=PAIR)
    page.get_by_text("Options").click()
    page.get_by_role("button", name="Add a domain").click()
    for at, (domain, weight) in enumerate([("Person", "1"), ("City", "-0.5")]):
        page.get_by_label("Domain").nth(at).fill(domain)
        page.get_by_label("Weight").nth(at).fill(weight)
    page.get_by_label("nodes kept").fill("1")
    tab.follow("button", "Find links")
    expected = served[1].link(*PAIR, interest={"Person": 1, "City": -0.5}, window=1)
    assert sentences(page) == explained(expected)
    expect(page.get_by_role("status")).to_contain_text("Widen the window")
    expect(page.get_by_label("Weight").nth(1)).to_have_value("-0.5")


def test_deepening_goes_on_from_nodes_picked_in_the_picture_and_the_list(tab, served):
    pair, ws = ["Rosalind Achterby", "Casimir Dovetel"], served[1]
    page = tab.open(entity=pair)
    tab.follow("link", "Search step by step")
    page.mouse.click(*tab.place_of("Saltmarsh Dredging"))
    expect(page.get_by_label("Saltmarsh Dredging")).to_be_checked()
    page.get_by_label("Perrin Hask").check()
    assert tab.picture("cy.nodes('.picked').length") == 2
    tab.follow("link", "Next")
    tab.follow("button", "Go on")
    second = ws.deepen(token=ws.deepen(*pair).token, keep=["Saltmarsh Dredging", "Perrin Hask"])
    assert page.locator("#frontier strong").all_inner_texts() == [
        n.label for n in second.frontier[:12]
    ]
    assert page.url.count("keep=") == 2
    while page.locator("#frontier").count():
        tab.follow("button", "Go on")
    assert sentences(page)[0] == ws.link(*pair).links[0].explanation


def test_every_download_has_the_answer(tab, served, tmp_path):
    page, result = tab.open(entity=PAIR), served[1].link(*PAIR, summary=True)
    assert tab.download("button", "PNG").startswith(b"\x89PNG")
    drawn = etree.fromstring(tab.download("button", "SVG"))
    assert set(PAIR) <= {" ".join(text.itertext()) for text in drawn.iter("{*}text")}
    rows = csv.DictReader(io.StringIO(tab.download("link", "CSV").decode()))
    assert [row["explanation"] for row in rows] == explained(result)
    graph = nx.read_graphml(io.BytesIO(tab.download("link", "GraphML")))
    assert set(graph) == {node.id for link in result.links for node in link.nodes}
    (report := tmp_path / "report.html").write_bytes(tab.download("link", "Report"))
    with page.expect_navigation() as twin:
        page.get_by_role("link", name="JSON").click()
    assert json.loads(twin.value.body()) == result.to_dict()

    page.context.set_offline(True)
    page.goto(report.as_uri())
    assert sentences(page) == explained(result)
    assert page.get_by_role("img").evaluate("(picture) => picture.naturalWidth") > 0
    cited = [
        e for link in result.links for s in link.steps for e in s.evidence if e.layer == "document"
    ]
    assert page.locator(".lines:visible").count() == len(cited) > 0
    assert page.locator("script, link, a, button").count() == 0


def test_each_dead_end_says_what_to_do_next(tab):
    tab.refusals = {404, 400}
    page = tab.open(entity=["Meridan Party", "Energy sector"])
    tab.follow("link", "Meridian Party", page.get_by_role("alert"))
    expect(page.get_by_role("status")).to_contain_text("2 links within span 4")
    tab.open(entity=["Ilse Varnhagen", "Tomas Okonde"], span=1)
    expect(page.get_by_role("status")).to_contain_text("No link within span 1")
    tab.follow("link", "Look further")
    assert sentences(page)
    tab.open(entity=PAIR, timeout=0)
    expect(page.get_by_role("status")).to_contain_text("Stopped early")
    tab.follow("link", "Allow a minute")
    assert sentences(page)
    expect(tab.open("/nope").get_by_role("alert")).to_contain_text("not found")
    tab.open(entity=PAIR, span=99)
    expect(page.get_by_role("alert")).to_contain_text("span '99'")
