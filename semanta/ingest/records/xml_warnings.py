"""Well-formed XML that may not be read as it was meant."""

from collections.abc import Iterator

import numpy as np

from semanta.base.text.field_roles import Role, role_of
from semanta.ingest.records.element_table import ElementTable
from semanta.model.results import Problem

_XINCLUDE = "http://www.w3.org/2001/XInclude"
_INCLUDING = "XInclude is not followed. Put the files that it names in the workspace."
_FLAT = (
    "Several names alternate with other fields in one element, and are all taken for one thing's. "
    "If they are different things, put an element around each."
)


def pitfalls(outline: ElementTable) -> Iterator[tuple[int, Problem]]:
    """Each with the number of its document."""
    for document, namespaces in enumerate(outline.namespaces):
        if namespaces and _XINCLUDE in namespaces.values():
            yield document, Problem("note", None, _INCLUDING)
    position, parent, tag, text = outline.position, outline.parent, outline.tag, outline.text
    seconds = np.flatnonzero(position == 2)
    before = seconds - 1
    # <name/><firm/><name/><firm/>: a second name, after the first of something else.
    seconds = seconds[
        (position[before] == 1)
        & (parent[before] == parent[seconds])
        & (tag[before] != tag[seconds])
        & (text[seconds] > 0)
    ]
    seconds = seconds[outline.symbols.ask(lambda name: role_of(name) == Role.NAME, tag[seconds])]
    documents, firsts = np.unique(outline.document[seconds], return_index=True)
    for document, line in zip(
        documents.tolist(), outline.line[seconds[firsts]].tolist(), strict=True
    ):
        yield document, Problem("warning", line, _FLAT)
