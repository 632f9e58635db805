"""Read-only SPARQL, against rdflib on the same files."""

import io
import socket
from collections import Counter

import pytest
import rdflib
from rdflib.compare import isomorphic

import semanta
from tests.workspaces import EX, PREFIXES, run, write

DATA = """
    :ann a :Person ; :name "Ann"@en, "=1+1" ; :age 41 ; :debt -2.5 ; :knows :bo, [ :name "Cy" ] .
    :bo a :Person ; :name "Bo\\n\\"B\\"" ; :knows :di ; :note "customer service" .
    :di :service :ann .
"""
RUNAWAY = "SELECT (COUNT(*) AS ?n) { " + " ".join(f"?s{n} ?p{n} ?o{n} ." for n in range(12)) + " }"


def exported(result, format_):
    result.export(file := io.BytesIO(), format_)
    return file.getvalue().decode()


@pytest.fixture
def both(workspace):
    ws = workspace(DATA, **{"ontologies/again.ttl": ":ann :knows :bo ."})
    return ws, rdflib.Graph().parse(data=PREFIXES + DATA)


@pytest.mark.slow
@pytest.mark.parametrize(
    "text",
    [
        "SELECT * { ?s ?p ?o FILTER(!isBlank(?s) && !isBlank(?o)) }",
        "SELECT ?s ?age { ?s a :Person OPTIONAL { ?s :age ?age } }",
        "SELECT ?s (COUNT(?o) AS ?n) { ?s :knows ?o } GROUP BY ?s",
        "SELECT ?o { :ann :knows+ ?o FILTER(isIRI(?o)) } # no service",
        'SELECT ?service { ?service :service|:note ?o FILTER(?o != "SERVICE <x> {}") }',
        "ASK { :ann :knows :bo }",
        "ASK { :bo :knows :ann }",
    ],
)
def test_results_are_those_of_rdflib(both, text):
    ws, graph = both
    ours = rdflib.query.Result.parse(io.StringIO(exported(ws.sparql(text), "json")), format="json")
    theirs = graph.query(text, initNs={"": EX})
    assert ours.askAnswer == theirs.askAnswer
    if ours.type == "SELECT":
        assert len(ours)
        rows = [Counter(frozenset(row.asdict().items()) for row in each) for each in (ours, theirs)]
        assert rows[0] == rows[1]


@pytest.mark.parametrize(
    "text", ["CONSTRUCT { ?o :knownBy ?s . :x :y :z } { ?s :knows ?o }", "DESCRIBE :bo"]
)
def test_graphs_are_those_of_rdflib(both, text):
    ws, graph = both
    result, expected = ws.sparql(text), graph.query(text, initNs={"": EX}).graph
    assert isomorphic(result.to_rdflib(), expected)
    assert len(result.results.bindings) == len(expected) == result.to_networkx().number_of_edges()


def values(result):
    return sorted(term["value"] for row in result.results.bindings for term in row.values())


def test_each_statement_and_field_is_also_in_the_graph_of_its_source(workspace):
    xml = f'<memo about="{EX}a"><p>written</p></memo>'
    ws = workspace(':a :p "stated" .', xml, **{"ontologies/b c.trig": ':g { :a :p "named" }'})
    graphs = ["file:///documents/1.xml", "file:///ontologies/data.ttl", EX + "g"]
    assert values(ws.sparql("SELECT ?o { :a :p|field:p ?o }")) == ["named", "stated", "written"]
    assert values(ws.sparql("SELECT DISTINCT ?g { GRAPH ?g { :a ?p ?o } }")) == graphs
    assert values(ws.sparql("SELECT ?o FROM :g FROM <ontologies/data.ttl> { ?s ?p ?o }")) == [
        "named",
        "stated",
    ]
    assert values(ws.sparql("SELECT ?o { ?s ?p ?o }", default_graphs=EX + "g")) == ["named"]


@pytest.mark.slow
@pytest.mark.parametrize(
    "text",
    [
        "SELECT * { SERVICE <URL> { ?s ?p ?o } }",
        "ASK { ?s ?p ?o . service silent <URL> { } }",
        "ASK{?s?p?o.SERVICESILENT<URL>{}}",
        "ASK{?s :age 41SERVICE<URL>{}}",
        "PREFIX x: <URL> ASK { SERVICEx: { } }",
        "PREFIX : <URL> ASK { SERVICE:a { } }",
        "PREFIX : <URL> ASK { ?s ?p ?o FILTER(1<2)SERVICE:a#>\n{ } }",
        "ASK { \\u0053ERVICE <URL> { } }",
        "SELECT * FROM <URL> { ?s ?p ?o }",
        "PREFIX x: <URL> SELECT * FROM NAMED x:g { GRAPH ?g { ?s ?p ?o } }",
        "LOAD <URL>",
        "PREFIX x: <URL> INSERT DATA { x:a x:b x:c }",
        "DELETE WHERE { ?s ?p ?o }",
    ],
)
def test_nothing_is_fetched_or_changed(workspace, text):
    ws = workspace(DATA)
    with socket.create_server(("127.0.0.1", 0)) as listener:
        listener.setblocking(False)
        with pytest.raises(semanta.InvalidQuery):
            ws.sparql(
                text.replace("URL", f"http://127.0.0.1:{listener.getsockname()[1]}/"), timeout=5
            )
        with pytest.raises(BlockingIOError):
            listener.accept()
    assert ws.sparql("ASK { :ann :age 41 }").boolean


@pytest.mark.slow
@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("SELECT *\n{ ?s ?p }", "line 2, column"),
        ("SELECT * {\n\n?s nope:p ?o }", "prefix “nope:”, at line 3"),
        ("SELECT ?o { ?s ?p ?o } GROUP BY ?s", "variable that is unbound"),
        ("SELECT * { ?s ?p ?o FILTER(:f(?s)) }", "not supported"),
        ("CLEAR ALL", "read-only"),
        ("ASK " + "{" * 200_000 + "}" * 200_000, "deeply nested"),
    ],
    ids=lambda given: given[:30],
)
def test_a_bad_query_is_refused_with_its_cause(workspace, text, words):
    with pytest.raises(semanta.InvalidQuery, match=words):
        workspace(DATA).sparql(text)


def test_a_runaway_query_is_stopped_by_time(workspace):
    result = workspace(DATA).sparql(RUNAWAY, timeout=0.5)
    assert (result.complete, result.stopped, result.results.bindings) == (False, "time", ())


@pytest.mark.slow
def test_a_greedy_query_is_stopped_by_memory(workspace):
    doubling = " ".join(f"BIND(CONCAT(?v{n}, ?v{n}) AS ?v{n + 1})" for n in range(40))
    result = workspace(DATA).sparql(
        f'ASK {{ BIND("xx" AS ?v0) {doubling} FILTER(?v40 = "") }}', timeout=120
    )
    assert (result.stopped, result.boolean) == ("cap", None)
    assert "2 GB" in result.warnings[0]


@pytest.mark.slow
def test_an_endless_result_is_cut_at_the_cap(workspace):
    result = workspace(DATA).sparql(RUNAWAY.replace("(COUNT(*) AS ?n)", "?p0"), timeout=120)
    assert (result.stopped, len(result.results.bindings)) == ("cap", 200_000)


@pytest.mark.slow
def test_the_store_is_built_on_first_use_follows_the_files_and_survives_damage(workspace):
    ws, ask = workspace(DATA), 'ASK { ?s field:name "Red Tern" }'
    ws.search("ann")
    home = ws.folder / ".semanta"
    assert not list(home.glob("*.sparql"))
    assert ws.sparql(ask).boolean is False
    write(ws.folder, "documents/1.xml", "<ship><name>Red Tern</name></ship>")
    assert ws.sparql(ask).boolean is True
    for table in home.glob("*.sparql/*.sst"):
        table.write_bytes(b"cut")
    assert ws.sparql(ask).boolean is ws.sparql("ASK { :ann :age 41 }").boolean is True
    (ws.folder / "documents/1.xml").unlink()
    assert ws.sparql(ask).boolean is False


def test_a_table_keeps_text_as_text_and_numbers_as_numbers(workspace):
    result = workspace(DATA).sparql(
        "SELECT ?n ?d { :ann :name ?n ; :debt ?d FILTER(LANG(?n) = '') }"
    )
    assert exported(result, "csv").splitlines() == ['"n","d"', '"\'=1+1",-2.5']


@pytest.mark.slow
def test_the_command_prints_a_table_or_says_what_is_wrong(workspace):
    folder = workspace(DATA).folder
    done = run("-w", folder, "sparql", "SELECT ?s ?age { ?s :age ?age }")
    assert [line.split() for line in done.stdout.splitlines()] == [
        ["s", "age"],
        [EX + "ann", "41"],
        ["1", "row."],
    ]
    assert run("-w", folder, "sparql", "DROP ALL").returncode == 2


def test_several_default_graphs_are_merged(both):
    ws, graphs = both[0], [f"file:///ontologies/{name}.ttl" for name in ("data", "again")]
    rest = "{ ?s :knows :bo GRAPH ?g { ?s :knows :bo } }"
    written = f"SELECT ?s FROM <{graphs[0]}> FROM <{graphs[1]}> FROM NAMED <{graphs[1]}> {rest}"
    given = ws.sparql(f"SELECT ?s {rest}", default_graphs=graphs, named_graphs=graphs[:1])
    assert values(ws.sparql(written)) == values(given) == [EX + "ann"]


def test_a_result_is_its_rows_or_its_truth(workspace):
    ws = workspace(DATA)
    assert (bool(ws.sparql("ASK { :ann :age 41 }")), bool(ws.sparql("ASK { :ann :age 4 }"))) == (
        True,
        False,
    )
    result = ws.sparql("SELECT * { ?who :age ?age }")
    assert (result.head.vars, len(result), [row["age"]["value"] for row in result]) == (
        ("who", "age"),
        1,
        ["41"],
    )


def test_digits_and_carriage_returns_survive_export(workspace):
    ws, number = workspace(DATA), "-12345678901234.000000001"
    assert exported(ws.sparql(f"SELECT ({number} AS ?x) {{}}"), "csv").split() == ['"x"', number]
    written = exported(ws.sparql('CONSTRUCT { :a :b "x\\ry" } {}'), "rdfxml")
    assert [str(o) for o in rdflib.Graph().parse(data=written, format="xml").objects()] == ["x\ry"]
