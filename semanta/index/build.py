"""Building a generation from the files, reusing whatever is unchanged."""

from collections import defaultdict
from contextlib import suppress
from functools import partial
from pathlib import Path

import numpy as np

from semanta.base import limits
from semanta.base.arrays.mmap_file import DamagedFile, load, save
from semanta.base.progress import Progress
from semanta.index.build_graph import build_network
from semanta.index.fingerprints import fingerprint
from semanta.index.generation import Manifest
from semanta.index.parse_cache import PARSED, Parses
from semanta.index.source_status import Statuses
from semanta.ingest.files.discovery import DECISIONS_FILE, File
from semanta.ingest.files.settings import SETTINGS_FILE, Settings, is_among, read_settings
from semanta.ingest.mapping.files import assign, read_mappings
from semanta.ingest.mapping.guess.guesser import guess_mappings
from semanta.ingest.sandbox.runner import Expression, OutOfTime, run_xpath
from semanta.ingest.userfiles.decisions import read_decisions
from semanta.resolution.features.decisions import Verdicts
from semanta.store.documents.resolve_xlinks import follow_xlinks
from semanta.store.documents.tables import index_documents
from semanta.store.mapped.apply import apply_mappings
from semanta.store.mapped.layout import find_layout
from semanta.store.rdf.build import Ontologies, build_ontologies
from semanta.store.rdf.inferred_file import staleness
from semanta.store.rdf.statements import Statements


def build(
    folder: Path, files: tuple[File, ...], home: Path, progress: Progress, *, strict: bool
) -> Manifest:
    """Write a generation's files into `home`, and give the manifest that would publish them."""
    settings = read_settings(folder)
    parses = Parses(
        folder, files, settings.made_strict() if strict else settings, home / PARSED, progress
    )

    for_rdf = settings.model_dump(exclude={"formats", "aliases", "domains", "trust"})
    ontologies_name = f"ontologies-{fingerprint(for_rdf, list(parses.rdf_names.values()))}"
    try:
        ontologies = load(home / ontologies_name, Ontologies)
    except DamagedFile:
        progress("Indexing statements", 0, 0)
        merged = build_ontologies(parses.rdf(), settings)
        save(home / ontologies_name, merged)
        del merged  # the mapped copy costs no memory of its own
        ontologies = load(home / ontologies_name, Ontologies)

    progress("Joining the layers", 0, 0)
    sources, parsed = parses.take_documents()
    evaluate = partial(_evaluate_pointers, folder, settings, files)
    documents, notes = follow_xlinks(index_documents(sources, parsed), parsed.xlinks, evaluate)
    decisions, unread = read_decisions(folder, files)
    layout = find_layout(documents, ontologies)
    stored, faults = read_mappings(folder, files)
    given, misfits = assign(stored, layout.shapes)
    mappings = guess_mappings(layout.shapes, {shape: each.mapping for shape, each in given.items()})
    mapped = apply_mappings(documents, layout, mappings)
    origins = [given[shape].source if shape in given else None for shape in layout.shapes]
    verdicts = Verdicts(mapped.documents, ontologies, decisions)
    network_name = f"network-{fingerprint(files, strict)}"
    network, more_notes = build_network(mapped, ontologies, verdicts, origins)
    notes = {name: [*notes.get(name, ()), *more_notes[name]] for name in {*notes, *more_notes}}
    save(home / network_name, network, durable=False, lender=ontologies)

    statements = ontologies.statements
    # Statements are in order of source. With keys of another type, all of them would be converted.
    numbers = np.arange(len(statements.sources) + 1, dtype=statements.source.dtype)
    statuses = Statuses.of(
        parses.sources,
        parses.outcomes,
        np.diff(statements.source.searchsorted(numbers)),
        np.diff(parsed.record_offsets()),
        notes,
    )
    warnings = [problem.describe(DECISIONS_FILE) for problem in (*unread, *verdicts.problems)]
    warnings += (*faults, *misfits)
    warnings += staleness(folder, statements, home / f"{ontologies_name}.heading")
    warnings += [
        f"{SETTINGS_FILE}: no file matches the format for “{each.files}”."
        for each in settings.formats
        if parses.sources and not any(is_among(source, each.files) for source in parses.sources)
    ]
    trust = _trust(settings, parses.sources, statements, warnings)
    return Manifest(
        code=fingerprint(),
        fingerprint=fingerprint(files),
        strict=strict,
        ontologies=ontologies_name,
        network=network_name,
        statuses=statuses,
        warnings=warnings,
        parses=parses.names,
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
