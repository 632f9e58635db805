"""Building an index from nothing, adding one document, opening, and noticing changes."""

import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path
from statistics import mean, median

import pyoxigraph as ox

import semanta
from benchmarks.speed.figures import megabytes, timed

SEMANTA = (sys.executable, "-m", "semanta", "-w")
_TIMES = 5


def build(folder: Path) -> tuple[float, float]:
    """Seconds and peak megabytes. The time includes importing Numba, where that is needed."""
    workspace = semanta.open(folder)
    seconds, status = timed(workspace.refresh)
    if not all(source.loaded for source in status.sources):
        raise SystemExit(f"Not everything was loaded: {status.warnings}")
    return seconds, megabytes()


def pyoxigraph_seconds(folder: Path) -> tuple[float, float]:
    """To load the N-Triples into a store on disk, and only to parse them."""
    (path,) = (folder / "ontologies").iterdir()
    with tempfile.TemporaryDirectory(dir=folder.parent) as scratch:
        store = ox.Store(scratch)
        loading, _ = timed(partial(store.bulk_load, path=path, format=ox.RdfFormat.N_TRIPLES))
        del store
    return loading, timed(sum, (1 for _ in ox.parse(path=path, format=ox.RdfFormat.N_TRIPLES)))[0]


def one_more_document(folder: Path, pairs: list[list[str]]) -> list[float]:
    """Seconds from writing a file that names two entities to the link through it, when warm."""
    workspace, times = semanta.open(folder), []
    workspace.link(*pairs[0])
    (folder / "documents").mkdir(exist_ok=True)
    for number, (one, other) in enumerate(pairs[:_TIMES]):
        start, path = time.perf_counter(), folder / "documents" / f"memo-{number}.xml"
        path.write_text(f"<memo><name>Memo {number}</name><by>{one}</by><to>{other}</to></memo>")
        links = workspace.link(f"Memo {number}", other, span=1).to_dict()["links"]
        times.append(time.perf_counter() - start)
        if not links:
            raise SystemExit("The new document is not in the answer.")
    return times


def opening(questions: dict[Path, list[str]]) -> list[float]:
    """For each workspace, the seconds that the whole command `semanta link` takes, in turns."""

    def ask(folder: Path) -> float:
        command = [*SEMANTA, folder, "link", *questions[folder], "--format", "json"]
        return timed(lambda: subprocess.run(command, check=True, capture_output=True))[0]

    rounds = [list(map(ask, questions)) for _ in range(1 + _TIMES)]
    return [median(times) for times in zip(*rounds[1:], strict=True)]


def noticing(folder: Path, pairs: list[list[str]]) -> tuple[float, float]:
    """The mean seconds of the check for changes, after a pause, and the median of a question."""
    workspace, checks, questions = semanta.open(folder), [], []
    workspace.link(*pairs[0])
    for pair in pairs[1:]:
        time.sleep(0.1)
        checks.append(timed(workspace._snapshot)[0])
        questions.append(timed(lambda ends: workspace.link(*ends, span=4).to_dict(), pair)[0])
    return mean(checks), median(questions)
