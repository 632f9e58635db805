"""Directed search beside the plain search, and questions with a class at one end.

python -m benchmarks.steering FOLDER

Pairs are the ends of seeded random walks. FOLDER is `hpo`, `panama` or `congress`, since the
domains and classes are chosen for each.
"""

import sys
import time
from collections.abc import Iterable
from pathlib import Path
from statistics import mean, median

from benchmarks.scratch import copy_of
from benchmarks.speed.pairs import SPAN, Pairs
from semanta.base.progress import silent
from semanta.graph.paths.k_shortest import prepare
from semanta.index.publish import Store
from semanta.links.find import find_links
from semanta.model.queries.common import LinkQuery
from semanta.model.queries.deadline import Budget
from semanta.model.results import LinkResult
from semanta.question.snapshot import Snapshot

PAIRS = 200
WINDOWS = (1, 10, 100, 1_000, 10_000)
PANAMA = "http://example.org/panama/"
INTEREST = {
    "hpo": {"Gene": 1.0, "Disease": 0.5, "Phenotype": -0.2},
    # The ids of officers, companies, intermediaries and addresses begin with these digits.
    "panama": {
        PANAMA + "12*": 1.0,
        PANAMA + "10*": 0.5,
        PANAMA + "11*": -0.2,
        PANAMA + "14*": -0.5,
    },
}
CLASS_QUESTIONS = {
    "hpo": [
        ("Phenotype", "Disease"),
        ("Gene", "Disease"),
        ("Phenotypic abnormality", "Gene"),
        ("Phenotypic abnormality", "Phenotype"),
        ("Phenotype", "Marfan syndrome"),
        ("Disease", "FBN1"),
    ],
    "congress": [
        ("Person", "Party"),
        ("Person", "State"),
        ("Person", "bill"),
        ("Person", "Committee"),
        ("Person", "Joint Committee on Taxation"),
        ("Person", "For the People Act of 2021"),
    ],
}


def ask(
    snapshot: Snapshot, ends: Iterable[str], **options: object
) -> tuple[LinkResult, int, float]:
    """The answer, the edges scanned for it, and the milliseconds that it took."""
    query, start = LinkQuery.of(entity=list(ends), **options), time.perf_counter()
    result = find_links(snapshot, query, budget := Budget.of(query.timeout))
    return result, budget.scanned, 1000 * (time.perf_counter() - start)


def measure_windows(snapshot: Snapshot, interest: dict[str, float]) -> None:
    layers = snapshot.layers
    pairs = [[layers.nodes[node].id for node in pair] for pair in Pairs(layers).ordinary(PAIRS)]
    ask(snapshot, pairs[0], interest=interest, window=1)  # the domains are looked up once
    best = [{link.id for link in ask(snapshot, pair, span=SPAN)[0].links} for pair in pairs]
    print(
        "| Window | Edges scanned, median | Mean | Best 10 kept | Any link | Pruned | Median time |"
    )
    for window in (None, *WINDOWS):
        options = {"interest": interest, "window": window} if window else {}
        results, edges, times = zip(
            *(ask(snapshot, p, span=SPAN, **options) for p in pairs), strict=True
        )
        kept = (
            len(ids & {k.id for k in r.links}) / len(ids)
            for ids, r in zip(best, results, strict=True)
        )
        shares = (
            mean(kept),
            mean(bool(r.links) for r in results),
            mean(r.stopped == "pruned" for r in results),
        )
        cells = [f"{window:,}" if window else "Plain search", f"{median(edges):,.0f}"]
        cells += [f"{mean(edges):,.0f}", *(f"{share:.0%}" for share in shares)]
        print(f"| {' | '.join(cells)} | {median(times):.1f} ms |")


def measure_classes(snapshot: Snapshot, questions: list[tuple[str, str]]) -> None:
    for ends in questions:
        result, _, milliseconds = ask(snapshot, ends)
        sizes = (f"{end} ({len(snapshot.resolver.resolve(end).members.nodes):,})" for end in ends)
        outcome = f"{len(result.links)} links, {'complete' if result.complete else result.stopped}"
        print(f"{' and '.join(sizes)}: {outcome}, {milliseconds:.0f} ms")


def main(source: Path) -> None:
    with copy_of(source) as folder:
        snapshot = Snapshot(folder, Store(folder.resolve(), silent).current())
        prepare()
        measure_classes(snapshot, CLASS_QUESTIONS.get(source.name, []))
        if source.name in INTEREST:
            measure_windows(snapshot, INTEREST[source.name])


if __name__ == "__main__":
    main(Path(sys.argv[1]))
