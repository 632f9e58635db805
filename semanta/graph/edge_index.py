"""Ties in order of their pair of nodes, so that those of a step are found at once."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Self

import numpy as np

from semanta.base.arrays.columnar import Array, ints, order_by, ranges, run_of
from semanta.graph.edges import NAMING_A_CLASS, Tie, TieKind, Ties

_IS_ASIDE = np.isin(np.arange(len(TieKind)), (TieKind.SEGMENT, *NAMING_A_CLASS))


@dataclass(frozen=True)
class Filed:
    keys: Array
    ties: Ties

    @classmethod
    def of(cls, ties: Ties) -> Self:
        """A tie from a node to itself is left out."""
        order = order_by(np.minimum(ties.start, ties.end), np.maximum(ties.start, ties.end))
        if (is_loop := ties.start == ties.end).any():
            order = order[~is_loop[order]]
        ties = ties[order]
        return cls(ties.pair_keys(), ties)

    def merged(self, later: "Filed") -> "Filed":
        if not (len(self.keys) and len(later.keys)):
            return self if len(self.keys) else later
        at = self.keys.searchsorted(later.keys, "right")
        columns = (
            np.insert(getattr(self.ties, each.name), at, getattr(later.ties, each.name))
            for each in fields(Ties)
        )
        return Filed(np.insert(self.keys, at, later.keys), Ties(*columns))

    def under(self, keys: Array) -> "Filed":
        """Those of these pairs, which are in rising order."""
        starts = self.keys.searchsorted(keys)
        rows = ranges(starts, self.keys.searchsorted(keys + 1) - starts)
        return Filed(self.keys[rows], self.ties[rows])

    def of_pair(self, key: int) -> list[Tie]:
        run = run_of(self._keys, key)
        return list(map(self.ties.at, range(run.start, run.stop)))

    @cached_property
    def _keys(self) -> Sequence[int]:
        return self.keys.data

    def least_costs(self, starts: Array) -> Array:
        """Of each step, given where the steps' ties begin."""
        return np.minimum.reduceat(self.ties.cost, starts) if len(starts) else ints([])

    def asides(self, starts: Array, but: Array | None = None) -> Ties:
        """A tie of each step that only leads to a segment or names a class, `but` for some."""
        if not (is_aside := _IS_ASIDE[self.ties.kind]).any():
            return self.ties[:0]
        is_aside = np.logical_and.reduceat(is_aside, starts)
        if but is not None:
            is_aside[but] = False
        return self.ties[starts[is_aside]]
