"""Which entities have these words?"""

import numpy as np

from semanta.base.arrays.columnar import Array, Lookup, distinct, ints, joined, pairs
from semanta.evidence.edge_filter import EdgeFilter
from semanta.evidence.wording.edge_labels import wording_of
from semanta.explore.topic_subgraph import best_first, find_hits, rank_topic
from semanta.fulltext.score import Hits
from semanta.fulltext.snippets import excerpt
from semanta.model.queries.explore import SearchQuery
from semanta.model.results import Facet, Facets, SearchHit, SearchResult, Snippet
from semanta.question.snapshot import Snapshot
from semanta.ranking.importance import as_shares

_MOST_FACETS = 12
_MOST_SNIPPETS = 3


def search(snapshot: Snapshot, query: SearchQuery) -> SearchResult:
    layers, hits = snapshot.layers, find_hits(snapshot, query)
    relevance = hits.relevance / (hits.relevance.max(initial=0) or 1)
    importance = _importance(snapshot, query, hits)
    scores = (1 - query.importance) * relevance + query.importance * importance
    texts = _Texts(snapshot, hits, snapshot.constraints.edge_filter_of_texts(query))
    return SearchResult(
        entities=tuple(
            SearchHit(
                **vars(layers.nodes[node := hits.nodes.item(at)]),
                score=round(scores.item(at), 6),
                degree=layers.nodes.degree(node),
                relevance=round(relevance.item(at), 6),
                importance=round(importance.item(at), 6),
                snippets=texts.snippets(node),
            )
            for at in best_first(scores, query.page()).tolist()
        ),
        total=len(hits.nodes),
        offset=query.offset,
        facets=Facets(_classes(snapshot, hits.nodes), texts.sources()),
        warnings=(*layers.generation.warnings, *hits.warnings),
    )


def _importance(snapshot: Snapshot, query: SearchQuery, hits: Hits) -> Array:
    if not (query.importance and len(hits.nodes)):
        return np.zeros(len(hits.nodes))
    ranking = rank_topic(snapshot, query, query.rank, hits)
    if query.rank == "context":
        return as_shares(
            snapshot.importance.best_context_of(hits.nodes, ranking), len(ranking.contexts)
        )
    return as_shares(ranking.of(hits.nodes), len(ranking.nodes))


def _classes(snapshot: Snapshot, nodes: Array) -> tuple[Facet, ...]:
    """The commonest stated classes, each counted as its filter would."""
    classes, counts = np.unique(snapshot.layers.classes_by_node.gather(nodes), return_counts=True)
    facets = []
    for each in classes[np.argsort(-counts, kind="stable")[:_MOST_FACETS]].tolist():
        node, instances = snapshot.layers.nodes[each], snapshot.instances(each)
        count = len(np.intersect1d(nodes, instances, assume_unique=True))
        facets += [Facet(node.id, node.label, count)] * bool(count)
    return tuple(sorted(facets, key=lambda facet: -facet.count))


class _Texts:
    """The texts in which the terms were found."""

    def __init__(self, snapshot: Snapshot, hits: Hits, edge_filter: EdgeFilter | None) -> None:
        self._snapshot, self._hits, self._edge_filter = snapshot, hits, edge_filter
        self._text = joined(each.text for each in hits.places)
        self._score = joined((each.score for each in hits.places), float)
        self._term = np.repeat(np.arange(len(hits.places)), [len(p.text) for p in hits.places])
        self._owner = snapshot.keywords.owner[self._text] if hits.places else self._text
        self._by_owner = Lookup.of(self._owner)

    def snippets(self, node: int) -> tuple[Snippet, ...]:
        """The text with the most terms, and then others for as long as they add one."""
        terms: dict[int, dict[int, float]] = {}
        for row in self._by_owner[node].tolist():
            terms.setdefault(self._text.item(row), {})[self._term.item(row)] = self._score.item(row)
        found: list[Snippet] = []
        shown: set[int] = set()
        for text in sorted(terms, key=lambda text: (-len(terms[text]), -sum(terms[text].values()))):
            if len(found) < _MOST_SNIPPETS and terms[text].keys() - shown:
                shown.update(terms[text])
                found.append(self._snippet(text))
        return tuple(found)

    def _snippet(self, number: int) -> Snippet:
        layers, keywords = self._snapshot.layers, self._snapshot.keywords
        text, language, edge = keywords.text(number)
        if edge:
            label, evidence = wording_of(layers, edge).label, layers.evidence([edge])
        else:
            origins = keywords.origins(ints([number]))[1]
            origins = self._edge_filter.kept(origins) if self._edge_filter else origins
            label, evidence = "name", layers.evidence(list(origins[:1]))
        return Snippet(label, *excerpt(text, language, self._hits.terms), evidence)

    def sources(self) -> tuple[Facet, ...]:
        """For each source, the hits that have all the terms in it."""
        layers, terms = self._snapshot.layers, len(self._hits.places)
        if not terms:
            return ()
        statements, documents = (
            layers.generation.ontologies.statements,
            layers.generation.network.documents,
        )
        names, rows = (
            [*statements.sources, *documents.sources],
            np.flatnonzero(np.isin(self._owner, self._hits.nodes)),
        )
        places, edges = self._snapshot.keywords.origins(self._text[rows])
        kept = self._edge_filter.passes(edges) if self._edge_filter else slice(None)
        rows, written = rows[places[kept]], np.arange(len(statements.sources), len(names))
        both = pairs(layers.by_origin(edges[kept], statements.source, written), self._owner[rows])
        once = (distinct(both[self._term[rows] == term]) for term in range(terms))
        both, times = np.unique(joined(once, np.int64), return_counts=True)
        counts = np.bincount(both[times == terms] >> 32)
        best = np.argsort(-counts, kind="stable")[:_MOST_FACETS].tolist()
        return tuple(
            Facet(names[n], names[n].partition("/")[2], counts.item(n)) for n in best if counts[n]
        )
