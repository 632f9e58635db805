"""The parse of every source, kept in packs so that only changed files are read again.

A pack holds about a thousand neighbouring files. Where one ends depends on the files' names and
sizes and not on their count, so adding a file changes only its own pack.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import compress
from pathlib import Path
from typing import NamedTuple
from zlib import crc32

import numpy as np

from semanta.base.arrays.mmap_file import DamagedFile, load, save
from semanta.base.errors import WorkspaceError
from semanta.base.progress import Progress
from semanta.index.fingerprints import fingerprint
from semanta.index.source_status import Outcomes, Remark, SourceContent
from semanta.ingest.files.discovery import DTD_SUFFIXES, File
from semanta.ingest.files.settings import Format, Settings
from semanta.ingest.readers.detect import stands_alone
from semanta.ingest.readers.rdf.json_ld import CONTEXT_SUFFIXES
from semanta.ingest.readers.rdf.term_table import ParsedRdf
from semanta.ingest.readers.xml.xsd import Schemas
from semanta.ingest.records.concat import Run, merged
from semanta.ingest.records.extract import ParsedDocuments
from semanta.ingest.records.loader import Advance, Loader, Parsed
from semanta.model.results import Problem

PARSED = "parsed"
_PACK = "pack-"
_USUAL_FILES = 1_024
_MOST_BYTES = 4 << 20


@dataclass(frozen=True)
class _Pack:
    keys: list[str]
    """Each file's fingerprint. The statements of an RDF file are kept apart, under that name."""
    outcomes: Outcomes
    documents: ParsedDocuments


class _Entry(NamedTuple):
    content: SourceContent
    valid: bool | None
    problems: tuple[Problem, ...]
    document: Run | None


class Parses:
    def __init__(
        self,
        folder: Path,
        files: tuple[File, ...],
        settings: Settings,
        home: Path,
        progress: Progress,
    ) -> None:
        """Brings the packs in `home` up to date."""
        home.mkdir(exist_ok=True)
        self._folder, self._settings, self._home, self._progress = folder, settings, home, progress
        self._files = [file for file in files if file.is_source]
        # Any XML file may depend on any DTD or schema, and any JSON-LD on any context.
        others = sorted(set(files).difference(self._files)) if len(files) > len(self._files) else []
        self._dtds, self._schemas = (
            fingerprint([file for file in others if file.name.lower().endswith(suffixes)])
            for suffixes in (DTD_SUFFIXES, (".xsd", *CONTEXT_SUFFIXES))
        )
        formats = [each.model_dump(exclude_unset=True) for each in settings.formats]
        context = self._dtds, self._schemas, formats
        groups = {_PACK + fingerprint(context, group): group for group in _grouped(self._files)}
        self._packs = self._updated(groups)

        self.sources = [file.name if file.name.isascii() else file.source for file in self._files]
        self.outcomes = Outcomes.concatenate([pack.outcomes for pack in self._packs])
        keys = [key for pack in self._packs for key in pack.keys]
        rdf = np.flatnonzero(self.outcomes.content == SourceContent.RDF).tolist()
        self.rdf_names = {self._files[at]: keys[at] for at in rdf}
        self.names = [*groups, *self.rdf_names.values()]
        """Of the files in `home` that are still of use."""

    def rdf(self) -> dict[str, ParsedRdf]:
        """Statements are loaded only on demand, since a change to a document needs none."""
        found = {}
        for file, name in self.rdf_names.items():
            try:
                found[file.source] = load(self._home / name, ParsedRdf)
            except DamagedFile:
                self._done, self._total = 0, file.size
                if self._read({file: name})[file].content != SourceContent.RDF:
                    message = f"{file.source} changed while it was being indexed. Try again."
                    raise WorkspaceError(message) from None
                found[file.source] = load(self._home / name, ParsedRdf)
        return found

    def take_documents(self) -> tuple[list[str], ParsedDocuments]:
        """All documents, with their sources. This lets go of the packs."""
        parts, self._packs = [pack.documents for pack in self._packs], []
        runs = [Run(part, 0, len(part.syntaxes)) for part in parts if part.syntaxes]
        is_document = (self.outcomes.content == SourceContent.DOCUMENT).tolist()
        return list(compress(self.sources, is_document)), merged(runs)

    def _updated(self, groups: dict[str, list[File]]) -> list[_Pack]:
        packs: dict[str, _Pack] = {}
        for name in groups:
            with suppress(DamagedFile):
                packs[name] = load(self._home / name, _Pack)
        missing = {
            n: {f: self._key(f) for f in group} for n, group in groups.items() if n not in packs
        }
        kept = self._outdated_entries(set(groups)) if missing else {}
        self._done = 0
        self._total = sum(
            file.size for keys in missing.values() for file, key in keys.items() if key not in kept
        )
        for name, keys in missing.items():
            read = self._read({file: key for file, key in keys.items() if key not in kept})
            entries = [read.pop(file) if file in read else kept[key] for file, key in keys.items()]
            # Losing this in a power cut costs only a second parse.
            save(self._home / name, _packed(list(keys.values()), entries), durable=False)
            del entries  # the mapped copy costs no memory of its own
            packs[name] = load(self._home / name, _Pack)
        vars(self).pop("_reader", None)
        return [packs[name] for name in groups]

    def _format(self, file: File) -> Format:
        return self._settings.format_of(file.source if self._settings.formats else "")

    def _key(self, file: File) -> str:
        format_ = self._format(file)
        if file.size > _MOST_BYTES and stands_alone(self._folder, file):
            # A new DTD must not cost a dump its parse.
            return fingerprint(file, format_.encoding, format_.strict)
        given = format_.model_dump(exclude_unset=True) if format_.model_fields_set else {}
        needs_schemas = bool(format_.xsd or format_.contexts)
        return fingerprint(file, self._dtds, given, needs_schemas and self._schemas)

    def _outdated_entries(self, current: set[str]) -> dict[str, _Entry]:
        """By key, what is in the packs that no longer match their files."""
        entries: dict[str, _Entry] = {}
        for path in self._home.glob(f"{_PACK}*"):
            if path.name not in current:
                with suppress(DamagedFile):
                    entries.update(_entries(load(path, _Pack)))
        return entries

    @cached_property
    def _reader(self) -> Loader:
        return Loader(self._folder, Schemas(self._folder))

    def _read(self, keys: dict[File, str]) -> dict[File, _Entry]:
        def tasks() -> Iterator[tuple[File, Format, Advance]]:
            for file in keys:
                advance = partial(self._report, f"Reading {file.source}", self._done)
                advance(0)
                yield file, self._format(file), advance
                self._done += file.size

        def entry(file: File, parsed: Parsed) -> _Entry:
            content = SourceContent.DOCUMENT if parsed.document else SourceContent.UNREADABLE
            if parsed.rdf:
                content = SourceContent.RDF
                save(self._home / keys[file], parsed.rdf, durable=False)
            return _Entry(content, parsed.valid, parsed.problems, parsed.document)

        return {file: entry(file, parsed) for file, parsed in self._reader.read(tasks())}

    def _report(self, task: str, before: int, position: int) -> None:
        self._progress(task, before + position, self._total)


def _grouped(files: list[File]) -> Iterator[list[File]]:
    """A large file stands alone, so that it is not copied when a neighbour changes."""
    group, size = list[File](), 0
    for file in files:
        size += file.size
        is_mark = crc32(file.name.encode(errors="replace")) % _USUAL_FILES == 0
        if group and (size > _MOST_BYTES or is_mark):
            yield group
            group, size = [], file.size
        group.append(file)
    if group:
        yield group


def _packed(keys: list[str], entries: list[_Entry]) -> _Pack:
    runs: list[Run] = []
    for run in (each.document for each in entries if each.document):
        if runs and runs[-1].parsed is run.parsed and runs[-1].end == run.start:
            run = Run(run.parsed, runs.pop().start, run.end)
        runs.append(run)
    outcomes = Outcomes(
        np.array([each.content for each in entries], np.uint8),
        [each.valid for each in entries],
        tuple(Remark(at, each.problems) for at, each in enumerate(entries) if each.problems),
    )
    return _Pack(keys, outcomes, merged(runs))


def _entries(pack: _Pack) -> Iterator[tuple[str, _Entry]]:
    outcomes, documents = pack.outcomes, 0
    problems = {each.number: each.problems for each in outcomes.remarks}
    for at, (key, content) in enumerate(zip(pack.keys, outcomes.content.tolist(), strict=True)):
        run = (
            Run(pack.documents, documents, documents + 1)
            if content == SourceContent.DOCUMENT
            else None
        )
        documents += run is not None
        yield key, _Entry(SourceContent(content), outcomes.valid[at], problems.get(at, ()), run)
