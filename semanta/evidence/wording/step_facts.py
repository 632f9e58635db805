"""The distinct facts of one step, and the few clauses that say them."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

from semanta.base.names.wordlists import FUNCTION_WORDS
from semanta.base.text.normalize import fold, last_part, singular, spaced, word_set, words
from semanta.evidence.claims import NO_DETAILS, Details
from semanta.evidence.facade import Layers, once
from semanta.evidence.wording.clauses import Clause, Said, happens, say, say_all
from semanta.evidence.wording.edge_labels import Wording, wording_of
from semanta.evidence.wording.names import as_sentence, name_in_sentence
from semanta.graph.edge_kinds import DOUBTFUL, FACTS, OF_DOCUMENTS, TYPING, EdgeKind
from semanta.graph.edges import Edge
from semanta.ingest.mapping.dates import in_words, iso
from semanta.ingest.mapping.wording import CONNECTED, LISTED_WITH, MENTIONS, MUTUAL, Predicate
from semanta.model.results import Evidence, FactKind, StatedFact

Cite = Callable[[list[Edge]], tuple[Evidence, ...]]

_MAKERS = word_set("author editor sponsor cosponsor signatory")
_IDLE_WORDS = FUNCTION_WORDS | word_set("has a an")
_WITH_DETAILS = FACTS.plus([EdgeKind.STATED_FACT])
_MOST_SAID = 3
_STEM = 5
_NO_FACTS = TYPING.plus([EdgeKind.SCHEMA, EdgeKind.POSSIBLE_MATCH, EdgeKind.POSSIBLE_NAME])


@dataclass(slots=True)
class _Distinct:
    wording: Wording
    predicate: Predicate | None
    details: Details
    kind: FactKind
    is_reversed: bool
    """Whether its subject is the end of its edges."""
    edges: list[Edge]
    clause: Clause | None = None


class StepFacts:
    """`edges` are those of one step, the best first."""

    def __init__(self, layers: Layers, edges: list[Edge]) -> None:
        self._layers = layers
        distinct: dict[object, _Distinct] = {}
        seen: dict[object, int] = {}
        # A statement and its reification are one fact.
        reified: dict[tuple[int, int], _Distinct] = {}
        restated = {self._stated(each) for each in edges if each.kind == EdgeKind.STATED_FACT}
        plain = []
        for edge in edges:
            if restated and edge.kind == EdgeKind.STATEMENT and self._stated(edge) in restated:
                plain.append(edge)
                continue
            fact = self._read(edge)
            role = fact.predicate and fact.predicate.adds_role and fact.predicate.role
            is_former = bool(fact.predicate and fact.predicate.is_former)
            key: object = (edge.start, fact.wording.label, role, fact.details, is_former)
            if len(edges) > 1 and happens(fact.wording) and edge.kind in FACTS:
                # Two equal payments in one file are two. In two files, they are one.
                element = layers.generation.network.documents.record_element[layers.record_of(edge)]
                place = (key, layers.documents.source_of(element))
                seen[place] = seen.get(place, 0) + 1
                key = (key, seen[place])
            distinct.setdefault(key, fact).edges.append(edge)
            if edge.kind == EdgeKind.STATED_FACT:
                reified.setdefault(self._stated(edge), distinct[key])
        for edge in plain:
            reified[self._stated(edge)].edges.append(edge)
        self._distinct = list(distinct.values())

    def _stated(self, edge: Edge) -> tuple[int, int]:
        return edge.start, self._layers.claims.property_of(edge)

    def _read(self, edge: Edge) -> _Distinct:
        claims, wording = self._layers.claims, wording_of(self._layers, edge)
        if edge.kind not in _WITH_DETAILS:
            return _Distinct(wording, None, NO_DETAILS, *claims.kind_of(edge), [])
        details, predicate = claims.details(edge), claims.predicate(edge)
        kind = (predicate.kind, False) if predicate else claims.kind_of(edge)
        role = None if predicate else claims.role_of(edge)
        if role and fold(role) not in fold(wording.verb):
            predicate = Predicate("employment", "", role, True, True)
        if details.amount is not None and wording.noun == "customer":
            wording = Wording(wording.label, "made a purchase from")
        return _Distinct(wording, predicate, details, *kind, [])

    @property
    def first(self) -> Wording:
        return self._distinct[0].wording

    def holding(self) -> tuple[int, Details] | None:
        """The owner and the stake, if the step says just one thing of ownership, for certain."""
        owning = [each for each in self._distinct if each.kind == "ownership"]
        if len(owning) != 1 or (edge := owning[0].edges[0]).kind in DOUBTFUL:
            return None
        return edge.end if owning[0].is_reversed else edge.start, owning[0].details

    def stated(self, cite: Cite) -> tuple[tuple[StatedFact, ...], tuple[Evidence, ...]]:
        """The facts, and the evidence of the whole step."""
        nodes, facts, evidence = self._layers.nodes, [], list[Evidence]()

        def name(node: int) -> str:
            return name_in_sentence(nodes[node])

        for each in self._distinct:
            edge, details, predicate = each.edges[0], each.details, each.predicate
            evidence += (own := cite(each.edges))
            if edge.kind in _NO_FACTS:
                continue
            kind, is_backward = each.kind, each.is_reversed
            ends = nodes[edge.start].id, nodes[edge.end].id
            facts.append(
                StatedFact(
                    kind,
                    ends[is_backward],
                    ends[not is_backward],
                    predicate.role if predicate else each.wording.label,
                    iso(details.start),
                    iso(details.end),
                    iso(details.date),
                    details.share,
                    details.share_max,
                    None if details.amount is None else f"{details.amount:f}",
                    details.currency,
                    not predicate or predicate.directed,
                    as_sentence(self._clause(each).text(name)),
                    own,
                )
            )
        return tuple(facts), once(evidence) if len(self._distinct) > 1 else own

    def _clause(self, fact: _Distinct) -> Clause:
        if not fact.clause:
            fact.clause = self._worded(fact, say(fact.wording, fact.predicate, fact.details))
        return fact.clause

    def _worded(self, fact: _Distinct, said: Said) -> Clause:
        edge, wording, predicate = fact.edges[0], fact.wording, fact.predicate
        if wording.is_inverted:
            holder = self._layers.nodes[edge.start]
            if (
                holder.kind == "record"
                and said.verb.endswith(" of")
                and wording.noun not in _MAKERS
            ):
                said = said._replace(verb=f"{said.verb[:-2]}in")  # a lobbyist in filing 7
            if fact.details.date and holder.label.endswith(in_words(fact.details.date)):
                said = said._replace(
                    tail=said.tail.removesuffix(f" ({in_words(fact.details.date)})")
                )
            return Clause(edge.end, wording, said, edge.start, True, self._written(edge)[::-1])
        if edge.kind not in OF_DOCUMENTS:
            return Clause(edge.start, wording, said, edge.end)
        if wording.verb == MENTIONS and self._layers.nodes[edge.start].kind != "record":
            verb = "is named in a text about"
            texts = self._written(edge)[::-1]
            return Clause(
                edge.end, wording._replace(verb=verb), Said(verb), edge.start, True, texts
            )
        is_together = predicate and wording.label.startswith("listed together")
        together = predicate.word if predicate and is_together else None
        return Clause(edge.start, wording, said, edge.end, True, self._written(edge), together)

    def _passage(self, edge: Edge) -> str:
        network = self._layers.generation.network
        return " ".join(
            network.documents.fields.text[edge.row][network.resolution.passage_of(edge)].split()
        )

    def _written(self, edge: Edge) -> tuple[str, str]:
        network = self._layers.generation.network
        if edge.kind != EdgeKind.POSSIBLE_FACT:
            return "", self._passage(edge) if edge.kind == EdgeKind.POSSIBLY_IN_TEXT else ""
        one, other = (
            network.documents.fields.text[row] if kind == EdgeKind.POSSIBLE_MENTION else ""
            for _, kind, row in network.table.facts.ends(edge.row)
        )
        return one, other

    def clauses(self) -> list[Clause]:
        """Each thing once, however many ways it is stated. Payments and the like are summed."""
        if len(self._distinct) == 1:
            return [self._clause(self._distinct[0])]
        groups: dict[object, list[_Distinct]] = defaultdict(list)
        for fact in self._worth_saying():
            key = (fact.edges[0].start, fact.wording) if happens(fact.wording) else id(fact)
            groups[key].append(fact)
        found: list[Clause] = []
        for first, *more in list(groups.values())[:_MOST_SAID]:
            summed = say_all(first.wording, [e.details for e in (first, *more)]) if more else None
            clause = self._worded(first, summed) if summed else self._clause(first)
            if found and (found[-1].said, found[-1].object) == (clause.said, clause.subject):
                found[-1] = found[-1]._replace(
                    said=Said(clause.said.verb, f"{clause.said.tail}, and vice versa")
                )
            else:
                found.append(clause)
        if len(groups) > _MOST_SAID:
            tail = f"{found[-1].said.tail}, among {len(groups)} things stated of them"
            found[-1] = found[-1]._replace(said=Said(found[-1].said.verb, tail))
        return found

    def readings(self) -> list[Clause]:
        """Other ways to say a step that says one thing, such as by an inverse property."""
        return list(map(self._clause, self._distinct[:_MOST_SAID]))

    def _worth_saying(self) -> list[_Distinct]:
        kept: list[_Distinct] = []
        telling = [each for each in self._distinct if not self._is_slight(each)]
        for fact in sorted(telling or self._distinct[:1], key=lambda e: e.details is NO_DETAILS):
            if not any(self._repeats(fact, each) for each in kept):
                kept.append(fact)
        return kept

    def _is_slight(self, fact: _Distinct) -> bool:
        """Whether it says only that the two go together, or what one of them is."""
        edge, wording = fact.edges[0], fact.wording
        if edge.kind in DOUBTFUL:
            return edge.kind != self._distinct[0].edges[0].kind
        if wording.is_inverted and fact.details is NO_DETAILS:
            types = self._layers.nodes[edge.end].types
            return any(fold(last_part(each)) == fold(wording.noun) for each in types)
        is_vague = wording.verb in (MENTIONS, "includes", LISTED_WITH, CONNECTED)
        return is_vague and (fact.details is NO_DETAILS or wording.verb == MENTIONS)

    def _repeats(self, fact: _Distinct, said: _Distinct) -> bool:
        """Whether it adds nothing to one that is said already."""
        if fact.details is not NO_DETAILS or happens(fact.wording):
            return False
        one, other, claims = fact.edges[0], said.edges[0], self._layers.claims
        is_along = one.start == other.start
        if one.end >= self._layers.generation.network.first_value or one.kind in _NO_FACTS:
            return True
        if fold(fact.wording.verb) == fold(said.wording.verb):
            is_mutual = fact.wording.noun in MUTUAL or bool(
                fact.predicate and not fact.predicate.directed
            )
            if (
                is_mutual
                or one.kind == EdgeKind.RELATION
                or (is_along and not (fact.predicate and fact.predicate.adds_role))
            ):
                return True
        if one.kind == other.kind == EdgeKind.STATEMENT:
            props = claims.property_of(one), claims.property_of(other)
            is_mirrored = not is_along and fact.wording != said.wording  # "member of", "has member"
            is_alike = is_mirrored and _telling_words(fact.wording) == _telling_words(said.wording)
            return is_alike or claims.are_alike(*props, is_along=is_along)
        if not is_along and fact.kind == "other" and fact.wording.label != said.wording.label:
            stems = [{word[:_STEM] for word in _telling_words(e.wording)} for e in (fact, said)]
            if stems[0] & stems[1]:  # "amendment" and "amended bill"
                return True
        is_mixed = one.kind != other.kind
        if is_mixed and not _telling_words(fact.wording).isdisjoint(_telling_words(said.wording)):
            return True
        return (
            is_mixed
            and fact.kind == said.kind != "other"
            and is_along == (fact.is_reversed == said.is_reversed)
        )


@lru_cache(maxsize=4_096)
def _telling_words(wording: Wording) -> frozenset[str]:
    return frozenset(map(singular, words(spaced(wording.label)))) - _IDLE_WORDS
