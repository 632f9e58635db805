"""Telling apart the nodes of one link that have the same label."""

from collections import defaultdict
from collections.abc import Sequence

from semanta.base.text.field_roles import NAMING, Role
from semanta.base.text.normalize import fold, in_plain_words, last_part
from semanta.evidence.facade import Layers
from semanta.evidence.wording.edge_labels import noun_of_field

_LONGEST = 40
_MOST_LOOKED_AT = 5


def distinctions(layers: Layers, nodes: Sequence[int]) -> dict[int, str]:
    """For each namesake, the first thing that sets it apart from the others."""
    groups = defaultdict(list)
    for node in nodes:
        groups[layers.nodes[node].label.casefold()].append(node)
    found = {}
    for group in (each for each in groups.values() if len(each) > 1):
        traits = {node: _traits(layers, node) for node in group}
        for number, node in enumerate(group, 1):
            others = {fold(each) for other in group if other != node for each in traits[other]}
            own = (each for each in traits[node] if fold(each) not in others)
            found[node] = next(own, f"number {number} of that name")
    return found


def _traits(layers: Layers, node: int) -> list[str]:
    """A date of birth first, then what it is, then its other short values."""
    ontologies, network = layers.generation.ontologies, layers.generation.network
    statements, literals, documents = ontologies.statements, ontologies.literals, network.documents
    said: list[tuple[int, str, str]] = []
    for row in statements.by_subject[node].tolist():
        at = int(literals.statement.searchsorted(row))
        if at < len(literals.statement) and literals.statement[at] == row:
            texts = statements.terms.texts
            word = in_plain_words(last_part(texts[statements.predicate[row]]))
            said.append((literals.role.item(at), word, texts[statements.object[row]]))
    fields = documents.fields
    for record in network.resolution.records_by_node[node][:_MOST_LOOKED_AT].tolist():
        for row in documents.fields_of(record):
            word = noun_of_field(documents.symbols[fields.path[row]])
            said.append((fields.role.item(row), word, fields.text[row]))
    types = layers.nodes[node].types
    labels = [
        layers.nodes[n].label
        for iri in types
        for n in layers.nodes.with_iri(iri)[:1]
        if not iri.startswith("urn:semanta:")
    ]
    return [
        *(f"born {text}" for role, _, text in said if role == Role.BIRTH_DATE),
        *labels,
        *(text for role, _, text in said if role == Role.KIND and 2 < len(text) <= _LONGEST),
        *(
            f"{word} {text}"
            for role, word, text in sorted(said, key=lambda each: each[0] == Role.DATE)
            if role not in NAMING and len(text) <= _LONGEST
        ),
    ]
