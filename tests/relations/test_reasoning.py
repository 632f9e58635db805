"""Reasoning at query time, against owlrl's closure of the same statements."""

import random

import owlrl
import pytest
import rdflib
from rdflib.namespace import OWL, RDF

import semanta
from tests.oracles import check_evidence
from tests.workspaces import EX, PREFIXES, evidence_of, routes, run, write

PROPERTIES, CLASSES = [f"p{n}" for n in range(5)], [f"C{n}" for n in range(5)]
THINGS = [f"t{n}" for n in range(9)]


def random_schema(rng):
    """Hierarchies may have cycles, and a property may be its own inverse."""

    def some(most, pattern, *columns):
        return [pattern.format(*map(rng.choice, columns)) for _ in range(rng.randint(0, most))]

    return "\n".join(
        [f":{p} a rdf:Property ." for p in PROPERTIES]
        + [f":{c} a rdfs:Class ." for c in CLASSES]
        + [f":{t} a :Thing ." for t in THINGS]
        + some(5, ":{} rdfs:subClassOf :{} .", CLASSES, CLASSES)
        + some(1, ":{} owl:equivalentClass :{} .", CLASSES, CLASSES)
        + some(3, ":{} rdfs:subPropertyOf :{} .", PROPERTIES, PROPERTIES)
        + some(2, ":{} owl:{} :{} .", PROPERTIES, ["inverseOf", "equivalentProperty"], PROPERTIES)
        + some(3, ":{} a owl:{}Property .", PROPERTIES, ["Symmetric", "Transitive", "Transitive"])
        + some(1, ":{} a owl:InverseFunctionalProperty .", PROPERTIES)
        + some(3, ":{} rdfs:{} :{} .", PROPERTIES, ["domain", "range"], CLASSES)
        + some(1, ":{} owl:sameAs :{} .", THINGS, THINGS)
        + some(4, ":{} a :{} .", THINGS, CLASSES)
        + [
            f":{rng.choice(THINGS)} :{rng.choice(PROPERTIES)} :{rng.choice(THINGS)} ."
            for _ in range(12)
        ]
    )


def closure(turtle):
    graph = rdflib.Graph().parse(data=PREFIXES + turtle)
    owlrl.DeductiveClosure(owlrl.OWLRL_Semantics).expand(graph)
    return graph


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(60))
def test_what_holds_is_what_owlrl_infers(workspace, seed):
    turtle = random_schema(random.Random(seed))
    ws, graph, own = workspace(turtle), closure(turtle), rdflib.Namespace(EX)
    node = {own[thing]: ws.entity(EX + thing).entity.id for thing in THINGS}
    for one in node:
        assert {t for t in node if node[t] == node[one]} == {*graph.objects(one, OWL.sameAs)}
    for prop in (*(own[name] for name in PROPERTIES), RDF.type):
        expected = {
            (node[s], node.get(o, str(o)))
            for s, o in graph.subject_objects(prop)
            if s in node and EX in o
        }
        matches = ws.match(str(prop), limit=None).matches
        found = {(m.bindings["subject"][0].id, m.bindings["object"][0].id) for m in matches}
        assert {pair for pair in found if pair[0] in node.values()} == expected, prop
        for cited in (each for match in matches for each in match.evidence):
            if cited.inferred:  # which owlrl must agree with, whether or not it is stated too
                assert (
                    tuple(map(rdflib.URIRef, (cited.subject, cited.predicate, cited.object)))
                    in graph
                )
            else:
                check_evidence(ws.folder, cited)
        assert all(not match.evidence[-1].inferred for match in matches)
    for name in CLASSES:
        instances = {node[s] for s in graph.subjects(RDF.type, own[name]) if s in node}
        assert {each.id for each in ws.objects.instances(name)} == instances, name


def test_long_cycles_end(workspace):
    ring = "".join(
        f":n{n} :in :n{(n + 1) % 300} . :C{n} rdfs:subClassOf :C{(n + 1) % 300} ."
        for n in range(300)
    )
    ws = workspace(f":in a owl:TransitiveProperty . :n0 a :C7 . {ring}")
    assert (
        ws.related("n0", "in", limit=1).total == ws.related("n0", "rdf:type", limit=1).total == 300
    )
    assert ws.match("in", limit=1).total == 300 * 300


KEYED = """:mbox a owl:InverseFunctionalProperty .
    :a :mbox "x@y.org" ; :owns :ship . :b :mbox "x@y.org" ; :knows :eve ."""


def test_things_with_one_key_are_one_and_the_evidence_says_why(workspace):
    ws = workspace(KEYED)
    (link,) = ws.link("ship", "eve").links
    assert len(link.steps) == 2
    cited = evidence_of(link)
    (at,) = (n for n, each in enumerate(cited) if each.inferred)
    assert cited[at].predicate == str(OWL.sameAs)
    assert [each.object for each in cited[at + 1 :][:3]] == ["x@y.org"] * 2 + [
        str(OWL.InverseFunctionalProperty)
    ]


def test_related_entities_show_the_identity_that_they_rest_on(workspace):
    for name, relation in (("a", "knows"), ("b", "owns")):
        (found,) = workspace(KEYED).related(name, relation).entities
        assert str(OWL.sameAs) in [each.predicate for each in found.evidence]


def test_things_that_are_stated_to_differ_stay_apart_with_a_warning(workspace):
    result = workspace(KEYED + ":b owl:differentFrom :a .").related("a", "knows")
    assert (result.total, "stated to differ" in result.warnings[0]) == (0, True)


def test_keys_count_neither_from_a_skipped_source_nor_with_same_as_off(workspace):
    data, key = (
        KEYED.replace(':b :mbox "x@y.org" ;', ":b"),
        {"ontologies/leak.ttl": ':b :mbox "x@y.org" .'},
    )
    assert workspace(data, **key).link("ship", "eve", skip_sources="leak").links == ()
    apart = workspace(**{"semanta.toml": "same_as = false"})
    assert routes(apart.link("ship", "eve")) == [["ship", "a", "x@y.org", "b", "eve"]]


@pytest.mark.parametrize(("value", "holders"), [("none@example.org", 11), ("N/A", 2), ("", 2)])
def test_an_implausible_key_is_ignored_and_answers_say_so(workspace, value, holders):
    ws = workspace(KEYED + "".join(f':n{n} :mbox "{value}" ; :p :m{n} .' for n in range(holders)))
    result = ws.related("n0", "p")
    assert [each.label for each in result.entities] == ["m0"]
    assert f"{holders} things have the value “{value}”" in result.warnings[0]
    assert ws.related("a", "knows").total == 1


BEYOND = """:uncleOf owl:propertyChainAxiom ( :brotherOf :parentOf ) .
    :a :brotherOf :b . :b :parentOf :c, [ :age 3 ] ."""


def test_infer_stores_what_is_new_as_a_file_of_its_own(workspace):
    ws = workspace(BEYOND)
    before = (ws.folder / "ontologies/data.ttl").read_bytes()
    result = ws.infer()
    stored = rdflib.Graph().parse(ws.folder / result.source)
    assert set(stored) == {tuple(rdflib.URIRef(EX + term) for term in ("a", "uncleOf", "c"))}
    assert (result.statements, "1 new statement about blank nodes" in result.warnings[0]) == (
        1,
        True,
    )
    assert [(e.source, e.inferred) for e in ws.related("a", "uncleOf").entities[0].evidence] == [
        (result.source, True)
    ]
    assert (ws.infer(), (ws.folder / "ontologies/data.ttl").read_bytes()) == (result, before)
    write(ws.folder, "ontologies/data.ttl", ":a :brotherOf :b .")
    assert "has changed since" in ws.related("a", "uncleOf").warnings[0]
    assert (ws.infer().source, (ws.folder / result.source).exists()) == (None, False)


def test_infer_reports_contradictions_and_keeps_a_file_of_the_users(workspace):
    ws = workspace(":Cat owl:disjointWith :Dog . :rex a :Cat, :Dog .")
    assert "contradict" in ws.infer().warnings[0]
    write(ws.folder, "ontologies/inferred-by-owl-rl.ttl", ":mine :p :q .")
    with pytest.raises(semanta.WorkspaceError, match="a file of your own"):
        ws.infer()


def test_infer_warns_before_a_long_run(workspace, monkeypatch):
    ws = workspace(BEYOND)
    done = run("-w", ws.folder, "infer")
    assert ("Stored 1 new statement" in done.stdout, "may take" in done.stderr) == (True, False)
    monkeypatch.setattr(semanta.base.limits, "QUICK_INFERENCE", 5)
    with pytest.warns(RuntimeWarning, match="may take about 1 minute"):
        ws.infer()
