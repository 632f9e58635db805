"""Type-ahead: whose name begins like this?"""

from collections.abc import Iterator

import numpy as np

from semanta.base import limits
from semanta.base.arrays.columnar import Array
from semanta.base.text.normalize import fold, name_key
from semanta.explore.filters import instances_called
from semanta.fulltext.query_parser import typos_in
from semanta.fulltext.tokenizer import indexed_forms
from semanta.ingest.records.detect_records import local
from semanta.model.queries.explore import SuggestQuery
from semanta.model.results import Suggestion, Suggestions
from semanta.question.snapshot import Snapshot
from semanta.store.rdf.schema import TermKind

_COMPARED = 100
"""How many of the best connected names are read, beyond those asked for."""
_KINDS = {"instance": TermKind.INSTANCE, "class": TermKind.CLASS, "property": TermKind.PROPERTY}


def suggest(snapshot: Snapshot, query: SuggestQuery) -> Suggestions:
    """A whole name comes first, then those that begin as typed; of equals the best connected.

    A name that is only the last part of an IRI comes after those that are stated.
    """
    layers, typed = snapshot.layers, fold(query.prefix)
    own = layers.nodes.with_iri(query.prefix) or layers.nodes.with_id(query.prefix)
    if ":" in query.prefix and own and not (query.classes or query.kind):
        # Pages ask for the labels of ids, which needs no index of words.
        found = ((layers.nodes[node], layers.nodes.degree(node)) for node in own[: query.limit])
        return Suggestions(
            tuple(Suggestion(**vars(n), name=n.label, degree=d) for n, d in found),
            layers.generation.warnings,
        )
    allowed = instances_called(snapshot, query.classes) if query.classes else None
    best: dict[int, tuple[int, str]] = {}
    for node, name in (*_names(snapshot, query, allowed), *_tags(snapshot, query)):
        folded = fold(name)
        fit = (folded != typed) + (not folded.startswith(typed))
        fit += 2 * layers.nodes.is_named_by_iri(node)
        if node not in best or fit < best[node][0]:
            best[node] = fit, name
    ordered = sorted(best, key=lambda node: (best[node][0], -layers.nodes.degree(node), node))
    return Suggestions(
        tuple(
            Suggestion(**vars(layers.nodes[n]), name=best[n][1], degree=layers.nodes.degree(n))
            for n in ordered[: query.limit]
        ),
        layers.generation.warnings,
    )


def _names(
    snapshot: Snapshot, query: SuggestQuery, allowed: Array | None
) -> Iterator[tuple[int, str]]:
    layers, keywords = snapshot.layers, snapshot.keywords
    kinds, most = layers.generation.ontologies.schema.term_kind, query.limit + _COMPARED

    def is_wanted(nodes: Array) -> Array:
        flags = np.ones(len(nodes), bool) if allowed is None else np.isin(nodes, allowed)
        if query.kind:
            own = np.zeros(len(nodes), kinds.dtype)
            own[nodes < len(kinds)] = kinds[nodes[nodes < len(kinds)]]
            flags &= own == _KINDS[query.kind]
        return flags

    if not (words := indexed_forms(query.prefix)[0][: limits.MAX_TERMS]):
        return
    whole = np.array(snapshot.resolver.called(query.prefix.strip()), int)
    for node in (whole := whole[is_wanted(whole)][:most].tolist()):
        names = layers.nodes.names(node)
        yield (
            node,
            next((n for n in names if fold(n) == fold(query.prefix)), layers.nodes[node].label),
        )
    is_filtered = allowed is not None or bool(query.kind)
    for typos in dict.fromkeys([(0,) * len(words), tuple(min(typos_in(w), 1) for w in words)]):
        texts = keywords.names_beginning(
            list(zip(words, typos, strict=True)), None if is_filtered else most
        )
        texts = texts[is_wanted(keywords.node[texts])]
        degrees = layers.generation.network.graph.degrees(keywords.node[texts])
        for text in texts[np.argsort(-degrees, kind="stable")[:most]].tolist():
            yield keywords.node.item(text), " ".join(keywords.text(text).text.split())
        if len(texts) or whole:
            return


def _tags(snapshot: Snapshot, query: SuggestQuery) -> Iterator[tuple[int, str]]:
    """Among classes, the tags of records; among properties, those of fields."""
    layers, typed = snapshot.layers, fold(query.prefix)
    if not typed or query.classes or query.kind not in ("class", "property"):
        return
    documents = layers.generation.network.documents
    kinds = set(documents.record_tag.tolist())
    for symbol, tag in enumerate(documents.symbols.tolist()):
        if (
            fold(local(tag)).startswith(typed)
            and symbol in layers.documents.tags_called(name_key(local(tag)))
            and (symbol in kinds) == (query.kind == "class")
        ):
            yield layers.generation.network.first_tag + symbol, local(tag)
