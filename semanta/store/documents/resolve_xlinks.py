"""Following XLinks, with their XPointers, to the records of the workspace's documents."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import cache
from typing import NamedTuple
from unicodedata import normalize
from urllib.parse import unquote, urlsplit

import numpy as np

from semanta.base.arrays.columnar import ints, joined
from semanta.ingest.records.extract import Trait
from semanta.ingest.records.xlinks import XLinks
from semanta.ingest.sandbox.runner import Expression
from semanta.model.results import Problem
from semanta.store.documents.tables import Documents

Evaluate = Callable[[dict[str, list[Expression]]], Mapping[tuple[str, int], list[int]]]
"""From expressions by source to the elements that each selects, by source and number."""

_SCHEME = re.compile(r"\s*([\w:.-]+)\(")
_BY_ID = re.compile(r"""\s*id\(\s*(["'])([^"']+)\1\s*\)\s*""")
_MOST_NOTES = 10


class _Link(NamedTuple):
    source: str
    field: int
    target: str
    fragment: str
    is_declared: bool


def pointer_parts(fragment: str) -> Iterator[tuple[str, str]]:
    """The scheme and data of each part. A bare name is `element(name)`.

    >>> list(pointer_parts("xmlns(a=urn:a) xpointer(//a:b[f(.)='^)'])")), list(pointer_parts("p1"))
    ([('xmlns', 'a=urn:a'), ('xpointer', "//a:b[f(.)=')']")], [('element', 'p1')])
    """
    if "(" not in fragment:
        yield "element", fragment or "/1"
    at = 0
    while scheme := _SCHEME.match(fragment, at):
        at, depth, data = scheme.end(), 1, ""
        while at < len(fragment):
            is_escaped = fragment[at] == "^"
            character = fragment[at + is_escaped : at + is_escaped + 1]
            at += 1 + is_escaped
            depth += 0 if is_escaped else (character == "(") - (character == ")")
            if not depth:
                yield scheme[1], data
                break
            data += character


def _composed(name: str) -> str:
    """macOS decomposes the accents in files' names, and not in the links to them."""
    return normalize("NFC", name)


class _Targets:
    def __init__(self, documents: Documents) -> None:
        self._documents = documents
        self.number_of = {_composed(source): at for at, source in enumerate(documents.sources)}
        self._ids = cache(self._find_ids)
        self._children = cache(self._find_children)

    def _find_ids(self, document: int) -> dict[str, int]:
        documents, fields = self._documents, self._documents.fields
        records = documents.record_element.searchsorted(documents.element_span(document))
        start, end = documents.field_offsets[records]
        rows = start + np.flatnonzero(fields.traits[start:end] & Trait.ID)
        return {fields.text[row]: int(fields.element[row]) for row in reversed(rows.tolist())}

    def _find_children(self, document: int) -> dict[int, list[int]]:
        start, end = self._documents.element_span(document)
        children = defaultdict(list)
        for element, parent in enumerate(
            self._documents.elements.parent[start:end].tolist(), start
        ):
            children[parent].append(element)
        return children

    def element(self, document: int, data: str) -> list[int]:
        """The `element()` scheme: an id, a way down by places among children, or both."""
        name, *places = data.strip().split("/")
        at = self._ids(document).get(name) if name else -1
        for place in places:
            children = [] if at is None else self._children(document)[at]
            is_there = place.isdecimal() and len(place) < 10 and 0 < int(place) <= len(children)
            at = children[int(place) - 1] if is_there else None
        return [] if at is None or at < 0 else [at]


def follow_xlinks(
    documents: Documents, xlinks: XLinks, evaluate: Evaluate
) -> tuple[Documents, dict[str, list[Problem]]]:
    """The documents with these references added, and notes on the links that lead nowhere."""
    if not len(xlinks.field) and not len(xlinks.arcs):
        return documents, {}
    links = [
        _Link(documents.sources[document], row, *_split(target), bool(is_declared))
        for document, row, target, is_declared in zip(
            documents.document_of(documents.fields.element[xlinks.field]).tolist(),
            xlinks.field.tolist(),
            xlinks.target.tolist(),
            xlinks.is_declared.tolist(),
            strict=True,
        )
    ]
    elements = _resolve(documents, links, evaluate)
    records = {
        row: sorted(set(documents.elements.record[found].tolist()))
        for row, found in elements.items()
    }

    def ends(end: int) -> list[int]:
        return records.get(end, []) if end >= 0 else [int(documents.elements.record[~end])]

    arcs = [
        (row, one, other)
        for row, start, end in xlinks.arcs.tolist()
        for one in ends(start)
        for other in ends(end)
    ]
    pairs = {(row, record) for row, found in records.items() for record in found}
    pairs.update(
        zip(documents.reference_field.tolist(), documents.reference_record.tolist(), strict=True)
    )
    rows, targets = ints(sorted(pairs)).reshape(-1, 2).T
    traits, pointing = (
        documents.fields.traits.copy(),
        joined([rows, ints([arc[0] for arc in arcs])]),
    )
    traits[pointing] = traits[pointing] & ~np.uint16(Trait.JOINS) | np.uint16(Trait.REFERENCE)
    followed = replace(
        documents,
        fields=replace(documents.fields, traits=traits),
        reference_field=rows,
        reference_record=targets,
        arcs=ints(arcs).reshape(-1, 3),
    )
    broken = [link for link in links if link.is_declared and link.field not in records]
    return followed, _notes(documents, broken)


def _split(target: str) -> tuple[str, str]:
    address, _, fragment = target.partition("#")
    return unquote(urlsplit(address).path).lstrip("/"), unquote(fragment)


def _resolve(documents: Documents, links: list[_Link], evaluate: Evaluate) -> dict[int, list[int]]:
    """The elements that each field leads to. Of a pointer's parts, the first to find any holds."""
    targets = _Targets(documents)
    expressions: dict[str, list[Expression]] = defaultdict(list)
    attempts: dict[int, list[list[int] | tuple[str, int]]] = defaultdict(list)
    for link in links:
        document = targets.number_of.get(_composed(link.target))
        target = "" if document is None else documents.sources[document]
        namespaces: dict[str, str] = {}
        for scheme, data in pointer_parts(link.fragment) if document is not None else ():
            by_id = _BY_ID.fullmatch(data) if scheme != "element" else None
            if scheme == "xmlns":
                prefix, _, namespace = data.partition("=")
                namespaces = namespaces | {prefix.strip(): namespace.strip()}
            elif document is not None and (by_id or scheme == "element"):
                attempts[link.field].append(targets.element(document, by_id[2] if by_id else data))
            elif scheme in ("xpointer", "xpath", "xpath1", "xpath2"):
                attempts[link.field].append((target, len(expressions[target])))
                expressions[target].append((data, namespaces))
    selected = evaluate(expressions) if expressions else {}

    def found(attempt: list[int] | tuple[str, int]) -> list[int]:
        if isinstance(attempt, list):
            return attempt
        first, end = documents.element_span(targets.number_of[_composed(attempt[0])])
        return [first + each for each in selected.get(attempt, []) if first + each < end]

    return {
        row: hit
        for row, each in attempts.items()
        if (hit := next(filter(None, map(found, each)), None))
    }


def _notes(documents: Documents, broken: list[_Link]) -> dict[str, list[Problem]]:
    by_source: dict[str, list[_Link]] = defaultdict(list)
    for link in broken:
        by_source[link.source].append(link)
    notes, sources = {}, set(map(_composed, documents.sources))
    for source, links in by_source.items():
        notes[source] = [
            Problem(
                "note",
                int(documents.elements.line[documents.fields.element[link.field]]),
                f"The XLink “{documents.fields.text[link.field]:.200}” leads nowhere: "
                + (
                    f"nothing in {link.target} answers to it."
                    if _composed(link.target) in sources
                    else "the workspace has no such document."
                ),
            )
            for link in links[:_MOST_NOTES]
        ]
        if rest := len(links[_MOST_NOTES:]):
            notes[source].append(Problem("note", None, f"{rest:,} more XLinks lead nowhere."))
    return notes
