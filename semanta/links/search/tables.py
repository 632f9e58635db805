"""The arrays that the search kernels work on. Kernels never allocate; callers make room."""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar, cast

import numba
import numpy as np

from semanta.index.graph import Graph
from semanta.model.tables import Array

Function = TypeVar("Function", bound=Callable[..., Any])
Table = TypeVar("Table", "Labels", "Partials")

SOURCE, TARGET, IN_POCKET = 1, 2, 4
NONE = 0
"""Row 0 of labels and of partial links is never used, so that zeroed memory means "none"."""


def kernel(function: Function) -> Function:
    """Compile on first use, and keep the machine code on disk if there is a place for it."""
    try:
        return cast(Function, numba.njit(cache=True, nogil=True)(function))
    except RuntimeError:  # neither the package's folder nor the user's cache can be written
        return cast(Function, numba.njit(nogil=True)(function))


class Adjacency(NamedTuple):
    offsets: Array
    neighbours: Array
    step_cost: Array
    inner_cost: Array

    @classmethod
    def of(cls, graph: Graph) -> "Adjacency":
        """Always read-only, since a kernel is compiled again for each mix of array types."""
        views = [getattr(graph, name).view() for name in cls._fields]
        for view in views:
            view.flags.writeable = False
        return cls(*views)


class Marks(NamedTuple):
    """One entry for each node. All zero between searches, so they can be used again."""

    role: Array
    """The bits `SOURCE`, `TARGET` and `IN_POCKET`."""
    depth: Array
    """1 + the fewest steps from a source, where that is known."""
    label: Array
    """The node's newest label."""

    @classmethod
    def empty(cls, size: int) -> "Marks":
        return cls(np.zeros(size, np.uint8), np.zeros(size, np.uint8), np.zeros(size, np.int32))


class Labels(NamedTuple):
    """A label is the least cost of a walk of exactly `steps` steps from `node` to a target.

    The cost includes the node's own inner cost. Labels of equal `steps` form one run, a layer.
    """

    node: Array
    steps: Array
    cost: Array
    older: Array
    """The same node's label with the next fewer steps."""
    first_choice: Array
    """Where the label's ways onward are listed, once they are."""
    end_choice: Array

    @classmethod
    def empty(cls) -> "Labels":
        return cls(*np.zeros((len(cls._fields), 1), np.int32))


class Partials(NamedTuple):
    """A partial link is its parent plus one choice. The parent's other choices follow that one."""

    parent: Array
    choice: Array
    end_choice: Array
    remaining: Array
    """Steps from the chosen node to the target."""
    spent: Array
    """The cost of the parent."""

    @classmethod
    def empty(cls) -> "Partials":
        return cls(*np.zeros((len(cls._fields), 1), np.int32))


def with_room(array: Array, size: int) -> Array:
    """The array, or a longer copy of it, with at least this many entries."""
    if size <= len(array):
        return array
    longer = np.empty(max(size, 2 * len(array)), array.dtype)
    longer[: len(array)] = array
    return longer


def with_rows(table: Table, size: int) -> Table:
    if size <= len(table[0]):
        return table
    return type(table)(*(with_room(column, size) for column in table))
