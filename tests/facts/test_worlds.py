"""One world gives the same facts in every shape, language and locale, and joins no strangers."""

from collections import Counter
from dataclasses import asdict
from decimal import Decimal
from itertools import combinations

import pytest

import semanta
from tests.facts.world_files import LOCALES, SHAPES
from tests.facts.worlds import Fact, generate

DETAILS = ("start", "end", "date", "currency")


@pytest.fixture(
    scope="module",
    params=[(shape, locale) for shape in SHAPES for locale in LOCALES],
    ids=lambda pair: f"{pair[0].__name__}-{pair[1]}",
)
def written(request, tmp_path_factory):
    """A world of its own for each shape and locale, its workspace, and the facts in its files."""
    shape, name = request.param
    locale = LOCALES[name]
    world = generate(f"{shape.__name__} {name}", locale.forms)
    files, facts = shape(world, locale)
    folder = tmp_path_factory.mktemp("world")
    for file, content in files.items():
        path = folder / ("ontologies" if file.endswith(".ttl") else "documents") / file
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content)
    return world, semanta.open(folder), facts, locale


def stated(ws, name):
    """Every fact of which this person or company is the subject."""
    answer = ws.entity(name).to_dict()
    for step in (
        each for each in answer["facts"] if each["node"]["kind"] not in ("value", "class")
    ):
        for fact in step.get("facts", []):
            if fact["subject"] == answer["entity"]["id"]:
                yield Fact(
                    fact["kind"] if fact["directed"] else f"undirected {fact['kind']}",
                    answer["entity"]["label"],
                    step["node"]["label"],
                    role=fact["role"],
                    share=fact["share"] and round(fact["share"], 6),
                    amount=fact["amount"] and Decimal(fact["amount"]),
                    **{detail: fact[detail] for detail in DETAILS},
                )


def shown(facts):
    return [" ".join(f"{k}={v}" for k, v in asdict(f).items() if v) for f in facts.elements()]


def named(world, facts):
    """The groups, without those of whom this shape says nothing."""
    parties = {name for fact in facts for name in (fact.subject, fact.object)}
    return [[name for name in group if name in parties] for group in world.groups]


def test_the_facts_are_those_of_the_world(written):
    world, ws, facts, locale = written
    found = [fact for group in named(world, facts) for name in group for fact in stated(ws, name)]

    expected = Counter(fact.without("role") for fact in facts)
    given = Counter(fact.without("role") for fact in found)
    assert (shown(expected - given), shown(given - expected)) == ([], []), "(missing, untrue)"

    roles = {(f.subject, f.object, (f.role or "").casefold()) for f in found}
    assert {(f.subject, f.object, locale[f.role].casefold()) for f in facts if f.role} <= roles


def test_strangers_are_not_linked(written):
    world, ws, facts, _ = written
    for ours, theirs in combinations(named(world, facts), 2):
        for a in ours:
            for b in theirs:
                assert [link["explanation"] for link in ws.link(a, b).to_dict()["links"]] == []
