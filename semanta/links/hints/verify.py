"""The queries behind a link's steps.

The index only shortlists a name in running text, or a class named by a value or tag. Such a step
counts once the query for its hint finds it in the record.
"""

from itertools import pairwise

from semanta.evidence.class_members import Members
from semanta.graph.edge_kinds import FACTS, OF_DOCUMENTS, SHORTLISTED, WHOLE_MENTIONS
from semanta.graph.edges import Edge
from semanta.links.hints.probes import Probe, Probes
from semanta.links.hints.run_xpath import Runner
from semanta.model.results import Hint, HintQuery
from semanta.question.node_path import Candidate
from semanta.question.scope import Scope

_MOST_FOR_A_STEP = 4


class Prover:
    """Lives for one question."""

    def __init__(self, scope: Scope, ends: tuple[Members, Members]) -> None:
        layers = scope.layers
        self._scope, self._layers, self._ends = scope, layers, ends
        self._network = layers.generation.network
        self._probes, self._runner = Probes(self._network), Runner(layers)
        self._spans: dict[int, int] = {}
        self._steps: dict[tuple[object, int, int], list[Edge]] = {}

    def steps(self, candidate: Candidate) -> list[list[Edge]] | None:
        """The edges of each step, or None if some step has none that stands or is allowed."""
        steps = [self._standing(candidate, a, b) for a, b in pairwise(candidate.nodes)]
        if not all(steps) or not self._scope.allows(candidate.nodes, steps):
            return None
        nodes = candidate.nodes
        if steps and self._network.documents.record_count:
            depths = [
                len(end.chain(n)) - 1 if n in end else 0
                for end, n in zip(self._ends, (nodes[0], nodes[-1]), strict=True)
            ]

            def use(hint: int, probe: Probe) -> None:
                if self._runner.use(hint, probe):
                    at = nodes.index(hint)
                    span = min(depths[0] + at, depths[1] + len(steps) - at)
                    self._spans[hint] = min(span, self._spans.get(hint, span))

            for edge in (edge for edges in steps for edge in edges if edge.kind in SHORTLISTED):
                use(edge.end, self._probes.of_edge(edge))
            for at, depth in zip((0, -1), depths, strict=True):
                if depth and nodes[at] < self._network.first_record:
                    for edge in steps[at][:_MOST_FOR_A_STEP]:
                        for probe in self._probes_for_instance(nodes[at], edge):
                            use(nodes[at], probe)
        return steps

    def _standing(self, candidate: Candidate, start: int, end: int) -> list[Edge]:
        key = (candidate.edges_between, start, end)
        if (edges := self._steps.get(key)) is None:
            edges = self._steps[key] = [
                edge
                for edge in self._scope.usable(candidate.edges_between(start, end))
                if edge.kind not in SHORTLISTED or self._runner.finds(self._probes.of_edge(edge))
            ]
        return edges

    def _probes_for_instance(self, node: int, edge: Edge) -> list[Probe]:
        """An end may be reached through one of its instances, which a document names."""
        if edge.kind in FACTS:
            supports = self._layers.supports(edge)
            return [probe for each in supports for probe in self._probes_for_instance(node, each)]
        if edge.kind in WHOLE_MENTIONS and edge.end == node:
            return [self._probes.of_edge(edge)]
        if edge.kind not in OF_DOCUMENTS:
            return []
        nodes = self._network.resolution.record_node
        records = [record for record in self._layers.records_of(edge) if nodes[record] == node]
        return [probe for record in records for probe in self._probes.of_record(record)]

    def hints(self) -> tuple[Hint, ...]:
        nodes = self._layers.nodes
        return tuple(Hint.of(nodes[node], span) for node, span in self._spans.items())

    def queries(self) -> tuple[HintQuery, ...]:
        return self._runner.queries()
