"""Why two ends have no link: they are not connected, too far apart, or only weakly connected."""

from contextlib import suppress

import numpy as np

from semanta.base.arrays.columnar import Array, distinct
from semanta.base.arrays.map_unique import flagged
from semanta.graph.csr import IMPASSABLE, Steps
from semanta.links.candidates import Question
from semanta.model.queries.deadline import Budget, SearchStopped
from semanta.model.results import NoLink


def why_no_link(question: Question) -> NoLink | None:
    """None if the time runs out."""
    scope, ends = question.scope, (question.one.nodes, question.other.nodes)
    with suppress(SearchStopped):
        if (steps := _distance(scope.graph, *ends, question.budget)) is not None:
            is_steered = scope.steps is not scope.graph or len(scope.blocked)
            near = (
                _distance(scope.steps, *ends, question.budget, scope.blocked)
                if is_steered
                else steps
            )
            return "beyond the span" if near is not None and near > question.span else "ruled out"
        weak = scope.layers.generation.graph(through_classes=scope.through_classes, weak=True)
        return "not connected" if _distance(weak, *ends, question.budget) is None else "only weak"
    return None


def _distance(
    steps: Steps, one: Array, other: Array, budget: Budget, blocked: Array | None = None
) -> int | None:
    """The fewest steps between two sets, growing whichever has less to scan."""
    fronts = [one, other]
    seen = [flagged(each, steps.node_count) for each in fronts]
    for distance in range(1, steps.node_count + 1):
        budget.check()
        side = int(steps.degrees(fronts[1]).sum() < steps.degrees(fronts[0]).sum())
        reached = steps.neighbours[steps.arcs_of(fronts[side])]
        if seen[1 - side][reached].any():
            return distance
        reached = distinct(reached[~seen[side][reached]])
        reached = reached[steps.inner_cost[reached] != IMPASSABLE]
        fronts[side] = reached if blocked is None else np.setdiff1d(reached, blocked)
        if not len(fronts[side]):
            break
        seen[side][fronts[side]] = True
    return None
