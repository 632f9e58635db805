"""The arrays that the search kernels work on. Kernels never allocate; callers make room."""

from typing import NamedTuple, TypeVar

import numpy as np

from semanta.base.arrays.columnar import Array, with_room

Table = TypeVar("Table", "Labels", "Partials")

SOURCE, TARGET, IN_POCKET, BLOCKED = 1, 2, 4, 8
UNREACHED = np.iinfo(np.int32).max
NONE = 0
"""Row 0 of labels and of partial links is never used, so that zeroed memory means "none"."""


class Adjacency(NamedTuple):
    offsets: Array
    neighbours: Array
    step_cost: Array
    inner_cost: Array


class Marks(NamedTuple):
    """One entry for each node. All zero between searches, so they can be used again."""

    role: Array
    """The bits `SOURCE`, `TARGET`, `IN_POCKET` and `BLOCKED`. Inner nodes have none."""
    depth: Array
    """1 + the fewest steps from a source, where that is known."""
    label: Array
    """The node's newest label."""
    meets: Array
    """A bit for each of the sets that a link must pass, and that the node is in."""

    @classmethod
    def empty(cls, size: int) -> "Marks":
        return cls(*(np.zeros(size, kind) for kind in (np.uint8, np.uint8, np.int32, np.uint8)))


class Labels(NamedTuple):
    """A label is the least cost of a walk of exactly `steps` steps from `node` to a target.

    The cost includes the node's own inner cost. Labels of equal `steps` form one run, a layer.
    `cost` and the choices have a column for each need: the bits of the sets that the walk must
    still pass. Without such sets there is one column.
    """

    node: Array
    steps: Array
    older: Array
    """The same node's label with the next fewer steps."""
    cost: Array
    first_choice: Array
    """Where the label's ways onward are listed, once they are."""
    end_choice: Array

    @classmethod
    def zeros(cls, rows: int, needs: int) -> "Labels":
        node, steps, older = np.zeros((3, rows), np.int32)
        return cls(node, steps, older, *np.zeros((3, rows, needs), np.int32))


class Partials(NamedTuple):
    """A partial link is its parent plus one choice. The parent's other choices follow that one."""

    parent: Array
    node: Array
    """The chosen one."""
    choice: Array
    end_choice: Array
    remaining: Array
    """Steps from the chosen node to the target."""
    span: Array
    """Steps of the whole link."""
    spent: Array
    """The cost of the parent."""
    need: Array
    """The sets that the parent has not passed."""

    @classmethod
    def empty(cls) -> "Partials":
        return cls(*np.zeros((len(cls._fields), 1), np.int32))


def with_rows(table: Table, size: int) -> Table:
    if size <= len(table[0]):
        return table
    return type(table)(*(with_room(column, size) for column in table))
