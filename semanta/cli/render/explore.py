"""Hits, ranks, neighbourhoods and SPARQL results as lines for people to read."""

from collections import defaultdict
from collections.abc import Iterator

from semanta.cli.render.evidence import arrow, clipped, first_place, match_lines, trust_of
from semanta.cli.render.terminal import printable, width
from semanta.model.results import (
    Exploration,
    Explored,
    Ranked,
    RankResult,
    ReconcileResult,
    SchemaMap,
    SearchResult,
    Snippet,
    SparqlResult,
    Suggestion,
    Suggestions,
)
from semanta.model.results.phrases import counted, quoted, told_apart, what_is

_WIDEST_COLUMN = 60


def _entity(node: Ranked | Suggestion) -> str:
    return f"{clipped(node.label)} ({told_apart(node, node.degree)})  {node.id}"


def _page(shown: int, offset: int, total: int, noun: str) -> str:
    whole = counted(total, noun)
    if shown == total:
        return f"{whole}."
    more = f" --offset {offset + shown} shows more." * (offset + shown < total)
    return f"{offset + 1:,} to {offset + shown:,} of {whole}.{more}" if shown else f"Only {whole}."


def _snippet(snippet: Snippet) -> str:
    text = snippet.text
    for start, end in reversed(snippet.marks):
        text = f"{text[:start]}[{text[start:end]}]{text[end:]}"
    return f"{snippet.label}: {text}{first_place(snippet.evidence) if snippet.evidence else ''}"


def search_lines(result: SearchResult) -> Iterator[str]:
    for number, hit in enumerate(result.entities, result.offset + 1):
        yield f"{number}. {_entity(hit)}"
        yield from (f"       {_snippet(each)}" for each in hit.snippets)
    yield _page(len(result.entities), result.offset, result.total, "hit")
    for title, facets in vars(result.facets).items():
        if facets:
            yield f"{title.capitalize()}: " + ", ".join(
                f"{clipped(f.label)} {f.count:,}" for f in facets
            )


def suggestion_lines(result: Suggestions) -> Iterator[str]:
    for each in result.entities:
        yield _entity(each) + f"  as “{clipped(each.name)}”" * (each.name != each.label)
    yield from ["No name begins so."] * (not result.entities)


def candidate_lines(result: ReconcileResult) -> Iterator[str]:
    for each in result.entities:
        yield f"{each.score:>5.1f}  {_entity(each)}" + "  (a match)" * each.match
    yield from ["No candidate."] * (not result.entities)


def rank_lines(result: RankResult) -> Iterator[str]:
    if result.method != "context":
        for number, each in enumerate(result.entities, result.offset + 1):
            yield f"{number:>4}. {each.score:.6f}  {_entity(each)}"
        yield _page(len(result.entities), result.offset, result.total, "node")
    yield from [""] * (result.method == "reconrank")
    for number, source in enumerate(result.sources, result.offset + 1):
        graph = f"  (graph {source.graph})" * bool(source.graph)
        trust = "" if source.trust is None else f"  (trust {source.trust:g})"
        yield f"{number:>4}. {source.score:.6f}  {source.source}{graph}{trust}"
    if result.method in ("context", "reconrank"):
        yield _page(len(result.sources), result.offset, result.total_sources, "source")


def explore_lines(result: Exploration) -> Iterator[str]:
    """A tree. The first steps are those by which the nodes hang, in their order."""
    root, *others = result.nodes
    below = defaultdict(list)
    for node, step in zip(others, result.steps, strict=False):
        below[step.start if step.end == node.id else step.end].append((node, step))

    def named(node: Explored) -> str:
        terms = f"  has {quoted(node.terms)}" * bool(node.terms)
        return f"{clipped(node.label)} ({what_is(node)}){terms}" + f"  +{node.hidden:,}" * bool(
            node.hidden
        )

    def branches(above: str, indent: str) -> Iterator[str]:
        for node, step in below[above]:
            way = arrow(step.label, step.end == node.id, step.facts)
            yield f"{indent}{way} {named(node)}{trust_of(step.evidence)}"
            yield from branches(node.id, indent + "    ")

    if len(result.matches) > 1:
        yield "Other matches, which you can ask for by id:"
        yield from match_lines(result.matches[1:])
    yield f"{named(root)}  {root.id}"
    yield from branches(root.id, "  ")
    within = f"within {counted(result.distance, 'step')}"
    yield (
        f"{counted(len(result.nodes), 'node')}, joined by {counted(len(result.steps), 'step')}. "
        f"{result.hidden:,} more {within}. “+n” counts a node's hidden neighbours."
    )
    yield from ["It was stopped early, so there may be more."] * (not result.complete)


def sparql_lines(result: SparqlResult) -> Iterator[str]:
    from semanta.export.sparql_json import as_text, quads_of

    if result.form == "ask":
        yield {True: "Yes.", False: "No.", None: "Stopped before the answer."}[result.boolean]
    elif result.form != "select":
        yield from (f"{quad} ." for quad in quads_of(result))
    else:
        names = result.head.vars
        table = [
            list(names),
            *([" ".join(as_text(row.get(n)).split()) for n in names] for row in result),
        ]
        if result.scores is not None:
            scores = ("score", *(f"{each:.4g}" for each in result.scores))
            table = [[score, *row] for score, row in zip(scores, table, strict=True)]
        sizes = [[width(printable(cell)) for cell in row] for row in table]
        widths = [min(max(column), _WIDEST_COLUMN) for column in zip(*sizes, strict=True)]
        for row, own in zip(table, sizes, strict=True):
            padded = (c + " " * (w - n) for c, n, w in zip(row, own, widths, strict=True))
            yield "  ".join(padded).rstrip()
        yield counted(len(table) - 1, "row") + (
            "." if result.complete else ", and there may be more."
        )


def schema_lines(result: SchemaMap) -> Iterator[str]:
    labels = {each.id: clipped(each.label) for each in result.classes}
    for each in result.classes:
        yield f"{labels[each.id]} ({each.count:,})  {each.id}"
        for edge in (edge for edge in result.edges if edge.start == each.id):
            yield f"  --{edge.label}--> {labels[edge.end]}" + f" ({edge.count:,})" * bool(
                edge.count
            )
    yield f"{len(result.classes):,} of {result.total:,} kinds of thing."
