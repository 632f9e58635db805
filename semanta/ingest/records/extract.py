"""Documents as tables of elements, records, fields, names and references."""

from dataclasses import dataclass
from enum import IntFlag

import numpy as np

from semanta.base.arrays.columnar import Array, Strings, ints
from semanta.base.arrays.map_unique import cases, flagged, rows_where
from semanta.base.text.field_roles import Role
from semanta.base.text.value_types import Shape, joins
from semanta.ingest.files.settings import RecordRule
from semanta.ingest.records.detect_records import RecordDetector
from semanta.ingest.records.element_table import ElementTable
from semanta.ingest.records.fields import FoundFields, find_fields
from semanta.ingest.records.free_text import Tokens, are_prose, find_tokens
from semanta.ingest.records.id_references import References
from semanta.ingest.records.overrides import Declared
from semanta.ingest.records.record_names import RecordNames, find_names
from semanta.ingest.records.string_pool import Look
from semanta.ingest.records.xlinks import XLinks, find_xlinks
from semanta.ingest.records.xml_warnings import pitfalls
from semanta.model.results import Problem

_JOINS = np.array([[joins(shape, role) for role in Role] for shape in Shape])


class Trait(IntFlag):
    OWN = 1
    """The field may name or identify its record."""
    ID = 2
    """It is the record's id within the document."""
    REFERENCE = 4
    """It points to a record of the document."""
    JOINS = 8
    """Sharing its value is a link."""
    TEXT = 16
    """Its value is words rather than a number, date or placeholder."""
    NAMELIKE = 32
    """It could be someone's name, in one spelling or another."""
    DECLARED = 64
    """The settings give its role."""
    DISTINCTIVE = 128
    """As an identifier, it would not equal another by chance."""
    PLACEHOLDER = 256
    PARTY = 512
    """The mapping says that it names someone, however it is written."""
    DESCRIBES = 1024
    """The mapping says that it names nobody new."""


@dataclass(frozen=True)
class Elements:
    parent: Array
    tag: Array
    position: Array
    line: Array
    record: Array
    """The nearest record at or above the element."""
    address: Strings
    """Beyond XML: its row number or heading, or its part of a JSON Pointer."""


@dataclass(frozen=True)
class Fields:
    """In order of their records."""

    record: Array
    element: Array
    attribute: Array
    path: Array
    name: Array
    role: Array
    traits: Array
    language: Array
    """The symbol of `@` and its language tag, or 0."""
    text: Strings
    name_key: Array
    value_key: Array
    iri_key: Array
    """The key that an RDF term has if the text is its IRI; 0 where it cannot be one."""


@dataclass(frozen=True)
class ParsedDocuments:
    """Any number of documents, one after another."""

    element_offsets: Array
    """Where each document's elements begin."""
    namespaces: list[dict[str, str]]
    syntaxes: list[str]
    symbols: Strings
    """Every tag, attribute, path and language, which tables give by number. The first is empty."""
    elements: Elements
    record_element: Array
    fields: Fields
    names: RecordNames
    reference_field: Array
    reference_record: Array
    words: Tokens
    is_small: Array
    """For each word, whether it is in small letters."""
    codes: Tokens
    xlinks: XLinks

    def record_offsets(self) -> Array:
        """Where each document's records begin."""
        return self.record_element.searchsorted(ints(self.element_offsets))


def read_records(
    outline: ElementTable, rules: list[RecordRule], syntax: str, addresses: list[str] | None = None
) -> tuple[ParsedDocuments, list[list[Problem]]]:
    """The documents, and the problems of each. `addresses` are their elements', beyond XML."""
    declared = Declared([RecordRule(), *rules] if syntax == "table" else rules, outline)
    shapes = RecordDetector(outline)
    is_record = shapes.find_records()
    declared.correct_records(is_record)
    owner = outline.nearest(is_record)
    fields = find_fields(outline, shapes, is_record, owner)
    declared.correct_fields(fields)
    record_number = np.cumsum(is_record, dtype=np.int32)[owner] - 1
    del shapes, owner

    references = References(outline, fields)
    is_id, pointing, targets = references.is_id, references.field, references.record
    del references
    traits, is_coded = _traits(outline, fields, is_id, flagged(pointing, len(fields)))
    prose = rows_where(are_prose(outline, fields) & ~is_coded)
    words, codes, is_small = find_tokens(outline, fields, prose)
    xlinks = find_xlinks(outline, fields)
    field_record = record_number[fields.record]
    names = find_names(outline, fields, field_record)
    language = _languages(outline, fields.element)
    texts, nowhere = outline.texts, Strings(np.zeros(0, np.uint8), np.zeros(len(outline) + 1, int))
    documents = ParsedDocuments(
        element_offsets=outline.element_offsets,
        namespaces=outline.namespaces,
        syntaxes=[syntax] * len(outline.namespaces),
        symbols=Strings.of(outline.symbols),
        elements=Elements(
            parent=outline.parent,
            tag=outline.tag,
            position=outline.position,
            line=outline.line,
            record=record_number,
            address=Strings.of(addresses) if addresses else nowhere,
        ),
        record_element=rows_where(is_record),
        fields=Fields(
            record=field_record,
            element=fields.element,
            attribute=fields.attribute,
            path=fields.path,
            name=fields.name,
            role=fields.role,
            traits=traits,
            language=language,
            text=texts.strings(fields.text),
            name_key=texts.column("name_key", fields.text),
            value_key=texts.column("value_key", fields.text),
            iri_key=texts.column("iri_key", fields.text),
        ),
        names=names,
        reference_field=pointing,
        reference_record=record_number[targets],
        words=words,
        is_small=is_small,
        codes=codes,
        xlinks=xlinks,
    )
    problems = list(declared.problems())
    for document, problem in pitfalls(outline):
        problems[document].append(problem)
    return documents, problems


def _traits(
    outline: ElementTable, fields: FoundFields, is_id: Array, points: Array
) -> tuple[Array, Array]:
    """Each field's traits, and whether it holds ids. An id is no name, even if it leads nowhere."""
    paths = cases(outline.tag[fields.record], fields.path)[0]
    column, firsts = cases(outline.document[fields.record], paths)
    of_ids = flagged(column[(is_id | points) & (fields.attribute > 0)], len(firsts))
    is_coded = of_ids[column] | points
    shape, look = (outline.texts.column(name, fields.text) for name in ("shape", "look"))
    traits = np.zeros(len(fields), np.uint16)
    for trait, flags in {
        Trait.OWN: fields.own,
        Trait.ID: is_id,
        Trait.REFERENCE: points,
        Trait.JOINS: _JOINS[shape, fields.role] & ~points,
        Trait.TEXT: shape == Shape.TEXT,
        Trait.NAMELIKE: (look & Look.NAMELIKE > 0) & ~is_coded,
        Trait.DECLARED: fields.declared,
        Trait.DISTINCTIVE: look & Look.DISTINCTIVE > 0,
        Trait.PLACEHOLDER: look & Look.PLACEHOLDER > 0,
    }.items():
        traits |= flags * np.uint16(trait)
    return traits, is_coded


def _languages(outline: ElementTable, elements: Array) -> Array:
    """By `xml:lang`, their own or inherited."""
    if not outline.languages:
        return np.zeros(len(elements), np.int32)
    stating, stated = ints(list(outline.languages)), np.zeros(len(outline), np.int32)
    stated[stating] = [outline.symbols[tag and f"@{tag}"] for tag in outline.languages.values()]
    found: Array = stated[outline.nearest(flagged(stating, len(outline)))[elements]]
    return found
