"""Indexing and asking on a company register that is already written.

python -m benchmarks.register FOLDER

FOLDER has documents/officers.csv with a `name` column. Each pair of ends is a person and someone
three steps away, so that there are links to find and explain.
"""

import csv
import random
import resource
import statistics
import sys
import time
from pathlib import Path

import semanta
from benchmarks.scratch import copy_of

PAIRS = 300


def linked_pairs(workspace: semanta.Workspace, names: list[str]) -> list[tuple[str, str]]:
    rng, pairs = random.Random(1), []
    while len(pairs) < PAIRS:
        start = at = workspace.entity(rng.choice(names)).entity
        for _ in range(3):
            onward = [f.node for f in workspace.entity(at.id).facts if f.node.kind != "value"]
            at = rng.choice(onward) if onward else at
        if at != start and at.kind == "instance":
            pairs.append((start.id, at.id))
    return pairs


def report_links(workspace: semanta.Workspace, pairs: list[tuple[str, str]], span: int) -> None:
    times, counts = [], []
    for pair in pairs:
        began = time.perf_counter()
        counts.append(len(workspace.link(*pair, span=span).links))
        times.append(1000 * (time.perf_counter() - began))
    slow = statistics.quantiles(times, n=20)[-1]
    print(
        f"Best ten within span {span}: median {statistics.median(times):.1f} ms, 95th percentile "
        f"{slow:.1f} ms, {statistics.mean(counts):.1f} links on average"
    )


def main(source: Path) -> None:
    with copy_of(source) as folder:
        began = time.perf_counter()
        workspace = semanta.open(folder)
        workspace.refresh()
        seconds = time.perf_counter() - began
        memory = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6
        size = sum(each.stat().st_size for each in (folder / ".semanta").rglob("*")) / 1e6
        print(f"Indexing: {seconds:.1f} s, {memory:.2f} GB of memory, an index of {size:.0f} MB")

        with (folder / "documents/officers.csv").open(encoding="utf-8") as file:
            pairs = linked_pairs(workspace, [row["name"] for row in csv.DictReader(file)])
        workspace.link(*pairs[0])  # compiles the kernels
        for span in (4, 6):
            report_links(workspace, pairs, span)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
