"""A user's own query at an endpoint."""

from functools import partial

import pytest
import rdflib
from rdflib.compare import isomorphic

import semanta
from semanta.web.access import Access
from semanta.web.app import create_app
from tests.remote.servers import honestly, serving_by, store_of
from tests.remote.test_failures import FAILURES, TURTLE, truth, with_rows
from tests.workspaces import EX, PREFIXES, routes, run

KNOWS = f"PREFIX : <{EX}> CONSTRUCT {{ ?a :met ?b }} {{ ?a :knows ?b }}"
LABELS = "SELECT * { ?s rdfs:label ?name } # all"


@pytest.mark.parametrize(
    "text",
    [
        "CONSTRUCT WHERE { ?s ?p ?o }",
        "CONSTRUCT { ?o :back ?s . [] :of ?s ; :note '}' . ?s :x ?none } WHERE { ?s ?p ?o }",
        "CONSTRUCT { :a :is :there } { ?s :q ?o } LIMIT 1",
        "DESCRIBE :c",
    ],
)
def test_a_saved_graph_is_the_one_that_rdflib_makes(empty, text):
    turtle, text = (
        PREFIXES + ":a :p _:x, 'é'@fr . _:x :q :c . :c :r 'z' .",
        f"PREFIX : <{EX}> {text}",
    )
    with serving_by(partial(honestly, store_of(turtle))) as (url, _):
        result = empty.sparql(text, endpoint=url, save="got")
    expected = rdflib.Graph()
    expected += (t for t in rdflib.Graph().parse(data=turtle).query(text) if t[0][0] not in "éz")
    assert isomorphic(rdflib.Graph().parse(empty.folder / "ontologies/got.nt"), expected)
    assert (result.complete, bool(result.warnings)) == (True, "DESCRIBE" in text)


def test_rows_are_checked_against_a_count_and_a_cut_graph_is_not_saved(empty):
    with serving_by(lambda r: with_rows(truth(r), lambda rows: rows[:50])) as (url, _):
        cut, few = (empty.sparql(LABELS + more, endpoint=url) for more in ("", "\nLIMIT 50"))
        assert (cut.stopped, cut.warnings[0]) == ("cap", "It gave 50 of 90 solutions.")
        assert (few.complete, len(few), few.warnings) == (True, 50, ())
        assert empty.sparql(f"SELECT * FROM <{EX}g> {{ ?s ?p ?o }}", endpoint=url).warnings == ()
        assert empty.sparql("ASK { ?s ?p 'N 3' }", endpoint=url).boolean is True
        with pytest.raises(semanta.RemoteError, match="Nothing was saved"):
            empty.sparql("CONSTRUCT WHERE { ?s ?p ?o }", endpoint=url, save="all")
    assert empty.status().sources == ()


@pytest.mark.parametrize("failure", FAILURES)
def test_no_failure_passes_for_a_whole_answer(empty, failure):
    def answer(request):
        return truth(request) if "COUNT" in request.query else FAILURES[failure](truth(request))

    with serving_by(answer) as (url, _):
        try:
            is_whole = empty.sparql(LABELS, endpoint=url, timeout=0.3).complete
        except semanta.RemoteError:
            is_whole = False
    assert not is_whole


def test_updates_and_malformed_queries_are_the_users_fault(empty):
    with serving_by(truth) as (url, requests):
        for text, options in (
            ("DROP ALL", {}),
            (LABELS, {"save": "x"}),
            (LABELS, {"rank": "pfipf"}),
        ):
            with pytest.raises(semanta.InvalidQuery):
                empty.sparql(text, endpoint=url, **options)
        assert requests == []
        with pytest.raises(semanta.InvalidQuery, match=r"status 400, “error at 1:"):
            empty.sparql("SELECT ?s {", endpoint=url)


def test_the_command_saves_a_source(empty):
    with serving_by(truth) as (url, _):
        done = run("-w", empty.folder, "sparql", "--endpoint", url, "--save", "met", KNOWS)
    assert done.stdout == f"Saved {TURTLE.count(':knows') + 1} statements as ontologies/met.nt.\n"
    assert routes(empty.link("hub", "odd")) == [["hub", "a", "odd"]]


def test_the_server_never_fetches(empty):
    client = create_app(empty, Access()).test_client()
    with serving_by(truth) as (url, requests):
        asked = {"endpoint": url, "text": LABELS}
        assert client.get("/api/v1/sparql", query_string=asked).status_code == 400
        client.get("/sparql/page", query_string=asked)
        assert client.get("/sparql", query_string={"query": LABELS, **asked}).status_code == 200
        assert client.post("/api/v1/pull", json={"url": url}).status_code == 404
    assert requests == []
