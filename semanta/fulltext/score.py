"""Which nodes have some words, and how well."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from semanta.base.arrays.columnar import Array, Groups, distinct, ints, joined, run_starts
from semanta.evidence.edge_filter import EdgeFilter
from semanta.evidence.facade import Layers
from semanta.fulltext.corpus import PLAIN, Texts
from semanta.fulltext.query_parser import Term, Way
from semanta.fulltext.tantivy_index import TextIndex
from semanta.graph.edge_kinds import EdgeKind
from semanta.graph.edges import Edge, Edges
from semanta.index.lazy_parts import Derived
from semanta.model.results.phrases import quoted
from semanta.store.rdf.name_index import Standing

_CLOSENESS = {Way.EXACT: 1.0, Way.STEM: 0.8, Way.PREFIX: 0.7, Way.TYPO: 0.6}
_BY_STANDING = np.ones(PLAIN + 1)
_BY_STANDING[: Standing.ALIAS] = 3
_BY_STANDING[[Standing.ALIAS, Standing.FROM_IRI]] = 2, 1.5
# BM25's usual constants. The usual length is fixed, so that adding a file reorders nothing.
_K1, _B, _USUAL_LENGTH = 1.2, 0.75, 8


class Places(NamedTuple):
    """Texts in rising order, each with a score."""

    text: Array
    score: Array


@dataclass(frozen=True)
class Hits:
    """The nodes that have all the terms, in rising order."""

    nodes: Array
    relevance: Array
    terms: Sequence[Term] = ()
    places: Sequence[Places] = ()
    """Those of each term."""
    warnings: tuple[str, ...] = ()


class Text(NamedTuple):
    text: str
    language: str
    edge: Edge | None
    """None for a name that no source has as written."""


def rarity(holders: int, among: int) -> float:
    return float(np.log1p(among / max(holders, 1)))


def _best(numbers: Array, scores: Array) -> tuple[Array, Array]:
    """Each number once, in rising order, with its highest score."""
    order = np.lexsort((-scores, numbers))
    firsts = order[run_starts(numbers[order])]
    return numbers[firsts], scores[firsts]


class Keywords:
    """The texts of the RDF and those of the documents, numbered as one run."""

    def __init__(self, layers: Layers, derived: Derived) -> None:
        self._layers, generation = layers, layers.generation
        manifest = generation.manifest
        self._parts = (
            TextIndex(
                derived, manifest.ontologies, partial(Texts.of_statements, generation.ontologies)
            ),
            TextIndex(derived, manifest.network, partial(Texts.of_fields, generation.network)),
        )
        self._first_field = len(self._parts[0].lengths)
        self.node = joined(part.texts.node for part in self._parts)
        """For each text."""
        self._row = joined(part.texts.row for part in self._parts)

    @cached_property
    def holder_count(self) -> int:
        """How many nodes have a text."""
        return int(np.count_nonzero(np.bincount(self.node)))

    @cached_property
    def owner(self) -> Array:
        """For each text. A record without a name speaks for the named one around it, if any."""
        network = self._layers.generation.network
        nodes = network.resolution.record_node
        owners = np.arange(network.graph.node_count, dtype=np.int32)
        owners[nodes] = nodes[network.documents.owners(network.named_by_any_source())]
        found: Array = owners[self.node]
        return found

    def places(self, term: Term, language: str | None, edge_filter: EdgeFilter | None) -> Places:
        """A word counts more in a name than elsewhere, and more in a short text."""
        texts, scores = [], []
        for first, part in zip((0, self._first_field), self._parts, strict=True):
            for way in term.ways:
                found = part.having(term, way, language)
                length = 1 - _B + _B * part.lengths[found] / _USUAL_LENGTH
                weight = _CLOSENESS[way] * _BY_STANDING[part.texts.standing[found]]
                texts.append(first + found)
                scores.append(weight * (_K1 + 1) / (1 + _K1 * length))
        text, score = _best(joined(texts), joined(scores, float))
        kept = self._passes(text, edge_filter) if edge_filter else slice(None)
        return Places(text[kept], score[kept])

    def holders(self, term: Term, language: str | None, edge_filter: EdgeFilter | None) -> Array:
        """The nodes that have the term in a text of their very own."""
        return distinct(self.node[self.places(term, language, edge_filter).text])

    def find(
        self, terms: Sequence[Term], language: str | None, edge_filter: EdgeFilter | None
    ) -> Hits:
        """While nothing has all the terms, those that nothing has are widened, and then all."""
        unwanted = [
            self.places(term, language, edge_filter) for term in terms if not term.is_wanted
        ]
        terms = [term for term in terms if term.is_wanted]
        used, places = list(terms), [self.places(term, language, edge_filter) for term in terms]
        nodes, relevance = self._having_all(places)
        for only_absent in (True, False):
            if len(nodes):
                break
            for at, term in enumerate(used):
                if term != term.widened() and not (only_absent and len(places[at].text)):
                    used[at] = term.widened()
                    places[at] = self.places(used[at], language, edge_filter)
            nodes, relevance = self._having_all(places)
        absent = [term.text for term, own in zip(used, places, strict=True) if not len(own.text)]
        warnings: tuple[str, ...] = ()
        if absent:
            warnings = (f"Nothing has {quoted(absent)}.",)
        elif not len(nodes) and terms:
            warnings = ("Each word occurs, but no entity has them all. Leave one out.",)
        elif used != list(terms):
            warnings = ("Nothing has just these words, so longer and misspelt ones count too.",)
        kept = ~np.isin(nodes, self.owner[joined(each.text for each in unwanted)])
        return Hits(nodes[kept], relevance[kept], used, places, warnings)

    def _having_all(self, places: Sequence[Places]) -> tuple[Array, Array]:
        """Half a node's relevance is from each term's best text, and half from its best text."""
        if not places:
            return ints([]), np.empty(0)
        own = [_best(self.owner[each.text], each.score) for each in places]
        weights = [rarity(len(nodes), self.holder_count) for nodes, _ in own]
        nodes = min((nodes for nodes, _ in own), key=len)
        for others, _ in own:
            nodes = np.intersect1d(nodes, others, assume_unique=True)
        apart = sum(w * s[n.searchsorted(nodes)] for w, (n, s) in zip(weights, own, strict=True))
        texts, same = np.unique(joined(each.text for each in places), return_inverse=True)
        scores = joined((w * each.score for w, each in zip(weights, places, strict=True)), float)
        owners, together = _best(self.owner[texts], np.bincount(same, scores).astype(float))
        return nodes, (apart + together[owners.searchsorted(nodes)]) / 2

    def names_beginning(self, words: Sequence[tuple[str, int]], most: int | None) -> Array:
        """The texts that are such names. With `most`, so many of each layer's best connected."""
        stated, written = (part.names_beginning(words, most) for part in self._parts)
        return joined([stated, self._first_field + written])

    def origins(self, texts: Array) -> tuple[Array, Edges]:
        """What each text rests on, as its place among these and an edge.

        A name that no source has as written rests on all that speak of its node.
        """
        generation, nodes, rows = self._layers.generation, self.node[texts], self._row[texts]
        statements, network = generation.ontologies.statements, generation.network
        resolution, is_field = network.resolution, texts >= self._first_field
        places, parts = [], []

        def rest(chosen: Array, kind: ArrayLike, own: Array) -> None:
            places.append(chosen)
            parts.append(Edges.of(nodes[chosen], nodes[chosen], kind, own))

        def each_of(groups: Groups, flags: Array) -> tuple[Array, Array]:
            chosen = np.flatnonzero(flags & (nodes < len(groups.offsets) - 1))
            counts = groups.offsets[nodes[chosen] + 1] - groups.offsets[nodes[chosen]]
            return np.repeat(chosen, counts), groups.gather(nodes[chosen])

        written = np.flatnonzero(rows >= 0)
        rest(
            written,
            np.where(is_field[written], EdgeKind.FIELD_VALUE, EdgeKind.STATEMENT),
            rows[written],
        )
        for groups in (statements.by_subject, statements.by_object, statements.by_predicate):
            chosen, own = each_of(groups, (rows < 0) & ~is_field)
            rest(chosen, EdgeKind.STATEMENT, own)
        chosen, records = each_of(resolution.records_by_node, (rows < 0) & is_field)
        rest(chosen, EdgeKind.ELEMENT_TAG, network.documents.record_element[records])
        chosen, own = each_of(
            self._layers.mentions_by_node, (rows < 0) & (nodes >= network.first_bare_name)
        )
        rest(chosen, EdgeKind.FIELD_VALUE, resolution.mentions.row[own])
        return joined(places), Edges.concatenate(parts)

    def _passes(self, texts: Array, edge_filter: EdgeFilter) -> Array:
        places, edges = self.origins(texts)
        return distinct(places[edge_filter.passes(edges)])

    def text(self, number: int) -> Text:
        generation, is_field = self._layers.generation, number >= self._first_field
        network, statements = generation.network, generation.ontologies.statements
        table = self._parts[is_field].texts
        language = table.languages[table.language[number - is_field * self._first_field]]
        node, row = self.node.item(number), self._row.item(number)
        if row < 0:
            names = network.resolution.names if is_field else generation.ontologies.names
            return Text(names.text[-1 - row], language, None)
        if is_field:
            value = network.first_value + network.field_value.item(row)
            edge = Edge(node, value, EdgeKind.FIELD_VALUE, row, 0)
            return Text(network.documents.fields.text[row], language, edge)
        literal = statements.object.item(row)
        edge = Edge(node, literal, EdgeKind.STATEMENT, row, 0)
        return Text(statements.terms.texts[literal], language, edge)
