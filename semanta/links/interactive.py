"""Interactive deepening: stop every few levels, and go on from the nodes that the user keeps."""

from dataclasses import replace
from math import ceil

import numpy as np

from semanta.base.arrays.columnar import Array, ints, joined
from semanta.base.errors import InvalidQuery
from semanta.graph.paths.bfs_levels import Ball, Level
from semanta.graph.paths.k_shortest import cheapest_from_each
from semanta.links.candidates import Question
from semanta.links.collect import Collector
from semanta.links.resume_token import Choice, State, damaged
from semanta.model.queries.common import DeepenQuery
from semanta.model.queries.deadline import Budget, SearchStopped
from semanta.model.results import Deepening, FrontierNode, Stopped
from semanta.question.entity_lookup import Resolved
from semanta.question.snapshot import Snapshot

_PARTIAL_LINKS = 3
_PER_REQUEST = {"limit", "page_size", "timeout"}


def deepen(snapshot: Snapshot, given: DeepenQuery) -> Deepening:
    """Each call goes through all the stops so far again, since the token holds only the choices."""
    fingerprint = snapshot.layers.generation.manifest.fingerprint
    state = State(given) if given.token is None else State.of(given.token, fingerprint)
    changed = {name: value for name, value in given.keywords().items() if name in _PER_REQUEST}
    resizes = changed.get("page_size", state.query.page_size) != state.query.page_size
    goes_on = (
        given.token is not None and given.page is None and (given.keep is not None or not resizes)
    )
    state = replace(state, query=state.query.model_copy(update=changed))
    search = _Search(snapshot, state.query)
    for choice in state.choices:
        search.go_on(choice)
    if goes_on:
        choice = None if given.keep is None else search.choice_of(given.keep)
        search.go_on(choice)
        state = replace(state, choices=(*state.choices, choice))
    return search.stop(given.page or 1, state.token(fingerprint))


class _Search:
    """Two balls that grow in turn. A node that is not kept is avoided by all longer links."""

    def __init__(self, snapshot: Snapshot, query: DeepenQuery) -> None:
        self._query, self._resolver, self._scope = query, snapshot.resolver, snapshot.scope(query)
        self._ends = [snapshot.resolver.resolve(name, self._scope.trusted) for name in query.entity]
        one, other = self._ends
        self._collector = Collector(self._scope, one, other, Budget.of(query.timeout))
        self._whole = whole = self._collector.question(query.span)
        # A level takes no longer than a scan of the graph, and every stop depends on all of them.
        self._balls = [
            Ball(self._scope.steps, own, joined([far, whole.rules.blocked]), Budget())
            for own, far in ((whole.sources, whole.targets), (whole.targets, whole.sources))
        ]
        self._dropped = ints([])
        self._stages: list[Question] = []
        self._side, self._is_over = 0, False
        self._grow()

    @property
    def _levels(self) -> tuple[int, ...]:
        return tuple(len(ball.levels) - 1 for ball in self._balls)

    @property
    def _frontier(self) -> Level:
        return self._balls[self._side].levels[-1]

    def _reached(self, side: int) -> Array:
        return joined(level.nodes for level in self._balls[side].levels)

    def _grow(self) -> None:
        for _ in range(min(self._query.depth, self._query.span - sum(self._levels))):
            self._balls[self._side].grow()
        # Where one side has nowhere to go, no choice could change what is found.
        self._is_over = sum(self._levels) == self._query.span or not len(self._frontier.nodes)
        span = self._query.span if self._is_over else sum(self._levels)
        stage = replace(self._whole.avoiding(self._dropped), span=span)
        if self._stages and len(self._stages[-1].rules.blocked) == len(stage.rules.blocked):
            self._stages.pop()
        self._stages.append(stage)

    def choice_of(self, names: list[str]) -> Choice:
        """An id keeps that node; a name or a class keeps all that it stands for in the frontier."""
        nodes, kept = self._frontier.nodes, set()
        for name in names:
            resolved = self._resolver.resolve(name, self._scope.trusted)
            places = np.flatnonzero(np.isin(nodes, resolved.matches))
            if not len(places):
                places = np.flatnonzero(np.isin(nodes, resolved.members.nodes))
            if not len(places):
                raise InvalidQuery(
                    f"“{name}” is not in the frontier of this token, so it cannot be kept."
                )
            kept.update(places.tolist())
        return None if len(kept) == len(nodes) else tuple(sorted(kept))

    def go_on(self, choice: Choice) -> None:
        nodes = self._frontier.nodes
        if self._is_over or (choice and choice[-1] >= len(nodes)):
            raise damaged()
        if choice is not None:
            kept = np.isin(np.arange(len(nodes)), choice)
            # What the other side has reached and kept is not taken back.
            dropped = np.setdiff1d(nodes[~kept], self._reached(1 - self._side))
            self._balls[self._side].keep(kept)
            self._balls[1 - self._side].close(dropped)
            self._dropped = joined([self._dropped, dropped])
        self._side = 1 - self._side
        self._grow()

    def stop(self, page: int, token: str) -> Deepening:
        query, total = self._query, 0 if self._is_over else len(self._frontier.nodes)
        if page > (pages := max(ceil(total / query.page_size), 1)):
            raise InvalidQuery(f"There is no page {page:,}. The frontier has {pages:,}.")
        places = [place for stage in self._stages for place in stage.places()]
        found, stopped = self._collector.collect(places, query.limit)
        frontier: list[FrontierNode] = []
        offset = (page - 1) * query.page_size
        if total:
            ranked, cut_short = self._ranked()
            shown = ranked[offset : offset + query.page_size]
            frontier, stopped = (
                [self._entry(*each) for each in shown.tolist()],
                stopped or cut_short,
            )
        stopped = stopped or ("pruned" if len(self._dropped) else None)
        return Deepening(
            ends=tuple(end.end() for end in self._ends),
            span=query.span,
            depth=query.depth,
            levels=self._levels,
            side=self._side,
            frontier=tuple(frontier),
            total=total,
            offset=offset,
            page=page,
            pages=pages,
            token=token if total else None,
            links=tuple(found.values()),
            complete=stopped is None,
            stopped=stopped,
            warnings=(*self._scope.warnings, *(line for e in self._ends for line in e.warnings())),
        )

    def _ranked(self) -> tuple[Array, Stopped | None]:
        """Rows of a node and its steps onward, or 0. First come those with the cheapest link."""
        (nodes, cost), whole, stopped = self._frontier, self._whole, None
        far = whole.sources if self._side else whole.targets
        blocked = joined([whole.rules.blocked, self._dropped, self._reached(self._side)])
        left = whole.span - self._levels[self._side]
        onward, total = np.zeros(len(nodes), np.int32), cost.copy()
        try:
            leading, more, steps = cheapest_from_each(
                self._scope.steps, nodes, far, left, whole.budget, blocked
            )
            rows = nodes.searchsorted(leading)
            onward[rows] = steps
            total[rows] += more
        except SearchStopped as stop:
            stopped = stop.reason
        order = np.lexsort((total, onward == 0))
        return np.column_stack([nodes, onward])[order], stopped

    def _entry(self, node: int, onward: int) -> FrontierNode:
        layers, whole = self._scope.layers, self._whole
        scope, budget = replace(self._scope, via={}), whole.budget
        collector = Collector(scope, self._ends[self._side], Resolved.node(layers, node), budget)
        question = collector.question(self._levels[self._side])
        question = question.avoiding(joined([self._dropped, whole.sources, whole.targets]))
        links = collector.collect([question.in_graph()], _PARTIAL_LINKS).links
        return FrontierNode(
            **vars(layers.nodes[node]),
            degree=layers.nodes.degree(node),
            onward=onward or None,
            links=tuple(links.values()),
        )
