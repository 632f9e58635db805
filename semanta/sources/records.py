"""A document as tables of elements, records, fields, names and references."""

from dataclasses import dataclass
from enum import IntFlag
from functools import cache

from semanta.model.names.reading import could_be_a_name
from semanta.model.results import Problem
from semanta.model.roles import Role
from semanta.model.tables import Array, Strings, ints, longs
from semanta.model.values import Shape, is_distinctive, is_placeholder, joins, shape_of, value_key
from semanta.model.words import key, name_key
from semanta.sources.declared import Declared
from semanta.sources.fields import Field, fields_of, names_of
from semanta.sources.outline import Element, outline
from semanta.sources.prose import Tokens, is_prose, tokens_of
from semanta.sources.references import find_references
from semanta.sources.settings import RecordRule
from semanta.sources.shapes import find_records
from semanta.sources.xlinks import XLinks, find_xlinks
from semanta.sources.xml import Tree

_LONGEST_CODE = 500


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
class RecordNames:
    """In order of their records, and the best first."""

    record: Array
    field: Array
    text: Strings
    key: Array


@dataclass(frozen=True)
class ParsedDocument:
    symbols: Strings
    """Every tag, attribute, path and language, which tables give by number. The first is empty."""
    elements: Elements
    record_element: Array
    fields: Fields
    names: RecordNames
    reference_field: Array
    reference_record: Array
    namespaces: dict[str, str]
    syntax: str
    words: Tokens
    codes: Tokens
    small_words: Array
    """The keys of the words that its running text has in small letters."""
    xlinks: XLinks


class _Symbols(dict[str, int]):
    def __missing__(self, symbol: str) -> int:
        self[symbol] = len(self)
        return self[symbol]


def read_records(tree: Tree, rules: list[RecordRule]) -> tuple[ParsedDocument, list[Problem]]:
    elements, namespaces = outline(tree)
    declared = Declared([RecordRule(), *rules] if tree.syntax == "table" else rules, elements)
    records = declared.records(find_records(elements, tree.attribute_types))
    record_number = {record: number for number, record in enumerate(records)}
    record_set = set(records)
    grouped = [declared.fields(record, fields_of(record, record_set)) for record in records]
    fields = [field for group in grouped for field in group]
    field_number = {field: number for number, field in enumerate(fields)}
    names = [name for group in grouped for name in names_of(group)]
    ids, references = find_references(fields, tree.attribute_types)
    references.sort(key=lambda reference: field_number[reference[0]])

    symbols = _Symbols({"": 0})
    element_table = _element_table(elements, record_number, symbols, tree.addresses)
    pointing = {field for field, _ in references}
    # An id is no name, even one that leads nowhere.
    id_columns = {(field.record.tag, field.path) for field in (*pointing, *ids) if field.attribute}
    coded = {f for f in fields if (f.record.tag, f.path) in id_columns} | pointing
    field_table = _field_table(fields, record_number, symbols, ids, pointing, coded)
    words, codes, small_words = tokens_of(
        (row, field.text)
        for row, field in enumerate(fields)
        if field not in coded and is_prose(field)
    )
    document = ParsedDocument(
        symbols=Strings.of(symbols),
        elements=element_table,
        record_element=ints([record.number for record in records]),
        fields=field_table,
        names=RecordNames(
            record=ints([record_number[field.record] for _, field in names]),
            field=ints([field_number[field] for _, field in names]),
            text=Strings.of(text for text, _ in names),
            key=longs([name_key(text) for text, _ in names]),
        ),
        reference_field=ints([field_number[field] for field, _ in references]),
        reference_record=ints([record_number[record] for _, record in references]),
        namespaces=namespaces,
        syntax=tree.syntax,
        words=words,
        codes=codes,
        small_words=small_words,
        xlinks=find_xlinks(tree, fields, namespaces),
    )
    return document, declared.problems()


def _element_table(
    elements: list[Element],
    record_number: dict[Element, int],
    symbols: _Symbols,
    addresses: list[str] | None,
) -> Elements:
    parents = [element.parent.number if element.parent else -1 for element in elements]
    owners: list[int] = []
    for element, parent in zip(elements, parents, strict=True):
        owners.append(record_number[element] if element in record_number else owners[parent])
    return Elements(
        parent=ints(parents),
        tag=ints([symbols[element.tag] for element in elements]),
        position=ints([element.position for element in elements]),
        line=ints([element.line for element in elements]),
        record=ints(owners),
        address=Strings.of(addresses or [""] * len(elements)),
    )


def _field_table(
    fields: list[Field],
    record_number: dict[Element, int],
    symbols: _Symbols,
    ids: set[Field],
    pointing: set[Field],
    coded: set[Field],
) -> Fields:
    @cache
    def read(text: str) -> tuple[int, int, int, Shape, bool, int]:
        shape = shape_of(text)
        of_value = 0
        if len(text) < _LONGEST_CODE:
            of_value = Trait.DISTINCTIVE * is_distinctive(
                text
            ) + Trait.PLACEHOLDER * is_placeholder(text)
        namelike = shape == Shape.TEXT and could_be_a_name(text)
        return name_key(text), value_key(text), _iri_key(text), shape, namelike, of_value

    @cache
    def traits(shape: Shape, role: Role, own: bool, is_id: bool, points: bool) -> int:
        return (
            Trait.OWN * own
            + Trait.ID * is_id
            + Trait.REFERENCE * points
            + Trait.JOINS * (joins(shape, role) and not points)
            + Trait.TEXT * (shape == Shape.TEXT)
        )

    readings = [read(field.text) for field in fields]
    return Fields(
        record=ints([record_number[field.record] for field in fields]),
        element=ints([field.element.number for field in fields]),
        attribute=ints([symbols[field.attribute] for field in fields]),
        path=ints([symbols[field.path] for field in fields]),
        name=ints([symbols[field.name] for field in fields]),
        role=ints([field.role for field in fields]),
        traits=ints(
            [
                traits(reading[3], field.role, field.own, field in ids, field in pointing)
                + int(Trait.NAMELIKE) * (reading[4] and field not in coded)
                + reading[5]
                + int(Trait.DECLARED) * field.declared
                for field, reading in zip(fields, readings, strict=True)
            ]
        ),
        language=ints(
            [symbols[f"@{tag}"] if (tag := field.element.language) else 0 for field in fields]
        ),
        text=Strings.of(field.text for field in fields),
        name_key=longs([reading[0] for reading in readings]),
        value_key=longs([reading[1] for reading in readings]),
        iri_key=longs([reading[2] for reading in readings]),
    )


def _iri_key(text: str) -> int:
    if " " in text:
        return 0
    if ":" in text and text[0].isalpha():
        return key(text)
    return key(f"mailto:{text}") if "@" in text else 0
