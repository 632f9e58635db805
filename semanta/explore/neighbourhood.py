"""Interesting Graph: what lies around an entity, and of that what has some terms."""

import numpy as np

from semanta.base import limits
from semanta.base.arrays.columnar import ints, joined
from semanta.evidence.class_members import members_of
from semanta.explore.neighbour_tree import Around, most_interesting, nearest
from semanta.fulltext.query_parser import terms_among
from semanta.model.queries.deadline import Budget
from semanta.model.queries.explore import ExploreQuery
from semanta.model.results import Exploration, Explored
from semanta.model.results.phrases import counted, quoted
from semanta.question.snapshot import Snapshot


def explore(snapshot: Snapshot, query: ExploreQuery) -> Exploration:
    """A node with H of the T terms scores beta × log(1 + H) / log(1 + T).

    Nodes are taken in order of distance less score, each with those that lead to it. With terms,
    no other nodes are taken.
    """
    scope, layers = snapshot.scope(query), snapshot.layers
    resolved = snapshot.resolver.resolve(query.entity, scope.trusted)
    root, warnings = resolved.matches[0], [*scope.warnings, *resolved.warnings()]
    members = members_of(layers, [root], resolved.holders, scope.edge_filter).edges
    around = Around(scope, root, members[(members.end == root) & (members.start != root)])

    terms = terms_among(query.terms, query.language) if query.terms else []
    edge_filter = snapshot.constraints.edge_filter_of_texts(query)
    holders = {t.text: snapshot.keywords.holders(t, query.language, edge_filter) for t in terms}
    hits = np.bincount(joined(holders.values()), minlength=scope.graph.node_count)
    interest = query.beta * np.log1p(hits) / np.log1p(len(terms) or 1)
    tree, stopped = around.grow(interest, query.distance, Budget.of(query.timeout))
    is_led = bool(terms and query.beta)
    chosen = (
        most_interesting(tree, interest[tree.node], query.limit)
        if is_led
        else nearest(scope, tree, query.limit)
    )
    if absent := [text for text, nodes in holders.items() if not len(nodes)]:
        warnings.append(f"Nothing has {quoted(absent)}.")
    if is_led and not interest[tree.node[1:]].any():
        warnings.append(f"No node within {counted(query.distance, 'step')} has any of the terms.")

    # Each shown node, with its parent and distance.
    above = {
        tree.node.item(at): (tree.node.item(tree.parent[at]), tree.distance.item(at))
        for at in chosen
    }
    for name in query.expand:
        matches = snapshot.resolver.resolve(name).matches
        if (node := next((each for each in matches if each in above), None)) is None:
            warnings.append(f"“{name}” is not shown, so it is not expanded.")
            continue
        more = (around if node == root else Around(scope, node, members[:0])).more(
            interest, list(above)
        )
        above |= dict.fromkeys(more, (node, above[node][1] + 1))

    shown, place = ints(list(above)), {node: at for at, node in enumerate(above)}
    nodes, joining = [], {(parent, node): 0 for node, (parent, _) in above.items() if node != root}
    for node, (_, distance) in above.items():
        others = around.neighbours(node)
        inside = others[np.isin(others, shown)].tolist()
        joining |= {
            (node, n): 0 for n in inside if place[n] > place[node] and (n, node) not in joining
        }
        nodes.append(
            Explored(
                **vars(layers.nodes[node]),
                score=round(interest.item(node), 9),
                degree=len(others),
                distance=distance,
                terms=tuple(
                    text for text, having in holders.items() if hits[node] and node in having
                ),
                hidden=len(others) - len(inside),
            )
        )
    if len(joining) > limits.MAX_EXPLORED_STEPS:
        stopped = stopped or "cap"
        warnings.append(f"Of {len(joining):,} steps, {limits.MAX_EXPLORED_STEPS:,} are given.")
    return Exploration(
        matches=resolved.listed(),
        distance=query.distance,
        nodes=tuple(nodes),
        steps=tuple(around.step(*pair) for pair in list(joining)[: limits.MAX_EXPLORED_STEPS]),
        hidden=int(np.count_nonzero(~np.isin(tree.node, shown))),
        complete=stopped is None,
        stopped=stopped,
        warnings=tuple(warnings),
    )
