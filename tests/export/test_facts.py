"""Every export carries the facts of its steps."""

import io
from decimal import Decimal

import networkx as nx
import pytest
import rdflib

import semanta
from tests.export.test_formats import exported, read_csv, read_rdf
from tests.registers import CHAIN, COMPATRIOTS, FILES, PAYMENTS

SEM = rdflib.Namespace("urn:semanta:")
QUALIFIERS = [
    "fact_kind", "role", "start_date", "end_date", "date", "share", "share_max", "amount",
    "currency",
]  # fmt: skip
LINK = ["from", "to", "cost", "steps", "explanation", "nodes", "sources", "accepted", "id"]
pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning:rdflib")


@pytest.fixture
def ws(workspace):
    return workspace(**FILES)


def test_a_table_of_links_has_the_facts_after_the_older_columns(ws):
    result = ws.link(*CHAIN)
    (row,) = read_csv(result)
    assert list(row) == [*LINK, "weak", "strength", *QUALIFIERS]
    assert row["share"].split("; ") == ["1.0", "0.6", "0.45", "", ""]
    assert sorted(row["amount"].split("; ")) == ["", "", "", "200000.00", "50000.50"]
    assert float(row["strength"]) == pytest.approx(2 ** (-result.links[0].cost / 3), abs=1e-5)


def test_a_screened_table_has_strength_and_marks_weak_pairs(ws):
    rows = read_csv(ws.screen(["Ivo Brandt"], ["Hannes Rehberg", "Lena Sorvino"], weak=True))
    assert list(rows[0])[:12] == ["a", "b", "outcome", *LINK]
    assert [(r["b"], r["weak"]) for r in rows] == [
        ("Lena Sorvino", "false"),
        ("Hannes Rehberg", "true"),
    ]
    assert float(rows[0]["strength"]) > float(rows[1]["strength"]) > 0


def test_an_entity_has_a_row_for_each_payment_and_amounts_are_numbers(ws):
    result = ws.entity("Mirador Consulting SL")
    rows = sorted(read_csv(result), key=lambda row: row["date"])
    assert [row["sentence"] for row in rows] == PAYMENTS
    assert sum(Decimal(row["amount"]) for row in rows) == Decimal("250000.50")
    assert b',50000.50,"EUR"' in exported(result, "csv")


def test_a_table_of_related_entities_has_their_shares(ws):
    (row,) = read_csv(ws.related("Aurum Trust", "ownership"))
    assert (row["label"], row["share"], row["start_date"]) == (
        "Nordlys Holding AS",
        "0.6",
        "2016-07-15",
    )


def test_a_role_stays_text_in_a_spreadsheet(workspace):
    rows = "Name,Company,Role\nIvo Brandt,Vantor GmbH,=cmd(x)\nLena Sorvino,Vantor GmbH,Director\n"
    ws = workspace(**{"documents/a.csv": rows})
    for what in (ws, ws.link("Ivo Brandt", "Lena Sorvino"), ws.entity("Vantor GmbH")):
        assert any(row["role"].startswith("'=cmd(x)") for row in read_csv(what))


@pytest.mark.parametrize("format_", ["graphml", "gexf", "networkx"])
@pytest.mark.parametrize("is_whole", [False, True])
def test_a_graph_has_an_edge_for_each_fact(ws, format_, is_whole):
    what, readers = (
        ws if is_whole else ws.link(*CHAIN),
        {"graphml": nx.read_graphml, "gexf": nx.read_gexf},
    )
    graph = (
        readers[format_](io.BytesIO(exported(what, format_)))
        if format_ in readers
        else what.to_networkx()
    )
    ids = {label: id_ for id_, label in graph.nodes(data="label")}
    (stake,) = graph[ids["Aurum Trust"]][ids["Nordlys Holding AS"]].values()
    assert (stake["kind"], stake["subject"], stake["share"], stake["start"]) == (
        "ownership",
        ids["Aurum Trust"],
        0.6,
        "2016-07-15",
    )
    paid = graph[ids["Vantor Trading GmbH"]][ids["Mirador Consulting SL"]].values()
    assert {(each["label"], each["date"], each["amount"], each["currency"]) for each in paid} == {
        ("paid", "2019-04-02", 200_000, "EUR"),
        ("paid", "2019-05-02", 50_000.5, "EUR"),
    }


def test_an_edge_that_reads_against_its_fact_names_the_subject(workspace):
    ws = workspace(":firm <http://dbpedia.org/ontology/owner> :ann .")
    for what in (ws, ws.link("ann", "firm")):
        ((start, end, said),) = what.to_networkx().edges(data=True)
        assert (start[-4:], said["kind"], said["subject"]) == ("firm", "ownership", end)


def test_weak_steps_are_marked_in_a_graph_and_not_asserted_in_rdf(ws):
    result = ws.link(*COMPATRIOTS, weak=True, span=2)
    graph = nx.read_graphml(io.BytesIO(exported(result, "graphml")))
    assert {weak for *_, weak in graph.edges(data="weak")} == {True}
    assert not [each for each in result.to_rdflib().predicates() if "field:" in each]


def test_the_whole_graph_has_no_node_for_a_row_or_a_file(ws):
    names = {
        cell for text in FILES.values() for line in text.splitlines() for cell in line.split(",")
    }
    labels = [label for _, label in ws.to_networkx().nodes(data="label")]
    assert set(labels) - names == {"castor", "pollux"}
    assert len(labels) == 13


def test_an_answer_as_rdf_has_each_fact_once(ws):
    graph = read_rdf(ws.link(*CHAIN), "turtle")
    facts = list(graph.subjects(rdflib.RDF.type, SEM.Fact))
    starts = {each for fact in facts for each in graph.objects(fact, SEM.start)}
    assert len(facts) == 5
    assert {each.datatype for each in starts} == {
        rdflib.XSD.gYear,
        rdflib.XSD.gYearMonth,
        rdflib.XSD.date,
    }
    assert len(list(graph.subject_objects(SEM.ownership))) == 3


def test_an_accepted_link_keeps_its_facts_and_does_not_state_them_again(ws):
    accepted = ws.accept(ws.link(*CHAIN).links[0])
    graph = rdflib.Graph().parse(ws.folder / accepted.source)
    payments = {str(graph.value(each, SEM.shownAs)): each for each in graph.subjects(SEM.amount)}
    assert sorted(payments) == PAYMENTS
    cited = graph.objects(payments[PAYMENTS[0]], SEM.cites)
    assert {graph.value(each, SEM.line).value for each in cited} == {3}
    assert ws.link(*CHAIN).links[0].accepted
    assert len(list(ws.to_rdflib().subjects(rdflib.RDF.type, SEM.Fact))) == 10


def test_a_dump_taken_into_another_workspace_has_the_same_things_and_links(ws, tmp_path):
    (tmp_path / "other/ontologies").mkdir(parents=True)
    ws.export(tmp_path / "other/ontologies/all.ttl")
    other = semanta.open(tmp_path / "other")

    def things(workspace):
        nodes = workspace.to_networkx().nodes.values()
        return sorted(each["label"] for each in nodes if each["kind"] == "instance")

    assert things(other) == things(ws)
    (link,) = other.link(*CHAIN).links
    facts = [fact for step in link.steps for fact in step.facts]
    assert [fact.share for fact in facts if fact.share] == [1, 0.6, 0.45]
    assert sum(Decimal(fact.amount or 0) for fact in facts) == Decimal("250000.50")
    assert other.link("Dmitri Volkonsky", "Selma Okoro").links == ()
    assert (
        other.sparql("SELECT * { ?fact sem:amount ?sum }").to_dict()["results"]["bindings"][3:]
        == []
    )
