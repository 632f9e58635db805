"""The user's mappings in `mappings/`: reading them, and saying where a fault lies."""

import re
import tomllib
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from pydantic import BaseModel, ValidationError

from semanta.base.errors import UnreadableSource
from semanta.ingest.files.discovery import MAPPINGS_FOLDER, File
from semanta.ingest.files.encoding import read_text
from semanta.ingest.mapping.spec import FactMapping, FieldMapping, Mapping
from semanta.model.results import Problem

TABLE = "records"
_MODELS: dict[str, type[BaseModel]] = {"fields": FieldMapping, "facts": FactMapping}
_ADVICE = {
    "model_type": "It must be a table of keys and values",
    "string_pattern_mismatch": "It must be a code of three capitals, such as EUR",
}
_NOT_USED = "It is not used, so the meaning of its files is guessed."


class StoredMapping(NamedTuple):
    source: str
    line: int
    mapping: Mapping


def read_mappings(folder: Path, files: Iterable[File]) -> tuple[list[StoredMapping], list[str]]:
    """Those that can be read, and a warning for each file that cannot."""
    found: list[StoredMapping] = []
    warnings = []
    for file in files:
        if file.name.startswith(f"{MAPPINGS_FOLDER}/") and file.name.lower().endswith(".toml"):
            try:
                if file.refusal:
                    raise UnreadableSource(file.refusal)
                found += parse_mappings(read_text(folder / file.name).text, file.source)
            except UnreadableSource as error:
                cause = f"{error.cause.rstrip('.')}. {_NOT_USED}"
                warnings.append(Problem("error", error.line, cause).describe(file.source))
    return found, warnings


def parse_mappings(text: str, source: str) -> list[StoredMapping]:
    """Raises `UnreadableSource` with the line and the cause of the first fault."""
    try:
        tables = tomllib.loads(text)
    except RecursionError:
        raise UnreadableSource("It is nested too deep") from None
    except tomllib.TOMLDecodeError as error:
        line = re.search(r"line (\d+)", str(error))
        cause = f"Not valid TOML: {str(error).partition(' (at ')[0]}"
        raise UnreadableSource(cause, int(line[1]) if line else text.count("\n") + 1) from None
    if tables.keys() - {TABLE} or not isinstance(tables.get(TABLE, []), list):
        stray = min(tables.keys() - {TABLE}, default=TABLE)
        at = re.search(rf"^[ \t\[]*{re.escape(stray)}\b", text, re.MULTILINE)
        raise UnreadableSource(
            f"“{stray}” is out of place. Begin each mapping with [[{TABLE}]], and its parts with "
            f"[{TABLE}.fields] and [[{TABLE}.facts]]",
            text.count("\n", 0, at.start() if at else 0) + 1,
        )
    lines = text.split("\n")
    starts, found = starts_of(lines), []
    for number, table in enumerate(tables.get(TABLE, [])):
        start, end = [*starts[number : number + 2], len(lines)][:2] if starts[number:] else (0, 0)
        mapping = mapping_of(table, lines[:end], start)
        if not (
            mapping.files or mapping.tag or mapping.headings or mapping.fields or mapping.facts
        ):
            raise UnreadableSource(
                "Say what it is for: give “headings”, “tag” or “files”", start + 1
            )
        found.append(StoredMapping(source, start + 1, mapping))
    return found


def starts_of(lines: list[str]) -> list[int]:
    """Where each mapping begins, counted from 0."""
    return [n for n, each in enumerate(lines) if re.match(rf"\s*\[\[\s*{TABLE}\s*\]\]", each)]


def mapping_of(table: Any, lines: Sequence[str] = (), start: int = 0) -> Mapping:
    """Raises `UnreadableSource` for the first fault, with its line if the table has lines."""
    try:
        return Mapping.model_validate(_spelt_out(table))
    except ValidationError as error:
        fault = error.errors()[0]
        raise UnreadableSource(_cause(fault), _line_of(lines, start, fault["loc"])) from None


def _spelt_out(table: Any) -> Any:
    """`Owner = "party"` is short for `Owner = { is = "party" }`."""
    if not (isinstance(table, dict) and isinstance(fields := table.get("fields"), dict)):
        return table
    return table | {
        "fields": {k: {"is": v} if isinstance(v, str) else v for k, v in fields.items()}
    }


def _cause(fault: Any) -> str:
    place = [each for each in fault["loc"] if isinstance(each, str)]
    name = place[1] if len(place) > 2 and place[-1] == "is" else place[-1] if place else TABLE
    if fault["type"] == "missing":
        return f"“{place[-1]}” is missing"
    if fault["type"] == "extra_forbidden":
        model = _MODELS.get(place[0], Mapping)
        known = [
            each.serialization_alias or key
            for key, each in model.model_fields.items()
            if key != "why"
        ]
        return f"There is no key “{name}”. Known: {', '.join(known)}"
    advice = _ADVICE.get(fault["type"], fault["msg"].replace("Input should be", "It must be"))
    return f"“{name}” cannot be {fault['input']!r:.60}. {advice}"


def _line_of(lines: Sequence[str], at: int, place: tuple[int | str, ...]) -> int:
    """Follows the keys down from the mapping's first line, as far as they can be found."""
    for before, step in zip(("", *place), place, strict=False):
        if step == "is" and before:
            continue  # a field's short form has no such key
        if isinstance(step, int):
            pattern = re.compile(rf"\[\[\s*{TABLE}\.{re.escape(str(before))}")
            found = [n for n in range(at, len(lines)) if pattern.search(lines[n])][step : step + 1]
        else:
            pattern = re.compile(rf"""^[^#]*(?<![\w-]){re.escape(step)}["']?\s*[=\]]""")
            found = [n for n in range(at, len(lines)) if pattern.search(lines[n])][:1]
        at = found[0] if found else at
    return at + 1
