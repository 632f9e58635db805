"""The sentences of a link."""

import re
from collections.abc import Sequence
from itertools import pairwise
from math import prod

from semanta.base.text.grammar import plural
from semanta.evidence.claims import Details
from semanta.evidence.wording.clauses import Clause, Naming, percent
from semanta.evidence.wording.names import as_sentence

_ASIDE = re.compile(r" \(([^(),]+)\)")
_REPEATING_WORD = {"is": "is", "was": "was", "has": "does", "had": "had", "may": "may"}


def sentences(clauses: Sequence[Clause], name: Naming) -> str:
    """Plain statements run on in one sentence. What documents say has a sentence each.

    >>> from semanta.evidence.wording.clauses import Said
    >>> from semanta.evidence.wording.edge_labels import Wording
    >>> works = Wording("works for", "works for"), Said("works for")
    >>> sentences([Clause(0, *works, 1), Clause(2, *works, 1)], ["Ada", "Acme", "Bob"].__getitem__)
    'Ada works for Acme, as does Bob.'
    """
    parts: list[str] = []
    previous, before = None, None
    for clause in clauses:
        if previous and (both := _as_one(previous, clause, name)):
            parts[-1], previous = parts[-1].removesuffix(previous.text(name)) + both, None
            continue
        if (
            before
            and before.said.tail == clause.said.tail
            and before.object == clause.object
            and clause.wording.is_inverted
        ):
            clause = clause._replace(said=clause.said._replace(tail=""))  # the date of one event
        if before and not any(each.is_written or each.said.tail for each in (before, clause)):
            parts[-1] += f"; {clause.text(name)}"
        else:
            parts.append(clause.text(name))
        previous = before = clause
    return " ".join(map(as_sentence, parts))


def _as_one(one: Clause, other: Clause, name: Naming) -> str | None:
    """Two clauses in fewer words, if they share their subject or all else."""
    if any(any(c.written_as) or c.together_as is not None for c in (one, other)):
        return None
    verb, noun, tail = one.said.verb, one.wording.noun, one.said.tail
    if one.object == other.object and one.subject != other.subject and noun:
        asides = [_ASIDE.fullmatch(each.said.tail) for each in (one, other)]
        if asides[0] and asides[1] and tail != other.said.tail and verb.startswith("is "):
            tail = f" ({asides[0][1]} and {asides[1][1]} respectively)"
            one, other = (c._replace(said=c.said._replace(tail=tail)) for c in (one, other))
    if (tail or other.said.tail) and one.said != other.said:
        return None
    if one.object == other.object and one.subject != other.subject:
        both = f"{name(one.subject)} and {name(other.subject)}"
        if noun and noun == other.wording.noun and verb == f"has the {noun}":
            return f"{both} share the {noun} {name(one.object)}"
        if one.said != other.said:
            return None
        if noun and verb.startswith("is "):
            return f"{both} are both {plural(noun)} {verb.split()[-1]} {name(one.object)}{tail}"
        if tail:
            return None
        first = verb.split()[0]
        word = _REPEATING_WORD.get(first, "does" if first.endswith("s") else "did")
        return f"{one.text(name)}, as {word} {name(other.subject)}"
    if one.subject != other.subject or tail:
        return None
    if one.object == other.object and not any(
        c.wording.noun or c.said.verb.startswith("has ") for c in (one, other)
    ):
        return f"{name(one.subject)} {verb} and {other.predicate(name(other.object))}"
    if one.said == other.said and verb != "is a":
        return f"{one.text(name)} and {name(other.object)}"
    return f"{one.text(name)} and {other.predicate(name(other.object))}"


def indirect_holding(
    nodes: Sequence[int], holdings: Sequence[tuple[int, Details] | None], name: Naming
) -> str:
    """What a chain of present, exact stakes comes to. Empty for any other link."""
    stakes = [each for each in holdings if each]
    if len(stakes) < max(2, len(holdings)):
        return ""
    if any(
        each.share is None or each.share_max is not None or each.end or each.date
        for _, each in stakes
    ):
        return ""
    for side, way in enumerate((nodes, nodes[::-1])):
        if all(
            owner == pair[side] for (owner, _), pair in zip(stakes, pairwise(nodes), strict=True)
        ):
            share = percent(prod(each.share or 0 for _, each in stakes))
            text = f"Through this chain, {name(way[0])} owns {share} of {name(way[-1])}"
            return f" {as_sentence(text)}"
    return ""
