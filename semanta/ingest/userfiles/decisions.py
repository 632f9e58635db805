"""`decisions.jsonl`: the matches that the user has confirmed or rejected, one on each line."""

from pathlib import Path
from typing import Literal

from filelock import FileLock
from pydantic import BaseModel, ConfigDict, ValidationError

from semanta.base.atomic_write import write_atomically
from semanta.base.errors import UnreadableSource, WorkspaceError
from semanta.ingest.files.discovery import DECISIONS_FILE, File
from semanta.ingest.files.encoding import read_text
from semanta.model.results import Problem, Verdict


class _Stored(BaseModel):
    model_config = ConfigDict(frozen=True, extra="ignore")


class DecidedPlace(_Stored):
    """A record or a field, described so that it is found again after its file is edited."""

    source: str
    kind: Literal["record", "field"]
    name: str
    """The record's name, or the field's text."""
    xpath: str = ""
    fields: tuple[str, ...] = ()
    """Checksums of the record's other fields, by which it is told from a namesake."""


class StoredDecision(_Stored):
    verdict: Verdict
    place: DecidedPlace
    entity: str | DecidedPlace
    """An IRI; or, for a thing known only from documents, a place that describes or names it."""
    label: str = ""
    date: str = ""
    note: str = ""


def read_decisions(
    folder: Path, files: tuple[File, ...]
) -> tuple[dict[int, StoredDecision], list[Problem]]:
    """The decisions by their line. A line that cannot be read does not spoil the others."""
    file = next((file for file in files if file.name == DECISIONS_FILE), None)
    try:
        if file and file.refusal:
            raise UnreadableSource(file.refusal)
        lines = read_text(folder / DECISIONS_FILE).text.split("\n") if file else []
    except UnreadableSource as error:
        return {}, [Problem("error", error.line, f"{error.cause} No decision applies.")]
    decisions, problems = {}, []
    for number, line in enumerate(lines, 1):
        try:
            if line.strip():
                decisions[number] = StoredDecision.model_validate_json(line)
        except ValidationError as error:
            fault = error.errors()[0]
            cause = ": ".join(filter(None, [".".join(map(str, fault["loc"])), fault["msg"]]))
            problems.append(Problem("warning", number, f"This decision does not apply. {cause}."))
    return decisions, problems


def store_decisions(folder: Path, decisions: list[StoredDecision], lock: Path) -> None:
    """Add to the file, whose other lines stay as they are."""
    path = folder / DECISIONS_FILE
    if path.is_symlink():
        raise WorkspaceError(f"{DECISIONS_FILE} is a symbolic link, so nothing is written to it.")
    try:
        with FileLock(lock):
            lines = [read_text(path).text.rstrip()] if path.exists() else []
            lines += [each.model_dump_json(exclude_defaults=True) for each in decisions]
            write_atomically(path, [f"{line}\n".encode() for line in lines if line])
    except (OSError, UnreadableSource) as error:
        raise WorkspaceError(f"{DECISIONS_FILE} cannot be written: {error}") from None
