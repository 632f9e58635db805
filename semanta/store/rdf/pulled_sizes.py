"""The sizes that pulled files state for their nodes, gathered by node."""

from collections.abc import Iterable

import numpy as np

from semanta.base.arrays.columnar import Array, Lookup, ints, joined, pairs
from semanta.graph.remote_degrees import WholeSizes
from semanta.ingest.readers.rdf.pull_header import Sizes
from semanta.store.rdf.statements import Statements

_LARGEST = 1 << 29


def whole_sizes(statements: Statements, files: Iterable[Sizes | None]) -> WholeSizes:
    parts, terms = list(filter(None, files)), statements.terms
    count = len(terms) if parts else 0

    def column(name: str, dtype: type = np.int64) -> Array:
        return joined((getattr(part, name) for part in parts), dtype)

    def by_node(values: Array) -> Array:
        term, largest = terms.lookup.first(column("node")), np.zeros(count)
        np.fmax.at(largest, term[term >= 0], values[term >= 0])
        return np.bincount(statements.node_of[:count], largest, count)

    def fans(chosen: Array) -> Lookup:
        term, relation = (terms.lookup.first(column(n)) for n in ("fan_node", "fan_property"))
        chosen &= (term >= 0) & (relation >= 0)
        keys, at = np.unique(pairs(term[chosen], relation[chosen]), return_inverse=True)
        np.maximum.at(largest := np.zeros(len(keys)), at, column("fan_count")[chosen])
        merged = pairs(statements.node_of[keys >> 32], statements.node_of[keys & 0xFFFFFFFF])
        keys, at = np.unique(merged, return_inverse=True)
        return Lookup.of(keys, np.minimum(np.bincount(at, largest), _LARGEST))

    leaves = column("fan_leaves", bool)
    degree = ints(np.minimum(by_node(column("degree")), _LARGEST))
    return WholeSizes(
        degree, by_node(column("pagerank", float)), fans(leaves.copy()), fans(~leaves)
    )
