"""Which entity does a cell of a spreadsheet mean?"""

from contextlib import suppress

import numpy as np
from rapidfuzz import fuzz

from semanta.exploring.filters import Condition, instances_called
from semanta.exploring.topics import best_first
from semanta.index.schema import TermKind
from semanta.links.snapshot import Snapshot
from semanta.model import limits
from semanta.model.budget import Budget, SearchStopped
from semanta.model.errors import InvalidQuery
from semanta.model.exploring_queries import ReconcileQuery
from semanta.model.names.likeness import Likeness
from semanta.model.results import Reconciled, ReconcileResult
from semanta.model.roles import Role
from semanta.model.tables import Array, distinct, ints, joined
from semanta.model.values import value_key
from semanta.model.words import words
from semanta.search.terms import read_terms
from semanta.sources.records import Trait

_BY_LIKENESS = {Likeness.SAME: 95, Likeness.CLOSE: 85, Likeness.LOOSE: 65, Likeness.DOUBTFUL: 45}
_EXACT, _BY_IDENTIFIER, _SURE, _RIVAL, _BY_WORDS, _LEAST = 100, 95, 95, 85, 80, 30
_UNKNOWN, _CONTRADICTED = 0.9, 0.6
_MOST_BY_WORDS = 50


def reconcile(snapshot: Snapshot, query: ReconcileQuery) -> ReconcileResult:
    """The name sets a score. Each known value that a candidate lacks or contradicts lowers it."""
    layers, budget = snapshot.layers, Budget.of(limits.DEFAULT_TIMEOUT)
    allowed = instances_called(snapshot, query.classes) if query.classes else None
    conditions = [each for text in query.having if (each := Condition.of(snapshot, text)).value]
    try:
        by_name = _by_name(snapshot, query.name.strip(), allowed)
        if not query.name.strip():
            by_name = _by_values(snapshot, conditions, budget)
        nodes = ints(sorted(by_name, key=lambda node: (-layers.nodes.degree(node), node)))
        nodes = nodes if allowed is None else nodes[np.isin(nodes, allowed)]
        likeness = np.array([by_name[node] for node in nodes.tolist()], float)
        factors = np.ones(len(nodes))
        is_contradicted = np.zeros(len(nodes), bool)
        for condition in conditions:
            known = condition.relation.leaving(distinct(nodes), budget).starting_at(nodes)
            agrees = np.isin(nodes, known.start[np.isin(known.end, condition.values(snapshot))])
            differs = np.isin(nodes, known.start) & ~agrees
            factors *= np.select([agrees, differs], [1, _CONTRADICTED], _UNKNOWN)
            is_contradicted |= differs
    except SearchStopped:
        raise InvalidQuery("A relation in “having” holds for too many pairs.") from None
    scores = likeness * factors
    # It is a match only if what is known sets it apart from each entity that is named much alike.
    rivals = factors[likeness >= _RIVAL]
    is_alone = factors > (np.sort(rivals)[-2] if len(rivals) > 1 else 0)
    matches = (likeness >= _SURE) & ~is_contradicted & is_alone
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


def _by_values(snapshot: Snapshot, conditions: list[Condition], budget: Budget) -> dict[int, float]:
    """Without a name, the holders of the rarest value."""
    holders = [each.holders(snapshot, budget) for each in conditions if len(each.values(snapshot))]
    fewest = min(holders, key=len, default=ints([]))
    return dict.fromkeys(fewest.tolist(), _BY_IDENTIFIER)


def _by_name(snapshot: Snapshot, name: str, allowed: Array | None) -> dict[int, float]:
    if not name:
        return {}
    resolver, kind_of = snapshot.resolver, snapshot.layers.generation.ontologies.schema.kind_of
    ways: list[dict[int, float]] = [
        _by_words(snapshot, name, allowed),
        {node: _BY_LIKENESS[like] for node, like in resolver.named_like(name).items()},
        dict.fromkeys(_identified(snapshot, name).tolist(), _BY_IDENTIFIER),
        dict.fromkeys(resolver.called(name), _EXACT),
    ]
    nodes = {node for way in ways for node in way if kind_of(node) != TermKind.PROPERTY}
    return {node: max(way.get(node, 0) for way in ways) for node in nodes}


def _by_words(snapshot: Snapshot, name: str, allowed: Array | None) -> dict[int, float]:
    plain, found = " ".join(words(name)), {}
    with suppress(InvalidQuery):  # a cell may hold a whole paragraph
        hits = snapshot.keywords.find(read_terms(name.replace('"', " ")), None, None)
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
    network, holdings = generation.network, generation.ontologies.holdings
    fields, number = network.documents.fields, value - network.first_value
    stated, rows = holdings.by_value[number], network.fields_by_value[number]
    stated = holdings.statement[stated[holdings.role[stated] == Role.IDENTIFIER]]
    rows = rows[(fields.role[rows] == Role.IDENTIFIER) & (fields.traits[rows] & Trait.OWN > 0)]
    records = network.recognition.record_node[fields.record[rows]]
    return joined([generation.ontologies.statements.subjects(stated), records])
