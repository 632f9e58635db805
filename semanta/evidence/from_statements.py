"""The object base: statements as evidence, and the things that classes and properties apply to."""

from collections.abc import Iterable, Mapping

import numpy as np

from semanta.base import iris as v
from semanta.base.text.normalize import last_part, name_key
from semanta.graph.edge_kinds import EdgeKind
from semanta.graph.edges import Edges
from semanta.ingest.files.discovery import INFERRED_SOURCE
from semanta.ingest.readers.rdf.term_table import BLANK, DEFAULT_GRAPH
from semanta.model.results import StatementEvidence
from semanta.store.rdf.build import Ontologies
from semanta.store.rdf.statements import Sameness


def inferred(
    subject: str,
    predicate: str,
    object_: str,
    premise: StatementEvidence,
    datatype: str | None = None,
) -> StatementEvidence:
    """A statement that no file has. It is given the source of its first premise."""
    return StatementEvidence(
        "object",
        premise.source,
        subject,
        predicate,
        object_,
        True,
        None,
        datatype,
        None,
        premise.trust,
    )


class ObjectBase:
    def __init__(self, ontologies: Ontologies, trust: Mapping[str, float]) -> None:
        self._ontologies, self._trust = ontologies, trust
        self._statements = s = ontologies.statements
        columns = (s.subject, s.predicate, s.object, s.graph, s.source)
        self._columns = [
            each.data for each in (*columns, ontologies.schema.in_class_layer, s.terms.forms)
        ]

    def statement(self, row: int) -> StatementEvidence:
        """The statement as its file has it."""
        subjects, predicates, objects, graphs, sources, in_class_layer, forms = self._columns
        statements, trust = self._statements, self._trust
        texts, object_, graph = statements.terms.texts, objects[row], graphs[row]
        form = statements.terms.form_names[forms[object_]] if forms[object_] > BLANK else ""
        source = statements.sources[sources[row]]
        named = None if graph == DEFAULT_GRAPH else texts[graph]
        return StatementEvidence(
            "class" if in_class_layer[row] else "object",
            source,
            texts[subjects[row]],
            texts[predicates[row]],
            texts[object_],
            source == INFERRED_SOURCE,
            named,
            form if ":" in form else None,
            form[1:] if form[:1] == "@" else None,
            trust.get(named or source, trust.get(source)) if trust else None,
        )

    def evidence(self, row: int) -> list[StatementEvidence]:
        """The statement, and the statements that tie its terms to their nodes."""
        found, statements = [self.statement(row)], self._statements
        if len(statements.same_terms):
            for column in (statements.subject, statements.object):
                found += self._same_as_trail(column.item(row))
        return found

    def sameness_at(self, node: int) -> list[Sameness]:
        """Why the node's terms are one."""
        return self._statements.sameness(self._statements.same_by_node[node])

    def sameness_evidence(self, same: Sameness) -> list[StatementEvidence]:
        premises, texts = list(map(self.statement, same.premises)), self._statements.terms.texts
        if len(premises) == 1:
            return premises
        return [inferred(texts[same.one], v.SAME_AS, texts[same.other], premises[0]), *premises]

    def _same_as_trail(self, term: int) -> list[StatementEvidence]:
        node = int(self._statements.node_of[term])
        if node == term:
            return []
        ways: dict[int, list[tuple[int, Sameness]]] = {}
        for same in self.sameness_at(node):
            ways.setdefault(same.one, []).append((same.other, same))
            ways.setdefault(same.other, []).append((same.one, same))
        trails: dict[int, tuple[Sameness, ...]] = {term: ()}
        queue = [term]
        for reached in queue:
            if reached == node:
                break
            for other, same in ways[reached]:
                if other not in trails:
                    trails[other] = (*trails[reached], same)
                    queue.append(other)
        return [each for same in trails[node] for each in self.sameness_evidence(same)]

    def bearers(self, node: int, iris: list[str], name: str) -> list[int]:
        """Of several terms that are one node, those that have the IRI or the name."""
        statements, terms = self._statements, self._statements.terms
        if not len(rows := statements.same_by_node[node]):
            return []
        wanted = name_key(name)
        bearers = [
            term
            for term in np.unique(statements.same_terms[rows]).tolist()
            if terms.texts[term] in iris or name_key(last_part(terms.texts[term])) == wanted
        ]
        if not any(terms.texts[term] in iris for term in bearers):
            said = statements.by_subject[node]
            for row in said[terms.is_literal(statements.object[said])].tolist():
                if name_key(terms.texts[statements.object[row]]) == wanted:
                    bearers.append(int(statements.subject[row]))
        else:
            bearers = [term for term in bearers if terms.texts[term] in iris]
        return bearers

    def alias_evidence(self, node: int, bearers: list[int]) -> list[StatementEvidence]:
        """Why a node answers to an IRI or name that only something the same as it has."""
        return self._same_as_trail(bearers[0]) if bearers and node not in bearers else []

    def instances(self, classes: Iterable[int]) -> Edges:
        """Edges from the stated instances of these very classes."""
        statements = self._statements
        rows = statements.by_object.gather(list(classes))
        rows = rows[statements.predicate[rows] == statements.landmarks[0]]
        return Edges.of(statements.subjects(rows), statements.objects(rows), EdgeKind.TYPE, rows)

    def holders(self, properties: Iterable[int]) -> Edges:
        """Edges from the subjects of these very properties."""
        statements = self._statements
        rows = statements.by_predicate.gather(list(properties))
        used = statements.node_of[statements.predicate[rows]]
        return Edges.of(statements.subjects(rows), used, EdgeKind.USE, rows)
