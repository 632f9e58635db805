"""The names that its fields give a record."""

from array import array
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from semanta.base.arrays.columnar import Array, Strings, offsets_of, ranges, run_starts
from semanta.base.arrays.map_unique import cases, flagged
from semanta.base.names.parser import read_name
from semanta.base.names.wordlists import GENERATIONS
from semanta.base.text.field_roles import NAME_PARTS, NAMING, WHOLE_NAMES, Role
from semanta.base.text.normalize import fold, tag_words
from semanta.ingest.records.element_table import ElementTable
from semanta.ingest.records.fields import FoundFields, number_of_part
from semanta.ingest.records.string_pool import Look

_LONGEST_NAME = 400
_BLOCK = 1 << 16


@dataclass(frozen=True)
class RecordNames:
    """In order of their records, and the best first."""

    record: Array
    field: Array
    text: Strings
    key: Array


class _Field(NamedTuple):
    """All that a name depends on, so that records with equal fields are named once."""

    role: int
    own: bool
    name: str
    text: str
    is_placeholder: bool
    group: int
    """Equal for the parts of one name."""


_Name = tuple[str, int]
"""With the place of the (first) field that gives it."""


def find_names(outline: ElementTable, fields: FoundFields, record_number: Array) -> RecordNames:
    """`record_number` is that of each field's record."""
    symbols, texts = outline.symbols, outline.texts
    gives_name = fields.own & fields.having(*NAMING)
    adds = symbols.ask(_is_suffix, fields.name) | (fields.role == Role.ALIAS)
    is_named = flagged(fields.record[gives_name], len(outline))
    rows = np.flatnonzero(gives_name | (adds & is_named[fields.record]))
    starts = np.append(run_starts(fields.record[rows]), len(rows))
    named, written = array("q"), array("i")
    for at in range(0, len(starts) - 1, _BLOCK):
        bounds = starts[at : at + _BLOCK + 1]
        block, bounds = rows[bounds[0] : bounds[-1]], bounds - bounds[0]
        kinds, listed = _distinct_fields(outline, fields, block)
        alike: dict[tuple[int, ...], int] = {}
        which = [
            alike.setdefault(tuple(kinds[start:end]), len(alike))
            for start, end in pairwise(bounds.tolist())
        ]
        found = [_names_of([listed[kind] for kind in each]) for each in alike]
        offsets = offsets_of(list(map(len, found)))
        counts = np.diff(offsets)[which]
        chosen = ranges(offsets[which], counts)
        place = np.array([place for names in found for _, place in names], np.int64)
        named.frombytes(block[np.repeat(bounds[:-1], counts) + place[chosen]].tobytes())
        numbers = texts.add([text for names in found for text, _ in names])
        written.frombytes(numbers[chosen].tobytes())
    field, text = np.frombuffer(named, np.int64).astype(np.int32), np.frombuffer(written, np.int32)
    return RecordNames(
        record_number[field], field, texts.strings(text), texts.column("name_key", text)
    )


def _distinct_fields(
    outline: ElementTable, fields: FoundFields, rows: Array
) -> tuple[list[int], list[_Field]]:
    """The number of each row among the distinct ones, and those."""
    element, role = fields.element[rows], fields.role[rows]
    around = np.where(fields.attribute[rows] > 0, element, outline.parent[element])
    is_grouped = np.isin(role, NAME_PARTS) & ~fields.declared[rows]
    group = (around - fields.record[rows] + 1) * is_grouped
    own, name, text = fields.own[rows], fields.name[rows], fields.text[rows]
    numbers, firsts = cases(role, own, name, group, text)
    listed = map(
        _Field,
        role[firsts].tolist(),
        own[firsts].tolist(),
        map(outline.symbols.texts.__getitem__, name[firsts].tolist()),
        outline.texts.each(text[firsts]),
        outline.texts.look(Look.PLACEHOLDER, text[firsts]).tolist(),
        group[firsts].tolist(),
    )
    return numbers.tolist(), list(listed)


def _is_suffix(name: str) -> bool:
    return "suffix" in tag_words(name)


def _names_of(fields: list[_Field]) -> list[_Name]:
    """A record's names, the best first."""
    names: list[_Name] = []
    groups = defaultdict(list)
    for place, field in enumerate(fields):
        if field.own and field.role in WHOLE_NAMES:
            names.append((field.text, place))
        elif field.own and field.role in NAME_PARTS:
            groups[field.group].append((field.role, number_of_part(field.name), place))
    whole = names.copy()
    for group in groups.values():
        places = [place for _, _, place in sorted(group)]
        # A user may type the name with its "n/a", as the file has it. "Na" is a real name.
        real = [at for at in places if not fields[at].is_placeholder or fields[at].text == "Na"]
        if real and fields[real[0]].role != fields[real[-1]].role:
            names += _assemble(real, fields, whole)
            if real != places:
                names.append((" ".join(fields[at].text for at in places), places[0]))
        elif (
            real
            and fields[real[0]].role != Role.MIDDLE_NAME
            and all(fields[at].role == Role.ALIAS for _, at in whole)
        ):
            names.append((fields[real[0]].text, real[0]))  # a firm, in a form made for people
    if len(names) > 1:
        names.sort(key=lambda name: fields[name[1]].role == Role.ALIAS)
    return [
        (" ".join(text.split()), place)
        for text, place in names
        if len(text) <= _LONGEST_NAME and (text[0].isalnum() or any(map(str.isalnum, text)))
    ]


def _assemble(parts: list[int], fields: list[_Field], whole: list[_Name]) -> Iterator[_Name]:
    """The name in full, and with a nickname for the given names. A "Jr." is never left out."""
    text, last = " ".join([fields[at].text for at in parts]), fields[parts[-1]]
    generations = [GENERATIONS.get(fold(each.text)) for each in fields if _is_suffix(each.name)]
    generations += [read_name(name).generation for name, _ in whole]
    suffix = " "
    if (generation := next(filter(None, generations), "")) and not read_name(text).generation:
        suffix = (
            f" {generation.title()}." if generation in ("jr", "sr") else f" {generation.upper()}"
        )
    yield text + suffix, parts[0]
    for place, field in enumerate(fields) if last.role == Role.FAMILY_NAME else ():
        if field.role == Role.ALIAS and fold(field.name) == "nickname" and " " not in field.text:
            yield f"{field.text} {last.text}{suffix}", place
