"""From what the user typed to IRIs."""

import re
from collections.abc import Iterable, Mapping

import pyoxigraph as ox

from semanta.base import limits
from semanta.base.errors import InvalidQuery, UnknownEntity
from semanta.remote.backend import Backend
from semanta.store.rdf.build import spellings

Prefixes = Mapping[str, list[str]]

_IRI = re.compile(r"<(.*)>|((?i:[a-z][a-z0-9+.-]*://|urn:|mailto:|tag:|info:|tel:).*)", re.DOTALL)


class UnknownRemotely(UnknownEntity):
    advice = "Give its IRI, or its whole label as it is written there."


def iris_of(text: str, prefixes: Prefixes) -> list[str]:
    """None for a label. Each is safe between angle brackets."""
    written = _IRI.fullmatch(text)
    iris = [written[1] or written[2] or ""] if written else spellings(text, prefixes)
    try:
        return [ox.NamedNode(iri).value for iri in iris]
    except ValueError as error:
        if written:
            raise InvalidQuery(f"“{text:.200}” is no IRI: {error}.") from None
        return []


def namespaces_of(texts: Iterable[str], prefixes: Prefixes) -> list[str]:
    found = []
    for text in texts:
        if not (iris := iris_of(text, prefixes) or prefixes.get(text, [])):
            raise InvalidQuery(f"“{text:.200}” is neither the start of an IRI nor a known prefix.")
        found += iris
    return found


def starts_of(backend: Backend, text: str, prefixes: Prefixes, warnings: list[str]) -> list[str]:
    """As for a link, a label stands for every node that has it."""
    if iris := iris_of(text, prefixes):
        return [f"<{iri}>" for iri in iris]
    nodes = sorted(backend.labelled(text))
    if not nodes:
        raise UnknownRemotely(text)
    if len(nodes) > limits.MAX_NAMESAKES:
        raise InvalidQuery(
            f"More than {limits.MAX_NAMESAKES} entities are called “{text}”, such as "
            f"{', '.join(nodes[:5])}. Give the IRI of one."
        )
    if len(nodes) > 1:
        warnings.append(f"“{text}” is the label of {', '.join(nodes)}. All of them are pulled.")
    return nodes
