"""How many links there are in the graph: all paths, less those through an outdone segment.

No query is run for a shortlisted step, because it finds the field that it is written from.
"""

from contextlib import suppress
from itertools import islice
from typing import NamedTuple

import numpy as np

from semanta.base.arrays.columnar import (
    Array,
    changes,
    distinct,
    ints,
    joined,
    order_by,
    pairs,
    ranges,
    run_starts,
)
from semanta.graph.csr import IMPASSABLE
from semanta.graph.paths.k_shortest import cheapest_paths, counted_paths, is_multiplied
from semanta.links.candidates import Question, has_lesser_segment
from semanta.store.documents.subsumed_subtrees import SubsumedSubtrees

_QUICKER_LISTED = 100
_MOST_DETOURS = 2_000_000  # about 150 MB


class _TooMany(Exception):
    pass


def count_in_graph(question: Question) -> int:
    """For a question whose scope takes every path. Raises `SearchStopped` when out of time."""
    scope, span, rules = question.scope, question.span, question.rules
    network, ends = scope.layers.generation.network, (question.sources, question.targets)
    search = (scope.steps, *ends, span, question.budget, rules)
    if not len(network.subsumed):
        return counted_paths(*search)
    total = None
    if not scope.edge_filter and is_multiplied(*ends, span, rules):
        if not (total := counted_paths(*search)):
            return 0
        if total > _QUICKER_LISTED:
            with suppress(_TooMany):
                return total - _Outdone(question, network.subsumed).count()
    paths = islice(cheapest_paths(*search, total), total)
    return sum(not has_lesser_segment(network, path.nodes) for path in paths)


class _Tally(NamedTuple):
    """How often each value occurs."""

    values: Array
    counts: Array

    @classmethod
    def of(cls, values: Array) -> "_Tally":
        ordered = np.sort(values)
        starts = run_starts(ordered)
        return cls(ordered[starts], np.diff(starts, append=len(ordered)))

    def at(self, values: Array) -> Array:
        if not len(self.values):
            return np.zeros(len(values), np.int64)
        places = np.minimum(self.values.searchsorted(values), len(self.values) - 1)
        return np.where(self.values[places] == values, self.counts[places], 0)


class _Detours(NamedTuple):
    """Distinct ways from a node to another, through a segment that they have outdone."""

    start: Array
    segment: Array
    end: Array

    def where(self, rows: Array) -> "_Detours":
        return _Detours(*(column[rows] for column in self))


class _Outdone:
    """No two segments are neighbours. So of up to four steps, a path has a detour next to its
    source, next to its target, next to both, or else in the middle.
    """

    def __init__(self, question: Question, subsumed: SubsumedSubtrees) -> None:
        self._steps, self._subsumed = question.scope.steps, subsumed
        self._ends = question.sources, question.targets
        self._barred = _Tally.of(joined([*self._ends, question.rules.blocked]))
        self._spans = range(question.rules.least_span, question.span + 1)

    def count(self) -> int:
        near = [self._next_to(ends) for ends in self._ends]
        first, last = (self._leaving(ends) for ends in self._ends)
        counts = {2: _Tally.of(self._ends[1]).at(first.end).sum(), 3: 0, 4: 0}
        first, last = (each.where(self._are_inner(each.end)) for each in (first, last))
        for detours, far in ((first, near[1]), (last, near[0])):
            if len(detours.end):
                counts[3] += far.at(detours.end).sum()
                counts[4] += self._two_steps(detours.end, far) - far.at(detours.segment).sum()
        if len(first.end) and len(last.end):
            meeting = _Tally.of(first.end).at(last.end)
            returning = _Tally.of(pairs(first.end, first.segment)).at(pairs(last.end, last.segment))
            counts[4] -= meeting.sum() - returning.sum()
        if 4 in self._spans:
            middle = self._between(*(self._subsumed.rows_of(each.values) for each in near))
            counts[4] += near[0].at(middle.start) @ near[1].at(middle.end)
        return sum(int(count) for span, count in counts.items() if span in self._spans)

    def _are_inner(self, nodes: Array) -> Array:
        flags: Array = (self._steps.inner_cost[nodes] != IMPASSABLE) & (self._barred.at(nodes) == 0)
        return flags

    def _next_to(self, ends: Array) -> _Tally:
        nodes = self._steps.neighbours[self._steps.arcs_of(ends)]
        return _Tally.of(nodes[self._are_inner(nodes)])

    def _two_steps(self, nodes: Array, far: _Tally) -> int:
        """The walks from these nodes, which may repeat, over one inner node to the far end."""
        steps, starts = self._steps, _Tally.of(nodes)
        onward = far.at(steps.neighbours[steps.arcs_of(starts.values)])
        return int(onward @ np.repeat(starts.counts, steps.degrees(starts.values)))

    def _leaving(self, ends: Array) -> _Detours:
        subsumed = self._subsumed
        rows = subsumed.rows_of(ends)
        return self._between(rows, subsumed.members.gather(distinct(subsumed.circle[rows])))

    def _between(self, rows: Array, others: Array) -> _Detours:
        """Each of these rows with each of the others in its circle."""
        keys, circle = self._subsumed.keys, self._subsumed.circle
        if not (len(rows) and len(others)):
            return _Detours(*[ints([])] * 3)
        others = others[np.argsort(circle[others])]
        starts = circle[others].searchsorted(circle[rows])
        lengths = circle[others].searchsorted(circle[rows], "right") - starts
        if lengths.sum() > _MOST_DETOURS:
            raise _TooMany
        one, other = np.repeat(keys[rows], lengths), keys[others[ranges(starts, lengths)]]
        found = _Detours(ints(one >> 32), ints(one & 0xFFFFFFFF), ints(other >> 32))
        found = found.where(order_by(*found))
        return found.where(
            changes(*found) & (found.start != found.end) & self._are_inner(found.segment)
        )
