"""Small files to map, and what a workspace makes of them."""

OWNERS = """\
Owner,Company,Share,Since
Dmitri Volkonsky,Aurum Trust,100%,2014-02-01
Aurum Trust,Nordlys Holding AS,60%,2016-07-15
"""
OPAQUE = """\
QA1,QA2,QD,QN
Tamsin Orrell,Brightwater Marine Ltd,03/04/2020,"1,250"
Owen Pryce-Hale,Copperleaf Farms Ltd,05/06/2021,"2,500"
"""


def stated(ws, a, b, *keys):
    """The facts between two neighbours: each one's kind, subject, and the other keys asked for."""
    (link,) = ws.link(a, b, span=1).links
    labels = {node.id: node.label for node in link.nodes}
    return [
        (fact.kind, labels[fact.subject], *(getattr(fact, key) for key in keys))
        for fact in link.steps[0].facts
    ]


def meanings(shape):
    return {field.label: field.meaning for field in shape.fields}
