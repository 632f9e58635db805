"""Refusing triple terms that are nested so deep that they would crash the parser."""

import re
from collections.abc import Iterable

from semanta.base.errors import UnreadableSource
from semanta.base.limits import MAX_NESTING

_OPENING = b"<<("
# Within the nest there can be no string, so only a comment can hold a false end.
_TOKEN = re.compile(rb"<<\(|\)>>|<[^<>\s]*>|#[^\r\n]*")


def refuse_deep_terms(blocks: Iterable[bytes]) -> None:
    """Each block is whole lines."""
    depth = 0
    for block in blocks:
        for token in _TOKEN.findall(block) if depth or _OPENING in block else ():
            depth = 0 if token == b")>>" else depth + token.count(_OPENING)
            if depth > MAX_NESTING:
                raise UnreadableSource(f"Its triple terms are nested more than {MAX_NESTING} deep.")
