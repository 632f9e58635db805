"""The same pairs put to Semanta and to its peers, whose answers must agree."""

import warnings
from collections.abc import Callable
from itertools import chain, islice
from pathlib import Path
from statistics import median
from typing import Any

import semanta
from benchmarks.speed import peers
from benchmarks.speed.figures import short, spread, timed
from benchmarks.speed.pairs import SPAN, Pair, Pairs
from semanta.base import limits
from semanta.base.arrays.columnar import ints
from semanta.graph.edges import COST_UNIT
from semanta.graph.paths.bidirectional import cheapest_few
from semanta.graph.paths.constraints import Rules
from semanta.graph.paths.k_shortest import cheapest_paths, counted_paths
from semanta.model.queries.deadline import Budget

PAIRS = 40
_WARMING = 300
_PEER_SECONDS = 3
"""A peer gets no further pair of a kind once it has had three, and taken this long for them."""

BEST = ("Best 10", "DuckDB", "Speed", "Speed to igraph", "Span 6, times as long")
SHORTEST = ("Shortest", "Ladybug", "Speed", "Kernel", "NetworKit", "Speed")
COUNTED = ("Links", "Counted", "DuckDB", "Speed", "Ladybug", "Speed")


class Race:
    def __init__(self, folder: Path) -> None:
        self._workspace = semanta.open(folder)
        self._layers = self._workspace._snapshot().layers
        self._graph = self._layers.generation.network.graph
        drawing = Pairs(self._layers)
        self._trial, self._pairs = drawing.ordinary(_WARMING), drawing.of_each_kind(PAIRS)
        self._pairs = {kind: pairs for kind, pairs in self._pairs.items() if pairs}
        every = chain(self._trial, *self._pairs.values())
        self._ids = {pair: [self._layers.nodes[node].id for node in pair] for pair in every}
        self.agreed = 0

    def _ours(self, **options: Any) -> dict[str, list[tuple[float, Any]]]:
        """Each pair is asked once, after others have warmed the process and its labels."""
        found = {}
        self._layers.nodes._described.cache_clear()
        for kind, pairs in {"": self._trial[: _WARMING // 3], **self._pairs}.items():
            found[kind] = []
            for ends in [self._ids[pair] for pair in pairs]:
                seconds, answer = timed(self._answer, ends, options)
                if not answer["complete"]:
                    raise SystemExit(f"Semanta did not finish {ends} with {options}.")
                links = [(link["cost"], len(link["steps"])) for link in answer["links"]]
                found[kind].append((seconds, {"links": links, "total": answer["total"]}))
        return found

    def _answer(self, ends: list[str], options: dict[str, Any]) -> dict[str, Any]:
        return self._workspace.link(*ends, **options).to_dict()

    def _against(
        self,
        kind: str,
        ours: list[tuple[float, Any]],
        ask: Callable[[int, int], peers.Answer],
        expected: Callable[[Pair, Any], Any],
        limit: float = peers.SECONDS,
    ) -> tuple[str, str]:
        """The peer's times, and the ratio of the medians on the pairs that both have had."""
        times, late = list[float](), 0
        for pair, (_, own) in zip(self._pairs[kind], ours, strict=True):
            if len(times) >= 3 and sum(times) > _PEER_SECONDS:
                break
            answer = ask(*pair)
            times.append(answer[0] if answer else limit)
            late += not answer
            if answer and answer[1] != expected(pair, own):
                raise SystemExit(f"{ask} gives {answer[1]} for {pair}, not {expected(pair, own)}.")
            self.agreed += bool(answer)
        over = "over " * (2 * late >= len(times))
        ratio = median(times) / median(seconds for seconds, _ in ours[: len(times)])
        return f"over {limit * 1000:,}" if over else spread(times), f"{over}{short(ratio)}×"

    def _question(self, pair: Pair, span: int) -> tuple[Any, ...]:
        return self._graph, ints(pair[:1]), ints(pair[1:]), span

    def _costs(self, pair: Pair, own: Any, span: int = SPAN) -> list[int]:
        """Documents have steps that Semanta drops on a closer look, which no peer can take."""
        if own is None or self._layers.generation.has_provisional_steps:
            paths = cheapest_paths(*self._question(pair, span), wanted=10)
            return [path.cost for path in islice(paths, 10)]
        return [round(cost * COST_UNIT) for cost, _ in own["links"]]

    def _total(self, pair: Pair, own: Any) -> int:
        if own is None or self._layers.generation.has_provisional_steps:
            return counted_paths(*self._question(pair, SPAN), Budget(), Rules())
        return int(own["total"])

    def _kernel(self) -> dict[str, list[tuple[float, Any]]]:
        graph, found = self._layers.generation.graph(through_classes=False, by_hops=True), {}
        for kind, pairs in {"": self._trial, **self._pairs}.items():
            questions = [self._question(pair, peers.LONGEST)[1:] for pair in pairs]
            found[kind] = [timed(cheapest_few, graph, *q, 1, Budget(), Rules()) for q in questions]
        return found

    def rows(self) -> dict[str, tuple[list[str], ...]]:
        """For each kind of pair, its cells under `BEST`, `SHORTEST` and `COUNTED`."""
        warnings.filterwarnings("ignore", "Couldn't reach some vertices")
        best, wider, kernel = self._ours(span=SPAN), self._ours(span=6), self._kernel()
        shortest = self._ours(span=peers.LONGEST, limit=1, rank="shortest")
        counted = self._ours(span=SPAN, limit=1, count=True)
        duck, bug = peers.DuckDb(self._graph, self._trial[:15]), peers.Ladybug(self._graph)
        kit, yen, rows = peers.Networkit(self._graph), peers.Igraph(self._graph), {}
        for ask, most in (
            (kit.shortest, None),
            (duck.count, 10),
            (bug.shortest, 3),
            (bug.count, 3),
        ):
            for pair in self._trial[:most]:
                ask(*pair)

        def any_span(pair: Pair, _: Any) -> list[int]:
            return self._costs(pair, None, limits.MAX_SPAN)

        def steps(_: Pair, own: Any) -> int | None:
            return own["links"][0][1] if own["links"] else None

        def kernel_steps(_: Pair, paths: Any) -> int | None:
            return len(paths[0].nodes) - 1 if paths else None

        for kind in self._pairs:
            both = [
                (narrow[0], wide[0])
                for narrow, wide in zip(best[kind], wider[kind], strict=True)
                if len(narrow[1]["links"]) == 10
            ]
            medians = [median(each) for each in zip(*both, strict=True)]
            rows[kind] = (
                [
                    _times(best[kind]),
                    *self._against(kind, best[kind], duck.best, self._costs),
                    self._against(kind, best[kind], yen.best, any_span, peers.IGRAPH_SECONDS)[1],
                    short(medians[1] / medians[0]) if both else "",
                ],
                [
                    _times(shortest[kind]),
                    *self._against(kind, shortest[kind], bug.shortest, steps),
                    _times(kernel[kind]),
                    *self._against(kind, kernel[kind], kit.shortest, kernel_steps),
                ],
                [
                    f"{median(self._total(pair, None) for pair in self._pairs[kind]):,.0f}",
                    _times(counted[kind]) + _late(counted[kind]),
                    *self._against(kind, counted[kind], duck.count, self._total),
                    *self._against(kind, counted[kind], bug.count, self._total),
                ],
            )
        return rows


def _times(answers: list[tuple[float, Any]]) -> str:
    return spread([seconds for seconds, _ in answers])


def _late(answers: list[tuple[float, Any]]) -> str:
    late = sum(own["total"] is None for _, own in answers)
    return f"; {late} of {len(answers)} not in time" if late else ""


def race(folder: Path) -> tuple[dict[str, tuple[list[str], ...]], int]:
    """The rows, and how many answers of peers were compared."""
    running = Race(folder)
    return running.rows(), running.agreed
