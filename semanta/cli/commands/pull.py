"""The command that brings in a part of a graph from elsewhere."""

from typing import Annotated

import typer

from semanta.base import limits
from semanta.cli.commands.option_groups import Given, repeated, switch, taking, value
from semanta.cli.commands.runner import TEXT, FormatOption, answer
from semanta.model.results import Pulled
from semanta.model.results.phrases import counted

_PULL = {
    "around": repeated("--around", "ENTITY", "An IRI or label to start from. May be repeated."),
    "between": (
        Annotated[
            tuple[str, str] | None,
            typer.Option(metavar="A B", help="Keep only what can lie on a link between these."),
        ],
        None,
    ),
    "span": value(int, "N", "Most steps.", "2 around, 4 between"),
    "max_degree": value(int, "N", "Do not go on from larger hubs.", f"{limits.PULLED_DEGREE}"),
    "languages": repeated("--language", "TAG", "Of literals with a tag, only these."),
    "namespaces": repeated("--namespace", "IRI", "Only entities whose IRI begins so."),
    "skip_namespaces": repeated("--skip-namespace", "IRI", "No such entities or properties."),
    "relations": repeated("--relation", "IRI", "Only steps whose property begins so."),
    "graphs": repeated("--graph", "IRI", "Ask only this graph of the endpoint."),
    "parallel": value(int, "N", "Requests at a time.", 1),
    "crawl": switch("--crawl", "Follow rdfs:seeAlso from the document at URL."),
    "depth": value(int, "N", "How many references a crawl follows in a row.", limits.CRAWLED_DEPTH),
    "allow_hosts": repeated("--allow-host", "HOST", "A crawl may also go to this host."),
    "max_megabytes": value(float, "X", "Of a crawled document.", limits.CRAWLED_MEGABYTES),
    "spark": value(str, "MASTER", "Cut from files, on this Spark, such as 'local[*]'."),
    "pagerank": switch("--pagerank/--no-pagerank", "On Spark, also rank the whole graph.", True),
    "max_requests": value(int, "N", "The budget of requests.", limits.PULL_REQUESTS),
    "max_statements": value(int, "N", "The budget of statements.", limits.PULL_STATEMENTS),
    "timeout": value(float, "SECONDS", "For one request.", f"{limits.REQUEST_TIMEOUT:g}"),
    "name": value(str, "NAME", "Of the file in ontologies/.", "from the question"),
    "replace": switch("--replace", "Replace any source of that name."),
}


@taking(_PULL)
def pull(
    context: typer.Context,
    given: Given,
    places: Annotated[
        list[str],
        typer.Argument(metavar="URL", help="An endpoint, a document, or files for Spark."),
    ],
    format_: FormatOption = TEXT,
) -> None:
    """Store a part of a SPARQL endpoint, of linked data or of large files as a source."""
    answer(context, lambda ws: ws.pull(places, **given), format_, _lines)


def _lines(pulled: Pulled) -> list[str]:
    if not pulled.source:
        return ["There is nothing to store."]
    asking = f", in {counted(pulled.requests, 'request')}" * bool(pulled.requests)
    state = "It is whole." if pulled.complete else "It is partial."
    return [
        f"Pulled {counted(pulled.statements, 'statement')} into {pulled.source}{asking}. {state}"
    ]
