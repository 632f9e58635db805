"""JSON-LD with its contexts in place. None is ever fetched."""

import json
from pathlib import Path
from typing import Any
from urllib.parse import urljoin

from semanta.base.errors import UnreadableSource
from semanta.ingest.files.encoding import read_text
from semanta.ingest.readers.json_reader import check_json
from semanta.ingest.readers.xml.parser import WorkspaceOnly, base_iri

CONTEXT_SUFFIXES = (".jsonld", ".json")
_MOST_IN_A_CHAIN = 10
_MOST_PUT_IN = 100_000_000
"""In characters, since a few contexts that name each other many times could fill the memory."""


def with_contexts(text: str, folder: Path, contexts: dict[str, str]) -> str:
    """`contexts` has the files in `schemas/` that stand for addresses."""
    check_json(text)
    inlining = _Inlining(folder, contexts, text)
    whole = inlining.within(json.loads(text), ())
    return json.dumps(whole) if inlining.size else text


class _Inlining:
    def __init__(self, folder: Path, contexts: dict[str, str], text: str) -> None:
        self._folder, self._text, self.size = folder, text, 0
        self._files = {address.rstrip("/"): name for address, name in contexts.items()}

    def within(self, value: Any, chain: tuple[str, ...]) -> Any:
        if isinstance(value, list):
            return [self.within(each, chain) for each in value]
        if not isinstance(value, dict) or "@value" in value:
            return value
        found = {
            key: self._context(each, chain) if key == "@context" else self.within(each, chain)
            for key, each in value.items()
        }
        if isinstance(imported := found.get("@import"), str):
            del found["@import"]
            for each in self._context([imported], chain)[::-1]:
                found = each | found if isinstance(each, dict) else found
        return found

    def _context(self, value: Any, chain: tuple[str, ...]) -> Any:
        if isinstance(value, str):
            address = urljoin(chain[-1], value) if chain else value
            return self._context(self._stored(address, chain), (*chain, address))
        if not isinstance(value, list):
            return self.within(value, chain)
        parts = [self._context(each, chain) for each in value]
        return [each for part in parts for each in (part if isinstance(part, list) else [part])]

    def _stored(self, address: str, chain: tuple[str, ...]) -> Any:
        at = self._text.replace("\\/", "/").find(address)
        line = self._text.count("\n", 0, at) + 1 if at >= 0 else None
        if not (name := self._files.get(address.rstrip("/"))):
            raise UnreadableSource(
                f"Its context “{address:.200}” is elsewhere, and none is ever fetched. Save it as "
                "schemas/context.jsonld, and add to semanta.toml, under [[formats]]: "
                f'contexts = {{{json.dumps(address[:200])} = "schemas/context.jsonld"}}',
                line,
            )
        path = WorkspaceOnly(self._folder, CONTEXT_SUFFIXES).path_of(base_iri(name))
        try:
            if not path or not path.is_relative_to(self._folder / "schemas"):
                raise UnreadableSource("It is not a .jsonld or .json file in schemas/.")
            check_json(text := read_text(path).text)
            self.size += len(text)
            if len(chain) >= _MOST_IN_A_CHAIN or self.size > _MOST_PUT_IN:
                raise UnreadableSource("It is named too often, or contexts name each other.")
            if not isinstance(stored := json.loads(text), dict) or "@context" not in stored:
                raise UnreadableSource("It has no “@context”.")
        except UnreadableSource as error:
            raise UnreadableSource(f"Its context {name} is of no use: {error}", line) from None
        return stored["@context"]
