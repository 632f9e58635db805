"""PFIPF, and the two algorithms that rank the rows of a SELECT, worked by hand."""

from math import log

import networkx as nx
import pytest

import semanta
from tests.workspaces import EX

DATA = """
    :ann a :Writer ; :livesIn :york ; :wrote :b1, :b2 .  :bob a :Writer ; :wrote :b1 .
    :york a :City ; :motto "Go" ; :twin :leeds .  :leeds a :City .
"""
# Six statements are about writers and four about cities. Only rdf:type is used by both classes.
WROTE, LIVES_IN, TWIN, MOTTO = 3 / 6 * log(2), 1 / 6 * log(2), 1 / 4 * log(2), 1 / 4 * log(2)
VOTES = [("ann", "york"), ("ann", "b1"), ("ann", "b2"), ("bob", "b1"), ("york", "leeds")]
RANK = nx.pagerank(nx.DiGraph(VOTES), tol=1e-14, max_iter=1000)
ANN, BOB, YORK, LEEDS, B1, B2 = (RANK[n] for n in ("ann", "bob", "york", "leeds", "b1", "b2"))


def ranked(ws, text, rank):
    result = ws.sparql(text, rank=rank)
    rows = [
        "/".join(t["value"].removeprefix(EX) for t in row.values())
        for row in result.results.bindings
    ]
    return rows, pytest.approx(result.scores, rel=1e-7)


def test_an_entity_gives_its_telling_facts_first(workspace):
    ws = workspace(DATA, **{"ontologies/again.ttl": ":ann :livesIn :york ."})
    facts = ws.entity("ann").facts
    assert [fact.label for fact in facts] == ["wrote", "wrote", "lives in", "is a"]
    assert [fact.score for fact in facts] == pytest.approx([WROTE, WROTE, LIVES_IN, 0])
    incoming = ws.entity("york").facts[-1]
    assert (incoming.forward, incoming.score) == (False, pytest.approx(LIVES_IN))


def test_a_field_is_a_property_of_its_records_tag(workspace):
    ship = "<ship><name>Red Tern</name><flag>X</flag><berth>1</berth><berth>2</berth></ship>"
    ws = workspace("", ship, "<port><name>Low Quay</name><flag>Y</flag></port>")
    facts = [(fact.label, fact.score) for fact in ws.entity("Red Tern").facts]
    assert facts == [("berth", pytest.approx(log(2) / 2))] * 2 + [("name", 0), ("flag", 0)]


def test_the_first_algorithm_halves_nodes_and_edges_with_each_step(workspace):
    text = "SELECT ?w { ?w :livesIn ?c . ?c :twin ?t ; :motto ?m }"
    nodes, edges = ANN + YORK / 2 + LEEDS / 4, LIVES_IN + (TWIN + MOTTO) / 2
    assert ranked(workspace(DATA), text, "pfipf") == (["ann"], (nodes / 2 + edges / 2,))


def test_triplescore_divides_by_the_links_and_gives_a_literal_the_mean(workspace):
    text = "SELECT ?w { ?w :livesIn ?c . ?c :twin ?t ; :motto ?m }"
    far = YORK * TWIN * LEEDS / (3 + 1 - 1) + YORK * MOTTO * (1 / 6) / (3 + 0 - 1)
    score = ANN * LIVES_IN * YORK / (4 + 3 - 1) + far / 2
    assert ranked(workspace(DATA), text, "triplescore") == (["ann"], (score,))


def test_the_denominator_is_never_zero(workspace):
    # :p is all that is said of things without a class. :a, :b and :Other score 1 : 1.85 : 1.
    ws = workspace(":a :p :b . :Other a :Kind .")
    score = (1 / 3.85) * log(2) * (1.85 / 3.85)
    assert ranked(ws, "SELECT ?s { ?s :p ?o }", "triplescore") == (["a"], (score,))


def test_limit_and_offset_apply_after_ranking(workspace):
    ws, text = workspace(DATA), "SELECT ?w ?b { ?w :wrote ?b } ORDER BY DESC(?w)"
    high, low = (BOB + B1 + WROTE) / 2, (ANN + B2 + WROTE) / 2
    assert ranked(ws, text, "pfipf") == (["bob/b1", "ann/b1", "ann/b2"], (high, high, low))
    assert ranked(ws, f"{text} OFFSET 2 LIMIT 1", "pfipf") == (["ann/b2"], (low,))


def test_distinct_rows_are_scored_by_all_their_statements(workspace):
    expected = ((ANN + (B1 + B2) / 2 + 2 * WROTE) / 2, (BOB + B1 / 2 + WROTE) / 2)
    text = "SELECT DISTINCT ?w { ?w :wrote ?b }"
    assert ranked(workspace(DATA), text, "pfipf") == (["ann", "bob"], expected)


@pytest.mark.parametrize(
    "rest", ["OPTIONAL { ?w :livesIn :york }", "{ ?w :livesIn :york } UNION { VALUES ?w { :bob } }"]
)
def test_a_pattern_that_a_row_does_not_match_adds_nothing(workspace, rest):
    text = f"SELECT ?w {{ ?w a :Writer {rest} MINUS {{ ?w :twin ?x }} }}"
    expected = ((ANN + YORK / 2 + LIVES_IN) / 2, BOB / 2)
    assert ranked(workspace(DATA), text, "pfipf") == (["ann", "bob"], expected)


def test_a_selected_property_puts_its_statement_at_no_distance(workspace):
    rows, _ = ranked(workspace(DATA), "SELECT DISTINCT ?p { :ann ?p ?o }", "pfipf")
    assert rows[:2] == ["wrote", "livesIn"]


def test_two_prefixes_may_have_one_namespace(workspace):
    text = f"PREFIX a: <{EX}> PREFIX b: <{EX}> SELECT ?w {{ ?w a:wrote b:b2 ; :livesIn [] }}"
    result = workspace(DATA).sparql(text, rank="pfipf")
    assert len(result.scores) == 1
    assert "blank node" in result.warnings[0]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("text", "words"),
    [("SELECT (COUNT(*) AS ?n) { ?s ?p ?o }", "grouped"), ("ASK { ?s ?p ?o }", "of a SELECT")],
)
def test_what_has_no_rows_of_statements_cannot_be_ranked(workspace, text, words):
    with pytest.raises(semanta.InvalidQuery, match=words):
        workspace(DATA).sparql(text, rank="pfipf")


def test_rows_that_all_score_nothing_are_said_to_be_unordered(workspace):
    result = workspace(DATA).sparql("SELECT * { ?w a :Writer }", rank="triplescore")
    assert "All rows score 0" in result.warnings[0]
