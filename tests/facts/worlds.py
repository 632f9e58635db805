"""Small invented worlds of people, companies and the facts between them."""

import random
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

GIVEN = "Ilka Tobias Marta Osric Selma Ronan Petra Hannes Amara Bruno Lena Casper"
FAMILY = "Marrow Renner Okoro Whitlock Lindholm Sorvino Calloway Dunmore Nazari Brandt Vance Quist"
STEMS = "Aldervik Borealis Corvina Dunlin Estrel Fennick Gorsehill Halcyon Ismara Juniper Kestrel"
TRADES = "Marine Timber Logistics Mining Textiles Foods Energy Glass Pharma Steel Media"
CITIES = ("Hamburg", "Lyon")


@dataclass(frozen=True)
class Fact:
    """Dates are ISO. A `role` is the English word, which each language translates."""

    kind: str
    subject: str
    object: str
    role: str | None = None
    start: str | None = None
    end: str | None = None
    date: str | None = None
    share: float | None = None
    amount: Decimal | None = None
    currency: str | None = None

    def without(self, *details):
        return replace(self, **dict.fromkeys(details))


@dataclass(frozen=True)
class World:
    """Groups of strangers. Each has a company whose owner is `hidden` behind a placeholder."""

    groups: list[list[str]]
    people: list[str]
    companies: list[str]
    hidden: list[str]
    facts: list[Fact]

    def of(self, kind, company=None):
        return [f for f in self.facts if f.kind == kind and company in (None, f.object)]

    def city(self, name):
        return CITIES[(self.people + self.companies).index(name) % len(CITIES)]


def generate(seed, forms):
    """Two or three groups, each of three people and three companies with these legal forms."""
    rng = random.Random(seed)
    size = 3 * rng.choice((2, 3))

    def names(*lists):
        drawn = (rng.sample(words.split(), size) for words in lists)
        return [" ".join(parts) for parts in zip(*drawn, strict=True)]

    people = names(GIVEN, FAMILY)
    companies = [f"{name} {rng.choice(forms)}" for name in names(STEMS, TRADES)]
    groups, facts = [], []

    def day(year):
        # The first group's days cannot be months, which settles the order for each column.
        month, number = rng.randint(1, 12), rng.randint(1 if groups else 13, 28)
        return date(year + rng.randrange(4), month, number).isoformat()

    def owns(owner, company):
        share = rng.randrange(55, 495, 10) / 1000
        return Fact("ownership", owner, company, start=day(2004), share=share)

    def directs(person, company, role, end=None):
        return Fact("directorship", person, company, role, start=day(2008), end=end)

    def pays(payer, payee, currency):
        amount = Decimal(rng.randrange(100_000, 300_000_000)) / 100
        return Fact("payment", payer, payee, date=day(2018), amount=amount, currency=currency)

    for at in range(0, size, 3):
        (ann, bo, cy), (top, middle, low) = people[at : at + 3], companies[at : at + 3]
        facts += [owns(ann, top), owns(bo, top), owns(top, middle), owns(cy, low)]
        facts += [directs(ann, top, "director"), directs(cy, top, "chair", day(2014))]
        facts += [directs(bo, middle, "director", day(2014)), directs(ann, low, "chair")]
        facts += [pays(middle, low, "EUR"), pays(middle, low, "USD"), pays(low, middle, "EUR")]
        facts += [pays(top, cy, "EUR")]
        groups.append([ann, bo, cy, top, middle, low])
    return World(groups, people, companies, companies[1::3], facts)
