"""Building a generation from the files, reusing whatever is unchanged."""

import gc
from collections import defaultdict
from contextlib import suppress
from functools import cache, partial
from hashlib import blake2b
from pathlib import Path

import numpy as np

from semanta.index.arrays import DamagedFile, load, save
from semanta.index.documents import merge_documents
from semanta.index.generation import Manifest
from semanta.index.inferred import staleness
from semanta.index.network import build_network
from semanta.index.ontologies import Ontologies, build_ontologies
from semanta.index.recognition.verdicts import Verdicts
from semanta.index.statements import Statements
from semanta.index.xlinks import follow_xlinks
from semanta.model import limits
from semanta.model.progress import Progress
from semanta.model.results import SourceStatus
from semanta.sources.decisions import read_decisions
from semanta.sources.listing import DECISIONS_FILE, DTD_SUFFIXES, File
from semanta.sources.reading import Parsed, is_plain_rdf, read_source
from semanta.sources.sandbox.running import Expression, OutOfTime, run_xpath
from semanta.sources.settings import SETTINGS_FILE, Settings, is_among, read_settings
from semanta.sources.validation import Schemas

PARSED = "parsed"
_PACKAGE = Path(__file__).parent.parent


@cache
def _code_fingerprint() -> str:
    """Changes with the code that shapes the index, so no version number can be forgotten."""
    digest = blake2b(digest_size=8)
    for part in ("model", "sources", "index", "search", "ranking", "sparql"):
        for path in sorted((_PACKAGE / part).rglob("*.py")):
            digest.update(path.read_bytes())
    digest.update((_PACKAGE / "quads.py").read_bytes())
    return digest.hexdigest()


def fingerprint(*parts: object) -> str:
    return blake2b(ascii((_code_fingerprint(), parts)).encode(), digest_size=12).hexdigest()


def build(folder: Path, files: tuple[File, ...], home: Path, progress: Progress) -> Manifest:
    """Write a generation's files into `home`, and give the manifest that would publish them."""
    settings = read_settings(folder)
    (home / PARSED).mkdir(exist_ok=True)
    cache_names = _parsed_names(files, settings)
    parsed = _parse_changed(folder, settings, cache_names, home / PARSED, progress)

    rdf = {file: each.rdf for file, each in parsed.items() if each.rdf}
    for_rdf = settings.model_dump(exclude={"formats", "aliases", "domains", "trust"})
    ontologies_name = f"ontologies-{fingerprint(for_rdf, [cache_names[file] for file in rdf])}"
    try:
        ontologies = load(home / ontologies_name, Ontologies)
    except DamagedFile:
        progress("Indexing statements", 0, 0)
        merged = build_ontologies({file.source: each for file, each in rdf.items()}, settings)
        save(home / ontologies_name, merged)
        del merged  # the mapped copy costs no memory of its own
        ontologies = load(home / ontologies_name, Ontologies)

    progress("Joining the layers", 0, 0)
    parts = {file.source: each.document for file, each in parsed.items() if each.document}
    evaluate = partial(_evaluate_pointers, folder, settings, files)
    documents, notes = follow_xlinks(merge_documents(parts), parts, evaluate)
    decisions, unread = read_decisions(folder, files)
    verdicts = Verdicts(documents, ontologies, decisions)
    network_name = f"network-{fingerprint(files)}"
    network = build_network(documents, ontologies, verdicts)
    save(home / network_name, network, durable=False, lender=ontologies)

    statements = ontologies.statements
    counts = np.bincount(statements.source, minlength=len(rdf)).tolist()
    count_of = dict(zip(statements.sources, counts, strict=True))
    sources = tuple(
        SourceStatus(
            source=file.source,
            loaded=bool(each.rdf or each.document),
            statements=count_of.get(file.source, 0),
            records=len(each.document.record_element) if each.document else 0,
            problems=(*each.problems, *notes.get(file.source, ())),
            valid=each.valid,
        )
        for file, each in parsed.items()
    )
    warnings = [problem.describe(DECISIONS_FILE) for problem in (*unread, *verdicts.problems)]
    warnings += staleness(folder, statements)
    warnings += [
        f"{SETTINGS_FILE}: no file matches the format for “{each.files}”."
        for each in settings.formats
        if parsed and not any(is_among(file.source, each.files) for file in parsed)
    ]
    trust = _trust(settings, [file.source for file in parsed], statements, warnings)
    return Manifest(
        fingerprint=fingerprint(files),
        ontologies=ontologies_name,
        network=network_name,
        sources=sources,
        warnings=warnings,
        parses=list(cache_names.values()),
        aliases=settings.aliases,
        domains=settings.domains,
        trust=trust,
    )


def _trust(
    settings: Settings, sources: list[str], statements: Statements, warnings: list[str]
) -> dict[str, float]:
    trust: dict[str, float] = {}
    for key, value in settings.trust.items():
        for name in settings.aliases.get(key, [key]):
            named = [source for source in sources if is_among(source, name)]
            if (term := statements.terms.find(name)) >= 0 and term in statements.graph:
                named.append(name)
            if sources and not named:
                warnings.append(
                    f"{SETTINGS_FILE}: no file or graph matches the trust for “{name}”."
                )
            trust |= dict.fromkeys(named, value)
    return trust


def _evaluate_pointers(
    folder: Path, settings: Settings, files: tuple[File, ...], wanted: dict[str, list[Expression]]
) -> dict[tuple[str, int], list[int]]:
    """XPointers come from documents, so they run in the sandbox. One that fails finds nothing."""
    chosen = [file for file in files if file.source in wanted]
    tasks = [(file, settings.format_of(file.source), wanted[file.source]) for file in chosen]
    found = defaultdict(list)
    with suppress(OutOfTime):
        for answer in run_xpath(folder, tasks, limits.DEFAULT_HITS, limits.XPOINTER_SECONDS):
            if answer.get("element") is not None:
                found[chosen[answer["task"]].source, answer["expression"]].append(answer["element"])
    return found


def _parsed_names(files: tuple[File, ...], settings: Settings) -> dict[File, str]:
    """Under what name each source's parse is kept. Any XML file may depend on any DTD or schema."""
    dtds, schemas = (
        fingerprint([file for file in files if file.name.lower().endswith(suffixes)])
        for suffixes in (DTD_SUFFIXES, ".xsd")
    )

    def name(file: File) -> str:
        if is_plain_rdf(file.name):
            return fingerprint(file)
        format_ = settings.format_of(file.source)
        return fingerprint(
            file, dtds, format_.model_dump(exclude_unset=True), format_.xsd and schemas
        )

    return {file: name(file) for file in files if file.is_source}


def _parse_changed(
    folder: Path,
    settings: Settings,
    cache_names: dict[File, str],
    cache_folder: Path,
    progress: Progress,
) -> dict[File, Parsed]:
    schemas = Schemas(folder)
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
        parsed[file] = read_source(folder, file, settings.format_of(file.source), schemas, advance)
        # Losing this in a power cut costs only a second parse.
        save(cache_folder / cache_names[file], parsed[file], durable=False)
        done += file.size
        gc.collect(0)  # a parsed file leaves its elements behind, which refer to each other
    return {file: parsed[file] for file in cache_names}
