"""Interesting Graph: what lies around an entity, and of that what has some terms."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from semanta.index.graph import IMPASSABLE
from semanta.index.schema import HIERARCHY_COST
from semanta.index.ties import COST_UNIT, Ties
from semanta.layers.members import members_of
from semanta.links.scope import Scope
from semanta.links.snapshot import Snapshot
from semanta.links.wording import best_first, wording_of
from semanta.model import limits
from semanta.model.budget import Budget
from semanta.model.exploring_queries import ExploreQuery
from semanta.model.phrases import counted, quoted
from semanta.model.results import Exploration, Explored, ExploredStep, Stopped
from semanta.model.tables import Array, distinct, ints, joined, run_starts
from semanta.search.terms import terms_among

_MEMBERSHIP = int(HIERARCHY_COST * COST_UNIT)


class _Tree(NamedTuple):
    """The nodes within the distance, nearest first. `parent` is a place in the same table."""

    node: Array
    parent: Array
    distance: Array
    cost: Array


@dataclass(frozen=True)
class _Around:
    """The scope's steps, and those from a class, value or tag at the centre to its members."""

    scope: Scope
    root: int
    members: Ties

    def neighbours(self, node: int) -> Array:
        steps, members = self.scope.steps, self.members
        own = steps.neighbours[steps.offsets[node] : steps.offsets[node + 1]]
        more = members.start if node == self.root else members.end[members.start == node]
        return distinct(joined([own, more])) if len(more) else own

    def grow(self, interest: Array, distance: int, budget: Budget) -> tuple[_Tree, Stopped | None]:
        """Of its ways in, a node takes the one with the most interest, and then the cheapest."""
        steps = self.scope.steps
        is_closed = np.zeros(steps.node_count, bool)
        is_closed[self.scope.blocked] = is_closed[self.root] = True
        levels = [_Tree(ints([self.root]), ints([-1]), ints([0]), np.zeros(1))]
        gained, first = np.zeros(1), 0
        for depth in range(1, distance + 1):
            if budget.is_spent():
                return _Tree(*map(np.concatenate, zip(*levels, strict=True))), "time"
            level = levels[-1]
            inner = steps.inner_cost[level.node] * (depth > 1)
            passed = np.flatnonzero(inner != IMPASSABLE)
            edges = steps.edges_of(level.node[passed])
            above = np.repeat(passed, steps.degrees(level.node[passed]))
            nodes, cost = (
                steps.neighbours[edges],
                (level.cost + inner)[above] + steps.step_cost[edges],
            )
            if depth == 1:
                nodes = joined([nodes, self.members.start])
                above = np.zeros(len(nodes), int)
                cost = np.append(cost, np.full(len(self.members), _MEMBERSHIP))
            order = np.flatnonzero(~is_closed[nodes])
            order = order[np.lexsort((cost[order], -gained[above[order]], nodes[order]))]
            order = order[run_starts(nodes[order])]
            levels.append(
                _Tree(nodes[order], first + above[order], np.full(len(order), depth), cost[order])
            )
            is_closed[nodes[order]] = True
            gained, first = gained[above[order]] + interest[nodes[order]], first + len(level.node)
        return _Tree(*map(np.concatenate, zip(*levels, strict=True))), None

    def step(self, one: int, other: int) -> ExploredStep:
        scope, members = self.scope, self.members
        priced = scope.graph.ties_between(one, other)
        own = list(members[members.start == other]) if one == self.root else []
        ties = best_first([*scope.usable(priced), *own], one)
        cost = min((tie.cost for tie in priced), default=_MEMBERSHIP)
        start, end = (scope.layers.nodes[node].id for node in ties[0][:2])
        label = wording_of(scope.layers, ties[0]).label
        return ExploredStep(start, label, end, cost / COST_UNIT, scope.evidence(ties))


def explore(snapshot: Snapshot, query: ExploreQuery) -> Exploration:
    """A node with H of the T terms scores beta × log(1 + H) / log(1 + T).

    Nodes are taken in order of distance less score, each with those that lead to it. With terms,
    no other nodes are taken.
    """
    scope, layers = snapshot.scope(query), snapshot.layers
    resolved = snapshot.resolver.resolve(query.entity, scope.trusted)
    root, warnings = resolved.matches[0], [*scope.warnings, *resolved.warnings()]
    members = members_of(layers, [root], resolved.holders, scope.sieve).ties
    around = _Around(scope, root, members[(members.end == root) & (members.start != root)])

    terms = terms_among(query.terms, query.language) if query.terms else []
    sieve = snapshot.constraints.sieve_of_texts(query)
    holders = {t.text: snapshot.keywords.holders(t, query.language, sieve) for t in terms}
    hits = np.bincount(joined(holders.values()), minlength=scope.graph.node_count)
    interest = query.beta * np.log1p(hits) / np.log1p(len(terms) or 1)
    tree, stopped = around.grow(interest, query.distance, Budget.of(query.timeout))
    is_led = bool(terms and query.beta)
    chosen = _chosen(tree, interest[tree.node], is_led, query.limit)
    if absent := [text for text, nodes in holders.items() if not len(nodes)]:
        warnings.append(f"Nothing has {quoted(absent)}.")
    if is_led and not interest[tree.node[1:]].any():
        warnings.append(f"No node within {counted(query.distance, 'step')} has any of the terms.")

    shown = tree.node[chosen]
    place = {node: at for at, node in enumerate(shown.tolist())}
    nodes, joining = (
        [],
        {(tree.node.item(tree.parent[at]), tree.node.item(at)): 0 for at in chosen[1:]},
    )
    for node, at in zip(place, chosen, strict=True):
        others = around.neighbours(node)
        inside = others[np.isin(others, shown)].tolist()
        joining |= {
            (node, n): 0 for n in inside if place[n] > place[node] and (n, node) not in joining
        }
        nodes.append(
            Explored(
                **vars(layers.nodes[node]),
                score=round(interest.item(node), 9),
                degree=len(others),
                distance=tree.distance.item(at),
                terms=tuple(
                    text for text, having in holders.items() if hits[node] and node in having
                ),
                hidden=len(others) - len(inside),
            )
        )
    if len(joining) > limits.MAX_EXPLORED_STEPS:
        stopped = stopped or "cap"
        warnings.append(f"Of {len(joining):,} steps, {limits.MAX_EXPLORED_STEPS:,} are given.")
    return Exploration(
        matches=resolved.listed(),
        distance=query.distance,
        nodes=tuple(nodes),
        steps=tuple(around.step(*pair) for pair in list(joining)[: limits.MAX_EXPLORED_STEPS]),
        hidden=len(tree.node) - len(chosen),
        complete=stopped is None,
        stopped=stopped,
        warnings=tuple(warnings),
    )


def _chosen(tree: _Tree, scores: Array, is_led: bool, most: int) -> list[int]:
    """Places in the tree, each after its parent."""
    order = np.lexsort((tree.cost, (tree.distance - scores).round(9)))
    chosen = {0: None}
    for at in (order[scores[order] > 0] if is_led else order[:most]).tolist():
        if len(chosen) == most:
            break
        way = []
        while at not in chosen:
            way.append(at)
            at = tree.parent.item(at)
        if len(chosen) + len(way) <= most:
            chosen |= dict.fromkeys(reversed(way))
    return list(chosen)
