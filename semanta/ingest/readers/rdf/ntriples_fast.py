"""The quick way through a large N-Triples or N-Quads file."""

import re
from collections.abc import Callable, Iterator
from operator import attrgetter
from typing import IO, Any

import numpy as np
import pyoxigraph as ox

from semanta.base.arrays.columnar import Strings
from semanta.ingest.readers.rdf.term_table import (
    BLANK,
    DEFAULT_GRAPH,
    IRI,
    TERMS_AT_ONCE,
    ParsedRdf,
    tabulate,
)

_LEAST_SCANNED = 1 << 24
_ENDING_A_STATEMENT = re.compile(r'(<[^>]*>|_:\S*|"([^"\\]|\\.)*"\S*)\.#')


def is_large(stream: IO[bytes]) -> bool:
    """Whether scanning repays the time to load its kernels. The file may be compressed."""
    return len(stream.read(_LEAST_SCANNED)) == _LEAST_SCANNED


def scanned(
    stream: IO[bytes], name: str, syntax: ox.RdfFormat, report: Callable[[], None]
) -> ParsedRdf | None:
    """None unless the parser is sure to give the same. That then reads it, or finds its fault."""
    from semanta.ingest.readers.rdf.ntriples_tokenizer import scan

    if not (found := scan(stream, report)):
        return None
    tokens, quads = found
    try:
        parsed = tabulate(_terms_of(tokens), name, quads, {})
    except (SyntaxError, ValueError):
        return None
    subject, predicate, _, graph = quads.T
    graph = graph[graph != DEFAULT_GRAPH]
    forms = np.minimum(parsed.forms, BLANK + 1).astype(np.uint8)
    is_valid = (
        len(forms) == len(tokens)
        and (syntax == ox.RdfFormat.N_QUADS or not len(graph))
        and all(forms[each].max(initial=IRI) <= BLANK for each in (subject, graph))
        and forms[predicate].max(initial=IRI) == IRI
    )
    return parsed if is_valid else None


def _terms_of(tokens: Strings) -> Iterator[Any]:
    """The parser reads each token, as the object of a statement of its own."""
    for start in range(0, len(tokens), TERMS_AT_ONCE):
        block = tokens.part(start, start + TERMS_AT_ONCE).tolist()
        lines = "<a:> <a:> " + " .\n<a:> <a:> ".join(block) + " ."
        if "<<(" in lines and any(token.startswith("<<(") for token in block):
            raise ValueError("A triple term may be nested too deep for the parser.")
        if ".#" in lines and any(map(_ENDING_A_STATEMENT.match, block)):
            raise ValueError("A token has a comment in it.")
        yield from map(attrgetter("object"), ox.parse(lines, ox.RdfFormat.N_TRIPLES))
