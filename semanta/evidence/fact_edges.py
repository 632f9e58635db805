"""The facts that a relation's name stands for: by their kind, or by their step's label."""

from functools import cached_property

import numpy as np

from semanta.base import iris as v
from semanta.base.arrays.columnar import Array
from semanta.base.arrays.map_unique import cases
from semanta.base.text.normalize import fold
from semanta.evidence.facade import Layers
from semanta.evidence.wording.edge_labels import wording_of
from semanta.graph.edge_kinds import FACTS, OF_DOCUMENTS, EdgeKind
from semanta.graph.edges import Edges
from semanta.ingest.mapping.spec import FACT_KINDS

_OTHERS = OF_DOCUMENTS.minus(FACTS).plus([EdgeKind.STATED_FACT])


def label_key(label: str) -> str:
    return fold(label.removesuffix(" (possible match)"))


def kind_called(layers: Layers, text: str) -> str | None:
    """By its name, or by its IRI under `urn:semanta:`."""
    names = [each.removeprefix(v.SEM) for each in layers.nodes.iris(text) if each.startswith(v.SEM)]
    return next((each for each in (*names, text.lower()) if each in FACT_KINDS), None)


class FactEdges:
    """Those of documents and of relating nodes. A statement is found by its property."""

    def __init__(self, layers: Layers) -> None:
        self._layers = layers

    @cached_property
    def all(self) -> Edges:
        """The documents' facts come first, with those that only describe."""
        network = self._layers.generation.network
        facts = network.table.facts
        kind = np.where(facts.is_doubtful, EdgeKind.POSSIBLE_FACT, EdgeKind.FACT)
        others = [part.edges[_OTHERS.among(part.edges.kind)] for part in network.graph.parts]
        written = Edges.of(facts.subject, facts.object, kind, np.arange(len(facts)))
        return Edges.concatenate([written, *others])

    @cached_property
    def _named(self) -> tuple[Array, list[tuple[str, str, bool]]]:
        """For each edge its case; and for each case its kind, label, and whether it is reversed."""
        layers, edges = self._layers, self.all
        facts, relators = (
            layers.generation.network.table.facts,
            layers.generation.ontologies.relators,
        )
        is_fact, is_stated = FACTS.among(edges.kind), edges.kind == EdgeKind.STATED_FACT
        at = relators.statement.searchsorted(edges.row[is_stated])
        sort, prop = np.zeros((2, len(edges)), np.int32)
        sort[is_fact], sort[is_stated] = facts.predicate, relators.rule[at]
        prop[is_stated] = relators.property[at] + 1
        if (rest := ~is_fact & ~is_stated).any():
            sort[rest] = layers.paths.of(edges[rest])
        kinds = np.where(is_fact, EdgeKind.FACT, edges.kind)
        case, firsts = cases(sort, prop, kinds)
        found: list[tuple[str, str, bool]] = []
        for edge in edges[firsts]:
            kind, is_reversed = layers.claims.kind_of(edge)
            found.append((kind, label_key(wording_of(layers, edge).label), is_reversed))
        return case, found

    def having(self, names: frozenset[str]) -> tuple[Array, Array]:
        """For each edge: whether its kind or label is among these, and if it reads backward."""
        if not (names and len(self.all)):
            return np.zeros(len(self.all), bool), np.zeros(len(self.all), bool)
        case, named = self._named
        flags = np.array(
            [
                (kind in names or label in names, kind in names and back)
                for kind, label, back in named
            ]
        )
        return flags[case, 0], flags[case, 1]

    def names(self) -> set[str]:
        return (
            {name for kind, label, _ in self._named[1] for name in (kind, label)}
            if len(self.all)
            else set()
        )
