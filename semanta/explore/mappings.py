"""How each shape of record is read, with the first facts that come of it."""

import re
from collections.abc import Iterator

import numpy as np

from semanta.base.arrays.columnar import Array, Groups, distinct
from semanta.evidence.facade import Layers
from semanta.evidence.source_selector import select_sources
from semanta.evidence.wording.step_facts import StepFacts
from semanta.facts.parties import POSSIBLE
from semanta.graph.edge_kinds import EdgeKind
from semanta.graph.edges import Edges
from semanta.ingest.mapping.spec import FieldMapping
from semanta.model.queries.mappings import MappingQuery
from semanta.model.results import (
    FactRule,
    MappedField,
    MappedShape,
    MappingResult,
    Problem,
    StatedFact,
)
from semanta.store.mapped.report import ShapeReport

_FIRST_FACTS = 3
_MOST_FACTS = 6
_MOST_NOTES = 20
_COLUMN_OF_NOTE = re.compile(r"values? under “(.*?)” could ", re.DOTALL)


def chosen_records(layers: Layers, sources: list[str]) -> Array:
    """A flag for each record. Raises `InvalidQuery` for a source that matches nothing."""
    documents = layers.generation.network.documents
    if not sources:
        return np.ones(documents.record_count, bool)
    flags: Array = select_sources(layers, sources).documents
    chosen: Array = flags[documents.document_of(documents.record_element)]
    return chosen


def shapes_of(layers: Layers, records: Array) -> dict[int, ShapeReport]:
    """By number, without the roots and lists that do nothing but hold other records."""
    mapped = layers.generation.network.mapped
    reports = {n: mapped.report(n) for n in distinct(mapped.shape[records]).tolist()}
    return {number: each for number, each in reports.items() if not each.only_holds}


def show_mappings(layers: Layers, query: MappingQuery) -> MappingResult:
    generation, records = layers.generation, chosen_records(layers, query.source)
    mapped, facts = generation.network.mapped, generation.network.table.facts
    stated = np.flatnonzero(records[facts.record] & ~facts.is_weak)
    by_shape = Groups.of(mapped.shape[facts.record[stated]], len(mapped.reports))
    counts = np.bincount(mapped.shape[records], minlength=len(mapped.reports))
    problems = {each.source: each.problems for each in generation.manifest.sources}
    documents, shapes = generation.network.documents, []
    of_shape = Groups.of(mapped.shape, len(mapped.reports))
    for number, report in shapes_of(layers, records).items():
        mapping, outline, rows = report.mapping, report.outline, stated[by_shape[number]]
        own = of_shape[number][records[of_shape[number]]]
        homes = distinct(documents.document_of(documents.record_element[own]))
        sources = [documents.sources[each] for each in homes[: len(outline.sources)].tolist()]
        shape = MappedShape(
            id=outline.id,
            name=outline.tag,
            within=outline.within if outline.within not in ("", outline.tag) else None,
            sources=tuple(sources),
            records=int(counts[number]),
            record=mapping.record or "entity",
            type=mapping.type,
            why=mapping.why,
            origin=report.origin,
            fields=tuple(_field(*each, report) for each in mapping.fields.items()),
            rules=tuple(FactRule(**each.model_dump()) for each in mapping.facts or ()),
            facts=tuple({each.sentence: each for each in _first_facts(layers, rows)}.values()),
            total_facts=len(rows),
            notes=tuple(
                each.describe(source)
                for source in sources
                for each in problems.get(source, ())
                if _concerns(each, report)
            )[:_MOST_NOTES],
        )
        shapes.append(shape)
    return MappingResult(tuple(shapes), tuple(generation.warnings))


def _field(label: str, field: FieldMapping, report: ShapeReport) -> MappedField:
    given = field.model_dump(exclude_defaults=True, exclude={"meaning", "of", "why"})
    format_ = {key: tuple(each) if isinstance(each, list) else each for key, each in given.items()}
    examples = tuple(report.examples[label])
    return MappedField(label, field.meaning, field.of, format_, field.why, examples)


def _concerns(problem: Problem, report: ShapeReport) -> bool:
    """A note that names no column is shown with the rows of its table."""
    if problem.severity != "note":
        return False
    named = _COLUMN_OF_NOTE.search(problem.message)
    return named[1] in report.mapping.fields if named else report.outline.is_row


def _first_facts(layers: Layers, rows: Array) -> Iterator[StatedFact]:
    """Those of the first records, and one of each other sort while there is room."""
    facts = layers.generation.network.table.facts
    rows = rows[np.argsort(facts.record[rows], kind="stable")]
    sorts = np.sort(np.unique(facts.predicate[rows], return_index=True)[1])
    rows = rows[np.union1d(np.arange(len(rows[:_FIRST_FACTS])), sorts)[:_MOST_FACTS]]
    kind = np.where(facts.doubt[rows] >= POSSIBLE, EdgeKind.POSSIBLE_FACT, EdgeKind.FACT)
    for edge in Edges.of(facts.subject[rows], facts.object[rows], kind, rows):
        yield from StepFacts(layers, [edge]).stated(layers.evidence)[0]
