"""The time of type-ahead, search, topical ranking and exploring, and of their first use.

python -m benchmarks.finding FOLDER

The words come from the labels of 200 seeded entities. Type-ahead gets their first 1 to 8 letters.
The others get one word, so common words come as often as they occur. Times include `to_dict()`.
"""

import random
import re
import sys
from collections.abc import Callable
from pathlib import Path
from statistics import median, quantiles
from typing import Any

import semanta
from benchmarks.scratch import copy_of
from benchmarks.speed.figures import timed

CASES = 200


def report(name: str, ask: Callable[[str], Any], cases: list[str]) -> None:
    def answer(case: str) -> None:
        ask(case).to_dict()

    first = timed(answer, cases[0])[0]
    times = [1000 * timed(answer, case)[0] for case in cases]
    p95 = quantiles(times, n=20)[-1]
    print(
        f"{name}: first {first:.2f} s, median {median(times):.1f} ms, 95% {p95:.1f} ms", flush=True
    )


def main(source: Path) -> None:
    with copy_of(source) as folder:
        ws, rng = semanta.open(folder), random.Random(1)
        ws.refresh()
        print(f"Global PageRank: first {timed(ws.rank)[0]:.2f} s")
        total = ws.rank(limit=1).total
        nodes = [ws.rank(limit=1, offset=rng.randrange(total)).entities[0] for _ in range(CASES)]
        words = [rng.choice(re.findall(r"\w{4,}", n.label) or [n.label]) for n in nodes]
        report("Type-ahead", ws.suggest, [n.label[: rng.randint(1, 8)] for n in nodes])
        report("Search", ws.search, words)
        for method in ("local", "cluster", "resource", "reconrank"):
            report(method, lambda word, method=method: ws.rank(method, words=word), words)
        ids = [node.id for node in nodes]
        report("Explore", ws.explore, ids)
        report("SPARQL", lambda iri: ws.sparql(f"SELECT * {{ <{iri}> ?p ?o }}"), ids[:40])


if __name__ == "__main__":
    main(Path(sys.argv[1]))
