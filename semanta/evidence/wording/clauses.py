"""A fact as a clause that could be printed: its tense, share, dates and sums."""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from semanta.base.text.grammar import in_tense
from semanta.base.text.normalize import fold
from semanta.evidence.claims import NO_DETAILS, Details
from semanta.evidence.wording.edge_labels import Wording
from semanta.ingest.mapping.dates import Day, in_words
from semanta.ingest.mapping.wording import LISTED_WITH, Predicate

_SIGNS = {"EUR": "€", "GBP": "£", "USD": "US$"}
_HAPPENING = {
    "paid": "payment",
    "made a donation to": "donation",
    "made a purchase from": "purchase",
    "made a gift to": "gift",
    "met": "meeting",
    "called": "call",
    "contacted": "message",
    "awarded a contract to": "contract",
}
_CLAUSE = re.compile(r" (is|are|was|were|has|have) ")
_IN_A_POST = ("employment", "membership")

Naming = Callable[[int], str]


class Said(NamedTuple):
    """A clause but for its two names: subject, `verb`, object, `tail`."""

    verb: str
    tail: str = ""


class Clause(NamedTuple):
    subject: int
    wording: Wording
    said: Said
    object: int
    is_written: bool = False
    """Whether a document says it."""
    written_as: tuple[str, str] = ("", "")
    """The text of a subject or object that is only a possible match."""
    together_as: str | None = None
    """For two that are only listed together: under what headings, if any."""

    def names(self, name: Naming) -> tuple[str, str]:
        if self.written_as == ("", ""):
            return name(self.subject), name(self.object)

        def called(node: int, written: str) -> str:
            if not written:
                return name(node)
            if fold(name(node).partition(" (")[0]) == fold(written):
                return f"{name(node)} (or a namesake)"
            return f"“{written}” (possibly {name(node)})"

        return called(self.subject, self.written_as[0]), called(self.object, self.written_as[1])

    def text(self, name: Naming) -> str:
        one, other = self.names(name)
        if self.together_as is not None:
            headings = f" as {self.together_as}" * bool(self.together_as)
            return f"{one} and {other} are listed together{headings}{self.said.tail}"
        return f"{one} {self.predicate(other)}"

    def predicate(self, object_: str) -> str:
        is_vowel = self.said.verb == "is a" and object_[:1].lower() in "aeio"
        return f"{self.said.verb}{'n' * is_vowel} {object_}{self.said.tail}"


def money(amount: Decimal, currency: str | None) -> str:
    """
    >>> money(Decimal("250000.00"), "EUR"), money(Decimal("-1250.5"), "SEK")
    ('€250,000', '−SEK 1,250.50')
    """
    decimals = max(2, -int(amount.normalize().as_tuple().exponent)) * (amount != int(amount))
    sign = _SIGNS.get(currency, f"{currency} ") if currency else ""
    return f"{'−' * (amount < 0)}{sign}{abs(amount):,.{decimals}f}"


def percent(share: float, top: float | None = None) -> str:
    """
    >>> percent(0.515), percent(0.25, 0.5), percent(0, 0.05), percent(0.75, 1)
    ('51.5%', '25% to 50%', 'up to 5%', 'at least 75%')
    """
    if top is None:
        return f"{Decimal(f'{100 * share:.6g}'):f}%"
    if top == 1 and share:
        return f"at least {percent(share)}"
    return f"{percent(share)} to {percent(top)}" if share else f"up to {percent(top)}"


def _on(day: Day) -> str:
    return f"{'on' if day % 100 else 'in'} {in_words(day)}"


def _within(first: Day, last: Day) -> str:
    return f" {_on(first)}" if first == last else f" between {in_words(first)} and {in_words(last)}"


def has_ended(details: Details) -> bool:
    return 0 < details.end <= 10_000 * (today := date.today()).year + 100 * today.month + today.day


def happens(wording: Wording) -> bool:
    """Whether many such facts are summed, rather than each said."""
    return wording.verb in _HAPPENING


def say(wording: Wording, predicate: Predicate | None, details: Details) -> Said:
    """
    >>> say(Wording("owns", "owns"), Predicate("ownership", ""), Details(start=20140000, share=1))
    Said(verb='has owned 100% of', tail=' since 2014')
    """
    if happens(wording):
        return say_all(wording, [details])
    verb, tail, asides = wording.verb, "", list[str]()
    if predicate and predicate.adds_role:
        is_post = predicate.kind in _IN_A_POST or predicate.word.startswith(LISTED_WITH)
        is_post = is_post and not _CLAUSE.search(str(predicate.role))
        tail, asides = (f" as {predicate.role}", []) if is_post else ("", [str(predicate.role)])
    is_former = bool(predicate and predicate.is_former and not details.end)
    if details is NO_DETAILS and not asides and not is_former:
        return Said(verb, tail)
    if details.share is not None:
        share = percent(details.share, details.share_max)
        if verb.endswith("owns") or wording.noun in ("shareholder", "parent company"):
            verb = f"{verb if verb.endswith('owns') else 'owns'} {share} of"
        else:
            asides.append(share)
    if details.amount is not None:
        asides.append(f"a sum of {money(details.amount, details.currency)}")
    start, end = (in_words(each) if each else "" for each in (details.start, details.end))
    if is_former:
        past = in_tense(verb, perfect=False)
        verb, asides = past or verb, [*asides, *[f"from {start}"] * bool(start), "now ended"]
    elif start or end:
        when = (
            f"from {start} to {end}"
            if start and end
            else f"since {start}"
            if start
            else f"until {end}"
        )
        when = _on(details.start) if start == end else when
        tensed = in_tense(verb, perfect=not end) if not end or has_ended(details) else verb
        if tensed and not verb.startswith(("has the", "is listed")):
            verb, tail = tensed, f"{tail} {when}"
        else:
            asides.append(when)
    elif details.date:
        is_lasting = predicate and predicate.kind != "other"
        asides.append(f"as of {in_words(details.date)}" if is_lasting else in_words(details.date))
    return Said(verb, f"{tail} ({', '.join(asides)})" if asides else tail)


def say_all(wording: Wording, each: Sequence[Details]) -> Said:
    """Payments, calls and the like, with their count, sum and period.

    >>> paid = [Details(date=n, amount=Decimal(5), currency="EUR") for n in (20190402, 20200000)]
    >>> say_all(Wording("paid", "paid"), paid).tail
    ', totalling €10, between 2 April 2019 and 2020'
    """
    totals: dict[str | None, Decimal] = defaultdict(Decimal)
    for details in each:
        if details.amount is not None:
            totals[details.currency] += details.amount
    total = " and ".join(money(amount, currency) for currency, amount in totals.items())
    days = [day for details in each for day in (details.date, details.start, details.end) if day]
    when, noun = _within(min(days), max(days)) if days else "", _HAPPENING[wording.verb]
    if len(each) == 1:
        if total and wording.verb == "paid":
            return Said(f"paid {total} to", when)
        return Said(
            wording.verb.replace(f"a {noun}", f"a {noun} worth {total}") if total else wording.verb,
            when,
        )
    if wording.verb in ("called", "contacted", "met"):
        return Said(wording.verb, f" {len(each):,} times{when}" if each[2:] else f" twice{when}")
    is_whole = all(details.amount is not None for details in each)
    summed = (
        f", totalling {'' if is_whole else 'at least '}{total}{',' * bool(when)}" if total else ""
    )
    verb = "awarded" if noun == "contract" else "made"
    return Said(
        f"{verb} {len(each):,} {noun}s {'from' if noun == 'purchase' else 'to'}", summed + when
    )
