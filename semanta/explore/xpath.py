"""A user's own XPath, over all or some documents."""

from contextlib import closing
from pathlib import Path
from typing import Any

from semanta.base.errors import InvalidQuery
from semanta.base.iris import XML
from semanta.evidence.facade import Layers
from semanta.evidence.source_selector import select_sources
from semanta.ingest.files.discovery import list_files
from semanta.ingest.files.settings import read_settings
from semanta.ingest.sandbox.runner import OutOfTime, run_xpath
from semanta.model.queries.common import XPathQuery
from semanta.model.results import Hit, Stopped, XPathResult

_MOST_FAULTS = 10


def evaluate(folder: Path, layers: Layers, query: XPathQuery) -> XPathResult:
    documents, settings = layers.generation.network.documents, read_settings(folder)
    for pattern in query.source:
        if not select_sources(layers, [pattern]).documents.any():
            raise InvalidQuery(f"No loaded document matches “{pattern}”. The status lists them.")
    wanted = select_sources(layers, query.source).documents if query.source else None
    files = {file.source: file for file in list_files(folder) if not file.refusal}
    chosen = [
        number
        for number, source in enumerate(documents.sources)
        if source in files and (wanted is None or wanted[number])
    ]
    # A prefix means what it does in the document at hand, or else in the first that has it.
    anywhere = {p: uri for each in reversed(documents.namespaces) for p, uri in each.items()}
    used = {p: uri for p, uri in anywhere.items() if f"{p}:" in query.expression}
    tasks = [
        (
            files[source := documents.sources[number]],
            settings.format_of(source),
            [(query.expression, used | documents.namespaces[number] | query.namespaces())],
        )
        for number in chosen
    ]
    hits: list[Hit] = []
    faults: list[tuple[str, str]] = []
    stopped: Stopped | None = None
    try:
        with closing(run_xpath(folder, tasks, query.limit + 1, query.timeout)) as answers:
            for answer in answers:
                number = chosen[answer["task"]]
                if "error" in answer and answer["fault"] == "expression":
                    raise InvalidQuery(f"Invalid XPath: {answer['error']}")
                if "error" in answer:
                    faults.append((documents.sources[number], answer["error"]))
                elif len(hits) == query.limit:
                    stopped = "cap"
                    break
                else:
                    hits.append(_hit(layers, number, answer))
    except OutOfTime:
        stopped = "time"
    if faults and len(faults) == len(chosen) and not hits:
        raise InvalidQuery("The XPath fails in every document. In {}: {}".format(*faults[0]))
    warnings = [f"The XPath fails in {source}: {cause}" for source, cause in faults[:_MOST_FAULTS]]
    if rest := len(faults[_MOST_FAULTS:]):
        warnings.append(f"It fails in {rest:,} more documents.")
    return XPathResult(
        tuple(hits), stopped is None, stopped, (*layers.generation.warnings, *warnings)
    )


def _hit(layers: Layers, document: int, answer: dict[str, Any]) -> Hit:
    documents = layers.generation.network.documents
    first, end = documents.element_span(document)
    if answer["element"] is None or first + answer["element"] >= end:
        return Hit(documents.sources[document], None, None, {}, None, None, None, answer["text"])
    place = layers.documents.locate(first + answer["element"])
    if attribute := answer["attribute"]:
        namespace, _, name = attribute.removeprefix("{").rpartition("}")
        if namespace == XML:
            name = f"xml:{name}"
        elif namespace:
            prefixes = {uri: p for p, uri in documents.namespaces[document].items()}
            prefix = prefixes.get(namespace, "attribute")
            name, place["namespaces"][prefix] = f"{prefix}:{name}", namespace
        place["xpath"] += f"/@{name}"
    return Hit(**place, text=answer["text"])
