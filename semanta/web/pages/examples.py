"""Questions to begin with, drawn from the workspace."""

import re
from functools import lru_cache

from semanta.base.text.value_types import is_placeholder
from semanta.model.results import Node, Status
from semanta.workspace import Workspace

_EXAMPLES, _CANDIDATES, _LONGEST_LABEL = 6, 200, 36


@lru_cache(maxsize=2)
def examples(workspace: Workspace, _as_of: Status) -> list[tuple[Node, Node]]:
    """Pairs of important things, of the main classes, that lie two or three steps apart."""
    classes = [each for each in workspace.schema().classes if each.count]
    rankings = [
        [
            n
            for n in workspace.rank(classes=[each], limit=_CANDIDATES).entities
            if each.id in n.types or not n.types
        ]
        for each in classes
    ]
    rankings.append(list(workspace.rank(limit=_CANDIDATES).entities))
    named = [[node for node in each if _reads_well(node)] for each in rankings]
    starts = [each[turn] for turn in range(_EXAMPLES) for each in named if turn < len(each)]
    starts = starts or rankings[-1]  # perhaps nothing has a name
    found: list[tuple[Node, Node]] = []
    used: set[str] = set()
    for start in starts[: 4 * _EXAMPLES]:
        if start.label in used or len(found) == _EXAMPLES:
            continue
        around = workspace.explore(start, distance=3, limit=_CANDIDATES, timeout=1).nodes
        others = [
            n
            for n in around
            if n.kind == "instance"
            and not is_placeholder(n.label)
            and n.label not in {*used, start.label}
        ]
        if others:
            other = max(
                others,
                key=lambda n: (
                    _reads_well(n),
                    n.distance > 1,
                    bool(n.types),
                    n.types == start.types,
                    n.degree,
                ),
            )
            found.append((start, other))
            used |= {start.label, other.label}
    return found


def _reads_well(node: Node) -> bool:
    is_name = not (re.search(r"\d|^unnamed |^\W", node.label) or is_placeholder(node.label))
    return node.kind == "instance" and is_name and len(node.label) <= _LONGEST_LABEL
