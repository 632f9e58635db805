import pyoxigraph as ox
import pytest

import semanta
from tests.remote.cuts import files_of
from tests.remote.servers import serving_by
from tests.workspaces import PREFIXES, routes

RDF_XML = """<!DOCTYPE x [<!ENTITY secret SYSTEM "{0}/secret">]>
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="http://example.org/">
<rdf:Description rdf:about="#me"><says>Hi &secret;</says></rdf:Description></rdf:RDF>"""


def turtle(text):
    return 200, {"Content-Type": "text/turtle; charset=utf-8"}, PREFIXES + text


def site(pages):
    return serving_by(lambda request: pages.get(request.path, (404, {}, "")))


def graphs_of(ws, pulled, url):
    quads = ox.parse(path=ws.folder / pulled.source)
    return {quad.graph_name.value.removeprefix(url) for quad in quads}


def gaps_of(pulled, url):
    return {node.removeprefix(url): gap.reason for gap in pulled.gaps for node in gap.nodes}


CHAIN = {
    "/a": turtle("<#me> rdfs:label 'Ann' ; :knows <b#me>, [] ; rdfs:seeAlso <b#me>, <c>, <a> ."),
    "/b": (303, {"Location": "/b.ttl"}, ""),
    "/b.ttl": turtle("<b#me> :knows <c#me>, _:x ; rdfs:seeAlso <c>, <b.ttl> ."),
    "/c": turtle("<#me> rdfs:label 'Cy' ; :knows _:x ; rdfs:seeAlso <d> ."),
    "/d": turtle("<#me> rdfs:seeAlso <e> ."),
}


def test_each_document_is_a_context_that_reconrank_ranks(empty):
    with site(CHAIN) as (url, requests):
        pulled = empty.pull(f"{url}/a#me", crawl=True)
    assert (graphs_of(empty, pulled, url), pulled.complete) == ({"/a", "/b", "/c", "/d"}, True)
    assert pulled.warnings == ("Not taken: 1 reference. They lie beyond depth 2.",)
    assert [each.path for each in requests].count("/robots.txt") == 1
    assert routes(empty.link("Ann", "Cy", relations="knows")) == [["Ann", "me", "Cy"]]
    scores = {each.graph: each.score for each in empty.rank(method="context").sources}
    assert scores[f"{url}/c"] > scores[f"{url}/b"]


def test_other_hosts_are_left_alone_unless_allowed_and_get_no_credentials(empty, monkeypatch):
    monkeypatch.setenv("SEMANTA_PULL_TOKEN", "s3cret")
    pages = {"/x": turtle(":x :p :y .")}
    with site(pages) as (other, elsewhere):
        own = {
            "/a": turtle(
                f"<> rdfs:seeAlso <{other}/x>, <away>, <xml>, <ld>, <file:///etc/hosts> ."
            ),
            "/away": (302, {"Location": f"{other}/x"}, ""),
            "/xml": (200, {"Content-Type": "application/rdf+xml"}, RDF_XML.format(other)),
            "/ld": (200, {"Content-Type": "application/ld+json"}, f'{{"@context": "{other}/c"}}'),
        }
        with site(own) as (url, _):
            pulled = empty.pull(f"{url}/a", crawl=True)
            assert (elsewhere, "not among the allowed" in " ".join(pulled.warnings)) == ([], True)
            assert gaps_of(pulled, url) == {"/ld": "invalid"}
            pulled = empty.pull(f"{url}/a", crawl=True, allow_hosts=other)
    assert f"{other}/x" in graphs_of(empty, pulled, url)
    assert {(each.path, each.headers["Authorization"]) for each in elsewhere} == {
        ("/robots.txt", None),
        ("/x", None),
    }


def test_robots_txt_is_honoured_also_behind_a_redirect(empty):
    rules = "User-agent: *\nDisallow: /\n\nUser-agent: semanta\nDisallow: /*.ttl$\nCrawl-delay: 0.1"
    with site(CHAIN | {"/robots.txt": (200, {}, rules)}) as (url, requests):
        pulled = empty.pull(f"{url}/a", crawl=True)
    assert gaps_of(pulled, url) == {"/b": "robots"}
    assert [each.path for each in requests] == ["/robots.txt", "/a", "/b", "/c", "/d"]
    assert requests[-1].time - requests[0].time >= 0.4


@pytest.mark.parametrize(
    ("pages", "words"),
    [
        (CHAIN | {"/robots.txt": (503, {}, "")}, "robots.txt"),
        ({}, "no such document"),
        ({"/a": (200, {"Content-Type": "text/html"}, "<html/>")}, "text/html, not RDF"),
        ({"/a": (302, {"Location": "/a"}, "")}, "redirects more than"),
    ],
)
def test_a_start_that_cannot_be_read_is_an_error(empty, pages, words):
    before = files_of(empty)
    with site(pages) as (url, _), pytest.raises(semanta.RemoteError, match=words):
        empty.pull(f"{url}/a", crawl=True)
    assert files_of(empty) == before


def test_documents_that_are_missed_are_named_and_only_those_are_asked_for_again(empty):
    pages = {
        "/a": turtle("<> rdfs:seeAlso <big>, <bad>, <down>, <fine.ttl> ."),
        "/big": turtle("#" * 20_000),
        "/bad": turtle(":a :b"),
        "/down": (500, {}, ""),
        "/fine.ttl": (200, {}, "<a> <b> <c> ."),
    }
    with site(pages) as (url, requests):
        pulled = empty.pull(f"{url}/a", crawl=True, max_megabytes=0.01)
        assert gaps_of(pulled, url) == {"/big": "size", "/bad": "invalid", "/down": "server"}
        requests.clear()
        pages |= dict.fromkeys(["/bad", "/down"], turtle(":a :b :c ."))
        assert empty.pull(f"{url}/a", crawl=True).complete
    assert {each.path for each in requests} == {"/robots.txt", "/big", "/bad", "/down"}


@pytest.mark.parametrize(("budget", "most"), [("requests", 4), ("statements", 10)])
def test_a_crawl_keeps_to_its_budgets(empty, budget, most):
    with site(CHAIN) as (url, _):
        pulled = empty.pull(f"{url}/a", crawl=True, **{f"max_{budget}": most})
    assert (gaps_of(pulled, url)["/c"], getattr(pulled, budget)) == (budget, most)
