"""Seeded random workspaces of RDF and XML, with all their links worked out by networkx."""

import random
from collections import Counter
from itertools import pairwise
from math import log2
from typing import NamedTuple

import networkx as nx

from tests.workspaces import EX

SCHEMA = """
    :sub rdfs:subPropertyOf :p . :same owl:equivalentProperty :p . :back owl:inverseOf :p .
    :within a owl:TransitiveProperty . :q a rdf:Property . :Crimson rdfs:subClassOf :Red .
    :Source a rdfs:Class . :Blue a rdfs:Class .
"""
PROPERTIES = ("p", "sub", "same", "back", "q", "within", "within", "within", "within")


class Fact(NamedTuple):
    subject: str
    property: str
    object: str
    source: str

    @property
    def layer(self):
        return "document" if self.source.endswith(".xml") else "object"


class World:
    """One end is the instances of `Source`, and the other is the namesakes called "Twin"."""

    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        size = rng.choice([9, 14, 24])
        ends = [rng.sample(range(size), 2) for _ in range(2 * size)]
        ends += [(other, 0) for other in rng.sample(range(1, size), size // 2)]
        ends += [(b, a) for a, b in rng.sample(ends, 5)] + rng.sample(ends, 5)
        self.facts = {
            Fact(f"n{a}", rng.choice(PROPERTIES), f"n{b}", f"ontologies/{rng.choice('ab')}.ttl")
            for a, b in ends
        }
        self.nodes = sorted({node for fact in self.facts for node in (fact.subject, fact.object)})
        for number in range(size // 2):
            a, b = rng.sample(self.nodes, 2)
            source = f"documents/{('mail', 'press')[number % 2]}/{number}.xml"
            self.facts.add(Fact(a, rng.choice(["p", "q", "payee"]), b, source))
        shuffled = rng.sample(self.nodes, len(self.nodes))
        self.sources, self.targets = (
            shuffled[: rng.choice([1, 2])],
            shuffled[2 : rng.choice([3, 4])],
        )
        self.others = shuffled[4:]
        self.classes = {node: rng.choice(["Red", "Crimson", "Blue", None]) for node in self.others}
        self.graph = self._graph()

    def open(self, workspace):
        files = {
            "ontologies/schema.ttl": SCHEMA
            + "".join(f":{n} a :Source ." for n in self.sources)
            + "".join(f':{n} rdfs:label "Twin" .' for n in self.targets)
            + "".join(f":{n} a :{c} ." for n, c in self.classes.items() if c)
        }
        for s, p, o, source in sorted(self.facts):
            if source.endswith(".xml"):
                files[source] = f'<memo about="{EX}{s}"><{p}>{EX}{o}</{p}></memo>'
            else:
                files[source] = files.get(source, "") + f":{s} :{p} :{o} .\n"
        return workspace(**files)

    def _graph(self):
        said = {(f.subject, (f.layer, f.property), f.object) for f in self.facts}
        leaving, arriving = Counter(e[:2] for e in said), Counter(e[1:] for e in said)
        graph = nx.Graph()
        for s, p, o in said:
            cost = 1 + log2(leaving[s, p] + arriving[p, o] - 1)
            graph.add_edge(s, o, cost=min(cost, graph.get_edge_data(s, o, {"cost": cost})["cost"]))
        return graph

    def between(self, one, other):
        return [fact for fact in self.facts if {fact.subject, fact.object} == {one, other}]

    def of_class(self, name):
        return {n for n, c in self.classes.items() if c == name or (c, name) == ("Crimson", "Red")}

    def links(self, span):
        """The cost of each."""
        graph, ends = self.graph, self.sources + self.targets
        return {
            tuple(path): sum(graph[a][b]["cost"] for a, b in pairwise(path))
            + sum(log2(1 + graph.degree(node)) for node in path[1:-1])
            for source in self.sources
            for path in nx.all_simple_paths(graph, source, self.targets, span)
            if set(path[1:-1]).isdisjoint(ends)
        }


def route(link):
    return tuple(node.id.removeprefix(EX) for node in link.nodes)
