"""How often a withheld fact's true partner has a stronger tie, or cheaper link, than a decoy.

python -m benchmarks.ranking FOLDER

The folder is a workspace with `withheld-facts.tsv`: rows of entity, true partner and decoy.
Semanta is asked with its default options. WiSP's weights, 1 + degree / most for a node and
1 + uses of the property / most for a step, are run on the same graph by the same search.
"""

import math
import sys
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from statistics import mean

import numpy as np

import semanta
from benchmarks.scratch import copy_of
from semanta.base import limits
from semanta.base.arrays.columnar import ints
from semanta.base.progress import silent
from semanta.graph.csr import Graph
from semanta.graph.edges import units
from semanta.graph.paths.k_shortest import cheapest_paths
from semanta.index.publish import Store
from semanta.model.queries.option_types import Rank

Cost = Callable[[str, str], float]


def by_semanta(workspace: semanta.Workspace, rank: Rank, a: str, b: str) -> float:
    links = workspace.link(a, b, limit=1, rank=rank).links
    return links[0].cost if links else math.inf


def by_strength(workspace: semanta.Workspace, a: str, b: str) -> float:
    """Negated, since the lower one wins."""
    return -workspace.link(a, b).strength


def by_wisp(folder: Path) -> Cost:
    ontologies = Store(folder.resolve(), silent).current().ontologies
    statements, edges = ontologies.statements, ontologies.edges
    uses = np.bincount(properties := statements.predicate[edges.row])[properties]
    graph = Graph.of(replace(edges, cost=units(1 + uses / uses.max())), len(statements.terms))
    degrees = np.diff(graph.offsets)
    graph = replace(graph, inner_cost=units(1 + degrees / degrees.max()))

    def cost(a: str, b: str) -> float:
        sources, targets = (ints(statements.nodes([iri])) for iri in (a, b))
        for span in range(limits.DEFAULT_SPAN, limits.RELAXED_SPAN + 1):
            for path in cheapest_paths(graph, sources, targets, span):
                return path.cost
        return math.inf

    return cost


def main(source: Path) -> None:
    lines = (source / "withheld-facts.tsv").read_text().splitlines()
    cases = [line.split("\t") for line in lines if line.startswith("http")]
    with copy_of(source) as folder:
        workspace = semanta.open(folder)
        for name, cost in {
            "Strength": partial(by_strength, workspace),
            "Default": partial(by_semanta, workspace, "informative"),
            "Steps": partial(by_semanta, workspace, "shortest"),
            "WiSP": by_wisp(folder),
        }.items():
            costs = [[cost(a, b) for b in ends] for a, *ends in cases]
            right = mean((true < decoy) + (true == decoy) / 2 for true, decoy in costs)
            print(f"{name}: {right:.3f} of {len(cases):,} cases (draws count half)")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
