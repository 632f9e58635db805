"""How large pulled nodes are in the graphs that they were cut from."""

from dataclasses import dataclass

from semanta.base.arrays.columnar import Array, Lookup


@dataclass(frozen=True)
class WholeSizes:
    """Where several pulls tell of a term, the largest figure holds. Terms of one node add up."""

    degree: Array
    """For each term that stands for a node; empty if nothing was pulled."""
    pagerank: Array
    """Likewise, and 0 where none is known."""
    objects: Lookup
    """By node and property, how many it has."""
    subjects: Lookup
