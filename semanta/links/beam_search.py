"""Directed breadth-first search: at each level, go on only from the nodes of most interest."""

from dataclasses import replace

import numpy as np

from semanta.base.arrays.columnar import joined
from semanta.graph.paths.bfs_levels import Ball
from semanta.links.candidates import Question
from semanta.question.domains import Interest


def directed(question: Question, interest: Interest, window: int) -> tuple[Question, bool]:
    """The question, confined to the nodes that the window keeps, and whether it cut any.

    A level is kept whole if all its nodes are in one domain, or if none is in any. Otherwise the
    `window` of highest weight are kept: of equal weights those next to the far end, and then the
    cheapest to reach. The far end is in no level, so it is never cut. A node that is cut stays so.
    """
    steps, budget = question.scope.steps, question.budget
    ball = Ball(steps, question.sources, joined([question.targets, question.rules.blocked]), budget)
    is_last, has_cut = np.zeros(steps.node_count, bool), False
    for _ in range(question.span - 1):
        nodes, cost = ball.grow()
        domains, weights = interest.of(nodes)
        if len(nodes) <= window or (domains == domains[0]).all():
            continue
        if not has_cut:
            is_last[steps.neighbours[edges := steps.arcs_of(question.targets)]] = True
            budget.scanned += len(edges)
        has_cut, chosen = True, np.zeros(len(nodes), bool)
        chosen[np.lexsort((cost, ~is_last[nodes], -weights))[:window]] = True
        ball.keep(chosen)
    levels = tuple(level.nodes for level in ball.levels[1:])
    return replace(question, rules=question.rules._replace(levels=levels)), has_cut
