"""How a node is named in a sentence."""

from functools import lru_cache

from semanta.base import iris as v
from semanta.model.results import Node

_LONGEST_LABEL = 100
_COMMON = "\0"
"""Marks a name that is a common noun, and so takes a capital at the start of a sentence."""
_TITLED = ((v.SEM + "Document",), (v.SEM + "Event",))


def name_in_sentence(node: Node) -> str:
    """To be finished by `as_sentence`."""
    return _name(node.label, node.kind, node.types in _TITLED)


@lru_cache(maxsize=4_096)
def _name(label: str, kind: str, is_titled: bool) -> str:
    label = " ".join(label.split())
    if len(label) > _LONGEST_LABEL:
        label = f"{label[: _LONGEST_LABEL - 1].rsplit(' ', 1)[0]}…"
    if kind == "record":
        is_numbered = any(map(str.isdigit, label)) and " of " not in label
        return f"{_COMMON}{label}" if is_numbered else f"the {label}"
    if kind == "instance" and is_titled:
        return f"“{label.removesuffix('.')}”"
    return f"“{label}”" if kind in ("value", "property") else label


def as_sentence(text: str) -> str:
    """A name keeps its small letter, as "alder" or "van Dijk" must."""
    is_common = text.startswith((_COMMON, "the ", "unnamed "))
    text = text.replace(_COMMON, "")
    text = text[0].upper() + text[1:] if is_common else text
    return text if text.endswith(".") else f"{text}."
