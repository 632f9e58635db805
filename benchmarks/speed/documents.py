"""Generated XML, and the time of lxml's parse alone.

The documents are filings of about 1 KB. Their people and companies recur with a few hubs and a
long tail, and there are more of both in a larger set, as in a real register.
"""

import random
import time
from collections.abc import Iterator
from pathlib import Path

from lxml import etree

_PER_FOLDER = 1_000
_SYLLABLES = [consonant + vowel for consonant in "bdfghklmnprstv" for vowel in "aeiou"]
_TRADES = ("Shipping", "Holdings", "Energy", "Capital", "Logistics", "Foods", "Mining", "Systems")
_FORMS = ("Ltd", "Inc.", "GmbH", "LLC", "plc")
_ROLES = ("Director", "Secretary", "Treasurer", "Chair")
_STREETS = ("Street", "Road", "Avenue", "Quay")
_REMARKS = (
    "The shares were bought from {} under an earlier agreement.",
    "This filing corrects the holding that was reported for {}.",
    "Voting rights are shared with {} until further notice.",
)


class _Register:
    """People and companies, each made from its number, so that none need be kept."""

    def __init__(self, filings: int) -> None:
        self.rng = rng = random.Random(filings)
        self._people, self._companies = max(filings, 10), max(filings // 4, 5)

        def words(count: int, length: int) -> list[str]:
            return ["".join(rng.choices(_SYLLABLES, k=length)).title() for _ in range(count)]

        self._given, self._towns = words(600, 2), words(400, 3)
        self._surnames, self._brands = words(self._people // 4, 3), words(self._companies, 4)

    def _skewed(self, count: int) -> int:
        """Of 10,000, the first is drawn about one time in twenty."""
        return int(count * self.rng.random() ** 3)

    def _address(self, seed: int) -> str:
        towns = self._towns
        street = f"{seed % 199 + 1} {towns[seed // 199 % len(towns)]} {_STREETS[seed % 4]}"
        town = seed // 7 % len(towns)
        return (
            f"<address><street>{street}</street><city>{towns[town]}</city>"
            f"<postcode>{10_007 + 211 * town}</postcode></address>"
        )

    def company_name(self, number: int | None = None) -> str:
        number = self._skewed(self._companies) if number is None else number
        return f"{self._brands[number]} {_TRADES[number % 8]} {_FORMS[number % 5]}"

    def company(self, indent: str) -> str:
        number = self._skewed(self._companies)
        return (
            f"{indent}<company>\n"
            f"{indent}  <name>{self.company_name(number)}</name>\n"
            f"{indent}  <registrationNumber>HR{1_000_003 + 7 * number}</registrationNumber>\n"
            f"{indent}  {self._address(_mixed(number // 2))}\n"
            f"{indent}</company>\n"
        )

    def person_name(self, number: int | None = None) -> tuple[str, str]:
        seed = _mixed(self._skewed(self._people) if number is None else number)
        return self._given[seed % 600], self._surnames[seed // 600 % len(self._surnames)]

    def officer(self, indent: str) -> str:
        number = self._skewed(self._people)
        seed, (given, surname) = _mixed(number + 1_000_000_007), self.person_name(number)
        born = f"{1940 + seed % 60}-{seed % 12 + 1:02}-{seed // 60 % 28 + 1:02}"
        # Only some filers give the number, so the rest must be recognised by name.
        tax = f' taxId="{200_000_011 + 13 * number}"' if self.rng.random() < 0.6 else ""
        return (
            f"{indent}<officer{tax}>\n"
            f"{indent}  <name><first>{given}</first><last>{surname}</last></name>\n"
            f"{indent}  <birthDate>{born}</birthDate>\n"
            f"{indent}  <position>{self.rng.choice(_ROLES)}</position>\n"
            f"{indent}  {self._address(seed)}\n"
            f"{indent}</officer>\n"
        )

    def filing(self, number: int, indent: str = "") -> str:
        rng, inner = self.rng, indent + "  "
        parts = [
            f'{indent}<filing id="F{number:08}" type="{rng.choice(("annual", "change"))}">\n',
            f"{inner}<date>{rng.randint(2005, 2024)}-{rng.randint(1, 12):02}"
            f"-{rng.randint(1, 28):02}</date>\n",
            self.company(inner),
            *(self.officer(inner) for _ in range(rng.randint(1, 3))),
            f'{inner}<amount currency="EUR">{rng.randint(100, 9_999_999) / 100:.2f}</amount>\n',
            f"{inner}<signatory>{' '.join(self.person_name())}</signatory>\n",
        ]
        if rng.random() < 0.3:
            remark = rng.choice(_REMARKS).format(self.company_name())
            parts.append(f"{inner}<remarks>{remark}</remarks>\n")
        return "".join(parts) + f"{indent}</filing>\n"


def _mixed(number: int) -> int:
    return (number + 1) * 0x9E3779B97F4A7C15 % (1 << 64) >> 16


def write_documents(folder: Path, count: int) -> None:
    """One filing a file, a thousand to a subfolder of `documents`."""
    register = _Register(count)
    for number in range(count):
        subfolder = folder / "documents" / f"{number // _PER_FOLDER:03}"
        if number % _PER_FOLDER == 0:
            subfolder.mkdir(parents=True, exist_ok=True)
        text = '<?xml version="1.0" encoding="UTF-8"?>\n' + register.filing(number)
        (subfolder / f"filing-{number:06}.xml").write_text(text, "utf-8")


def write_large_file(folder: Path, megabytes: int) -> None:
    """The same filings in one file, two levels below its root."""
    register = _Register(megabytes * 1_000)

    def parts() -> Iterator[str]:
        yield '<?xml version="1.0" encoding="UTF-8"?>\n<register>\n<filings>\n'
        size = number = 0
        while size < megabytes * 1_000_000:
            yield (filing := register.filing(number))
            size, number = size + len(filing), number + 1
        yield "</filings>\n</register>\n"

    (folder / "documents").mkdir(parents=True, exist_ok=True)
    with (folder / "documents" / "register.xml").open("w", encoding="utf-8") as file:
        file.writelines(parts())


def lxml_seconds(folder: Path) -> float:
    """The time to read each XML file under `documents` into a tree, and do nothing with it."""
    paths = sorted(map(str, (folder / "documents").rglob("*.xml")))
    start = time.perf_counter()
    for path in paths:
        etree.parse(path)
    return time.perf_counter() - start
