"""However a world is written down, its own facts come back, and strangers stay apart."""

from collections import Counter
from dataclasses import asdict
from decimal import Decimal
from itertools import combinations, product

import pytest

import semanta
from tests.facts.world_files import SHAPES, make_world
from tests.facts.world_locales import LOCALES

COMPARED = ("kind", "subject", "object", "start", "end", "date", "share", "amount", "currency")


def comparable(fact):
    def text(field):
        value = fact[field]
        return f"{Decimal(str(value)):.4f}" if field in ("share", "amount") else str(value)

    return ", ".join(f"{field}={text(field)}" for field in COMPARED if fact.get(field) is not None)


def direct_facts(ws, a, b):
    for link in ws.link(a, b).to_dict()["links"]:
        if len(link["steps"]) == 1:
            label = {node["id"]: node["label"] for node in link["nodes"]}
            for fact in link["steps"][0]["facts"]:
                yield comparable(fact | {end: label[fact[end]] for end in ("subject", "object")})


@pytest.mark.parametrize("language", list(LOCALES))
@pytest.mark.parametrize("shape", list(SHAPES))
def test_every_form_gives_the_worlds_facts_and_no_others(tmp_path, shape, language):
    world = make_world(f"{shape} {language}", LOCALES[language])
    files, stated = SHAPES[shape](world)
    for name, content in files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(content)
    ws = semanta.open(tmp_path)
    named = {end for fact in stated for end in (fact.subject, fact.object)}
    groups = [[name for name in group if name in named] for group in world.groups]

    between_strangers = [
        link["explanation"]
        for a, b in product(*groups)
        for link in ws.link(a, b).to_dict()["links"][:1]
    ]
    assert not between_strangers, between_strangers[0]

    pairs = [pair for group in groups for pair in combinations(group, 2)]
    found = Counter(fact for pair in pairs for fact in direct_facts(ws, *pair))
    expected = Counter(comparable(asdict(fact)) for fact in stated)
    assert found == expected, (
        f"not stated: {sorted(found - expected)}\nmissing: {sorted(expected - found)}"
    )
