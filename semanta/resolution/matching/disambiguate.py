"""Choosing among the entities that a name may mean. Where the choice is unclear, none is made."""

from collections.abc import Callable, Collection, Iterable
from typing import NamedTuple

from semanta.base.names.compare import Similarity
from semanta.resolution.features.rdf_profiles import Fit

MOST_CANDIDATES = 100
"""A name with more namesakes than this points to none of them."""
MOST_NEAR_CANDIDATES = 8
"""Likewise where the names are only alike."""


class Option(NamedTuple):
    node: int
    similarity: Similarity
    fit: Fit


class Weight(NamedTuple):
    """What a record's other fields say of an option."""

    agreeing: frozenset[int]
    """The keys of the values and neighbours that they have in common."""
    telling: int
    """How many of those say more than what kind of thing both are."""
    differing: int
    """How many fields have another value than the entity's property of that name."""
    contradicted: bool
    """Whether one of those is a field that true matches nearly always agree in."""


class Choice(NamedTuple):
    winner: Option | None
    doubts: tuple[Option, ...] = ()
    by_fields: bool = False
    """Whether the name alone would not have been enough."""


def choose(
    given: Iterable[Option],
    weigh: Callable[[int], Weight],
    is_contradicted: Callable[[int], bool],
    *,
    is_common: bool,
    least_fit: Fit = Fit.OPEN,
) -> Choice:
    """A winner, or those that remain possible.

    The same name wins by itself. So does a close one, unless its surname `is_common`. A loose one
    needs another field to agree, and a doubtful one never wins. Namesakes are told apart by their
    fit, then by fields. `is_contradicted` is a quick way to that part of the weight.
    """
    options = _best_fitting(list(given))
    if not options or len(options) > 2 * MOST_CANDIDATES:
        return Choice(None)
    first = options[0]
    is_plain = len(options) == 1 and first.similarity == Similarity.SAME and first.fit >= least_fit
    if is_plain and not is_contradicted(first.node):
        return Choice(first)

    weights = {option: weigh(option.node) for option in options}
    live = [option for option in options if not _is_refuted(option, weights[option])]
    if not live:
        return Choice(None, _few(o for o in options if o.similarity >= Similarity.CLOSE))
    best = max(option.similarity for option in live)
    ignored = {
        Similarity.SAME: (Similarity.LOOSE, Similarity.DOUBTFUL),
        Similarity.CLOSE: (Similarity.LOOSE,),
    }
    rivals = [option for option in live if option.similarity not in ignored.get(best, ())]
    top = [option for option in rivals if option.similarity == best]

    unrivalled = len(top) == 1 and all(
        option.similarity == Similarity.CLOSE
        and weights[option].agreeing <= weights[top[0]].agreeing
        for option in rivals
        if option != top[0]
    )
    speaks_for_itself = best == Similarity.SAME or (best == Similarity.CLOSE and not is_common)
    if unrivalled and speaks_for_itself and top[0].fit >= least_fit:
        return Choice(top[0])
    leader = top[0] if unrivalled else _best_supported(rivals, weights)
    if leader in top and leader and leader.fit > Fit.CLASH and best > Similarity.DOUBTFUL:
        weight = weights[leader]
        needed = (not speaks_for_itself) + (best == Similarity.LOOSE and is_common)
        if weight.agreeing and weight.telling >= needed:
            return Choice(leader, by_fields=True)
    return Choice(
        None, _few(o for o in rivals if o in top or best < Similarity.SAME or o == leader)
    )


def _best_fitting(options: list[Option]) -> list[Option]:
    """Of equally like names, those whose class fits best. One that clashes is a last resort."""
    best: dict[Similarity, Fit] = {}
    for option in options:
        best[option.similarity] = max(option.fit, best.get(option.similarity, Fit.CLASH))
    kept = [option for option in options if option.fit == best[option.similarity]]
    fitting = [option for option in kept if option.fit > Fit.CLASH]
    if any(option.similarity >= Similarity.CLOSE for option in fitting):
        return fitting
    return fitting + [option for option in kept if option.similarity == Similarity.SAME]


def _is_refuted(option: Option, weight: Weight) -> bool:
    """People move and change jobs, so a field that differs does not outweigh the very same name."""
    outweighed = option.similarity < Similarity.SAME and weight.differing > weight.telling
    return weight.contradicted or outweighed


def _best_supported(options: Collection[Option], weights: dict[Option, Weight]) -> Option | None:
    """The one that the other fields clearly favour, if there is one."""
    leader, *others = sorted(options, key=lambda option: -len(weights[option].agreeing))
    most = weights[leader].agreeing
    supports = (weights[option].agreeing for option in others)
    clear = all(each < most or len(each) + 2 <= len(most) for each in supports)
    return leader if most and clear else None


def _few(given: Iterable[Option]) -> tuple[Option, ...]:
    options = tuple(given)
    same = tuple(option for option in options if option.similarity == Similarity.SAME)
    if len(options) <= MOST_NEAR_CANDIDATES:
        return options
    return same if len(same) <= MOST_CANDIDATES else ()
