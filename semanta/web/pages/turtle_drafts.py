"""Turtle for the editor to begin with: that of a filled-in form, or of a first template."""

from contextlib import suppress
from urllib.parse import quote

import pyoxigraph as ox
from werkzeug.datastructures import MultiDict

from semanta.base import iris as v
from semanta.base.errors import InvalidQuery, UnknownRelation
from semanta.base.text.normalize import fold
from semanta.workspace import Workspace

_KINDS = {"or": "OrRelation", "and": "AndRelation", "chain": "ChainRelation"}
_PREFIXES = f"@prefix sem: <{v.SEM}> .\n@prefix rdfs: <{v.RDFS}> .\n\n"


def starter(workspace: Workspace) -> str:
    """A template over the workspace's commonest relation, so it works as it stands."""
    member = "<http://example.org/yourProperty>"
    for edge in workspace.schema().edges[:5]:
        with suppress(UnknownRelation):
            member = _member(workspace, edge.label.rpartition("/")[2], "forward")
            break
    return f"""{_PREFIXES}<urn:semanta-relation:two-alike> a sem:Template ;
    rdfs:label "two alike" ;
    sem:subject "one" ; sem:object "other" ;
    # A node may also have a sem:class, a sem:entity or a sem:atLeast.
    sem:node [ sem:name "one" ] , [ sem:name "other" ] , [ sem:name "shared" ] ;
    sem:edge [ sem:from "one" ; sem:to "shared" ; sem:relation {member} ] ,
             [ sem:from "other" ; sem:to "shared" ; sem:relation {member} ] .
"""


def draft(workspace: Workspace, form: MultiDict[str, str]) -> str | None:
    """None if the form was not sent."""
    if "kind" not in form:
        return None
    label = form.get("label", "").strip()
    given = zip(form.getlist("member"), form.getlist("way"), strict=False)
    members = [_member(workspace, name.strip(), way) for name, way in given if name.strip()]
    if form["kind"] not in _KINDS or not label or len(members) < 2:
        raise InvalidQuery("Give the relation a name, a kind and at least two members.")
    listed = "".join(f"        {each}\n" for each in members)
    iri = f"urn:semanta-relation:{quote(label, safe='')}"
    return (
        f"{_PREFIXES}<{iri}> a sem:{_KINDS[form['kind']]} ;\n"
        f"    rdfs:label {ox.Literal(label)} ;\n    sem:members (\n{listed}    ) .\n"
    )


def _member(workspace: Workspace, name: str, way: str) -> str:
    defined = [each.id for each in workspace.relations().relations if name in (each.id, each.name)]
    near = workspace.suggest(name, kind="property").entities
    found = [
        *defined,
        *(each.id for each in near if each.id == name or fold(each.name) == fold(name)),
    ]
    if not found:
        raise UnknownRelation(name, [each.label for each in near[:3]])
    if found[0].startswith("tag:"):
        member = f"[ a sem:DocumentRelation ; sem:path {ox.Literal(found[0].rpartition(':')[2])} ]"
    else:
        member = f"<{found[0]}>"
    return f"[ sem:inverseOf {member} ]" if way == "backward" else member
