"""Changes of direction within a link."""

from collections.abc import Sequence

from semanta.graph.edges import Edge


def straightest(nodes: Sequence[int], steps: Sequence[Sequence[Edge]]) -> tuple[int, list[bool]]:
    """The fewest changes of direction, and for each step whether it must then read forward."""
    runs: list[tuple[set[bool], int]] = []
    for node, edges in zip(nodes, steps, strict=False):
        ways = {edge.start == node for edge in edges}
        if runs and runs[-1][0] & ways:
            runs[-1] = runs[-1][0] & ways, runs[-1][1] + 1
        else:
            runs.append((ways, 1))
    return max(len(runs) - 1, 0), [max(ways) for ways, length in runs for _ in range(length)]
