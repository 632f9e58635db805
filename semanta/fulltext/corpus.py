"""The texts that can be searched: whose each is, and where it stands."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from semanta.base.arrays.columnar import Array, ints, joined
from semanta.index.build_graph import Network
from semanta.ingest.records.extract import Trait
from semanta.store.rdf.build import Ontologies
from semanta.store.rdf.name_index import Names, Standing
from semanta.store.rdf.schema import TermKind

PLAIN = 255
"""The standing of a text that is no name of its node."""


@dataclass(frozen=True)
class Texts:
    """Names come first, and among them those of the best connected nodes."""

    node: Array
    row: Array
    """The statement or field. For a name that none has as written, -1 - its row among the names."""
    standing: Array
    language: Array
    languages: list[str]
    """The first is the empty tag."""

    @classmethod
    def _of(
        cls,
        nodes: Array,
        rows: Array,
        texts: list[str],
        tags: list[str],
        names: Names,
        degrees: Array,
    ) -> tuple[Self, list[str]]:
        named = list(zip(names.node.tolist(), names.text.tolist(), strict=True))
        standings = dict(zip(reversed(named), names.standing[::-1].tolist(), strict=True))
        given = [(n, " ".join(text.split())) for n, text in zip(nodes.tolist(), texts, strict=True)]
        written = set(given)
        more = [
            row
            for row, name in enumerate(named)
            if name not in written and names.standing[row] != Standing.SPELLING
        ]
        numbers = {tag: number for number, tag in enumerate(dict.fromkeys(["", *tags]))}
        node = joined([nodes, names.node[more]])
        standing = joined(
            [ints([standings.get(each, PLAIN) for each in given]), names.standing[more]], np.uint8
        )
        language = ints([*map(numbers.__getitem__, tags), *[0] * len(more)])
        order = np.lexsort((-degrees[node], standing == PLAIN))
        row = joined([rows, -1 - ints(more)])
        texts += [named[each][1] for each in more]
        table = cls(node[order], row[order], standing[order], language[order], list(numbers))
        return table, [texts[each] for each in order.tolist()]

    @classmethod
    def of_statements(cls, ontologies: Ontologies) -> tuple[Self, list[str]]:
        statements, terms = ontologies.statements, ontologies.statements.terms
        rows = np.flatnonzero(terms.is_literal(statements.object))
        rows = rows[ontologies.schema.term_kind[statements.subjects(rows)] != TermKind.OTHER]
        literals, texts = statements.object[rows], terms.texts.tolist()
        tags = [_tag(form) for form in terms.form_names]
        return cls._of(
            statements.subjects(rows),
            rows,
            [texts[each] for each in literals.tolist()],
            [tags[form] for form in terms.forms[literals].tolist()],
            ontologies.names,
            np.diff(statements.by_subject.offsets) + np.diff(statements.by_object.offsets),
        )

    @classmethod
    def of_fields(cls, network: Network) -> tuple[Self, list[str]]:
        documents, fields = network.documents, network.documents.fields
        is_text = fields.traits & Trait.REFERENCE == 0
        tags = [_tag(symbol) for symbol in documents.symbols.tolist()]
        return cls._of(
            network.resolution.record_node[fields.record[is_text]],
            np.flatnonzero(is_text),
            fields.text.kept(is_text).tolist(),
            [tags[symbol] for symbol in fields.language[is_text].tolist()],
            network.resolution.names,
            np.diff(network.graph.offsets),
        )


def _tag(form: str) -> str:
    return form[1:].lower().replace("_", "-") if form.startswith("@") else ""
