"""What a pull could not get."""

from collections import defaultdict
from collections.abc import Iterable

from semanta.model.results import Gap, GapReason

INVALID = "Statements with an invalid IRI or language tag are left out."


class Gaps:
    def __init__(self) -> None:
        self._nodes: dict[tuple[GapReason, str], set[str]] = defaultdict(set)

    def add(self, reason: GapReason, detail: str, nodes: Iterable[str] = ()) -> None:
        """Nodes may be written with or without their brackets."""
        self._nodes[reason, detail].update(node.strip("<>") for node in nodes)

    def listed(self) -> tuple[Gap, ...]:
        return tuple(Gap(*why, tuple(sorted(nodes))) for why, nodes in self._nodes.items())
