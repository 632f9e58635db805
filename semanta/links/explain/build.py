"""From a candidate to a link with its labels, evidence, kinds and sentence."""

from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from operator import attrgetter
from typing import NamedTuple

from semanta.evidence.link_ids import link_id
from semanta.evidence.wording.clauses import Clause
from semanta.evidence.wording.edge_labels import best_first, wording_of
from semanta.evidence.wording.names import name_in_sentence
from semanta.evidence.wording.step_facts import StepFacts
from semanta.graph.edges import COST_UNIT, DOUBT_UNIT, Edge, Edges
from semanta.links.explain.examples import Examples
from semanta.links.explain.kinds import Traits, classify
from semanta.links.explain.namesakes import distinctions
from semanta.links.explain.sentences import indirect_holding, sentences
from semanta.model.results import CostParts, Evidence, Example, Link, Membership, Node, Step
from semanta.question.direction_changes import straightest
from semanta.question.entity_lookup import Resolved
from semanta.question.node_path import Candidate, SearchSpace
from semanta.question.scope import Scope

_MOST_WORDED = 20
_COST = attrgetter("cost")


class _Explained(NamedTuple):
    step: Step
    traits: Traits
    facts: StepFacts
    clauses: list[Clause]
    parts: tuple[int, int, int, int]
    """Of its cost: for being a step, for alternatives, for doubt and for distrust."""


class _AtEnd(NamedTuple):
    membership: tuple[Membership, Edge] | None
    aliases: tuple[Evidence, ...]


def _cost_parts(cost: int, steps: list[_Explained]) -> CostParts:
    sums = list(map(sum, zip((0, 0, 0, 0), *[step.parts for step in steps], strict=True)))
    return CostParts(*[each / COST_UNIT for each in (*sums, cost - sum(sums))])


class Explainer:
    """Lives for one query, whose links share many steps."""

    def __init__(self, scope: Scope, one: Resolved, other: Resolved) -> None:
        self._scope, self._layers, self._ends = scope, scope.layers, (one, other)
        self._steps: dict[tuple[object, int, int, bool | None], _Explained] = {}
        self._at_end: dict[tuple[int, int], _AtEnd] = {}

    @cached_property
    def _examples(self) -> Examples:
        return Examples(self._layers, self._scope.edge_filter)

    def link(self, candidate: Candidate, standing: list[list[Edge]]) -> Link:
        """`standing` has the edges of each step."""
        layers, numbers = self._layers, candidate.nodes
        nodes = layers.nodes.all_of(numbers)
        is_free = self._scope.max_turns is None
        ways = [None] * len(standing) if is_free else straightest(numbers, standing)[1]
        explained = []
        for at, edges in enumerate(standing):
            key = (candidate.edges_between, numbers[at], numbers[at + 1], ways[at])
            if not (known := self._steps.get(key)):
                known = self._steps[key] = self._step(candidate, *key[1:], edges)
            explained.append(known)
        steps = [each.step for each in explained]
        memberships, end_edges = [], {}
        for side, at in enumerate((0, -1)):
            found, aliases = self._end(side, numbers[at])
            if found:
                memberships.append(found[0])
                end_edges[at] = found[1]
            elif aliases:
                if steps:
                    evidence = tuple(dict.fromkeys((*steps[at].evidence, *aliases)))
                    steps[at] = replace(steps[at], evidence=evidence)
                else:
                    memberships.append(Membership(nodes[at], nodes[at], tuple(aliases)))
        if steps:
            explanation = self._sentences(numbers, explained, memberships)
        else:
            one, other = self._ends
            explanation = f"“{one.text}” and “{other.text}” both name {nodes[0].label}."
        kinds, direct = classify(layers, numbers, [each.traits for each in explained], end_edges)
        examples: tuple[Example, ...] = ()
        if candidate.place == SearchSpace.SCHEMA:
            examples = self._examples.of(numbers, [each.traits.edges for each in explained])
        return Link(
            id=link_id([node.id for node in nodes]),
            cost=candidate.cost / COST_UNIT,
            cost_parts=_cost_parts(candidate.cost, explained),
            score=None,
            explanation=explanation,
            kinds=kinds,
            direct=direct,
            accepted=numbers in self._scope.accepted or numbers[::-1] in self._scope.accepted,
            nodes=nodes,
            steps=tuple(steps),
            memberships=tuple(memberships),
            examples=examples,
            weak=any(step.weak for step in steps),
        )

    def _sentences(
        self, nodes: tuple[int, ...], steps: list[_Explained], memberships: list[Membership]
    ) -> str:
        described = self._layers.nodes
        asides = {each.node.id: each.match for each in memberships}
        has_namesakes = len({described[each].label.casefold() for each in nodes}) < len(nodes)
        apart = distinctions(self._layers, nodes) if has_namesakes else {}

        def name(number: int) -> str:
            node = described[number]
            aside = _as_aside(asides[node.id]) if node.id in asides else apart.get(number)
            return f"{name_in_sentence(node)} ({aside})" if aside else name_in_sentence(node)

        clauses = list(steps[0].clauses)
        for step in steps[1:]:
            # "A wrote P, as did B" is plainer than "A wrote P; P has author B".
            if len(step.traits.edges) == 1 or len(step.clauses) > 1 or step.clauses[0].said.tail:
                clauses += step.clauses
                continue
            last = clauses[-1]
            mirrored = (
                each
                for each in step.facts.readings()
                if each.said == last.said
                and (each.object == last.object or each.subject == last.subject)
            )
            clauses.append(next(mirrored, step.clauses[0]))
        text = sentences(clauses, name)
        if steps[0].facts.holding():
            text += indirect_holding(nodes, [each.facts.holding() for each in steps], name)
        return f"{text} This is a weak link." if any(each.step.weak for each in steps) else text

    def _step(
        self, candidate: Candidate, start: int, end: int, forward: bool | None, given: list[Edge]
    ) -> _Explained:
        layers, edges = self._layers, best_first(given, start)
        if forward is not None:
            edges.sort(key=lambda edge: (edge.start == start) != forward)
        facts = StepFacts(layers, edges)
        stated, evidence = facts.stated(self._scope.evidence)
        parts = self._priced(candidate, start, end, given)
        is_weak = (
            self._scope.weak
            and candidate.place == SearchSpace.GRAPH
            and self._scope.is_weak(start, end)
        )
        step = Step(
            facts.first.label,
            edges[0].start == start,
            sum(parts) / COST_UNIT,
            evidence,
            stated,
            is_weak,
        )
        wordings = (
            [wording_of(layers, edge) for edge in edges[:_MOST_WORDED]]
            if len(edges) > 1
            else [facts.first]
        )
        return _Explained(
            step, Traits.of(layers, edges, wordings, start), facts, facts.clauses(), parts
        )

    def _priced(
        self, candidate: Candidate, start: int, end: int, edges: list[Edge]
    ) -> tuple[int, int, int, int]:
        if candidate.step_cost:
            return candidate.step_cost, 0, 0, 0
        if self._scope.edge_filter or self._layers.generation.has_provisional_steps:
            edges = candidate.edges_between(start, end)  # those that are left out count too
        edge, trust = min(edges, key=_COST), self._scope.trust
        distrust = trust.surcharges(Edges.listed([edge])).item() if trust else 0
        rest = edge.cost - distrust - (doubt := edge.doubt * DOUBT_UNIT)
        return min(rest, COST_UNIT), max(rest - COST_UNIT, 0), doubt, distrust

    def _end(self, side: int, node: int) -> _AtEnd:
        if not (known := self._at_end.get((side, node))):
            membership = self._find_membership(side, node)
            known = _AtEnd(membership, () if membership else self._find_aliases(side, node))
            self._at_end[side, node] = known
        return known

    def _find_aliases(self, side: int, node: int) -> tuple[Evidence, ...]:
        found, identity = self._ends[side].alias_evidence(node), self._scope.identity
        return identity.trusted(found) if identity else tuple(found)

    def _find_membership(self, side: int, node: int) -> tuple[Membership, Edge] | None:
        members, layers = self._ends[side].members, self._layers
        chain = members.chain(node)
        edges = [edge for pair in pairwise(chain) for edge in members.edges_between(*pair)]
        if not edges:
            return None
        match = layers.nodes[chain[-1]]
        return Membership(layers.nodes[node], match, self._scope.evidence(edges)), edges[0]


def _as_aside(asked: Node) -> str:
    """A bare value in brackets would read as another name."""
    return f"{'found by ' * (asked.kind == 'value')}{name_in_sentence(asked)}"
