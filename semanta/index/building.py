"""Building a generation from the files, reusing whatever is unchanged."""

from functools import cache
from hashlib import blake2b
from pathlib import Path

import numpy as np

from semanta.index.arrays import DamagedFile, load, save
from semanta.index.generation import Manifest
from semanta.index.network import build_network
from semanta.index.ontologies import Ontologies, build_ontologies
from semanta.model.progress import Progress
from semanta.model.results import SourceStatus
from semanta.sources.listing import DTD_SUFFIXES, File
from semanta.sources.reading import Parsed, is_plain_rdf, read_source
from semanta.sources.settings import read_settings

PARSED = "parsed"
_PACKAGE = Path(__file__).parent.parent


@cache
def _code_fingerprint() -> str:
    """Changes with the code that shapes the index, so no version number can be forgotten."""
    digest = blake2b(digest_size=8)
    for part in ("model", "sources", "index"):
        for path in sorted((_PACKAGE / part).rglob("*.py")):
            digest.update(path.read_bytes())
    return digest.hexdigest()


def fingerprint(*parts: object) -> str:
    return blake2b(ascii((_code_fingerprint(), parts)).encode(), digest_size=12).hexdigest()


def build(folder: Path, files: tuple[File, ...], home: Path, progress: Progress) -> Manifest:
    """Write a generation's files into `home`, and give the manifest that would publish them."""
    settings = read_settings(folder)
    (home / PARSED).mkdir(exist_ok=True)
    cache_names = parsed_names(files)
    parsed = _parse_changed(folder, cache_names, home / PARSED, progress)

    rdf = {file: each.rdf for file, each in parsed.items() if each.rdf}
    ontologies_name = f"ontologies-{fingerprint(settings, [cache_names[file] for file in rdf])}"
    try:
        ontologies = load(home / ontologies_name, Ontologies)
    except DamagedFile:
        progress("Indexing statements", 0, 0)
        merged = build_ontologies({file.source: each for file, each in rdf.items()}, settings)
        save(home / ontologies_name, merged)
        del merged  # the mapped copy costs no memory of its own
        ontologies = load(home / ontologies_name, Ontologies)

    progress("Joining the layers", 0, 0)
    documents = {file.source: each.document for file, each in parsed.items() if each.document}
    network_name = f"network-{fingerprint(files)}"
    save(home / network_name, build_network(documents, ontologies))

    statements = ontologies.statements
    counts = np.bincount(statements.source, minlength=len(rdf)).tolist()
    count_of = dict(zip(statements.sources, counts, strict=True))
    sources = tuple(
        SourceStatus(
            source=file.source,
            loaded=bool(each.rdf or each.document),
            statements=count_of.get(file.source, 0),
            records=len(each.document.record_element) if each.document else 0,
            problems=each.problems,
        )
        for file, each in parsed.items()
    )
    return Manifest(fingerprint(files), ontologies_name, network_name, sources)


def parsed_names(files: tuple[File, ...]) -> dict[File, str]:
    """Under what name each source's parse is kept. Any XML file may depend on any DTD."""
    dtds = fingerprint([file for file in files if file.name.lower().endswith(DTD_SUFFIXES)])
    return {
        file: fingerprint(file, "" if is_plain_rdf(file.name) else dtds)
        for file in files
        if file.is_source
    }


def _parse_changed(
    folder: Path, cache_names: dict[File, str], cache_folder: Path, progress: Progress
) -> dict[File, Parsed]:
    parsed: dict[File, Parsed] = {}
    changed = []
    for file, name in cache_names.items():
        try:
            parsed[file] = load(cache_folder / name, Parsed)
        except DamagedFile:
            changed.append(file)
    done, total = 0, sum(file.size for file in changed)
    for file in changed:

        def advance(position: int, task: str = f"Reading {file.source}", base: int = done) -> None:
            progress(task, base + position, total)

        advance(0)
        parsed[file] = read_source(folder, file, advance)
        # Losing this in a power cut costs only a second parse.
        save(cache_folder / cache_names[file], parsed[file], durable=False)
        done += file.size
    return {file: parsed[file] for file in cache_names}
