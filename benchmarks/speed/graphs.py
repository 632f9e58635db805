"""Seeded graphs with hubs, as N-Triples."""

from pathlib import Path

import numpy as np

_EDGES_PER_NODE = 5
_RELATIONS = ("owns", "directs", "pays", "employs", "advises", "supplies", "knows", "funds")
_BLOCK = 500_000


def write_graph(folder: Path, edges: int) -> None:
    """A node's share of the edges falls as a power of its rank, more steeply for objects.

    The largest hub has 34,000 neighbours in a million edges, and the median node has 5. Nodes
    are numbered at random, and the statements are in no order.
    """
    rng, nodes = np.random.default_rng(edges), edges // _EDGES_PER_NODE
    name = rng.permutation(nodes)
    (folder / "ontologies").mkdir(parents=True)
    with (folder / "ontologies" / "graph.nt").open("w") as file:
        for done in range(0, edges, _BLOCK):
            count = min(_BLOCK, edges - done)
            starts, ends = (name[(nodes * rng.random(count) ** p).astype(int)] for p in (1.5, 3.8))
            kinds = (len(_RELATIONS) * rng.random(count) ** 2).astype(int)
            file.writelines(
                f"<http://example.org/node/{start}> <http://example.org/{_RELATIONS[kind]}> "
                f"<http://example.org/node/{end}> .\n"
                for start, kind, end in zip(
                    starts.tolist(), kinds.tolist(), ends.tolist(), strict=True
                )
            )
