"""The user's mappings in `mappings/`: reading them, matching them to shapes, and writing them."""

import re
import tomllib
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from pydantic import BaseModel, ValidationError

from semanta.base.errors import UnreadableSource
from semanta.ingest.files.discovery import MAPPINGS_FOLDER, File
from semanta.ingest.files.encoding import read_text
from semanta.ingest.files.settings import is_among
from semanta.ingest.mapping.shapes import Shape, field_key
from semanta.ingest.mapping.spec import PARENT, SELF, FactMapping, FieldMapping, Mapping
from semanta.model.results import Problem

_TABLE = "records"
_MODELS: dict[str, type[BaseModel]] = {"fields": FieldMapping, "facts": FactMapping}
_LEAST_OVERLAP = 0.7
_NOT_USED = "It is not used, so its files are read by guess."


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
    if tables.keys() != {_TABLE} or not isinstance(tables[_TABLE], list):
        raise UnreadableSource(f"Begin each mapping with [[{_TABLE}]], and put nothing above it", 1)
    lines = text.splitlines()
    starts = [n for n, each in enumerate(lines) if re.match(rf"\s*\[\[\s*{_TABLE}\s*\]\]", each)]
    found = []
    for number, table in enumerate(tables[_TABLE]):
        start = starts[number] if number < len(starts) else 0
        try:
            mapping = Mapping.model_validate(_spelt_out(table))
        except ValidationError as error:
            fault = error.errors()[0]
            raise UnreadableSource(_cause(fault), _line_of(lines, start, fault["loc"])) from None
        if not (mapping.files or mapping.tag or mapping.headings or mapping.fields):
            raise UnreadableSource(
                "Say what it is for: give “headings”, “tag” or “files”", start + 1
            )
        found.append(StoredMapping(source, start + 1, mapping))
    return found


def _spelt_out(table: Any) -> Any:
    """`Owner = "party"` is short for `Owner = { is = "party" }`."""
    if not (isinstance(table, dict) and isinstance(fields := table.get("fields"), dict)):
        return table
    return table | {
        "fields": {k: {"is": v} if isinstance(v, str) else v for k, v in fields.items()}
    }


def _cause(fault: Any) -> str:
    place = [each for each in fault["loc"] if isinstance(each, str)]
    name = place[1] if len(place) > 2 and place[-1] == "is" else place[-1] if place else _TABLE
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
    return f"“{name}” cannot be {fault['input']!r:.60}. {fault['msg']}"


def _line_of(lines: list[str], at: int, place: tuple[int | str, ...]) -> int:
    """Follows the keys down from the mapping's first line, as far as they can be found."""
    for before, step in zip(("", *place), place, strict=False):
        if isinstance(step, int):
            pattern = re.compile(rf"\[\[\s*{_TABLE}\.{re.escape(str(before))}")
            found = [n for n in range(at, len(lines)) if pattern.search(lines[n])][step : step + 1]
        else:
            pattern = re.compile(rf"""^[^#]*(?<![\w-]){re.escape(step)}["']?\s*[=\]]""")
            found = [n for n in range(at, len(lines)) if pattern.search(lines[n])][:1]
        at = found[0] if found else at
    return at + 1


def _fit(mapping: Mapping, shape: Shape) -> float:
    """0 if it is not for this shape; else the more exact, the higher."""
    if mapping.files and not any(is_among(each, mapping.files) for each in shape.sources):
        return 0
    around = shape.parent.tag if shape.parent else ""
    for wanted, tag in ((mapping.tag, shape.tag), (mapping.within, around)):
        if wanted and field_key(wanted) != field_key(tag):
            return 0
    exact = sum(map(bool, (mapping.files, mapping.tag, mapping.within)))
    wanted_headings = set(map(field_key, mapping.headings or (() if exact else mapping.fields)))
    if not wanted_headings:
        return exact if mapping.tag or (shape.is_top and shape.is_entry) else 0
    own = {field_key(each.label) for each in shape.columns}
    overlap = len(own & wanted_headings) / len(
        own | wanted_headings if mapping.headings else wanted_headings
    )
    return exact + overlap if overlap >= (_LEAST_OVERLAP if mapping.headings else 1) else 0


def assign(
    stored: list[StoredMapping], shapes: list[Shape]
) -> tuple[dict[Shape, StoredMapping], list[str]]:
    """Each shape's mapping, and warnings. Of two that fit alike, the later holds."""
    chosen: dict[Shape, StoredMapping] = {}
    warnings, fitting = [], set[int]()
    for shape in shapes:
        fits = [(fit, n) for n, each in enumerate(stored) if (fit := _fit(each.mapping, shape))]
        fitting.update(n for _, n in fits)
        if fits:
            best = chosen[shape] = stored[max(fits)[1]]
            missing = [f"“{each}”" for each in dict.fromkeys(_lacking(best.mapping, shape))]
            if missing:
                cause = f"{shape.sources[0]} has no values under {', '.join(missing)}."
                warnings.append(Problem("warning", best.line, cause).describe(best.source))
    cause = "No file has this shape. Check its “headings”, “tag” and “files”."
    warnings += [
        Problem("warning", each.line, cause).describe(each.source)
        for number, each in enumerate(stored)
        if shapes and number not in fitting
    ]
    return chosen, warnings


def _lacking(mapping: Mapping, shape: Shape) -> Iterator[str]:
    """A column that is only empty this month is no fault, unless a fact needs it."""
    listed = set(map(field_key, mapping.headings))
    labels = [each for each in mapping.fields if field_key(each) not in listed and not mapping.tag]
    labels += [each for fact in mapping.facts or () for each in (fact.subject, fact.object)]
    labels += filter(None, (mapping.about, *(each.of for each in mapping.fields.values())))
    return (each for each in labels if each not in (SELF, PARENT) and not shape.column(each))


def as_toml(mappings: Iterable[Mapping]) -> str:
    """With each reason as a comment."""
    import tomlkit

    def plain(model: Mapping | FactMapping | FieldMapping, *without: str) -> dict[str, Any]:
        given = model.model_dump(by_alias=True, exclude_defaults=True, exclude={"why", *without})
        return {"kind": model.kind, **given} if isinstance(model, FactMapping) else given

    def comment(text: str) -> str:
        return f"# {' '.join(text.split())}\n" if text else ""

    def line(label: str, field: FieldMapping) -> str:
        table = tomlkit.inline_table()
        table.update(plain(field))
        return tomlkit.dumps({label: table if len(table) > 1 else field.meaning})

    parts = []
    for mapping in mappings:
        head = tomlkit.dumps(
            plain(mapping, "fields", "facts") | ({"facts": []} if mapping.facts == [] else {})
        )
        parts.append(f"{comment(mapping.why)}[[{_TABLE}]]\n{head}")
        fields = "".join(comment(f.why) + line(label, f) for label, f in mapping.fields.items())
        parts.append(f"[{_TABLE}.fields]\n{fields}")
        parts += (
            f"{comment(fact.why)}[[{_TABLE}.facts]]\n{tomlkit.dumps(plain(fact))}"
            for fact in mapping.facts or ()
        )
    return "\n".join(parts)
