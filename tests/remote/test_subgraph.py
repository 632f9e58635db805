"""What a pull takes from an endpoint that does no wrong."""

import json
import random
import threading
import time
from contextlib import contextmanager
from functools import partial
from itertools import pairwise

import networkx as nx
import pytest

import semanta
from tests.remote.cuts import files_of, links_of, statements_of
from tests.remote.servers import honestly, serving_by, store_of
from tests.workspaces import EX, PREFIXES, run, write

LABEL = "http://www.w3.org/2000/01/rdf-schema#label"
WORLD = """
:ada a :Spy ; rdfs:label "Ada", "Adá"@fr, "Ada UK"@en-GB, "Ада"@ru ; :knows :bob ; :in :club .
:bob rdfs:label "Bob" ; :pays :cyd ; :phone "+44 20 7946 0000" ; :uses [ :for :cyd ] .
:cyd a :Spy ; rdfs:label "Cyd \\"C\\" }" ; :in :club ; :cites <http://other.example/x> .
:Spy rdfs:subClassOf :Agent . :Agent rdfs:label "Secret agent" . :pays rdfs:label "bribes" .
:far a :Spy . :twin1 rdfs:label "Twin" ; :knows :far . :twin2 rdfs:label "Twin" .
""" + " ".join(f":m{n} :in :club ." for n in range(30))


@contextmanager
def endpoint(turtle):
    with serving_by(partial(honestly, store_of(PREFIXES + turtle))) as (url, _):
        yield url


@pytest.fixture(scope="module")
def url():
    with endpoint(WORLD) as address:
        yield address


def random_steps(rng, size=24):
    ends = [rng.sample(range(size), 2) for _ in range(size + 6)]
    ends += [(other, 2) for other in rng.sample(range(3, size), 8)] + [(0, 3), (1, 4)]
    return {(f"n{a}", rng.choice("pq"), f"n{b}") for a, b in ends}


def turtle_of(triples):
    return " ".join(f":{s} :{p} :{o} ." for s, p, o in triples)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(18))
def test_a_cut_has_the_steps_that_networkx_finds_and_its_links_cost_the_same(
    seed, empty, workspace
):
    triples, span = random_steps(random.Random(seed)), 1 + seed % 6
    graph = nx.Graph((s, o) for s, _, o in triples)
    on_links = {
        frozenset(s) for p in nx.all_simple_paths(graph, "n0", "n1", span) for s in pairwise(p)
    }
    inside = set(nx.ego_graph(graph, "n0", min(span, 3) - 1))
    ends, whole = [EX + "n0", EX + "n1"], workspace(turtle_of(triples))
    with endpoint(turtle_of(triples) + ":n0 :age 1 . :n1 :age 2 .") as url:
        kept = statements_of(empty, empty.pull(url, between=ends, span=span)) & triples
        assert links_of(empty, whole, ends, span) == links_of(whole, whole, ends, span)
        around = statements_of(empty, empty.pull(url, around=ends[0], span=min(span, 3))) & triples
    needed = {each for each in triples if frozenset(each[::2]) in on_links}
    assert kept == needed if span <= 4 else kept >= needed
    assert around == {each for each in triples if inside & set(each)}


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12))
def test_nodes_that_are_the_same_cost_no_step_unless_the_settings_say_so(seed, empty, workspace):
    rng, ends = random.Random(seed), [EX + "n0", EX + "n1"]
    same = (rng.sample(range(2 - seed % 2, 60), 2) for _ in range(14))
    turtle = turtle_of(random_steps(rng, 60)) + " ".join(
        f":n{a} owl:sameAs :n{b} ." for a, b in same
    )
    whole = workspace(turtle)
    for ws in (empty, whole) if seed % 4 == 0 else ():
        write(ws.folder, "semanta.toml", "same_as = false")
    with endpoint(turtle) as url:
        pulled = empty.pull(url, between=ends, span=6)
    assert links_of(empty, whole, ends, 6).keys() == links_of(whole, whole, ends, 6).keys() != set()
    assert pulled.complete


def test_names_types_and_their_hierarchy_come_along_and_join_the_documents(url, empty):
    write(empty.folder, "documents/memo.xml", "<memo><name>Red Tern</name><to>Bob</to></memo>")
    pulled = empty.pull(url, around="Ada", languages="en")
    said = statements_of(empty, pulled)
    assert {o for s, p, o in said if (s, p) == ("ada", LABEL)} == {"Ada", "Ada UK"}
    assert "far" not in {s for s, _, _ in said}
    assert (pulled.starts, pulled.statements, pulled.warnings) == ((EX + "ada",), len(said), ())
    result = empty.link("Red Tern", "Secret agent", span=2)
    assert {link.nodes[-1].id for link in result.links} == {EX + "ada", EX + "cyd"}
    assert "bribes" in " ".join(link.explanation for link in result.links)


@pytest.mark.parametrize(
    ("filters", "properties"),
    [
        ({"relations": [EX + "k", "ex:pays"]}, {"knows", "pays"}),
        ({"skip_namespaces": ["ex:in", "http://other.example/"]}, {"knows", "pays"}),
        ({"namespaces": "ex"}, {"knows", "pays", "in"}),
        ({}, {"knows", "pays", "in", "cites"}),
    ],
)
def test_namespaces_choose_the_steps(url, empty, filters, properties):
    write(empty.folder, "semanta.toml", f'[prefixes]\nex = "{EX}"')
    said = statements_of(empty, empty.pull(url, around="ex:ada", span=3, **filters))
    assert {p for _, p, _ in said if ":" not in p} - {"phone"} == properties


def test_a_hub_is_not_followed_but_named_and_still_counts_as_one(url, empty):
    pulled = empty.pull(url, around="Ada", max_degree=20)
    assert [(gap.reason, gap.nodes) for gap in pulled.gaps] == [("hub", (EX + "club",))]
    assert not pulled.complete
    assert "partial" in semanta.open(empty.folder).link("Ada", "club").warnings[0]
    assert empty.suggest("club").entities[0].degree == 32
    assert "club (32)" in " ".join(empty.link("Ada", "Bob", max_degree=20).warnings)
    assert empty.pull(url, around=EX + "club", span=1, max_degree=20).complete


def test_a_label_is_looked_up_as_text_and_namesakes_all_come(url, empty):
    assert empty.pull(url, around='cyd "c" }', span=1).starts == (EX + "cyd",)
    twins = empty.pull(url, around="Twin")
    assert twins.starts == (EX + "twin1", EX + "twin2")
    assert "All of them" in twins.warnings[0]


def test_a_wikidata_property_gets_the_label_of_its_entity(empty):
    direct = "<http://www.wikidata.org/prop/direct/P26>"
    claim = f":P26 <http://wikiba.se/ontology#directClaim> {direct} ; rdfs:label 'spouse'@en ."
    with endpoint(f":a {direct} :b . {claim}") as url:
        empty.pull(url, around=EX + "a")
    assert empty.link("a", "b").links[0].steps[0].label == "spouse"


@pytest.mark.parametrize(
    ("options", "error", "words"),
    [
        ({"around": "Nobody"}, semanta.UnknownEntity, "Nobody"),
        ({"around": ["Ada", EX + "typo"]}, semanta.UnknownEntity, "typo"),
        ({"around": EX + "a> } DROP ALL {"}, semanta.InvalidQuery, "no IRI"),
        ({"between": ["Ada", EX + "ada"]}, semanta.InvalidQuery, "same entity twice"),
        ({"between": ["Ada"]}, semanta.InvalidQuery, "two entities"),
        ({}, semanta.InvalidQuery, "either"),
        ({"around": "Ada", "depth": 3}, semanta.InvalidQuery, "not for an endpoint"),
        ({"around": "Ada", "namespaces": "nope"}, semanta.InvalidQuery, "known prefix"),
        ({"around": "Ada", "name": "../up"}, semanta.SemantaError, "plain file name"),
        ({"around": "Ada", "name": "mine"}, semanta.SemantaError, "already there"),
    ],
)
def test_a_wrong_request_is_explained_and_changes_nothing(url, empty, options, error, words):
    write(empty.folder, "ontologies/mine.nq", "<a:s> <a:p> <a:o> .")
    before = files_of(empty)
    with pytest.raises(error, match=words):
        empty.pull(url, **options)
    assert files_of(empty) == before


def test_the_same_pull_renews_its_file_but_a_partial_one_does_not_replace_a_whole(url, empty):
    whole = empty.pull(url, around="Ada")
    assert empty.pull(url, around="Ada") == whole
    with pytest.raises(semanta.SemantaError, match="is whole, and this pull is not"):
        empty.pull(url, around="Ada", max_statements=40)
    assert len(statements_of(empty, whole)) == whole.statements


@pytest.mark.parametrize(("budget", "most"), [("requests", 14), ("statements", 40)])
def test_a_budget_is_kept_and_a_larger_one_goes_on_from_there(url, empty, budget, most):
    part = empty.pull(url, around="Ada", **{f"max_{budget}": most})
    assert ({gap.reason for gap in part.gaps}, getattr(part, budget) <= most) == ({budget}, True)
    assert all(gap.nodes for gap in part.gaps)
    assert ("ada", LABEL, "Ada") in statements_of(empty, part)
    rest = empty.pull(url, around="Ada")
    said, anew = statements_of(empty, rest), empty.pull(url, around="Ada")
    assert (rest.complete, said) == (True, statements_of(empty, anew))
    assert rest.requests < anew.requests


@pytest.mark.slow
@pytest.mark.parametrize("parallel", [1, 3])
def test_requests_come_one_at_a_time_unless_more_are_asked_for(empty, parallel):
    store, running, most = (
        store_of(PREFIXES + " ".join(f":a :p :n{n} ." for n in range(1600))),
        [],
        [],
    )
    lock = threading.Lock()

    def answer(request):
        with lock:
            running.append(request)
            most.append(len(running))
        time.sleep(0.05)
        reply = honestly(store, request)
        running.pop()
        return reply

    with serving_by(answer) as (url, _):
        assert empty.pull(url, around=EX + "a", span=1, parallel=parallel).statements == 1600
    assert min(parallel, 2) <= max(most) <= parallel


def test_a_damaged_heading_is_reported_and_the_statements_stay(url, empty):
    path = empty.folder / empty.pull(url, between=["Ada", EX + "cyd"], span=2).source
    text, costs = path.read_text(), [link.cost for link in empty.link("Ada", EX + "cyd").links]
    path.write_bytes(text.replace("\n", "\r\n").encode("utf-16"))
    assert [link.cost for link in empty.link("Ada", EX + "cyd").links] == costs
    for damaged, line in (
        (text.replace(", 32,", ", -1,"), 4),
        (text.replace("pull 1", "pull 9"), 1),
    ):
        path.write_text(damaged)
        result = empty.link("Ada", EX + "cyd")
        assert (len(result.links), f"line {line}:" in result.warnings[0]) == (2, True)


@pytest.mark.slow
def test_the_command_gives_what_python_does(url, empty):
    done = run("-w", empty.folder, "pull", url, "--between", "Ada", "Bob", "--format", "json")
    assert json.loads(done.stdout) == empty.pull(url, between=["Ada", "Bob"]).to_dict()
    done = run("-w", empty.folder, "pull", url, "--around", "Ada", "--max-degree", "9")
    assert (done.returncode, "It is partial." in done.stdout, "club>" in done.stderr) == (0, 1, 1)


def test_no_link_is_an_answer_also_when_there_is_nothing_to_store(empty):
    with endpoint(":a :p :b . :c :p :d .") as url:
        pulled = empty.pull(url, between=[EX + "a", EX + "d"])
    assert (pulled.source, pulled.complete, empty.status().sources) == (None, True, ())
    assert pulled.warnings == ("There is no link within 4 steps.",)
