"""How often a withheld fact's true partner has a cheaper best link than a decoy.

python -m benchmarks.ranking FOLDER

The folder is a workspace with `withheld-facts.tsv`: rows of entity, true partner and decoy.
"""

import math
import sys
from pathlib import Path
from statistics import mean
from typing import Literal

import semanta
from benchmarks.scratch import copy_of

Rank = Literal["informative", "shortest"]


def best_cost(workspace: semanta.Workspace, a: str, b: str, rank: Rank) -> float:
    links = workspace.link(a, b, limit=1, rank=rank).links
    return links[0].cost if links else math.inf


def main(source: Path) -> None:
    lines = (source / "withheld-facts.tsv").read_text().splitlines()
    cases = [line.split("\t") for line in lines if line.startswith("http")]
    ranks: tuple[Rank, ...] = ("informative", "shortest")
    with copy_of(source) as folder:
        workspace = semanta.open(folder)
        for rank in ranks:
            costs = [[best_cost(workspace, a, b, rank) for b in ends] for a, *ends in cases]
            right = mean((true < decoy) + (true == decoy) / 2 for true, decoy in costs)
            print(f"{rank}: {right:.3f} of {len(cases):,} cases (ties count half)")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
