"""How often the first link between two typed names is the one that the file states.

python -m benchmarks.untidy FOLDER

There are no settings and no RDF. The pairs are read from the files with lxml, by their tags.
"""

import re
import shutil
import sys
import tempfile
from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import combinations
from pathlib import Path
from typing import NamedTuple

from lxml import etree

import semanta


class Case(NamedTuple):
    one: str
    other: str
    source: str
    xpath: str
    """The element that states the link. All the link's steps must cite something within it."""


def _trees(folder: Path) -> Iterator[tuple[str, etree._ElementTree]]:
    parser = etree.XMLParser(load_dtd=True, no_network=True, resolve_entities=True, recover=True)
    for path in sorted(folder.glob("*.xml")):
        root = etree.fromstring(path.read_bytes().lstrip(), parser, base_url=str(path))
        yield f"documents/{path.name}", root.getroottree()


def coauthors(folder: Path) -> Iterator[Case]:
    (folder / "dblp-sample-no-doctype.xml").unlink()  # the same papers again
    for source, tree in _trees(folder):
        for paper in tree.getroot():
            for one, other in combinations(paper.xpath("author/text()"), 2):
                yield Case(one, other, source, tree.getpath(paper))


def lobbyists_and_clients(folder: Path) -> Iterator[Case]:
    for source, tree in _trees(folder):
        for filing in tree.getroot():
            for lobbyist in filing.xpath("Lobbyists/Lobbyist/@LobbyistName"):
                client = filing.find("Client").get("ClientName")
                yield Case(lobbyist, client, source, tree.getpath(filing))


def insiders_and_issuers(folder: Path) -> Iterator[Case]:
    for source, tree in _trees(folder):
        issuer = tree.xpath("string(/*/issuer/issuerName | /*/primaryIssuer/entityName)")
        insiders = tree.xpath("//rptOwnerName/text()") + [
            " ".join(name.xpath("*/text()")) for name in tree.xpath("//relatedPersonName")
        ]
        yield from (Case(each, issuer, source, tree.getpath(tree.getroot())) for each in insiders)


def persons_in_comments(folder: Path) -> Iterator[Case]:
    """The list cites a person by name and reference number. The numbers are the answer key."""
    ((source, tree),) = _trees(folder)
    people = {each.findtext("REFERENCE_NUMBER"): each for each in tree.iter("INDIVIDUAL")}

    def name(person: etree._Element) -> str:
        parts = (person.findtext(f"{nth}_NAME") for nth in ("FIRST", "SECOND", "THIRD", "FOURTH"))
        return " ".join(part.strip() for part in parts if part)

    for person in people.values():
        for number in set(re.findall(r"[A-Z]{2}i\.\d{3}", person.findtext("COMMENTS1") or "")):
            if people.get(number, person) is not person:
                comments = tree.getpath(person.find("COMMENTS1"))
                yield Case(name(person), name(people[number]), source, comments)


def persons_in_comments_without_numbers(folder: Path) -> Iterator[Case]:
    cases = list(persons_in_comments(folder))
    (path,) = folder.glob("*.xml")
    path.write_bytes(re.sub(rb"(?<!>)\(?[A-Z]{2}[ie]\.\d{3}\)?", b"", path.read_bytes()))
    yield from cases


TASKS: dict[str, tuple[str, Callable[[Path], Iterator[Case]]]] = {
    "Co-authors": ("dblp", coauthors),
    "Lobbyist and client": ("lobbying", lobbyists_and_clients),
    "Insider and issuer": ("sec", insiders_and_issuers),
    "Person named in comments": ("un", persons_in_comments),
    "The same, with the numbers deleted": ("un", persons_in_comments_without_numbers),
}


def misses(folder: Path, cases: list[Case]) -> tuple[list[tuple[str, str]], int]:
    """The pairs whose first link is not one that is stated, and the number of pairs."""
    stated = defaultdict(set)
    for case in cases:
        stated[case.one, case.other].add((case.source, case.xpath))
    workspace = semanta.open(folder)

    def is_right(pair: tuple[str, str]) -> bool:
        return any(
            link.steps
            and len(link.steps) <= 2
            and all(
                any(
                    e.source == source and f"{e.xpath}/".startswith(f"{xpath}/")
                    for e in step.evidence
                )
                for step in link.steps
            )
            for link in workspace.link(*pair, limit=1).links
            for source, xpath in stated[pair] | stated.get(pair[::-1], set())
        )

    return [pair for pair in stated if not is_right(pair)], len(stated)


def main(source: Path) -> None:
    for title, (name, read) in TASKS.items():
        with tempfile.TemporaryDirectory() as scratch:
            documents = Path(scratch) / "documents"
            shutil.copytree(source / name, documents, copy_function=shutil.copyfile)
            documents.chmod(0o700)
            missed, count = misses(Path(scratch), list(read(documents)))
            print(f"{title}: {count - len(missed):,} of {count:,} pairs")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
