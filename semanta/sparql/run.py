"""From a SPARQL query to its answer."""

from contextlib import closing
from dataclasses import replace
from typing import Any

from semanta.base import iris as v
from semanta.base import limits
from semanta.base.errors import InvalidQuery, WorkspaceError
from semanta.export import rdf_terms as terms
from semanta.ingest.sandbox.runner import Ended, OutOfTime, run
from semanta.model.queries.explore import SparqlQuery
from semanta.model.results import SparqlHead, SparqlResult, SparqlRows
from semanta.question.snapshot import Snapshot
from semanta.sparql.rank_rows import ranked
from semanta.sparql.store import store_of

_GIGABYTES = 2
_CUT = (
    f"An answer has at most {limits.MAX_SPARQL_ROWS:,} rows and "
    f"{limits.MAX_SPARQL_BYTES // 10**6} MB. Narrow the query, or page it with LIMIT and OFFSET."
)


def ask_sparql(snapshot: Snapshot, query: SparqlQuery) -> SparqlResult:
    said = _run(snapshot, query, afresh=False)
    if "damaged" in said and "damaged" in (said := _run(snapshot, query, afresh=True)):
        raise WorkspaceError(f"The SPARQL store cannot be read: {said['damaged']}")
    if "refused" in said:
        raise InvalidQuery(said["refused"], said["column"])
    form, stopped = said.get("form", "select"), said.get("stopped")
    rows = tuple(row for row, _ in said["rows"])
    warnings = [said.get("why", _CUT)] * bool(stopped)
    result = SparqlResult(
        form=form,
        head=SparqlHead(tuple(said.get("variables", ()))),
        complete=not stopped,
        stopped=stopped,
        warnings=(*warnings, *snapshot.layers.generation.warnings),
        results=None if form == "ask" else SparqlRows(rows),
        boolean=said.get("boolean"),
    )
    if not (query.rank and "widened" in said):
        return result
    result = ranked(snapshot, result, query.rank, said["widened"], [own for _, own in said["rows"]])
    partly = ["Only the rows found so far are ranked."] * bool(stopped)
    return replace(result, warnings=(*result.warnings, *partly))


def _run(snapshot: Snapshot, query: SparqlQuery, *, afresh: bool) -> dict[str, Any]:
    """All that the worker says, as one message."""
    own = {prefix: spaces[0] for prefix, spaces in snapshot.layers.nodes.prefixes.items()}
    request = {
        "store": str(store_of(snapshot, afresh=afresh)),
        "text": query.text.removeprefix("\ufeff"),
        "prefixes": terms.usable_prefixes({"field": terms.FIELDS, "prov": v.PROV, **own}),
        "default_graphs": query.default_graphs,
        "named_graphs": query.named_graphs,
        "is_ranked": bool(query.rank),
    }
    said: dict[str, Any] = {"rows": []}
    try:
        with closing(
            run("SPARQL", request, query.timeout, "semanta.sparql.worker", _GIGABYTES << 30)
        ) as messages:
            for message in messages:
                said["rows"] += message.pop("rows", ())
                said |= message
    except OutOfTime:
        why = f"The query was stopped after {query.timeout:g} s. Narrow it, or allow more time."
        said |= {"stopped": "time", "why": why}
    except Ended as error:
        if error.lacked_memory:
            why = f"The query was stopped at {_GIGABYTES} GB of memory. Narrow it."
            return said | {"stopped": "cap", "why": why}
        if error.was_signalled:
            raise InvalidQuery("The query is too long or too deeply nested to run.") from None
        raise
    return said
