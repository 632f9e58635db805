"""The user's decisions, applied to the records and fields that they are about."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Literal, NamedTuple

import numpy as np

from semanta.base.names.blocking_keys import checksum
from semanta.base.text.field_roles import NAMING, Role
from semanta.base.text.normalize import name_key
from semanta.ingest.userfiles.decisions import DecidedPlace, StoredDecision
from semanta.model.results import Problem
from semanta.store.documents.tables import Documents
from semanta.store.rdf.build import Ontologies

_MOST_CHECKSUMS = 24


class Target(NamedTuple):
    """A term of the ontologies, or whatever a record describes or a field names."""

    kind: Literal["term", "record", "field"]
    number: int


def place_of(documents: Documents, target: Target) -> DecidedPlace:
    fields, number = documents.fields, target.number
    if target.kind == "field":
        record, name = int(fields.record[number]), fields.text[number]
        element, attribute = int(fields.element[number]), int(fields.attribute[number])
    else:
        record, name = number, documents.name_of(number)
        element, attribute = int(documents.record_element[number]), 0
    others = {
        f"{checksum(documents.symbols[fields.path[row]] + fields.text[row]):08x}"
        for row in documents.fields_of(record)
        if (row != number if target.kind == "field" else fields.role.item(row) not in NAMING)
    }
    return DecidedPlace(
        source=documents.sources[documents.document_of(element)],
        kind="field" if target.kind == "field" else "record",
        name=name,
        xpath=documents.xpath(element, attribute),
        fields=tuple(sorted(others)[:_MOST_CHECKSUMS]),
    )


def _targets_at(documents: Documents, place: DecidedPlace, or_all: bool) -> list[Target]:
    """Of those with the name in the file, the least changed; of those, the unmoved one.

    One that has kept less than half of its other fields is another. If there are only such,
    `or_all` gives them all.
    """
    if place.source not in documents.sources:
        return []
    document, key = documents.sources.index(place.source), name_key(place.name)
    start, stop = documents.record_element.searchsorted(documents.element_span(document)).tolist()
    offset, end = documents.field_offsets[[start, stop]]
    rows = offset + np.flatnonzero(documents.fields.name_key[offset:end] == key)
    rows = rows[~np.isin(rows, documents.names.field) | (documents.fields.role[rows] == Role.TITLE)]
    records = np.unique(documents.names.record[documents.names.key == key])
    records = records[(records >= start) & (records < stop)]
    if not place.name and place.kind == "record":
        records = np.setdiff1d(np.arange(start, stop), documents.names.record)
    # A mapping may since have made the field its record's name, or the other way round.
    is_field = bool(len(rows)) if place.kind == "field" else not len(records)
    targets = [
        Target("field", n) if is_field else Target("record", n)
        for n in (rows if is_field else records).tolist()
    ]
    places = {each: place_of(documents, each) for each in targets}
    kept = {target: len({*each.fields} & {*place.fields}) for target, each in places.items()}
    most = max(kept.values(), default=0)
    if 2 * most < len(place.fields):
        return list(places) if or_all and place.name else []
    likest = [target for target in places if kept[target] == most]
    return [target for target in likest if places[target].xpath == place.xpath] or likest


class Verdicts:
    """A later decision on the same pair, or a later confirmation of the same place, holds."""

    def __init__(
        self, documents: Documents, ontologies: Ontologies, stored: Mapping[int, StoredDecision]
    ) -> None:
        self.confirmed: dict[Target, list[Target]] = defaultdict(list)
        self.rejected: dict[Target, set[Target]] = defaultdict(set)
        self.problems: list[Problem] = []
        for line, decision in stored.items():
            is_rejection, entity = decision.verdict == "rejected", decision.entity
            subjects = _targets_at(documents, decision.place, is_rejection)
            if isinstance(entity, DecidedPlace):
                targets = _targets_at(documents, entity, is_rejection)
            else:
                targets = [Target("term", n) for n in ontologies.statements.nodes([entity])]
                # A blank node's id passes to another node when its file is edited.
                if entity.startswith("_:"):
                    targets = [
                        t for t in targets if decision.label in ontologies.names.of_node(t.number)
                    ]
            if not subjects or not targets:
                lost = entity if subjects else decision.place
                what = lost if isinstance(lost, str) else f"“{lost.name:.80}” in {lost.source}"
                self._cannot_apply(line, f"{what} is gone or changed. Delete the line")
            elif len(subjects) * len(targets) > 1 and not is_rejection:
                self._cannot_apply(line, "its file has changed and has namesakes. Decide again")
            else:
                for subject in subjects:
                    for target in targets:
                        self._decide(subject, target, is_rejection)

    def _cannot_apply(self, line: int, cause: str) -> None:
        self.problems.append(Problem("warning", line, f"This decision does not apply: {cause}."))

    def _decide(self, subject: Target, target: Target, is_rejection: bool) -> None:
        for one, other in ((subject, target), (target, subject)):
            self.rejected[one].discard(other)
            self.confirmed[one] = [each for each in self.confirmed[one] if each != other]
        if is_rejection:
            self.rejected[subject].add(target)
        else:
            self.confirmed[subject].append(target)

    def confirmed_as(self, record: int) -> Target | None:
        targets = self.confirmed.get(Target("record", record)) if self.confirmed else None
        return targets[-1] if targets else None

    def rejected_for(self, record: int) -> set[Target]:
        return self.rejected.get(Target("record", record), set()) if self.rejected else set()

    def records(self) -> set[int]:
        """Every record that a decision is about."""
        targets = [
            t
            for table in (self.confirmed, self.rejected)
            for k, v in table.items()
            for t in (k, *v)
        ]
        return {target.number for target in targets if target.kind == "record"}
