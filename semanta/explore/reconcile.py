"""Which entity does a cell of a spreadsheet mean?"""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress

import numpy as np
from rapidfuzz import fuzz

from semanta.base import limits
from semanta.base.arrays.columnar import Array, distinct, ints, joined
from semanta.base.errors import InvalidQuery
from semanta.base.names.compare import Similarity
from semanta.base.text.field_roles import Role
from semanta.base.text.normalize import words
from semanta.base.text.value_types import is_distinctive, value_key
from semanta.explore.filters import PropertyFilter, instances_called
from semanta.explore.topic_subgraph import best_first
from semanta.fulltext.query_parser import read_terms
from semanta.ingest.records.extract import Trait
from semanta.model.queries.deadline import Budget, SearchStopped
from semanta.model.queries.explore import ReconcileQuery
from semanta.model.results import Reconciled, ReconcileResult
from semanta.question.snapshot import Snapshot
from semanta.store.rdf.schema import TermKind

_BY_LIKENESS = {
    Similarity.SAME: 95,
    Similarity.CLOSE: 85,
    Similarity.LOOSE: 65,
    Similarity.DOUBTFUL: 45,
}
_EXACT, _BY_IDENTIFIER, _SURE, _RIVAL, _BY_WORDS, _LEAST = 100, 95, 95, 85, 80, 30
_LOOSE = _BY_LIKENESS[Similarity.LOOSE]
_UNKNOWN, _CONTRADICTED = 0.9, 0.6
_MOST_BY_WORDS = 50


def reconcile(snapshot: Snapshot, query: ReconcileQuery) -> ReconcileResult:
    """The name sets a score. Each property that a candidate lacks or contradicts lowers it."""
    layers, budget, name = snapshot.layers, Budget.of(limits.DEFAULT_TIMEOUT), query.name.strip()
    allowed = instances_called(snapshot, query.classes) if query.classes else None
    conditions = [
        each for text in query.having if (each := PropertyFilter.of(snapshot, text)).value
    ]
    try:
        alike = snapshot.resolver.named_like(name) if name else {}
        by_name = _by_name(snapshot, name, alike, allowed)
        for node, score in _by_values(snapshot, name, conditions, budget):
            by_name[node] = max(score, by_name.get(node, 0))
        nodes = ints(sorted(by_name, key=lambda node: (-layers.nodes.degree(node), node)))
        nodes = nodes if allowed is None else nodes[np.isin(nodes, allowed)]
        agreeing, lacking, differing = _compared(snapshot, nodes, conditions, budget)
    except SearchStopped:
        raise InvalidQuery("A relation in “having” holds for too many pairs.") from None
    similarity = np.array([by_name[node] for node in nodes.tolist()], float)
    scores = similarity * _UNKNOWN**lacking * _CONTRADICTED**differing
    # "Al Ek" may well be short for "Al Ek Jr.", although another has just that name.
    longer = [
        n
        for n, like in alike.items()
        if like == Similarity.DOUBTFUL and _shared(snapshot, name, n) == 1
    ]
    rivals = agreeing[(similarity >= _RIVAL) | np.isin(nodes, longer)]
    is_alone = agreeing > (np.sort(rivals)[-2] if len(rivals) > 1 else -1)
    matches = (similarity >= _SURE) & (differing == 0) & is_alone
    return ReconcileResult(
        tuple(
            Reconciled(
                **vars(layers.nodes[node := nodes.item(at)]),
                score=round(scores.item(at), 2),
                degree=layers.nodes.degree(node),
                match=matches.item(at),
            )
            for at in best_first(scores, slice(0, query.limit)).tolist()
        ),
        layers.generation.warnings,
    )


def _compared(
    snapshot: Snapshot, nodes: Array, conditions: list[PropertyFilter], budget: Budget
) -> Array:
    """For each node, for how many properties it has one of the values, none, or only others."""
    values = defaultdict(list)
    for condition in conditions:
        values[condition.relation].append(condition.values(snapshot))
    counts = np.zeros((3, len(nodes)), int)
    for relation, given in values.items():
        known = relation.leaving(distinct(nodes), budget).starting_at(nodes)
        has, agrees = (
            np.isin(nodes, known.start),
            np.isin(nodes, known.start[np.isin(known.end, joined(given))]),
        )
        counts += [agrees, ~has, has & ~agrees]
    return counts


def _shared(snapshot: Snapshot, name: str, node: int) -> float:
    """The share of the name's words that the node's names have."""
    typed = set(words(name))
    return len(typed.intersection(words(" ".join(snapshot.layers.nodes.names(node))))) / (
        len(typed) or 1
    )


def _by_values(
    snapshot: Snapshot, name: str, conditions: list[PropertyFilter], budget: Budget
) -> Iterator[tuple[int, float]]:
    """Who alone has an identifier. Without a name, the holders of the rarest value."""
    known = [each for each in conditions if len(each.values(snapshot))]
    if not name:
        fewest = min((each.holders(snapshot, budget) for each in known), key=len, default=ints([]))
        yield from ((node, _BY_IDENTIFIER) for node in fewest.tolist())
    for each in known:
        if (
            len(owners := _identified(snapshot, each.value or ""))
            and len(holders := np.intersect1d(owners, each.holders(snapshot, budget))) == 1
        ):
            yield (
                holders.item(),
                _BY_IDENTIFIER if _shared(snapshot, name, holders.item()) else _LOOSE,
            )


def _by_name(
    snapshot: Snapshot, name: str, alike: dict[int, Similarity], allowed: Array | None
) -> dict[int, float]:
    if not name:
        return {}
    resolver, kind_of = snapshot.resolver, snapshot.layers.generation.ontologies.schema.kind_of
    ways: list[dict[int, float]] = [
        _by_words(snapshot, name, allowed),
        {node: _BY_LIKENESS[like] for node, like in alike.items()},
        dict.fromkeys(
            _identified(snapshot, name).tolist(), _BY_IDENTIFIER if is_distinctive(name) else _LOOSE
        ),
        dict.fromkeys(resolver.called(name), _EXACT),
    ]
    nodes = {node for way in ways for node in way if kind_of(node) != TermKind.PROPERTY}
    return {node: max(way.get(node, 0) for way in ways) for node in nodes}


def _by_words(snapshot: Snapshot, name: str, allowed: Array | None) -> dict[int, float]:
    plain, found = " ".join(words(name)), {}
    with suppress(InvalidQuery):  # a cell may hold a whole paragraph
        hits = snapshot.keywords.find(read_terms(plain), None, None)
        kept = slice(None) if allowed is None else np.isin(hits.nodes, allowed)
        for node in hits.nodes[kept][
            best_first(hits.relevance[kept], slice(0, _MOST_BY_WORDS))
        ].tolist():
            own = (" ".join(words(each)) for each in snapshot.layers.nodes.names(node))
            alike = max((fuzz.token_sort_ratio(plain, each) for each in own), default=0)
            found[node] = alike * _BY_WORDS / 100
    return {node: score for node, score in found.items() if score >= _LEAST}


def _identified(snapshot: Snapshot, text: str) -> Array:
    """What has the text as its own identifier."""
    generation, value = snapshot.layers.generation, snapshot.layers.nodes.value(value_key(text))
    if value is None:
        return ints([])
    network, literals = generation.network, generation.ontologies.literals
    fields, number = network.documents.fields, value - network.first_value
    stated, rows = literals.by_value[number], network.fields_by_value[number]
    stated = literals.statement[stated[literals.role[stated] == Role.IDENTIFIER]]
    rows = rows[(fields.role[rows] == Role.IDENTIFIER) & (fields.traits[rows] & Trait.OWN > 0)]
    records = network.resolution.record_node[fields.record[rows]]
    return joined([generation.ontologies.statements.subjects(stated), records])
