"""The names of derived files, which change with whatever they were made from."""

import json
from functools import cache
from hashlib import blake2b
from pathlib import Path

_PACKAGE = Path(__file__).parent.parent


@cache
def _code_fingerprint() -> str:
    """Changes with the code that shapes the index, so no version number can be forgotten."""
    digest = blake2b(digest_size=8)
    for part in ("model", "sources", "index", "search", "ranking", "sparql"):
        for path in sorted((_PACKAGE / part).rglob("*.py")):
            digest.update(path.read_bytes())
    digest.update((_PACKAGE / "quads.py").read_bytes())
    return digest.hexdigest()


_written = json.JSONEncoder(default=ascii, check_circular=False).encode


def fingerprint(*parts: object) -> str:
    return blake2b(_written((_code_fingerprint(), parts)).encode(), digest_size=12).hexdigest()
