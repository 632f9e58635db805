"""Reading files, whatever they hold."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from semanta.base.errors import UnreadableSource, WorkspaceError
from semanta.ingest.files.compression import read_start
from semanta.ingest.files.discovery import File
from semanta.ingest.files.encoding import read_text
from semanta.ingest.files.settings import Format
from semanta.ingest.readers.detect import HEAD, syntax_of
from semanta.ingest.readers.rdf.reader import read_rdf
from semanta.ingest.readers.rdf.term_table import ParsedRdf
from semanta.ingest.readers.reader import InputFile
from semanta.ingest.readers.registry import reader_of
from semanta.ingest.readers.xml.multi_document import trees_in
from semanta.ingest.readers.xml.parser import SeveralDocuments, Syntax, XmlParser
from semanta.ingest.readers.xml.xsd import Schemas
from semanta.ingest.records.batches import Batch
from semanta.ingest.records.concat import Run, as_one
from semanta.ingest.records.extract import read_records
from semanta.ingest.records.flatten import Flattener
from semanta.ingest.records.flatten_stream import stream_outline
from semanta.ingest.records.string_pool import Readings
from semanta.model.results import Problem

Advance = Callable[[int], None]
"""Is told how many of a file's bytes have been read."""

PIECE = 1 << 18
"""A longer XML file is read in pieces of this many bytes, whose trees fit a processor's cache."""
_TOO_LARGE = "There is not enough memory to read it. Split it, or free some."


@dataclass(frozen=True)
class Parsed:
    """What a file holds: statements, a document, or neither if it could not be read."""

    rdf: ParsedRdf | None
    document: Run | None
    problems: tuple[Problem, ...]
    valid: bool | None = None


class _Begun(NamedTuple):
    file: File
    problems: tuple[Problem, ...]
    faults: list[Problem]
    valid: bool | None


_Batches = dict[tuple[str, str], Batch[_Begun]]
"""By syntax and rules."""


class Loader:
    """Reads many files together, since most work costs the same for one as for a thousand."""

    def __init__(self, folder: Path, schemas: Schemas, piece: int = PIECE) -> None:
        self._folder, self._schemas, self._piece = folder, schemas, piece
        self._xml, self._readings = XmlParser(folder), Readings()

    def read(self, tasks: Iterable[tuple[File, Format, Advance]]) -> Iterator[tuple[File, Parsed]]:
        """Each file with what it holds, in any order."""
        batches: _Batches = {}
        for file, format_, advance in tasks:
            try:
                if parsed := self._begin(file, format_, advance, batches):
                    yield file, parsed
            except UnreadableSource as error:
                yield file, Parsed(None, None, (Problem("error", error.line, error.cause),))
            except MemoryError:
                raise WorkspaceError(f"{file.source}: {_TOO_LARGE}") from None
        while batches:
            for (file, problems, faults, valid), run, notes in batches.popitem()[1].finish():
                yield file, Parsed(None, run, (*problems, *notes, *faults), valid)

    def _begin(
        self, file: File, format_: Format, advance: Advance, batches: _Batches
    ) -> Parsed | None:
        """Nothing, if the file has joined a batch."""
        if file.refusal:
            raise UnreadableSource(file.refusal)
        folder, name = self._folder, file.name
        start = read_start(f"{folder}/{name}", max(self._piece, HEAD) + 1)
        if not isinstance(syntax := syntax_of(name, start), str):
            rdf, problems = read_rdf(folder, name, syntax, format_, advance)
            return Parsed(rdf, None, problems)
        try:
            return self._document(file, syntax, start, format_, advance, batches)
        except SeveralDocuments:
            return self._several(name, format_)

    def _document(
        self,
        file: File,
        syntax: Syntax,
        start: bytes,
        format_: Format,
        advance: Advance,
        batches: _Batches,
    ) -> Parsed | None:
        folder, name = self._folder, file.name
        is_streamed = syntax == "xml" and not format_.xsd  # validation needs the whole tree
        if is_streamed and len(start) > self._piece:
            outline, problems = stream_outline(
                folder, name, format_.encoding, self._readings, self._piece, advance
            )
            document, (notes,) = read_records(outline, format_.records, "xml")
            return Parsed(None, Run(document, 0, 1), (*problems, *notes))
        whole = start if len(start) <= max(self._piece, HEAD) else None
        tree = reader_of(syntax).read(InputFile(folder, name, format_, self._xml, whole))
        valid, faults = None, list[Problem]()
        if format_.xsd and tree.syntax == "xml":
            valid, faults = self._schemas.validate(tree, format_.xsd)
        sort = tree.syntax, repr([each.model_dump(exclude_unset=True) for each in format_.records])
        if sort not in batches:
            batches[sort] = Batch(format_.records, tree.syntax, Flattener(self._readings))
        batches[sort].add(_Begun(file, tree.problems, faults, valid), tree)
        return None

    def _several(self, name: str, format_: Format) -> Parsed:
        decoded = read_text(self._folder / name, format_.encoding)
        batch = Batch[None](format_.records, "xml", Flattener(self._readings, is_one_file=True))
        problems, verdicts = list(decoded.problems), set[bool | None]()
        for tree in trees_in(decoded.text, name, self._xml):
            valid, faults = self._schemas.validate(tree, format_.xsd) if format_.xsd else (None, [])
            batch.add(None, tree)
            problems += (*tree.problems, *faults)
            verdicts.add(valid)
        finished = list(batch.finish())
        one, counted = as_one(finished[0][1].parsed)
        problems += (note for _, _, notes in finished for note in notes)
        valid = None if None in verdicts else all(verdicts)
        return Parsed(None, Run(one, 0, 1), (*counted, *dict.fromkeys(problems)), valid)
