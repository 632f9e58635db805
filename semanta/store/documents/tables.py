"""The tables of all documents as one, with the look-ups that queries need."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from semanta.base.arrays.columnar import (
    Array,
    Groups,
    Lookup,
    Strings,
    distinct,
    ints,
    longs,
    offsets_of,
    run_of,
)
from semanta.base.text.normalize import name_key
from semanta.ingest.mapping.spec import TYPE_IRIS
from semanta.ingest.records.detect_records import local
from semanta.ingest.records.element_table import stands_for_value
from semanta.ingest.records.extract import Elements, Fields, ParsedDocuments
from semanta.ingest.records.free_text import Tokens
from semanta.ingest.records.record_names import RecordNames


@dataclass(frozen=True)
class Documents:
    sources: list[str]
    namespaces: list[dict[str, str]]
    syntaxes: list[str]
    element_offsets: Array
    """Where each document's elements begin."""
    symbols: Strings
    """The last are the types of entity, which are classes much as tags are."""
    symbol_keys: Array
    """The name key of each symbol, without its prefix."""
    elements: Elements
    record_element: Array
    record_tag: Array
    """The symbol that says what a record is: its tag, or its list's if it is a mere `item`."""
    fields: Fields
    field_offsets: Array
    """Where each record's fields begin."""
    names: RecordNames
    reference_field: Array
    reference_record: Array
    arcs: Array
    """Rows of an XLink arc's field, and the records that it leads from and to."""
    words: Tokens
    codes: Tokens
    small_words: Array
    symbols_by_name: Lookup
    elements_by_tag: Groups
    fields_by_attribute: Groups

    @property
    def record_count(self) -> int:
        return len(self.record_element)

    @cached_property
    def numbers(self) -> dict[str, int]:
        """Of the documents, by their sources."""
        return {source: number for number, source in enumerate(self.sources)}

    def element_span(self, document: int) -> tuple[int, int]:
        """Where the document's elements begin and end."""
        return int(self.element_offsets[document]), int(self.element_offsets[document + 1])

    def named_records(self) -> Array:
        """For each record, whether it has a name."""
        is_named = np.zeros(self.record_count, bool)
        is_named[self.names.record] = True
        return is_named

    def parent_of_field(self, field: int) -> int:
        """The element that has the field as an attribute or a child."""
        element = int(self.fields.element[field])
        return element if self.fields.attribute[field] else int(self.elements.parent[element])

    def fields_of(self, record: int) -> range:
        return range(self.field_offsets[record], self.field_offsets[record + 1])

    def references_of(self, field: int) -> slice:
        """The field's rows in the reference columns, which are in order of field."""
        return run_of(self.reference_field.data, field)

    def name_of(self, record: int, field: int = -1) -> str:
        """The record's best name, or the one that this field gives; empty if it has none."""
        run = run_of(self.names.record.data, record)
        rows = range(run.start, run.stop)
        given = [row for row in rows if self.names.field[row] == field] or rows
        return self.names.text[given[0]] if given else ""

    def xpath(self, element: int, attribute: int = 0) -> str:
        elements, steps = self.elements, []
        while element >= 0:
            tag, position = self.symbols[elements.tag[element]], elements.position[element]
            steps.append(f"/{tag}[{position}]" if position else f"/{tag}")
            element = elements.parent[element]
        return "".join(reversed(steps)) + (f"/@{self.symbols[attribute]}" if attribute else "")

    def path_to(self, record: int) -> str:
        """The local names from the record around this one down to it."""
        elements, element = self.elements, int(self.record_element[record])
        names = [local(self.symbols[elements.tag[element]])]
        while (element := elements.parent[element]) >= 0:
            if self.record_element[elements.record[element]] == element:
                break
            names.append(local(self.symbols[elements.tag[element]]))
        return "/".join(reversed(names))

    def is_within(self, field: int, element: int) -> bool:
        at = self.fields.element[field]
        while at > element:
            at = self.elements.parent[at]
        return bool(at == element)

    def document_of(self, elements: Array | int) -> Array:
        found: Array = self.element_offsets.searchsorted(elements, "right") - 1
        return found

    def parent_records(self) -> Array:
        """The record around each record, or -1 for a root."""
        above = self.elements.parent[self.record_element]
        return ints(np.where(above < 0, -1, self.elements.record[above]))

    def owners(self, is_named: Array) -> Array:
        """For each record, the nearest named one at or around it; failing that, itself."""
        parents, own = self.parent_records(), np.arange(self.record_count)
        owner = own
        while (climbing := ~is_named[owner] & (parents[owner] >= 0)).any():
            owner = np.where(climbing, parents[owner], owner)
        return ints(np.where(is_named[owner], owner, own))


def index_documents(sources: list[str], parsed: ParsedDocuments) -> Documents:
    symbols, elements, fields = parsed.symbols.tolist(), parsed.elements, parsed.fields
    symbols += TYPE_IRIS
    generic = np.array([stands_for_value(symbol) for symbol in symbols])
    tag, above = elements.tag[parsed.record_element], elements.parent[parsed.record_element]
    symbol_keys = longs([name_key(local(symbol)) for symbol in symbols])
    return Documents(
        sources=sources,
        namespaces=parsed.namespaces,
        syntaxes=parsed.syntaxes,
        element_offsets=parsed.element_offsets,
        symbols=Strings.of(symbols),
        symbol_keys=symbol_keys,
        elements=elements,
        record_element=parsed.record_element,
        record_tag=ints(np.where(generic[tag] & (above >= 0), elements.tag[above], tag)),
        fields=fields,
        field_offsets=offsets_of(np.bincount(fields.record, minlength=len(tag))),
        names=parsed.names,
        reference_field=parsed.reference_field,
        reference_record=parsed.reference_record,
        arcs=ints([]).reshape(-1, 3),
        words=parsed.words,
        codes=parsed.codes,
        small_words=distinct(parsed.words.key[parsed.is_small]),
        symbols_by_name=Lookup.of(symbol_keys),
        elements_by_tag=Groups.of(elements.tag, len(symbols)),
        fields_by_attribute=Groups.of(fields.attribute, len(symbols)),
    )
