"""Links in groups: by pattern, length, relation and source."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence

from semanta.base import iris as v
from semanta.model.results import Group, Link, Node, Summary
from semanta.model.results.phrases import short, sources_of


def pattern_of(link: Link) -> str:
    """The types and relations along a link, as in `Person –owns→ Company ←audits– Firm`."""
    parts = [_type_of(link.nodes[0])]
    for step, node in zip(link.steps, link.nodes[1:], strict=True):
        parts += [f"–{step.label}→" if step.forward else f"←{step.label}–", _type_of(node)]
    return " ".join(parts)


def _type_of(node: Node) -> str:
    if types := {short(each) for each in node.types if not v.is_built_in(each)}:
        return "/".join(sorted(types))
    if node.kind in ("class", "property"):
        return f"“{node.label}”"
    return re.split(r" of \d| \S*\d", node.label)[0] if node.kind == "record" else node.kind


def summarise(links: Sequence[Link]) -> Summary:
    def grouped(names_of: Callable[[Link], Iterable[str]]) -> tuple[Group, ...]:
        ids = defaultdict(list)
        for link in links:
            for name in dict.fromkeys(names_of(link)):
                ids[name].append(link.id)
        groups = (Group(name, len(each), tuple(each)) for name, each in ids.items())
        return tuple(sorted(groups, key=lambda group: -group.count))

    lengths = grouped(lambda link: [str(len(link.steps))])
    return Summary(
        patterns=grouped(lambda link: [pattern_of(link)]),
        lengths=tuple(sorted(lengths, key=lambda group: int(group.name))),
        relations=grouped(lambda link: (step.label for step in link.steps)),
        sources=grouped(lambda link: sources_of(e for step in link.steps for e in step.evidence)),
    )
