"""How many sponsors of bills are recognised by name once `bioguideId` is deleted from the bills.

python -m benchmarks.congress FOLDER

The deleted identifiers are the answer key. Two harder runs follow. In one, half of the sponsors
are also deleted from the RDF, so that any match for them is a namesake. In the other there is no
RDF, and the records can only be matched with each other.
"""

import gzip
import sys
from collections import defaultdict
from dataclasses import dataclass
from itertools import combinations
from pathlib import Path

from lxml import etree

import semanta
from benchmarks.scratch import copy_of

Place = tuple[str, str]


@dataclass(frozen=True)
class Score:
    sponsors: int
    recognised: int
    """Those whose every record is taken for them for certain."""
    certain: int
    wrong: int

    def __str__(self) -> str:
        return (
            f"{self.recognised} of {self.sponsors} sponsors recognised in all their records; "
            f"{self.wrong} of {self.certain:,} certain matches wrong"
        )


def withhold_identifiers(folder: Path, *also: str) -> dict[Place, str]:
    """Rewrite the bills, and give the source and XPath of each sponsor's record with its key."""
    key = {}
    for path in sorted((folder / "documents").glob("*.xml")):
        tree = etree.parse(path)
        for record in tree.xpath("//item[bioguideId]"):
            key[f"documents/{path.name}", tree.getpath(record)] = record.findtext("bioguideId")
        etree.strip_elements(tree, "bioguideId", *also, with_tail=False)
        tree.write(path, encoding="utf-8")
    return key


def withhold_people(folder: Path, codes: set[str]) -> None:
    (path,) = (folder / "ontologies").glob("*.nt.gz")
    lines = gzip.decompress(path.read_bytes()).decode().splitlines(keepends=True)
    kept = [line for line in lines if line.partition(">")[0].rpartition("/")[2] not in codes]
    path.write_bytes(gzip.compress("".join(kept).encode()))


def entities_of(folder: Path, key: dict[Place, str]) -> dict[Place, str]:
    """The id of the entity that each record describes for certain."""
    workspace, found = semanta.open(folder), {}
    numbers = {}
    for source in {source for source, _ in key}:
        tree = etree.parse(folder / source)
        numbers |= {(source, tree.getpath(e)): n for n, e in enumerate(tree.iter(etree.Element))}
    for place in key:
        if place not in found:
            result = workspace.entity(f"record:{place[0]}#{numbers[place]}")
            found |= {(each.source, each.xpath): result.entity.id for each in result.records}
    return {place: found[place] for place in key}


def score(folder: Path, key: dict[Place, str]) -> Score:
    taken_for = {
        place: entity.rpartition("/")[2]
        for place, entity in entities_of(folder, key).items()
        if entity.startswith("http")
    }
    missed = {code for place, code in key.items() if taken_for.get(place) != code}
    wrong = sum(code != key[place] for place, code in taken_for.items())
    sponsors = len(set(key.values()))
    return Score(sponsors, sponsors - len(missed), len(taken_for), wrong)


def score_without_rdf(folder: Path, key: dict[Place, str]) -> tuple[float, float]:
    """The precision and recall over pairs of records."""

    def pairs(groups: dict[Place, str]) -> set[tuple[Place, Place]]:
        members = defaultdict(list)
        for place, group in groups.items():
            members[group].append(place)
        return {pair for each in members.values() for pair in combinations(each, 2)}

    for path in (folder / "ontologies").iterdir():
        path.unlink()
    true, found = pairs(key), pairs(entities_of(folder, key))
    return len(true & found) / len(found), len(true & found) / len(true)


def main(source: Path) -> None:
    with copy_of(source) as folder:
        key = withhold_identifiers(folder)
        print(f"Without bioguideId: {score(folder, key)}")
    with copy_of(source) as folder:
        key = withhold_identifiers(folder, "identifiers", "fullName")
        print(f"Also without fullName and other identifiers: {score(folder, key)}")
    with copy_of(source) as folder:
        key = withhold_identifiers(folder, "identifiers")
        absent = set(sorted(set(key.values()))[::2])
        withhold_people(folder, absent)
        print(f"With {len(absent)} sponsors absent from the RDF: {score(folder, key)}")
        precision, recall = score_without_rdf(folder, key)
        print(f"Without RDF, over pairs of records: precision {precision:.4f}, recall {recall:.4f}")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
