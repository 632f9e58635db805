"""Everything that follows from the RDF files alone. A change to a document leaves it standing."""

from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np

from semanta.base import iris as v
from semanta.base.arrays.columnar import Groups, ints, pairs, renumbered
from semanta.base.arrays.map_unique import flagged
from semanta.base.errors import WorkspaceError
from semanta.base.text.field_roles import NAMING, Role
from semanta.graph.csr import Graph
from semanta.graph.edge_kinds import EdgeKind
from semanta.graph.edges import Edges, step_costs, units
from semanta.graph.remote_degrees import WholeSizes
from semanta.ingest.files.settings import SETTINGS_FILE, Settings
from semanta.ingest.readers.rdf.term_table import ParsedRdf
from semanta.store.rdf.inverse_functional import shared_keys
from semanta.store.rdf.literal_values import LiteralValues, build_literal_values
from semanta.store.rdf.name_index import Names, name_resources, property_roles
from semanta.store.rdf.pulled_sizes import whole_sizes
from semanta.store.rdf.relators import Relators, with_relators
from semanta.store.rdf.schema import Schema, TermKind, build_schema
from semanta.store.rdf.statements import Statements, merge_statements

# A list of authors nearly always repeats a property that says the same with a better word.
_LIST_SURCHARGE = 3.0
_NAMING = set(NAMING) - {Role.TITLE}  # a post has a title, and is still no thing


@dataclass(frozen=True)
class Ontologies:
    statements: Statements
    schema: Schema
    names: Names
    literals: LiteralValues
    types: Groups
    graph: Graph
    """Of the statements between resources that may be steps."""
    relators: Relators
    whole: WholeSizes
    prefixes: dict[str, list[str]]
    """Files may bind one prefix to several namespaces."""
    warnings: list[str]

    @property
    def edges(self) -> Edges:
        return self.graph.edges

    def types_of(self, node: int) -> list[int]:
        """The classes that a node is stated to have, but for those that everything has."""
        return list(self.types.few(node))


def build_ontologies(files: Mapping[str, ParsedRdf], settings: Settings) -> Ontologies:
    statements = merge_statements(files, settings.same_as)
    schema, warnings = build_schema(statements), list[str]()
    while settings.same_as:  # each merge may give two more things the same value
        same, warnings = shared_keys(statements, schema)
        if not same:
            break
        schema = build_schema(statements := statements.merged(same))
    prefixes = _prefixes(files, settings)
    naming = [iri for name in settings.name_properties for iri in _expand(name, prefixes)]
    roles = property_roles(statements, schema, naming)
    whole = whole_sizes(statements, (file.sizes for file in files.values()))
    types = _types(statements, schema)

    def graph_and_relators() -> tuple[Graph, Relators]:
        naming = statements.by_predicate.gather([p for p in roles if roles[p] in _NAMING])
        is_named = flagged(statements.subjects(naming), len(statements.terms))
        edges = _statement_edges(statements, schema, whole)
        edges, relators = with_relators(statements, edges, types, is_named)
        return Graph.of(edges, len(statements.terms), whole.degree), relators

    # The graph is NumPy's work, which needs no interpreter lock, and the names are Python's.
    with ThreadPoolExecutor(1) as beside:
        graph = beside.submit(graph_and_relators)
        names = name_resources(statements, schema, roles)
        literals = build_literal_values(statements, schema, roles)
    return Ontologies(
        statements, schema, names, literals, types, *graph.result(), whole, prefixes, warnings
    )


def _types(statements: Statements, schema: Schema) -> Groups:
    typing, tops = statements.landmarks
    rows = statements.using(v.TYPE)
    rows = rows[statements.predicate[rows] == typing]
    nodes, classes = statements.subjects(rows), statements.objects(rows)
    firsts = renumbered(pairs(nodes, classes))[1]
    is_class = schema.term_kind[classes[firsts]] == TermKind.CLASS
    firsts = firsts[is_class & ~np.isin(classes[firsts], list(tops))]
    by_node = Groups.of(nodes[firsts], 0)
    return Groups(by_node.offsets, classes[firsts][by_node.rows])


def spellings(name: str, prefixes: Mapping[str, list[str]]) -> list[str]:
    """Every IRI that a prefixed name may stand for."""
    prefix, colon, rest = name.partition(":")
    return [namespace + rest for namespace in prefixes.get(prefix, [])] if colon else []


def _expand(name: str, prefixes: Mapping[str, list[str]]) -> list[str]:
    if ":" not in name:
        raise WorkspaceError(
            f"{SETTINGS_FILE}, “name_properties”: “{name}” is not an IRI or a prefixed name."
        )
    return [name, *spellings(name, prefixes)]


def _prefixes(files: Mapping[str, ParsedRdf], settings: Settings) -> dict[str, list[str]]:
    prefixes: dict[str, list[str]] = {}
    for declared in (*(file.prefixes for file in files.values()), v.PREFIXES):
        for prefix, namespace in declared.items():
            if namespace not in prefixes.setdefault(prefix, []):
                prefixes[prefix].append(namespace)
    return prefixes | {prefix: [namespace] for prefix, namespace in settings.prefixes.items()}


def _statement_edges(statements: Statements, schema: Schema, whole: WholeSizes) -> Edges:
    terms = statements.terms
    usable = ~schema.in_class_layer & ~terms.is_literal(statements.object)
    usable[statements.using(v.TYPE, v.OWL + "differentFrom")] = False
    usable[statements.by_object.gather(statements.nodes([v.NIL]))] = False
    rows = ints(np.flatnonzero(usable))
    start, end = statements.subjects(rows), statements.objects(rows)
    keep = (start != end) & (schema.term_kind[end] != TermKind.OTHER)
    rows, start, end = rows[keep], start[keep], end[keep]

    relation = statements.node_of[statements.predicate[rows]]
    slots = [node for node in statements.properties() if v.is_container_slot(terms.texts[node])]
    in_container = np.isin(relation, slots)
    relation[in_container] = slots[:1] or 0  # rdf:_1, rdf:_2, … are one relation
    cost = step_costs(start, relation, end, whole) + ints(in_container) * units(_LIST_SURCHARGE)
    return Edges.of(start, end, EdgeKind.STATEMENT, rows, cost)
