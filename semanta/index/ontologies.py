"""Everything that follows from the RDF files alone. A change to a document leaves it standing."""

from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np

from semanta.index.graph import Graph
from semanta.index.holdings import Holdings, build_holdings
from semanta.index.keys import shared_keys
from semanta.index.names import Names, name_resources, property_roles
from semanta.index.schema import Schema, TermKind, build_schema
from semanta.index.statements import Statements, merge_statements
from semanta.index.ties import TieKind, Ties, step_costs, units
from semanta.model import vocabulary as v
from semanta.model.errors import WorkspaceError
from semanta.model.tables import ints
from semanta.sources.rdf import ParsedRdf
from semanta.sources.settings import SETTINGS_FILE, Settings

# A list of authors nearly always repeats a property that says the same with a better word.
_LIST_SURCHARGE = 3.0


@dataclass(frozen=True)
class Ontologies:
    statements: Statements
    schema: Schema
    names: Names
    holdings: Holdings
    graph: Graph
    """Of the statements between resources that may be steps."""
    prefixes: dict[str, list[str]]
    """Files may bind one prefix to several namespaces."""
    warnings: list[str]

    @property
    def ties(self) -> Ties:
        return self.graph.ties

    def types_of(self, node: int) -> list[int]:
        """The classes that a node is stated to have, but for those that everything has."""
        statements = self.statements
        rows = statements.by_subject[node]
        typing, tops = statements.landmarks
        found = statements.objects(rows[statements.predicate[rows] == typing]).tolist()
        kind_of = self.schema.kind_of
        return [c for c in dict.fromkeys(found) if c not in tops and kind_of(c) == TermKind.CLASS]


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
    # The graph is NumPy's work, which needs no interpreter lock, and the names are Python's.
    with ThreadPoolExecutor(1) as beside:
        graph = beside.submit(
            lambda: Graph.of(_statement_ties(statements, schema), len(statements.terms))
        )
        names = name_resources(statements, schema, roles)
        holdings = build_holdings(statements, schema, roles)
    return Ontologies(statements, schema, names, holdings, graph.result(), prefixes, warnings)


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


def _statement_ties(statements: Statements, schema: Schema) -> Ties:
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
    cost = step_costs(start, relation, end) + ints(in_container) * units(_LIST_SURCHARGE)
    return Ties.of(start, end, TieKind.STATEMENT, rows, cost)
