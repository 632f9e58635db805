"""A step's label with the figures of its facts, for a picture or an arrow."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal

from semanta.evidence.clauses import money, percent
from semanta.model.results import StatedFact


def caption(label: str, facts: Sequence[StatedFact]) -> str:
    """Such as "owns 60%" or "paid €250,000". The label is that of the first fact.

    So facts of another kind, or in the other direction, add nothing to it.
    """
    own = [f for f in facts if (f.kind, f.subject) == (facts[0].kind, facts[0].subject)]
    figure = _share(own) or _sum(own)
    if not (figure and label):
        return label or figure
    return f"{label} {figure}" if label.endswith(("owns", "paid")) else f"{label} ({figure})"


def _share(facts: Sequence[StatedFact]) -> str:
    """Several stakes may follow or add to each other, so only a single one is given."""
    stakes = {(each.share, each.share_max, each.end) for each in facts if each.share is not None}
    if len(stakes) != 1:
        return ""
    share, top, end = stakes.pop()
    return percent(share, top) + (f" until {end[:4]}" if end else "")


def _sum(facts: Sequence[StatedFact]) -> str:
    """Only payments and contracts add up. Two salaries or balances do not."""
    if len(facts) > 1 and facts[0].kind not in ("payment", "contract"):
        return ""
    totals: dict[str | None, Decimal] = defaultdict(Decimal)
    for each in facts:
        if each.amount is not None:
            totals[each.currency] += Decimal(each.amount)
    is_partial = bool(totals) and any(each.amount is None for each in facts)
    return "at least " * is_partial + " and ".join(money(n, sign) for sign, n in totals.items())
