"""Small invented worlds, and the files that state them.

Each of SHAPES takes a world and gives its files, and the facts that those files state.
"""

import csv
import io
import json
import random
import re
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from xml.sax.saxutils import escape

from tests.facts.world_locales import Locale

KINDS = ("ownership", "directorship", "payment")
LATIN = (
    "Anna Bruno Clara Daniel Elena Felix Greta Hugo",
    "Brandauer Castellan Dunmore Eskola Ferrante Halvorsen Lindqvist Morante",
    "Alvora Brenik Corvane Dulmar Estrela Fenwold Galtor Hestrin Ilvane Jorvik",
)
CYRILLIC = (
    "Антон Борис Вадим Глеб Денис Захар Макар Остап",
    "Бондаренко Волошин Гончар Дорошенко Журавель Коваленко Мельник Савчук",
    "Альвора Бреник Корван Дулмар Естрела Фенволд Галтор Хестрин Юрвик Ярмол",
)


@dataclass(frozen=True)
class Fact:
    kind: str
    subject: str
    object: str
    role: str | None = None
    start: date | None = None
    end: date | None = None
    date: "date | None" = None
    share: Decimal | None = None
    amount: Decimal | None = None
    currency: str | None = None


@dataclass(frozen=True)
class World:
    locale: Locale
    people: list[str]
    companies: list[str]
    groups: list[list[str]]
    facts: list[Fact]

    def of(self, kind, **wanted):
        return [
            fact
            for fact in self.facts
            if fact.kind == kind and all(getattr(fact, k) == v for k, v in wanted.items())
        ]


def make_world(seed, locale):
    """Two groups of strangers, which have their roles, dates, shares and amounts in common."""
    rng = random.Random(seed)
    given, family, firms = (
        rng.sample(names.split(), 8) for names in (CYRILLIC if locale.cyrillic else LATIN)
    )
    people = [f"{a} {b}" for a, b in zip(given[:6], family, strict=False)]
    companies = [locale.company.format(name) for name in firms]
    # A day after the 12th cannot be a month, so every column of dates has one reading.
    days = [date(2008 + n, rng.randint(1, 12), rng.randint(13, 28)) for n in range(10)]
    shares = [Decimal(rng.randrange(55, 495, 10)) / 1000 for _ in range(4)]
    amounts = [Decimal(rng.randrange(100_001, 99_999_999, 2)).scaleb(-2) for _ in range(3)]
    groups, facts = [], []
    for p, c in ((people[:3], companies[:4]), (people[3:], companies[4:])):
        groups.append(p + c)
        stakes = [(p[0], c[0]), (p[1], c[0]), (c[0], c[1]), (c[1], c[2])]
        for (owner, owned), share, day in zip(stakes, shares, days, strict=False):
            facts.append(Fact("ownership", owner, owned, start=day, share=share))
        facts += [
            Fact("directorship", p[1], c[1], locale.roles[0], days[4], days[6]),
            Fact("directorship", p[2], c[1], locale.roles[1], days[5]),
            Fact("directorship", p[2], c[3], locale.roles[0], days[6]),
        ]
        paid = [(c[2], c[3], "EUR"), (c[2], c[3], locale.currency), (c[3], c[0], "EUR")]
        for (payer, payee, currency), amount, day in zip(paid, amounts, days[7:], strict=True):
            facts.append(Fact("payment", payer, payee, date=day, amount=amount, currency=currency))
    rng.shuffle(facts)
    return World(locale, rng.sample(people, 6), rng.sample(companies, 8), groups, facts)


QUALIFIERS = {
    "ownership": ("share", "start"),
    "directorship": ("role", "start", "end"),
    "payment": ("amount", "currency", "date"),
}
PARTIES = {
    "ownership": ("owner", "company"),
    "directorship": ("person", "company"),
    "payment": ("payer", "payee"),
}
LISTS = {"ownership": "owners", "directorship": "officers", "payment": "payments"}


def cell(fact, field, locale):
    value = getattr(fact, field)
    if value is None:
        return ""
    if field == "share":
        return locale.number(round(value * 100, 1)) + "%"
    if field == "amount":
        return locale.number(value, grouped=True)
    return value.strftime(locale.date) if isinstance(value, date) else value


def qualifiers(fact, locale):
    return {locale.words[field]: cell(fact, field, locale) for field in QUALIFIERS[fact.kind]}


def describing(locale):
    return {locale.words["country"]: locale.country, locale.words["status"]: locale.status}


def table(rows, locale):
    text = io.StringIO()
    headings = list(dict.fromkeys(heading for row in rows for heading in row))
    writer = csv.DictWriter(text, headings, delimiter=locale.separator)
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue().encode(locale.encoding)


def fact_per_row(world):
    locale, files = world.locale, {}
    for number, kind in enumerate(KINDS):
        subject, other = (locale.words[party] for party in PARTIES[kind])
        rows = [
            {other: fact.object, subject: fact.subject}
            | qualifiers(fact, locale)
            | {locale.words["country"]: locale.country}
            for fact in world.of(kind)
        ]
        files[f"documents/table{number}.csv"] = table(rows, locale)
    return files, world.facts


def numbered_columns(world):
    locale, words, rows = world.locale, world.locale.words, []
    for company in world.companies:
        row = {words["company"]: company} | describing(locale)
        for n, fact in enumerate(world.of("ownership", object=company), 1):
            row[f"{words['owner']} {n}"] = fact.subject
            row[f"{words['share']} {n}"] = cell(fact, "share", locale)
        for n, fact in enumerate(world.of("directorship", object=company), 1):
            row[f"{words['director']} {n}"] = fact.subject
        rows.append(row)
    stated = [
        replace(fact, role=None, start=None, end=None)
        for fact in world.facts
        if fact.kind != "payment"
    ]
    return {"documents/table.csv": table(rows, locale)}, stated


def keyed_tables(world):
    """People and companies are each numbered from 1, so only a heading tells which is meant."""
    locale, words, files, key = world.locale, world.locale.words, {}, {}
    for what, names in (("person", world.people), ("company", world.companies)):
        key |= {name: n for n, name in enumerate(names, 1)}
        label = words["name"] if what == "company" else words["person"]
        rows = [{f"ID {words[what]}": key[n], label: n} | describing(locale) for n in names]
        files[f"documents/{words[what]}.csv"] = table(rows, locale)
    for kind in ("directorship", "payment"):
        subject, other = (f"ID {words[party]}" for party in PARTIES[kind])
        rows = [
            {"ID": n, subject: key[fact.subject], other: key[fact.object]}
            | qualifiers(fact, locale)
            for n, fact in enumerate(world.of(kind), 1)
        ]
        files[f"documents/{words[LISTS[kind]]}.csv"] = table(rows, locale)
    return files, world.of("directorship") + world.of("payment")


def nodes_and_edges(world):
    locale, words = world.locale, world.locale.words
    key = {name: n for n, name in enumerate(world.people + world.companies, 1)}
    nodes = [{"ID": n, words["name"]: name} | describing(locale) for name, n in key.items()]
    stated = [replace(fact, role=None) for fact in world.facts]
    edges = [
        {
            words["source"]: key[fact.subject],
            words["target"]: key[fact.object],
            words["relation"]: locale.relations[KINDS.index(fact.kind)],
        }
        | {k: v for k, v in qualifiers(fact, locale).items() if k != words["role"]}
        for fact in stated
    ]
    files = {"documents/a.csv": table(nodes, locale), "documents/b.csv": table(edges, locale)}
    return files, stated


def company_trees(world):
    locale, words = world.locale, world.locale.words
    for company in world.companies:
        tree = {words["name"]: company} | describing(locale)
        for kind in ("ownership", "directorship"):
            tree[words[LISTS[kind]]] = [
                {words["name"]: fact.subject} | qualifiers(fact, locale)
                for fact in world.of(kind, object=company)
            ]
        tree[words["payments"]] = [
            {words["payee"]: fact.object} | qualifiers(fact, locale)
            for fact in world.of("payment", subject=company)
        ]
        yield tree


def nested_json(world):
    text = json.dumps({"page": 1, "data": list(company_trees(world))}, ensure_ascii=False)
    return {"documents/export.json": text.encode()}, world.facts


def nested_xml(world):
    locale, words = world.locale, world.locale.words
    entries = {
        words["owners"]: words["owner"],
        words["officers"]: words["person"],
        words["payments"]: "item",
    }

    def element(name, value):
        if isinstance(value, dict):
            inner = "".join(element(k, v) for k, v in value.items() if v)
        elif isinstance(value, list):
            inner = "".join(element(entries[name], entry) for entry in value)
        else:
            inner = escape(value)
        tag = re.sub(r"\W", "_", name)
        return f"<{tag}>{inner}</{tag}>\n"

    body = "".join(element(words["company"], tree) for tree in company_trees(world))
    encoding = {"utf-8-sig": "utf-8", "latin-1": "iso-8859-1"}.get(locale.encoding, locale.encoding)
    encoding = encoding.replace("cp", "windows-")
    text = f'<?xml version="1.0" encoding="{encoding}"?>\n<export>{body}</export>'
    return {"documents/export.xml": text.encode(encoding)}, world.facts


def relating_nodes(world):
    """Blank nodes, with properties named in the world's language and typed values."""
    locale = world.locale
    term = {k: ":" + re.sub(r"\W", "_", word.lower()) for k, word in locale.words.items()}
    node = {name: f":n{n}" for n, name in enumerate(world.people + world.companies)}
    lines = [
        "@prefix : <http://example.org/> .",
        "@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .",
        "@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .",
    ]
    for name, iri in node.items():
        lines.append(f'{iri} rdfs:label "{name}" ; {term["country"]} "{locale.country}" .')
    for fact in world.facts:
        subject, other = (term[party] for party in PARTIES[fact.kind])
        said = [f"{subject} {node[fact.subject]}", f"{other} {node[fact.object]}"]
        for field in QUALIFIERS[fact.kind]:
            value = getattr(fact, field)
            if isinstance(value, date):
                said.append(f'{term[field]} "{value}"^^xsd:date')
            elif isinstance(value, Decimal):
                said.append(f"{term[field]} {value * 100 if field == 'share' else value}")
            elif value:
                said.append(f'{term[field]} "{value}"')
        lines.append(f"[] {' ; '.join(said)} .")
    return {"ontologies/world.ttl": "\n".join(lines).encode()}, world.facts


SHAPES = {
    shape.__name__: shape
    for shape in (
        fact_per_row,
        numbered_columns,
        keyed_tables,
        nodes_and_edges,
        nested_json,
        nested_xml,
        relating_nodes,
    )
}
