"""Noticing that the file which `infer` wrote no longer follows from the others."""

from pathlib import Path

import numpy as np

from semanta.base.arrays.columnar import Array
from semanta.base.arrays.mmap_file import DamagedFile, load, save
from semanta.ingest.files.compression import opened
from semanta.ingest.files.discovery import INFERRED_SOURCE
from semanta.store.rdf.statements import Statements

MARK = b"# Written by `semanta infer`, which replaces this file each time it runs."


def premises(statements: Statements) -> Array:
    """The rows of all other sources."""
    own = np.array([source != INFERRED_SOURCE for source in statements.sources], bool)
    return np.flatnonzero(own[statements.source])


def heading(statements: Statements) -> bytes:
    """Its second line is a checksum of the premises, in whatever order or files they stand."""
    lookup, rows = statements.terms.lookup, premises(statements)
    keys = np.zeros(len(statements.terms), np.uint64)
    keys[lookup.numbers] = lookup.keys.astype(np.uint64)
    subject, predicate, object_ = (
        keys[each[rows]] for each in (statements.subject, statements.predicate, statements.object)
    )
    mixed = (subject ^ subject >> 29 ^ predicate * 3) * (object_ | 1)
    return MARK + f"\n# Premises: {int(mixed.sum()):016x}".encode()


def _kept_heading(statements: Statements, path: Path) -> bytes:
    try:
        return load(path, str).encode()
    except DamagedFile:
        save(path, (made := heading(statements)).decode(), durable=False)
        return made


def staleness(folder: Path, statements: Statements, kept: Path) -> list[str]:
    """The checksum takes a pass over all statements, so it is `kept` in a file with them."""
    if INFERRED_SOURCE not in statements.sources:
        return []
    with opened(folder / INFERRED_SOURCE) as (stream, _):
        start = stream.read(1024).replace(b"\r", b"")
    if not start.startswith(MARK) or start.startswith(_kept_heading(statements, kept)):
        return []
    return [
        f"The RDF has changed since {INFERRED_SOURCE} was written. "
        "Run “semanta infer” again, or delete that file."
    ]
