"""Putting the rows of a SELECT in order of Ichinose's scores."""

from dataclasses import replace
from typing import Any

from semanta.base.arrays.columnar import ints, longs
from semanta.export import rdf_terms as terms
from semanta.model.queries.option_types import RowRank
from semanta.model.results import SparqlHead, SparqlResult, SparqlRow, SparqlRows, SparqlTerm
from semanta.question.snapshot import Snapshot
from semanta.ranking.triple_score import Vertex, WeightedTriple, by_pfipf, by_triples

_Key = tuple[str, ...]
_Triple = tuple[_Key, ...]
_UNRANKED = (
    "All rows score 0, so they are in no special order. Select a variable of the patterns, and "
    "match a property that not all classes use."
)
_SCORES = {"pfipf": by_pfipf, "triplescore": by_triples}


def _key(term: SparqlTerm) -> _Key:
    return tuple(map(str, term.values()))


def ranked(
    snapshot: Snapshot,
    result: SparqlResult,
    rank: RowRank,
    widened: dict[str, Any],
    holding: list[list[int]],
) -> SparqlResult:
    """`holding` has the patterns that each row matches. DISTINCT joins the graphs of equal rows."""
    names = [name for name in result.head.vars if name not in widened["added"]]
    groups: dict[object, tuple[SparqlRow, set[_Triple]]] = {}
    for at, (row, own) in enumerate(zip(result, holding, strict=True)):
        shown = {name: row[name] for name in names if name in row}
        same = (
            tuple((name, _key(term)) for name, term in shown.items())
            if widened["is_distinct"]
            else at
        )
        groups.setdefault(same, (shown, set()))[1].update(
            tuple(
                _key(row[part["value"]] if part["type"] == "variable" else part) for part in pattern
            )
            for pattern in map(widened["patterns"].__getitem__, own)
        )
    rows = list(groups.values())
    triples = list({triple for _, own in rows for triple in own})
    keys = {key for triple in triples for key in triple} | {
        _key(t) for row, _ in rows for t in row.values()
    }
    vertices, edges = _weighed(snapshot, list(keys), triples)
    usual = 1 / max(len(snapshot.importance.overall.nodes), 1)

    def score(row: SparqlRow, own: set[_Triple]) -> float:
        selected = [vertices[_key(term)] for term in row.values()]
        exact = _SCORES[rank]([edges[each] for each in own], selected, usual)
        return float(f"{exact:.10g}")  # so that the order of summing breaks no tie

    scores = [score(*each) for each in rows]
    order = sorted(range(len(rows)), key=lambda at: -scores[at])[widened["offset"] :][
        : widened["limit"]
    ]
    return replace(
        result,
        head=SparqlHead(tuple(names)),
        results=SparqlRows(tuple(rows[at][0] for at in order)),
        scores=tuple(scores[at] for at in order),
        warnings=(
            *result.warnings,
            *widened["warnings"],
            *[_UNRANKED] * (bool(scores) and not any(scores)),
        ),
    )


def _weighed(
    snapshot: Snapshot, keys: list[_Key], triples: list[_Triple]
) -> tuple[dict[_Key, Vertex], dict[_Triple, WeightedTriple]]:
    layers, pfipf = snapshot.layers, snapshot.pfipf

    def node(kind: str, value: str, *_: str) -> int:
        if kind not in ("uri", "bnode"):
            return -1
        id_ = terms.id_of(value) if kind == "uri" else f"_:{value[1:]}"
        return next(iter(layers.nodes.with_iri(id_) or layers.nodes.with_id(id_)), -1)

    nodes = {key: node(*key) for key in keys}
    ranks = snapshot.importance.overall.of(ints(list(nodes.values()))).tolist()
    vertices = {
        key: Vertex(key, rank or None, pfipf.said.item(n) if n >= 0 else 0)
        for (key, n), rank in zip(nodes.items(), ranks, strict=True)
    }
    symbols = layers.generation.network.documents.symbols.tolist()
    paths = {terms.field_property(path): pfipf.of_path(n) for n, path in enumerate(symbols)}
    known = [each for each in triples if nodes[each[0]] >= 0]
    table = longs([(nodes[s], paths.get(p[1], nodes[p])) for s, p, _ in known]).reshape(-1, 2)
    scores = dict(zip(known, pfipf.of(table[:, 0], table[:, 1]).tolist(), strict=True))
    return vertices, {
        t: WeightedTriple(vertices[t[0]], t[1], vertices[t[2]], scores.get(t, 0)) for t in triples
    }
