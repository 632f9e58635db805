"""Semanta and its peers on the same graphs and pairs. It stops if any answers disagree.

python -m benchmarks.speed DATA [--only NAME…]

DATA is the folder with the public data sets. It needs the `bench` extra, Linux, 20 GB of memory
and 10 GB of disk. Times are in milliseconds: the median and, in brackets, the 95th percentile.
"""

import argparse
import gzip
import shutil
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median

from benchmarks.speed import indexing, racing, serving
from benchmarks.speed.documents import lxml_seconds, write_documents, write_large_file
from benchmarks.speed.figures import Table, apart, short
from benchmarks.speed.graphs import write_graph
from benchmarks.speed.pairs import named_pairs
from semanta.workspace.scaffold import make_workspace

_SAMPLE_QUESTION = ["Meridian Party", "Energy sector"]
_TENTHS = {"10M": "1M", "100k-documents": "10k-documents"}


def _unpack(source: Path, folder: Path) -> None:
    """So that no one's time goes to unpacking."""
    (packed,) = (source / "ontologies").iterdir()
    (folder / "ontologies").mkdir(parents=True)
    with gzip.open(packed) as stream, (folder / "ontologies" / packed.stem).open("wb") as file:
        shutil.copyfileobj(stream, file)


class Run:
    def __init__(self, scratch: Path) -> None:
        self._scratch, self._built, self.agreed = scratch, dict[str, float](), 0
        titles = {"The best links": racing.BEST, "One shortest link": racing.SHORTEST}
        self._races = [
            Table(title, "Graph", "Pairs", *headings)
            for title, headings in {**titles, "All links, counted": racing.COUNTED}.items()
        ]
        self._indexing = Table(
            "Indexing", "Workspace", "Time", "Peak memory", "On disk", "To pyoxigraph's bulk load",
            "To parsing alone", "To a tenth of the data",
        )  # fmt: skip
        self._changes = Table("Opening and changing", "Work", "Time", "Beside", "Ratio")
        self.tables = [*self._races, self._indexing, self._changes]

    def measure(self, name: str, write: Callable[[Path], None]) -> None:
        write(folder := self._scratch / name)
        self._index(name, folder)
        if name != "1GB-file":
            rows, agreed = apart(racing.race, folder)
            self.agreed += agreed
            for number, (kind, cells) in enumerate(rows.items()):
                for table, row in zip(self._races, cells, strict=True):
                    table.add("" if number else f"`{name}`", kind, *row)
        if name == "10M":
            self._use_largest(folder)
        if name == "100k-documents":
            check, question = apart(indexing.noticing, folder, named_pairs(folder)[0][:100])
            self._compare("Noticing changes among 100,000 files", check, "A question", question)
        shutil.rmtree(folder)

    def _index(self, name: str, folder: Path) -> None:
        seconds, peak = apart(indexing.build, folder)
        self._built[name], tenth = seconds, self._built.get(_TENTHS.get(name, ""))
        size = sum(path.stat().st_size for path in (folder / ".semanta").rglob("*")) / 2**20
        is_rdf = (folder / "ontologies").exists()
        peers = apart(indexing.pyoxigraph_seconds, folder) if is_rdf else (0, lxml_seconds(folder))
        ratios = (short(seconds / each) if each else "" for each in (*peers, tenth))
        self._indexing.add(
            f"`{name}`", f"{short(seconds)} s", *(f"{n:,.0f} MB" for n in (peak, size)), *ratios
        )

    def _use_largest(self, folder: Path) -> None:
        pairs, hubs = apart(named_pairs, folder)
        make_workspace(sample := self._scratch / "sample", sample=True)
        large, small = indexing.opening({folder: pairs[0], sample: _SAMPLE_QUESTION})
        self._compare("Opening `10M` and asking once", large, "The same on the sample", small)
        self.tables.append(serving.serve(folder, pairs, hubs))
        times, whole = apart(indexing.one_more_document, folder, pairs), self._built["10M"]
        self._compare("One more document in `10M`", median(times), "A full build", whole)
        self._compare("The slowest of five", max(times), "A full build", whole)

    def _compare(self, work: str, seconds: float, other: str, others: float) -> None:
        beside = f"{other}, {short(others * 1000)}"
        self._changes.add(work, short(seconds * 1000), beside, short(seconds / others))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--only", nargs="+", metavar="NAME", help="Some of the workspaces.")
    given = parser.parse_args()
    writers: dict[str, Callable[[Path], None]] = {
        **{name: partial(_unpack, given.data / name) for name in ("fb15k-237", "hpo", "panama")},
        "1M": partial(write_graph, edges=10**6),
        "10M": partial(write_graph, edges=10**7),
        "10k-documents": partial(write_documents, count=10_000),
        "100k-documents": partial(write_documents, count=100_000),
        "1GB-file": partial(write_large_file, megabytes=1_000),
    }
    if unknown := set(given.only or ()) - set(writers):
        parser.error(f"There is no {min(unknown)}. Choose among {', '.join(writers)}.")
    with tempfile.TemporaryDirectory() as scratch:
        write_graph(Path(scratch) / "compiling", 200_000)
        apart(indexing.build, Path(scratch) / "compiling")
        run = Run(Path(scratch))
        try:
            for name in given.only or writers:
                print(f"{name}…", file=sys.stderr)
                run.measure(name, writers[name])
        finally:
            print(*filter(None, map(str, run.tables)), sep="\n")
    print(f"\nAll {run.agreed:,} answers that peers gave in time agree with Semanta's.")


if __name__ == "__main__":
    main()
