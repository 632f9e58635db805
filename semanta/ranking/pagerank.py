"""PageRank by the power method."""

import os
from collections import deque
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from semanta.base.arrays.columnar import Array, ints

if TYPE_CHECKING:
    from scipy.sparse import csr_array

DAMPING = 0.85
TOLERANCE = 1e-12
_EXTRAPOLATE_EVERY, _PLAIN_AFTER = 5, 150
_VOTES_FOR_A_THREAD = 500_000


@dataclass(frozen=True)
class Votes:
    """Directed edges. Parallel ones count once, unless there are weights, which then add up."""

    start: Array
    end: Array
    weight: Array | None = None

    def __getitem__(self, rows: Array) -> "Votes":
        weight = None if self.weight is None else self.weight[rows]
        return Votes(self.start[rows], self.end[rows], weight)


class Scores(NamedTuple):
    values: Array
    iterations: int


def pagerank(
    votes: Votes,
    count: int,
    *,
    tolerance: float = TOLERANCE,
    in_link_start: bool = False,
    extrapolate: bool = True,
) -> Scores:
    """The share of its time that a random walker spends at each of `count` nodes.

    It follows a vote with probability 0.85, and otherwise, or where there is none, jumps anywhere.
    A node's vote for itself is ignored. Each iteration is one pass over the votes, and the last is
    the one that moves the scores by less than `tolerance` in all. The two switches change only the
    time, and the start from in-links measures no faster. This is Hogan's four-node example:

    >>> pagerank(Votes(ints([0, 0, 1, 1, 2]), ints([1, 2, 0, 3, 3])), 4).values.round(4).tolist()
    [0.2062, 0.2062, 0.2062, 0.3814]
    """
    if not count:
        return Scores(np.empty(0), 0)
    start, offsets, weight = _merged(votes, count)
    share = np.bincount(start, weight, count).astype(float)
    np.divide(DAMPING, share, out=share, where=share > 0)
    blocks = _blocks(start, offsets, weight)

    scores = (
        np.diff(offsets) / len(start) if in_link_start and len(start) else np.full(count, 1 / count)
    )
    recent, iterations, spare = deque([scores], 4), 0, np.empty(count)
    with ThreadPoolExecutor(len(blocks)) as pool:
        each = pool.map if len(blocks) > 1 else map
        while True:
            np.multiply(scores, share, out=spare)
            following = np.concatenate(list(each(lambda block: block @ spare, blocks)))
            following += (1 - following.sum()) / count  # what the jumps and the dead ends spread
            iterations += 1
            if np.abs(np.subtract(following, scores, out=spare), out=spare).sum() < tolerance:
                return Scores(following, iterations)
            recent.append(scores := following)
            # Plain iterations always converge, so going on with them alone makes sure of an end.
            if extrapolate and not iterations % _EXTRAPOLATE_EVERY and iterations < _PLAIN_AFTER:
                scores = _extrapolated(*recent)


def _blocks(start: Array, offsets: Array, weight: Array | None) -> "list[csr_array]":
    """The matrix in runs of rows, one for each core if it is large."""
    from scipy.sparse import csr_array

    count, parts = (
        len(offsets) - 1,
        min(len(start) // _VOTES_FOR_A_THREAD + 1, os.cpu_count() or 1, 8),
    )
    cuts = [0, *offsets.searchsorted(np.arange(1, parts) * (len(start) // parts)).tolist(), count]
    blocks = []
    for first, last in pairwise(cuts):
        own = slice(offsets[first], offsets[last])
        data = np.ones(own.stop - own.start) if weight is None else weight[own]
        rows = ints(offsets[first : last + 1] - own.start)
        blocks.append(csr_array((data, start[own], rows), shape=(last - first, count)))
    return blocks


def _merged(votes: Votes, count: int) -> tuple[Array, Array, Array | None]:
    """Each pair once, in order of its end: its start, where each end's begin, and its weight."""
    votes = votes if votes.weight is None else votes[votes.weight > 0]
    # Written as two halves and sorted in place, which spares several copies of 8 bytes a vote.
    halves, weight = np.empty((len(votes.start), 2), "<i4"), votes.weight
    halves[:, 0], halves[:, 1] = votes.start, votes.end
    keys = halves.view("<i8")[:, 0]
    weight = None if weight is None else weight[np.argsort(keys)]
    keys.sort()
    kept = halves[:, 0] != halves[:, 1]
    kept[1:] &= keys[1:] != keys[:-1]
    if weight is not None:
        weight = np.add.reduceat(weight * (halves[:, 0] != halves[:, 1]), np.flatnonzero(kept))
    offsets = halves[:, 1][kept].searchsorted(np.arange(count + 1, dtype=np.int32))
    return ints(halves[:, 0][kept]), offsets, weight


def _extrapolated(oldest: Array, first: Array, second: Array, third: Array) -> Array:
    """Take out an estimate of the next two eigenvectors (Kamvar and others, 2003)."""
    steps = [each - oldest for each in (first, second, third)]
    # Not by BLAS, whose threads would go on spinning beside ours.
    products = np.array([[np.einsum("i,i", a, b) for b in steps] for a in steps[:2]])
    one, two = np.linalg.lstsq(products[:, :2], -products[:, 2], rcond=None)[0]
    estimate = np.maximum((one + two + 1) * first + (two + 1) * second + third, 0)
    return estimate / total if (total := estimate.sum()) > 0 else third
