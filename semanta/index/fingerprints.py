"""The names of derived files, which change with whatever they were made from."""

import json
import os
from functools import cache
from hashlib import blake2b
from pathlib import Path

_PACKAGE = Path(__file__).parent.parent
_SOURCES = (".py", ".toml", ".txt")


@cache
def _code_fingerprint() -> str:
    return package_fingerprint(_PACKAGE)


def package_fingerprint(package: Path) -> str:
    """Changes with any code or word list of the package, so no version number can be forgotten."""
    digest = blake2b(digest_size=8)
    for folder, inner, names in os.walk(package):
        inner[:] = sorted(set(inner) - {"__pycache__", "sample", "static", "templates"})
        for name in sorted(name for name in names if name.endswith(_SOURCES)):
            digest.update(name.encode() + Path(folder, name).read_bytes())
    return digest.hexdigest()


_written = json.JSONEncoder(default=ascii, check_circular=False).encode


def fingerprint(*parts: object) -> str:
    return blake2b(_written((_code_fingerprint(), parts)).encode(), digest_size=12).hexdigest()
