"""The sandboxed side of a query: checks it, runs it, and gives its rows in batches."""

import time
from collections.abc import Iterator, Sequence
from typing import Any

import pyoxigraph as ox

from semanta.base import limits
from semanta.base.errors import InvalidQuery
from semanta.export.sparql_json import TRIPLE, as_json
from semanta.sparql.precheck import BASE, CheckedQuery

_BATCH, _BATCH_SECONDS = 1_000, 0.05
Message = dict[str, Any]


def answers(store: str, **request: Any) -> Iterator[Message]:
    try:
        yield from _answers(ox.Store.read_only(store), **request)
    except InvalidQuery as error:
        yield {"refused": str(error), "column": error.column}
    except (OSError, RuntimeError, SyntaxError, ValueError) as error:
        if isinstance(error, OSError) or str(error).startswith("Corruption"):
            yield {"damaged": str(error)}
        else:
            yield {"refused": f"The query cannot be run: {error}", "column": None}


def _answers(
    store: ox.Store,
    text: str,
    prefixes: dict[str, str],
    default_graphs: list[str],
    named_graphs: list[str],
    is_ranked: bool,
) -> Iterator[Message]:
    reading = CheckedQuery(text, prefixes)
    defaults, named = (
        [ox.NamedNode(iri) for iri in each] for each in (default_graphs, named_graphs)
    )
    if not (defaults or named):
        defaults, named = list(reading.graphs("from")), list(reading.graphs("named"))
    for graph in (*defaults, *named):
        if not store.contains_named_graph(graph):
            raise InvalidQuery(
                f"The workspace has no graph {graph}, and none is ever fetched. A file's graph is "
                f"like <{BASE}ontologies/data.ttl>."
            )
    yield {"form": reading.form}
    patterns: Sequence[tuple[Any, ...]] = ()
    if is_ranked:
        from semanta.sparql.patterns import widen

        widened = widen(reading)
        text, patterns = widened.text, widened.patterns
        yield {"widened": widened._asdict() | {"patterns": [[*map(as_json, p)] for p in patterns]}}
    dataset: Message = {}
    if defaults or named:
        dataset = {"default_graph": defaults[:1], "named_graphs": list(dict.fromkeys(named))}
        if len(set(defaults)) > 1:
            store, dataset["default_graph"] = _merged(store, defaults, named), ox.DefaultGraph()
    found = store.query(text, base_iri=BASE, prefixes=prefixes, **dataset)
    if isinstance(found, ox.QueryBoolean):
        yield {"boolean": bool(found)}
    elif isinstance(found, ox.QueryTriples):
        yield {"variables": TRIPLE}
        yield from _batched(
            (dict(zip(TRIPLE, map(as_json, t), strict=True)), []) for t in _once(found)
        )
    else:
        names = [each.value for each in found.variables]
        yield {"variables": reading.in_order(names)}
        yield from _batched(
            (
                {n: as_json(term) for n, term in zip(names, row, strict=True) if term is not None},
                [at for at, each in enumerate(patterns) if _holds(store, each, row)],
            )
            for row in found
        )


def _merged(store: ox.Store, defaults: list[ox.NamedNode], named: list[ox.NamedNode]) -> ox.Store:
    """pyoxigraph would match a statement once for each default graph that has it."""
    merged = ox.Store()
    for graph in defaults:
        quads = store.quads_for_pattern(None, None, None, graph)
        merged.bulk_extend(ox.Quad(quad.subject, quad.predicate, quad.object) for quad in quads)
    for graph in named:
        merged.bulk_extend(store.quads_for_pattern(None, None, None, graph))
    return merged


def _once(triples: ox.QueryTriples) -> Iterator[ox.Triple]:
    seen = set()
    for triple in triples:
        if triple not in seen:
            seen.add(triple)
            yield triple


def _holds(store: ox.Store, pattern: tuple[Any, ...], row: ox.QuerySolution) -> bool:
    """A row need not match the patterns under OPTIONAL or UNION."""
    terms = [row[part] if isinstance(part, ox.Variable) else part for part in pattern]
    if any(term is None for term in terms):
        return False
    known = [
        None if isinstance(p, ox.BlankNode) else t for p, t in zip(pattern, terms, strict=True)
    ]
    try:
        return next(iter(store.quads_for_pattern(*known)), None) is not None
    except TypeError:  # a literal as the subject
        return False


def _batched(rows: Iterator[tuple[Message, list[int]]]) -> Iterator[Message]:
    batch, size, sent = list[tuple[Message, list[int]]](), 0, time.monotonic()
    for count, row in enumerate(rows):
        size += sum(len(term["value"]) + 50 for term in row[0].values())
        if count == limits.MAX_SPARQL_ROWS or size > limits.MAX_SPARQL_BYTES:
            yield {"rows": batch, "stopped": "cap"}
            return
        batch.append(row)
        if len(batch) == _BATCH or time.monotonic() - sent > _BATCH_SECONDS:
            yield {"rows": batch}
            batch, sent = [], time.monotonic()
    yield {"rows": batch}
