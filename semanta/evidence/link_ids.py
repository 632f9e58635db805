"""A link's id, from which its nodes can be found again without the question that found it.

It is a short mark for each node, made from that node's own id, and then a checksum of those ids.
"""

import re
from collections.abc import Sequence
from functools import lru_cache
from hashlib import blake2b
from itertools import islice, product

import numpy as np

from semanta.base.arrays.columnar import Array, Lookup
from semanta.base.limits import MAX_SPAN
from semanta.base.text.normalize import key
from semanta.evidence.facade import Layers
from semanta.evidence.nodes import KEYED_ID, RECORD_ID

_DIGITS = 6
_MASK = 16**_DIGITS - 1
_ID = re.compile(rf"([0-9a-f]{{{_DIGITS}}}){{2,{MAX_SPAN + 2}}}")
_MOST_TRIED = 100_000


def link_id(node_ids: Sequence[str]) -> str:
    marks = "".join(map(_written_mark, node_ids))
    return marks + blake2b(ascii(list(node_ids)).encode(), digest_size=_DIGITS // 2).hexdigest()


@lru_cache(maxsize=4_096)
def _written_mark(id_: str) -> str:
    return f"{_mark(id_) & _MASK:0{_DIGITS}x}"


def is_link_id(text: str) -> bool:
    return bool(_ID.fullmatch(text))


def _mark(id_: str) -> int:
    """Each kind of id gives a number that the index already has, or that is quick to undo."""
    if found := RECORD_ID.fullmatch(id_):
        return key(found[1]) + int(found[2])
    return int(found[2], 16) if (found := KEYED_ID.fullmatch(id_)) else key(id_)


def nodes_of_link(layers: Layers, id_: str) -> tuple[int, ...] | None:
    """None if one of them is no longer there."""
    marks = [int(id_[at : at + _DIGITS], 16) for at in range(0, len(id_) - _DIGITS, _DIGITS)]
    for nodes in islice(product(*(_marked(layers, mark) for mark in marks)), _MOST_TRIED):
        if link_id([layers.nodes[node].id for node in nodes]) == id_:
            return nodes
    return None


def _marked(layers: Layers, mark: int) -> list[int]:
    ontologies, network = layers.generation.ontologies, layers.generation.network
    documents, resolution = network.documents, network.resolution

    def filed(lookup: Lookup) -> Array:
        numbers: Array = lookup.numbers[np.flatnonzero(lookup.keys & _MASK == mark)]
        return numbers

    terms = filed(ontologies.statements.terms.lookup)
    found = [
        *terms[~ontologies.statements.terms.is_literal(terms)],
        *resolution.record_node[filed(resolution.records_by_iri)],
        *resolution.names.node[filed(resolution.names.by_key)],
        *(network.first_value + filed(ontologies.literals.by_key)),
        *(network.first_value + filed(network.values_by_key)),
        *(network.first_segment + filed(network.segments.by_key)),
    ]
    for number, source in enumerate(documents.sources):
        first, end = documents.element_span(number)
        elements = np.arange(first + ((mark - key(source)) & _MASK), end, _MASK + 1)
        found += [*resolution.record_node[documents.elements.record[elements]]]
    tags = enumerate(documents.symbols.tolist(), network.first_tag)
    found += [node for node, tag in tags if key(f"tag:{tag}") & _MASK == mark]
    return [int(n) for n in dict.fromkeys(found) if _mark(layers.nodes[int(n)].id) & _MASK == mark]
