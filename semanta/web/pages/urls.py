"""The address of the page that is being shown, with something changed."""

from collections.abc import Iterable
from typing import Any
from urllib.parse import urlencode, urlsplit

from flask import request, url_for

from semanta.model.results import Node

Pairs = Iterable[tuple[str, Any]]


def _asked() -> list[tuple[str, str]]:
    return [(name, value) for name, value in request.args.items(multi=True) if value.strip()]


def _here(pairs: Pairs) -> str:
    return f"{request.script_root}{request.path}?{urlencode(list(pairs))}"


def changed(**values: Any) -> str:
    """None takes a parameter out."""
    kept = [pair for pair in _asked() if pair[0] not in values]
    return _here([*kept, *((name, value) for name, value in values.items() if value is not None)])


def adding(name: str, value: str) -> str:
    """It starts again at the first page."""
    return _here([*(pair for pair in _asked() if pair[0] != "offset"), (name, value)])


def without(name: str, value: str) -> str:
    """Of a value that is given twice, only the last goes."""
    pairs = [pair for pair in reversed(_asked()) if pair[0] != "offset"]
    if (name, value) in pairs:
        pairs.remove((name, value))
    return _here(reversed(pairs))


def toggling(name: str, value: str) -> str:
    return without(name, value) if value in request.args.getlist(name) else adding(name, value)


def correcting(wrong: str, right: str) -> str:
    return _here((name, right if value.strip() == wrong else value) for name, value in _asked())


def of_entity(node: Node | str) -> str:
    return url_for("pages.entity", name=node if isinstance(node, str) else node.id)


def is_web_address(iri: str) -> bool:
    """Only these may become hyperlinks. Any other scheme could run something."""
    try:
        return iri.lower().startswith(("http://", "https://")) and bool(urlsplit(iri).hostname)
    except ValueError:
        return False
