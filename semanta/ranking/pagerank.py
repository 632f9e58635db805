"""PageRank by the power method."""

from collections import deque
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from semanta.model.tables import Array, ints, offsets_of, pairs, run_starts

DAMPING = 0.85
TOLERANCE = 1e-10
_EXTRAPOLATE_EVERY = 10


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
    in_link_start: bool = True,
    extrapolate: bool = True,
) -> Scores:
    """The share of its time that a random walker spends at each of `count` nodes.

    It follows a vote with probability 0.85, and otherwise, or where there is none, jumps anywhere.
    A node's vote for itself is ignored. Each iteration is one pass over the votes, and the last is
    the one that moves the scores by less than `tolerance` in all. The two switches change only the
    time. This is the four-node example of Hogan's "Ranking Semantic Web Graphs":

    >>> pagerank(Votes(ints([0, 0, 1, 1, 2]), ints([1, 2, 0, 3, 3])), 4).values.round(4).tolist()
    [0.2062, 0.2062, 0.2062, 0.3814]
    """
    from scipy.sparse import csr_array

    if not count:
        return Scores(np.empty(0), 0)
    start, end, weight = _merged(votes)
    received = np.bincount(end, minlength=count)
    shares = DAMPING * weight / np.bincount(start, weight, count)[start]
    matrix = csr_array((shares, start, _narrow(offsets_of(received))), shape=(count, count))

    scores = received / len(end) if in_link_start and len(end) else np.full(count, 1 / count)
    recent, iterations = deque([scores], 4), 0
    while True:
        following = matrix @ scores
        following += (1 - following.sum()) / count  # what the jumps and the dead ends spread
        iterations += 1
        if np.abs(following - scores).sum() < tolerance:
            return Scores(following, iterations)
        recent.append(scores := following)
        # The plain method needs 150 iterations at most. Stopping there makes sure of an end.
        if extrapolate and not iterations % _EXTRAPOLATE_EVERY and iterations < 150:
            scores = _extrapolated(*recent)


def _narrow(offsets: Array) -> Array:
    return ints(offsets) if offsets[-1] < 2**31 else offsets


def _merged(votes: Votes) -> tuple[Array, Array, Array]:
    """Each pair once, in order of its end."""
    usable = votes.start != votes.end
    votes = votes[usable if votes.weight is None else usable & (votes.weight > 0)]
    keys = pairs(votes.end, votes.start)
    if votes.weight is None or not len(keys):
        keys.sort()
        keys = keys[run_starts(keys)]
        weight = np.ones(len(keys))
    else:
        order = np.argsort(keys)
        firsts = run_starts(keys[order])
        keys, weight = keys[order[firsts]], np.add.reduceat(votes.weight[order], firsts)
    return ints(keys & 0xFFFFFFFF), ints(keys >> 32), weight


def _extrapolated(oldest: Array, first: Array, second: Array, third: Array) -> Array:
    """Take out an estimate of the next two eigenvectors (Kamvar and others, 2003)."""
    steps = np.stack([first, second, third]) - oldest
    products = steps[:2] @ steps.T
    one, two = np.linalg.lstsq(products[:, :2], -products[:, 2], rcond=None)[0]
    estimate = np.maximum((one + two + 1) * first + (two + 1) * second + third, 0)
    return estimate / total if (total := estimate.sum()) > 0 else third
