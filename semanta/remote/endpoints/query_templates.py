"""The queries of a pull. Every IRI in them has been checked, and every text is quoted.

In each pattern `?n` is a given node and `?x` the other end. The property is `?out` if the statement
leaves the node, and otherwise `?in`.
"""

from collections.abc import Iterable, Sequence

import pyoxigraph as ox

from semanta.base import iris as v
from semanta.model.queries.pull import PullQuery
from semanta.remote.backend import AXIOMS, LABELS, NO_STEPS, Part

SLICES = 1 << 24
"""The statements of a giant are paged by ranges of their other end's hash."""
_WIKIBASE_PROPERTY = "/prop/direct/"


def _listed(iris: Iterable[str], between: str = " ") -> str:
    return between.join(f"<{iri}>" for iri in iris)


def _begins(variable: str, namespaces: Iterable[str]) -> str:
    tests = (f"STRSTARTS(STR({variable}), {ox.Literal(each)})" for each in namespaces)
    return f"({' || '.join(tests)})"


class Patterns:
    def __init__(self, query: PullQuery, same_as: bool) -> None:
        self._query, self._same_as = query, same_as
        self._other = ["isIRI(?x)", f"?x != <{v.NIL}>"]
        self._other += [_begins("?x", query.namespaces)] * bool(query.namespaces)
        self._other += [f"!{_begins('?x', query.skip_namespaces)}"] * bool(query.skip_namespaces)

    def counts(self, part: Part, nodes: Sequence[str]) -> str:
        degree = "(COUNT(DISTINCT ?x) AS ?others)" * (part == Part.STEPS)
        where = self._where(part, nodes)
        return f"SELECT ?n (COUNT(*) AS ?rows) {degree} WHERE {{ {where} }} GROUP BY ?n"

    def count_up_to(self, node: str, most: int) -> str:
        inner = f"SELECT DISTINCT ?x WHERE {{ {self._where(Part.STEPS, [node])} }} LIMIT {most}"
        return f"SELECT (COUNT(*) AS ?rows) WHERE {{ {{ {inner} }} }}"

    def statements(self, part: Part, nodes: Sequence[str], hashes: range | None = None) -> str:
        variables = "?n ?out ?x" + " ?in" * (part != Part.FACTS)
        return f"SELECT {variables} WHERE {{ {self._where(part, nodes, hashes)} }}"

    def fans(self, nodes: Sequence[str]) -> str:
        return (
            "SELECT ?n ?out ?in (COUNT(*) AS ?rows) (COUNT(DISTINCT ?x) AS ?others) "
            f"WHERE {{ {self._where(Part.STEPS, nodes)} }} GROUP BY ?n ?out ?in"
        )

    def labelled(self, text: str, most: int, *, exactly: bool) -> str:
        """An exact label can be looked up in an index. Any other takes a scan."""
        if exactly:
            tags = dict.fromkeys([None, *self._query.languages, "en", "mul"])
            forms = [str(ox.Literal(text, language=tag)) for tag in tags]
            having = f"VALUES ?label {{ {' '.join(forms)} }} ?x ?p ?label"
        else:
            having = f"?x ?p ?label FILTER(LCASE(STR(?label)) = {ox.Literal(text.lower())})"
        where = f"VALUES ?p {{ {_listed(LABELS)} }} {having} FILTER({' && '.join(self._other)})"
        return f"SELECT DISTINCT ?x WHERE {{ {where} }} LIMIT {most}"

    def _where(self, part: Part, nodes: Sequence[str], hashes: range | None = None) -> str:
        """Each branch has its own VALUES, since some engines would otherwise scan it in full."""
        paging = []
        if hashes:
            paging.append(f'MD5(STR(?x)) >= "{hashes.start:06x}"')
            paging += [f'MD5(STR(?x)) < "{hashes.stop:06x}"'] * (hashes.stop < SLICES)
        return " UNION ".join(
            f"{{ VALUES ?n {{ {' '.join(its)} }} {pattern} FILTER({' && '.join(tests + paging)}) }}"
            for its, pattern, tests in self._branches(part, nodes)
            if its
        )

    def _branches(
        self, part: Part, nodes: Sequence[str]
    ) -> list[tuple[Sequence[str], str, list[str]]]:
        if part == Part.STEPS:
            both = (("?n ?out ?x", "?out"), ("?x ?in ?n", "?in"))
            return [(nodes, pattern, self._other + self._is_step(p)) for pattern, p in both]
        if part == Part.SAME:
            same = f"<{v.SAME_AS}>"
            return [
                (nodes, f"?n {same} ?x BIND({same} AS ?out)", self._other),
                (nodes, f"?x {same} ?n BIND({same} AS ?in)", self._other),
            ]
        literal, label = "isLiteral(?x)", f"<{v.LABELS[0]}>"
        if languages := self._query.languages:
            tests = (f'LANGMATCHES(LANG(?x), "{tag}")' for tag in languages)
            literal += f' && (LANG(?x) = "" || {" || ".join(tests)})'
        typing = f"isIRI(?x) && ?out IN ({_listed(AXIOMS, ', ')})"
        # In Wikidata, a property in use has no label, but the entity that stands for it has.
        claimed = (
            f"?e <http://wikiba.se/ontology#directClaim> ?n . ?e {label} ?x BIND({label} AS ?out)"
        )
        return [
            (nodes, "?n ?out ?x", [f"(({literal}) || ({typing}))"]),
            ([node for node in nodes if _WIKIBASE_PROPERTY in node], claimed, [literal]),
        ]

    def _is_step(self, variable: str) -> list[str]:
        query, is_axiom = self._query, _begins(variable, [v.OWL])
        tests = [f"{variable} NOT IN ({_listed(NO_STEPS, ', ')})"]
        tests.append(f"(!{is_axiom}{f' || {variable} = <{v.SAME_AS}>' * (not self._same_as)})")
        tests += [_begins(variable, query.relations)] * bool(query.relations)
        return tests + [f"!{_begins(variable, query.skip_namespaces)}"] * bool(
            query.skip_namespaces
        )
