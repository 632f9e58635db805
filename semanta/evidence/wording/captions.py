"""A step's label with the figures of its facts, for a picture or an arrow."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal

from semanta.evidence.wording.clauses import money, percent
from semanta.model.results import StatedFact


def caption(label: str, facts: Sequence[StatedFact]) -> str:
    """Such as "owns 60%" or "paid €250,000". The label is that of the first fact.

    So facts of another kind, or in the other direction, add nothing to it.
    """
    own = [f for f in facts if (f.kind, f.subject) == (facts[0].kind, facts[0].subject)]
    figure, until = _share(own) or _sum(own), _until(own)
    if figure and label.endswith(("owns", "paid")):
        label, figure = f"{label} {figure}", ""
    aside = ", ".join(filter(None, (figure, until)))
    return f"{label} ({aside})" if label and aside else label or aside


def _share(facts: Sequence[StatedFact]) -> str:
    """Several stakes may follow or add to each other, so only a single one is given."""
    stakes = [each for each in facts if each.share is not None]
    return percent(stakes[0].share or 0, stakes[0].share_max) if len(stakes) == 1 else ""


def _until(facts: Sequence[StatedFact]) -> str:
    """A label is in the present tense, so it must say when what it names has an end."""
    ends = [each.end or "" for each in facts]
    return f"until {max(ends)[:4]}" if ends and all(ends) else ""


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
