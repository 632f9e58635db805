"""Five templates beside pyoxigraph running the same patterns.

python -m benchmarks.templates FOLDER

FOLDER is `hpo` or `panama`. Each engine runs in a process of its own, on data that it has loaded
already. pyoxigraph's store is in memory, and it only counts the matches. Semanta counts and ranks
them, and gives the best 10 with their evidence. The counts must agree.
"""

import json
import multiprocessing
import resource
import subprocess
import sys
import time
from collections.abc import Callable
from gzip import GzipFile
from itertools import combinations
from multiprocessing.connection import Connection
from pathlib import Path
from typing import NamedTuple

import pyoxigraph as ox

import semanta
from benchmarks.scratch import copy_of

RUNS, PEER_SECONDS = 3, 120
HPO, PANAMA = "http://example.org/hpo/", "http://example.org/panama/rel/"
BELOW = "http://www.w3.org/2000/01/rdf-schema#subClassOf"
SEIZURE, EYE = (f"http://purl.obolibrary.org/obo/HP_{n}" for n in ("0001250", "0000478"))


class Pattern(NamedTuple):
    name: str
    edges: list[tuple[str, str, str]]
    """A property that ends in + is transitive."""
    pinned: dict[str, str] | None = None
    several: tuple[str, int] | None = None

    @property
    def nodes(self) -> list[str]:
        return list(dict.fromkeys(node for start, _, end in self.edges for node in (start, end)))

    def template(self) -> str:
        def node(name: str) -> str:
            pin = f"; sem:entity <{self.pinned[name]}>" if name in (self.pinned or ()) else ""
            count = f"; sem:atLeast {self.several[1]}" if name in (self.several or ()) else ""
            return f'[ sem:name "{name}" {pin} {count} ]'

        edges = (
            f'[ sem:from "{start}" ; sem:relation <{prop.rstrip("+")}> ; sem:to "{end}" ; '
            f"sem:transitive {json.dumps(prop.endswith('+'))} ]"
            for start, prop, end in self.edges
        )
        return (
            f"@prefix sem: <urn:semanta:> . <urn:x:{self.name.replace(' ', '-')}> a sem:Template ; "
            f"sem:node {', '.join(map(node, self.nodes))} ; sem:edge {', '.join(edges)} ."
        )

    def sparql(self) -> str:
        term = {n: f"?{n}" for n in self.nodes} | {
            n: f"<{i}>" for n, i in (self.pinned or {}).items()
        }
        where = [
            f"{term[s]} <{p.rstrip('+')}>{'+' * p.endswith('+')} {term[o]} ."
            for s, p, o in self.edges
        ]
        where += [f"FILTER (!sameTerm({a}, {b}))" for a, b in combinations(term.values(), 2)]
        body = " ".join(where)
        if self.several:
            name, least = self.several
            rest = " ".join(t for n, t in term.items() if n != name and t.startswith("?"))
            body = f"SELECT {rest} {{ {body} }} GROUP BY {rest} HAVING (COUNT(*) >= {least})"
        return f"SELECT (COUNT(*) AS ?n) {{ {body} }}"


CAUSES, SHOWS, HAS = HPO + "geneDisease", HPO + "genePhenotype", HPO + "hasPhenotype"
HOLDS, SET_UP, DIRECTS = (
    PANAMA + each for each in ("shareholder_of", "intermediary_of", "director_of")
)
AT, BENEFITS = PANAMA + "registered_address", PANAMA + "beneficiary_of"
PATTERNS = {
    "hpo": [
        Pattern("triangle", [("g", CAUSES, "d"), ("d", HAS, "p"), ("g", SHOWS, "p")]),
        Pattern(
            "two diseases alike",
            [("g", CAUSES, "d"), ("g", CAUSES, "e"), ("d", HAS, "p"), ("e", HAS, "p")],
            several=("p", 5),
        ),
        Pattern(
            "seizures and eyes",
            [
                ("p", BELOW + "+", "x"),
                ("d", HAS, "p"),
                ("d", HAS, "q"),
                ("q", BELOW + "+", "y"),
                ("g", CAUSES, "d"),
            ],
            {"x": SEIZURE, "y": EYE},
        ),
        Pattern(
            "two genes with seizures",
            [("d", HAS, "x"), ("g", CAUSES, "d"), ("h", CAUSES, "d")],
            {"x": SEIZURE},
        ),
        Pattern(
            "six edges",
            [
                ("d", HAS, "x"),
                ("g", CAUSES, "d"),
                ("g", CAUSES, "e"),
                ("e", HAS, "x"),
                ("d", HAS, "p"),
                ("e", HAS, "p"),
            ],
            {"x": SEIZURE},
        ),
    ],
    "panama": [
        Pattern(
            "holder and director", [("o", HOLDS, "c"), ("o", DIRECTS, "c"), ("i", SET_UP, "c")]
        ),
        Pattern(
            "partners at one address",
            [("o", HOLDS, "c"), ("p", HOLDS, "c"), ("o", AT, "a"), ("p", AT, "a")],
        ),
        Pattern(
            "many through one agent",
            [("o", HOLDS, "c"), ("i", SET_UP, "c"), ("o", AT, "a")],
            several=("c", 5),
        ),
        Pattern(
            "beneficiary behind a holder",
            [
                ("b", BENEFITS, "c"),
                ("o", HOLDS, "c"),
                ("i", SET_UP, "c"),
                ("b", AT, "a"),
                ("o", AT, "z"),
            ],
        ),
        Pattern(
            "six edges",
            [
                ("b", BENEFITS, "c"),
                ("b", BENEFITS, "d"),
                ("i", SET_UP, "c"),
                ("i", SET_UP, "d"),
                ("o", HOLDS, "c"),
                ("o", HOLDS, "d"),
            ],
        ),
    ],
}


def timed(work: Callable[[], int], results: Connection) -> None:
    """Sends the count, and the seconds of each run. A slow one is not repeated."""
    times: list[float] = []
    while len(times) < RUNS and sum(times) < 10:
        start = time.perf_counter()
        count = work()
        times.append(time.perf_counter() - start)
    results.send((count, times, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024))


def ours(folder: Path, pattern: Pattern, results: Connection) -> None:
    workspace = semanta.open(folder)
    (relation,) = workspace.define(pattern.template()).relations

    def work() -> int:
        answer = workspace.match(relation.id, limit=10, timeout=PEER_SECONDS)
        return -1 if answer.stopped else answer.to_dict()["total"]

    timed(work, results)


def theirs(store: ox.Store, pattern: Pattern, results: Connection) -> None:
    timed(lambda: int(next(store.query(pattern.sparql()))[0].value), results)


def apart(work: Callable[..., None], *arguments: object) -> tuple[int, list[float], float] | None:
    receiving, sending = multiprocessing.Pipe(duplex=False)
    process = multiprocessing.get_context("fork").Process(target=work, args=(*arguments, sending))
    process.start()
    result = receiving.recv() if receiving.poll(PEER_SECONDS) else None
    process.kill()
    process.join()
    return result


def main(source: Path) -> None:
    with copy_of(source) as folder:
        subprocess.run([sys.executable, "-m", "semanta", "-w", folder, "index"], check=True)
        measured = [(each, apart(ours, folder, each)) for each in PATTERNS[source.name]]
    store = ox.Store()
    for path in (source / "ontologies").iterdir():
        store.bulk_load(GzipFile(path), ox.RdfFormat.N_TRIPLES)
    print("| Template | Edges | Matches | First | Best | Peak memory | pyoxigraph | Ratio |")
    for pattern, own in measured:
        peer = apart(theirs, store, pattern)
        if own is None or own[0] < 0 or (peer and peer[0] != own[0]):
            raise SystemExit(f"{pattern.name}: Semanta gives {own}, and pyoxigraph {peer}.")
        (count, times, memory), seconds = own, min(peer[1]) if peer else PEER_SECONDS
        over = "" if peer else "over "
        print(
            f"| {pattern.name} | {len(pattern.edges)} | {count:,} | {1000 * times[0]:,.0f} ms "
            f"| {1000 * min(times):,.0f} ms | {memory:.0f} MB | {over}{1000 * seconds:,.0f} ms "
            f"| {over}{seconds / min(times):,.1f}× |"
        )


if __name__ == "__main__":
    main(Path(sys.argv[1]))
