"""Statements as numbers into a table of their terms."""

from array import array
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np
import pyoxigraph as ox

from semanta.base.arrays.columnar import Array, Strings, ints, joined, keys_of
from semanta.base.text.normalize import key
from semanta.ingest.readers.rdf.pull_header import Sizes

IRI, BLANK = 0, 1
"""The forms of terms that are not literals. A literal's form is its datatype or `@language`."""
RESOURCE_FORMS = ("iri", "blank")
DEFAULT_GRAPH = -1

TERMS_AT_ONCE = 100_000
_REPORT_EVERY = 1 << 18


@dataclass(frozen=True)
class ParsedRdf:
    texts: Strings
    forms: Array
    form_names: list[str]
    keys: Array
    """Equal across files exactly when the terms are the same."""
    quads: Array
    """Subject, predicate, object and graph of each statement."""
    prefixes: dict[str, str]
    sizes: Sizes | None = None


def collect(
    quads: Iterable[ox.Quad], name: str, report: Callable[[], None] = lambda: None
) -> ParsedRdf:
    """Given a parser, it keeps its prefixes too."""
    numbers: dict[Any, int] = {ox.DefaultGraph(): DEFAULT_GRAPH}
    number, table = numbers.setdefault, array("i")
    for quad in quads:
        for term in (quad.subject, quad.predicate, quad.object, quad.graph_name):
            table.append(number(term, len(numbers) - 1))
        if not len(table) % _REPORT_EVERY:
            report()
    del numbers[ox.DefaultGraph()]
    prefixes = dict(getattr(quads, "prefixes", {}))
    return tabulate(numbers, name, np.frombuffer(table, np.int32).reshape(-1, 4), prefixes)


def tabulate(terms: Iterable[Any], name: str, quads: Array, prefixes: dict[str, str]) -> ParsedRdf:
    # Blank nodes are numbered in order under their file's name: scoped, and stable across runs.
    scope = f"_:{key(name) & (2**64 - 1):016x}-"
    form_numbers = {form: number for number, form in enumerate(RESOURCE_FORMS)}
    blocks, forms, keys, rest = list[Strings](), list[int](), [], iter(terms)
    while block := list(islice(rest, TERMS_AT_ONCE)):
        texts, keyed = [], []
        for term in block:
            if type(term) is ox.NamedNode:
                text = whole = term.value
                form = IRI
            elif type(term) is ox.BlankNode:
                text = whole = f"{scope}{len(forms)}"
                form = BLANK
            else:
                if type(term) is ox.Literal:
                    text = term.value
                    form_name = f"@{term.language}" if term.language else term.datatype.value
                else:
                    text, form_name = f"<<( {term} )>>", "triple"
                form = form_numbers.setdefault(form_name, len(form_numbers))
                whole = f'"{form_name}"{text}'
            texts.append(text)
            keyed.append(whole)
            forms.append(form)
        blocks.append(Strings.of(texts))
        keys.append(keys_of(keyed))
    texts_of_all, form_names = Strings.concatenate(blocks), list(form_numbers)
    return ParsedRdf(texts_of_all, ints(forms), form_names, joined(keys, np.int64), quads, prefixes)
