"""How the time to recognise people grows with their number.

python -m benchmarks.names

Two tables list the same invented people, one as "Given M. Surname" and one as "SURNAME, Given".
"""

import random
import tempfile
import time
from pathlib import Path

import semanta

SIZES = (5_000, 10_000, 20_000, 40_000)
_SYLLABLES = [consonant + vowel for consonant in "bdfghklmnprstv" for vowel in "aeiou"]


def write_tables(folder: Path, size: int) -> None:
    rng = random.Random(size)

    def word(length: int) -> str:
        return "".join(rng.choices(_SYLLABLES, k=length)).title()

    given, surnames = [word(2) for _ in range(500)], [word(3) for _ in range(size // 4)]
    people = [(rng.choice(given), word(1)[0], rng.choice(surnames)) for _ in range(size)]
    folder.mkdir()
    (folder / "officers.csv").write_text(
        "name\n" + "".join(f"{g} {m}. {s}\n" for g, m, s in people)
    )
    (folder / "directors.csv").write_text(
        "name\n" + "".join(f'"{s.upper()}, {g}"\n' for g, _, s in people)
    )


def main() -> None:
    first = None
    for size in SIZES:
        with tempfile.TemporaryDirectory() as scratch:
            write_tables(Path(scratch) / "documents", size)
            workspace, start = semanta.open(scratch), time.perf_counter()
            workspace.refresh()
            seconds = time.perf_counter() - start
        first = first or seconds / size
        ratio = seconds / size / first
        print(f"{2 * size:,} records: {seconds:.1f} s; for each, {ratio:.2f} times the first run's")


if __name__ == "__main__":
    main()
