"""The shortlist of fields and tags that name a class. XPath confirms them when asked."""

import numpy as np

from semanta.base import iris as v
from semanta.base.arrays.columnar import Array, Lookup, distinct, ints, longs, ranges
from semanta.base.arrays.map_unique import among
from semanta.base.text.field_roles import Role
from semanta.base.text.normalize import name_key
from semanta.graph.edge_kinds import DOUBTFUL, WHOLE_MENTIONS, EdgeKind
from semanta.graph.edges import Edges
from semanta.ingest.records.extract import Trait
from semanta.resolution.pipeline import Resolution
from semanta.store.documents.tables import Documents
from semanta.store.rdf.build import Ontologies
from semanta.store.rdf.schema import TermKind


def find_class_names(documents: Documents, ontologies: Ontologies, resolution: Resolution) -> Edges:
    """Edges to classes, as from `<industry type="Energy">` or `<bank>Orrel Private</bank>`."""
    fields, elements = documents.fields, documents.elements
    nodes, mentions = resolution.record_node, resolution.mentions

    is_free = np.isin(fields.role, (Role.PLAIN, Role.KIND))
    is_free &= fields.traits & (Trait.TEXT | Trait.REFERENCE | Trait.ID) == Trait.TEXT
    is_free[mentions.row[WHOLE_MENTIONS.minus(DOUBTFUL).among(mentions.kind)]] = False
    keys = fields.name_key.copy()
    for row in np.flatnonzero((fields.role == Role.KIND) & (fields.iri_key != 0)).tolist():
        keys[row] = name_key(v.local_name(fields.text[row]))
    rows = np.flatnonzero(is_free)
    rows, named = _found(ontologies, rows, keys[rows])
    by_value = Edges.of(nodes[fields.record[rows]], named, EdgeKind.CLASS_VALUE, rows)

    # A wrapper or a flag speaks of its record. The tag around a bare name speaks of that name.
    holder = nodes[elements.record]
    holder[fields.element[fields.attribute == 0]] = -1
    holder[documents.record_element] = -1
    holder[fields.element[documents.reference_field]] = -1
    first_bare_name = len(ontologies.statements.terms) + documents.record_count
    bare = mentions[(mentions.end >= first_bare_name) & (mentions.kind == EdgeKind.MENTION_BY_NAME)]
    bare = bare[fields.attribute[bare.row] == 0]
    holder[fields.element[bare.row]] = bare.end
    tagged = np.flatnonzero(holder >= 0)
    tagged, named = _found(ontologies, tagged, documents.symbol_keys[elements.tag[tagged]])
    return Edges.concatenate(
        [by_value, Edges.of(holder[tagged], named, EdgeKind.CLASS_TAG, tagged)]
    )


def _classes_called(ontologies: Ontologies, wanted: Array) -> Lookup:
    names, texts = ontologies.names, ontologies.statements.terms.texts
    rows = _filed(names.by_key, distinct(wanted))[1]
    rows = rows[ontologies.schema.term_kind[names.node[rows]] == TermKind.CLASS]
    built_in = [node for node in distinct(names.node[rows]).tolist() if v.is_built_in(texts[node])]
    rows = rows[~np.isin(names.node[rows], built_in)]
    keys, nodes = np.unique(np.stack([names.key[rows], longs(names.node[rows])]), axis=1)
    return Lookup.of(keys, nodes)


def _found(ontologies: Ontologies, rows: Array, keys: Array) -> tuple[Array, Array]:
    """Each of the rows once for every class that its key names, and those classes."""
    is_name = among(keys, ontologies.names.by_key.keys)
    rows, keys = rows[is_name], keys[is_name]
    counts, classes = _filed(_classes_called(ontologies, keys), keys)
    return ints(np.repeat(rows, counts)), classes


def _filed(lookup: Lookup, keys: Array) -> tuple[Array, Array]:
    """How many numbers each key has, and all of them."""
    starts = lookup.keys.searchsorted(keys)
    counts = lookup.keys.searchsorted(keys, "right") - starts
    return counts, lookup.numbers[ranges(starts, counts)]
