"""The nodes around an entity as a tree, and the two ways to choose among them."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from semanta.base import limits
from semanta.base.arrays.columnar import Array, distinct, ints, joined, pairs, run_starts
from semanta.evidence.wording.edge_labels import best_first, wording_of
from semanta.evidence.wording.step_facts import StepFacts
from semanta.graph.csr import IMPASSABLE
from semanta.graph.edge_kinds import OF_DOCUMENTS, OF_STATEMENTS
from semanta.graph.edges import COST_UNIT, Edges
from semanta.model.queries.deadline import Budget
from semanta.model.results import ExploredStep, Stopped
from semanta.question.scope import Scope
from semanta.store.rdf.schema import HIERARCHY_COST

_MEMBERSHIP = int(HIERARCHY_COST * COST_UNIT)


class NeighbourTree(NamedTuple):
    """The nodes within the distance, nearest first. `parent` is a place in the same table."""

    node: Array
    parent: Array
    distance: Array
    cost: Array


@dataclass(frozen=True)
class Around:
    """The scope's steps, and those from a class, value or tag at the centre to its members."""

    scope: Scope
    root: int
    members: Edges

    def neighbours(self, node: int) -> Array:
        steps, members = self.scope.steps, self.members
        own = steps.neighbours[steps.offsets[node] : steps.offsets[node + 1]]
        more = members.start if node == self.root else members.end[members.start == node]
        return distinct(joined([own, more])) if len(more) else own

    def grow(
        self, interest: Array, distance: int, budget: Budget
    ) -> tuple[NeighbourTree, Stopped | None]:
        """Of its ways in, a node takes the one with the most interest, and then the cheapest."""
        steps = self.scope.steps
        is_closed = np.zeros(steps.node_count, bool)
        is_closed[self.scope.blocked] = is_closed[self.root] = True
        levels = [NeighbourTree(ints([self.root]), ints([-1]), ints([0]), np.zeros(1))]
        gained, first = np.zeros(1), 0
        for depth in range(1, distance + 1):
            if budget.is_spent():
                return NeighbourTree(*map(np.concatenate, zip(*levels, strict=True))), "time"
            level = levels[-1]
            inner = steps.inner_cost[level.node] * (depth > 1)
            passed = np.flatnonzero(inner != IMPASSABLE)
            arcs = steps.arcs_of(level.node[passed])
            above = np.repeat(passed, steps.degrees(level.node[passed]))
            nodes, cost = (
                steps.neighbours[arcs],
                (level.cost + inner)[above] + steps.step_cost[arcs],
            )
            if depth == 1:
                nodes = joined([nodes, self.members.start])
                above = np.zeros(len(nodes), int)
                cost = np.append(cost, np.full(len(self.members), _MEMBERSHIP))
            order = np.flatnonzero(~is_closed[nodes])
            order = order[np.lexsort((cost[order], -gained[above[order]], nodes[order]))]
            order = order[run_starts(nodes[order])]
            levels.append(
                NeighbourTree(
                    nodes[order], first + above[order], np.full(len(order), depth), cost[order]
                )
            )
            is_closed[nodes[order]] = True
            gained, first = gained[above[order]] + interest[nodes[order]], first + len(level.node)
        return NeighbourTree(*map(np.concatenate, zip(*levels, strict=True))), None

    def more(self, interest: Array, shown: list[int]) -> list[int]:
        """The next few neighbours of the root that are not shown, those of most interest first."""
        tree, _ = self.grow(interest, 1, Budget())
        nodes = tree.node[nearest(self.scope, tree, len(tree.node))]
        nodes = nodes[~np.isin(nodes, shown)]
        best: list[int] = nodes[
            np.argsort(-interest[nodes], kind="stable")[: limits.EXPANSION]
        ].tolist()
        return best

    def step(self, one: int, other: int) -> ExploredStep:
        scope, members = self.scope, self.members
        priced = scope.graph.edges_between(one, other)
        own = list(members[members.start == other]) if one == self.root else []
        edges = best_first([*scope.usable(priced), *own], one)
        cost = min((edge.cost for edge in priced), default=_MEMBERSHIP)
        start, end = (scope.layers.nodes[node].id for node in edges[0][:2])
        label = wording_of(scope.layers, edges[0]).label
        facts, evidence = StepFacts(scope.layers, edges).stated(scope.evidence)
        return ExploredStep(start, label, end, cost / COST_UNIT, evidence, facts)


def nearest(scope: Scope, tree: NeighbourTree, most: int) -> list[int]:
    """Places in the tree. Of equally near ones, those with a name, and of each relation in turn."""
    generation, graph = scope.layers.generation, scope.graph
    near = np.arange(1, tree.distance.searchsorted(tree.distance[:most][-1], "right"))
    nodes, parents = tree.node[near], tree.node[tree.parent[near]]
    relation = np.zeros(len(near), np.int64)
    if len(graph.edges):
        keys = pairs(np.minimum(nodes, parents), np.maximum(nodes, parents))
        edges = graph.edges[np.minimum(graph.pair_keys.searchsorted(keys), len(graph.edges) - 1)]
        is_stated, is_written = (
            OF_STATEMENTS.among(edges.kind),
            OF_DOCUMENTS.among(edges.kind),
        )
        relation[is_stated] = 1 + generation.ontologies.statements.predicate[edges.row[is_stated]]
        if is_written.any():
            relation[is_written] = -1 - scope.layers.paths.of(edges[is_written])
    order = np.lexsort((tree.cost[near], relation, parents))
    starts = run_starts(pairs(parents[order], relation[order] & 0x7FFFFFFF))
    turn = np.empty(len(near), int)
    turn[order] = np.arange(len(near)) - np.repeat(starts, np.diff(starts, append=len(near)))
    tables = (generation.ontologies.names, generation.network.resolution.names)
    is_named = np.logical_or(*(np.isin(nodes, names.node) for names in tables))
    best = np.lexsort((tree.cost[near], turn, ~is_named, tree.distance[near]))
    return [0, *near[best[: most - 1]].tolist()]


def most_interesting(tree: NeighbourTree, scores: Array, most: int) -> list[int]:
    """Places in the tree, each after its parent."""
    order = np.lexsort((tree.cost, (tree.distance - scores).round(9)))
    chosen = {0: None}
    for at in order[scores[order] > 0].tolist():
        if len(chosen) == most:
            break
        way = []
        while at not in chosen:
            way.append(at)
            at = tree.parent.item(at)
        if len(chosen) + len(way) <= most:
            chosen |= dict.fromkeys(reversed(way))
    return list(chosen)
