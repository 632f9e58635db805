"""Random nested definitions on random data, against SPARQL queries that rdflib runs.

Each definition is written twice: in the relation vocabulary, and as a query whose pairs are added
to rdflib's graph under the definition's IRI, where the queries of later ones find them.
"""

import random
from functools import cache
from itertools import combinations
from typing import NamedTuple

import pytest
import rdflib

from semanta.relations import pairs
from tests.oracles import check_evidence
from tests.workspaces import EX

PROPERTIES, CLASSES = [":p", ":q", ":r"], [":Red", ":Blue"]
SEM = "@prefix sem: <urn:semanta:> ."


class Written(NamedTuple):
    turtle: str
    pairs: str
    """A query for `?s` and `?o`."""
    matches: str = ""
    """For a template, a query for all its nodes."""
    several: tuple[str, ...] = ()


class Writer:
    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        self.nodes, self.known = [f":n{number}" for number in range(9)], list(PROPERTIES)
        self.facts = [
            (rng.choice(self.nodes), rng.choice(PROPERTIES), rng.choice(self.nodes))
            for _ in range(50)
        ]
        self.types = [(node, "a", rng.choice([*CLASSES, ":Red", ":Pink"])) for node in self.nodes]

    def member(self):
        """As the vocabulary has it, and as a property path."""
        name = self.rng.choice(self.known + self.known[-2:])
        return self.rng.choice([(name, name)] * 2 + [(f"[ sem:inverseOf {name} ]", f"^{name}")])

    def definition(self):
        kind = self.rng.choice(["Or", "And", "Same", "Chain", "Template", "Template", "Template"])
        if kind == "Template":
            return self.template()
        terms, paths = zip(*(self.member() for _ in range(self.rng.randint(2, 3))), strict=True)
        listed, bag = (
            f"( {' '.join(terms)} )",
            "".join(f"; rdf:_{n} {t} " for n, t in enumerate(terms, 1)),
        )
        members = self.rng.choice([listed, f"[ a rdf:Seq {bag}]"])
        turtle = f"a sem:{kind.replace('Same', 'And')}Relation ; sem:members {members}"
        where = {
            "Or": f"?s {'|'.join(paths)} ?o",
            "Chain": f"?s {'/'.join(paths)} ?o",
            "Same": " . ".join(f"?s {path} ?o" for path in paths),
            "And": f"?s {'|'.join(paths)} ?o "
            + " ".join(f"FILTER EXISTS {{ ?s {p} [] }}" for p in paths),
        }[kind]
        return Written(
            turtle + " ; sem:sameObject true" * (kind == "Same"), f"SELECT ?s ?o {{ {where} }}"
        )

    def edge(self, start, end):
        rng, (term, path) = self.rng, self.member()
        turtle = f'[ sem:from "{start}" ; sem:relation {term}' + f' ; sem:to "{end}"' * bool(end)
        for option, sign in (("equivalent", ""), ("inverse", "^")):
            if rng.random() < 0.2:
                other = rng.choice(PROPERTIES)
                turtle, path = f"{turtle} ; sem:{option} {other}", f"{path}|{sign}{other}"
        if rng.random() < 0.2:
            turtle, path = f"{turtle} ; sem:transitive true", f"({path})+"
        return (
            f"{turtle} ]",
            f"?{start} {path} ?{end} ." if end else f"FILTER EXISTS {{ ?{start} {path} [] }}",
        )

    def template(self):
        rng, names = self.rng, "abcd"[: self.rng.randint(2, 4)]
        ends = [
            rng.sample([name, rng.choice(names[:at])], 2) for at, name in enumerate(names) if at
        ]
        ends += [
            (rng.choice(names), rng.choice([*names, None, None])) for _ in range(rng.randint(0, 2))
        ]
        edges, where = map(list, zip(*(self.edge(*each) for each in ends), strict=True))
        where += [f"FILTER (?{a} != ?{b})" for a, b in combinations(names, 2)]
        nodes, counts = [], {}
        for name in names:
            said = f'sem:name "{name}"'
            if (chance := rng.random()) < 0.25:
                said += f" ; sem:class {(class_ := rng.choice(CLASSES))}"
                where.append(f"?{name} a/rdfs:subClassOf* {class_} .")
            elif chance < 0.33:
                said += f" ; sem:entity {(entity := rng.choice(self.nodes))}"
                where.append(f"FILTER (?{name} = {entity})")
            if rng.random() < 0.35 and len(counts) < len(names) - 1:
                counts[name] = rng.choice([1, 2, 2, 3])
                said += f" ; sem:atLeast {counts[name]}"
            nodes.append(f"[ {said} ]")
        subject, object_ = rng.sample(names, 2)
        columns = [
            f"(GROUP_CONCAT(DISTINCT STR(?{n})) AS ?all_{n})" if n in counts else f"?{n}"
            for n in names
        ]
        having = "".join(f" (COUNT(DISTINCT ?{name}) >= {count})" for name, count in counts.items())
        query = f"SELECT {' '.join(columns)} {{ {' '.join(where)} }} GROUP BY "
        query += " ".join(
            f"?{name}" for name in names if name not in counts
        ) + f" HAVING{having}" * bool(counts)
        turtle = f'a sem:Template ; sem:subject "{subject}" ; sem:object "{object_}" ; '
        turtle += f"sem:node {', '.join(nodes)} ; sem:edge {', '.join(edges)}"
        rows = f"SELECT DISTINCT {' '.join(f'?{n}' for n in names)} {{ {' '.join(where)} }}"
        return Written(turtle, rows, query, (subject, object_, *counts))


def select(graph, query):
    rows = graph.query(query, initNs={"": EX, "rdfs": rdflib.RDFS}).bindings
    return [
        {str(name).removeprefix("all_"): str(value) for name, value in row.items()}
        for row in rows
        if row
    ]


def expected_of(graph, written):
    """Its pairs, and for a template its matches."""
    rows = select(graph, written.pairs)
    if not written.matches:
        return {(row["s"], row["o"]) for row in rows}, None
    subject, object_, *several = written.several
    matches = (
        [m for m in select(graph, written.matches) if all(m.values()) and len(m) == len(rows[0])]
        if rows
        else []
    )
    kept = (
        r for r in rows if any(all(r[n] == m[n] for n in r if n not in several) for m in matches)
    )
    as_sets = {
        frozenset((name, frozenset(values.split())) for name, values in m.items()) for m in matches
    }
    return {(row[subject], row[object_]) for row in kept}, as_sets


@cache
def world(seed):
    """Turtle and XML, the definitions, and what each of them should give."""
    writer, graph, expected, turtle = Writer(seed), rdflib.Graph(), {}, [SEM]
    stated = [
        *writer.facts,
        *writer.types,
        (":Pink", "rdfs:subClassOf", ":Red"),
        (":Blue", "a", "rdfs:Class"),
    ]
    graph.parse(
        data=f"@prefix : <{EX}> . @prefix rdfs: <{rdflib.RDFS}> ."
        + "".join(f"{' '.join(t)} ." for t in stated)
    )
    for number in range(5):
        written, name = writer.definition(), f"d{number}"
        expected[name] = expected_of(graph, written)
        graph += (tuple(map(rdflib.URIRef, (s, EX + name, o))) for s, o in expected[name][0])
        turtle.append(f":{name} {written.turtle} .")
        writer.known.append(f":{name}")
    in_xml = [(s, p, o) for s, p, o in writer.facts[:8] if s != o]
    documents = [
        f'<memo about="{EX}{s[1:]}"><{p[1:]}>{EX}{o[1:]}</{p[1:]}></memo>' for s, p, o in in_xml
    ]
    data = "".join(f"{' '.join(t)} .\n" for t in stated if t not in in_xml)
    return data, documents, "\n".join(turtle), expected


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(40))
def test_matches_and_related_entities_are_those_of_the_sparql_query(workspace, monkeypatch, seed):
    monkeypatch.setattr(pairs, "_AT_A_TIME", 7 if seed % 2 else 1000)  # so that work is cut up
    data, documents, definitions, expected = world(seed)
    ws = workspace(data, *documents, **{"relation_ontology/random.ttl": definitions})
    for name, (related, matches) in expected.items():
        for node in (f"{EX}n{number}" for number in range(0, 9, 2)):
            forward, backward = (
                ws.related(node, name, backward=way).entities for way in (False, True)
            )
            assert {each.id for each in forward} == {o for s, o in related if s == node}, name
            assert {each.id for each in backward} == {s for s, o in related if o == node}, name
            assert all(each.evidence for each in (*forward, *backward))
            assert ws.why_not(node, name).holds == bool(forward)
        result = ws.match(name, limit=None, timeout=600)
        found = [
            {n: frozenset(e.id for e in nodes) for n, nodes in m.bindings.items()}
            for m in result.matches
        ]
        assert (result.complete, result.total) == (True, len(found))
        if matches is None:
            assert {(s, o) for m in found for s in m["subject"] for o in m["object"]} == related, (
                name
            )
        else:
            assert (len(found), {frozenset(m.items()) for m in found}) == (len(matches), matches), (
                name
            )
        assert ws.match(name, limit=3, offset=2).matches == result.matches[2:5]
        for cited in (each for match in result.matches[:5] for each in match.evidence):
            if not getattr(cited, "inferred", False):
                check_evidence(ws.folder, cited)


def test_the_random_definitions_are_not_trivial():
    outcomes = [each for seed in range(20) for each in world(seed)[3].values()]
    assert sum(0 < len(related) < 81 for related, _ in outcomes) >= len(outcomes) // 2
    listing = [
        m for _, m in outcomes if m and any(len(values) > 1 for each in m for _, values in each)
    ]
    assert len(listing) >= 5
