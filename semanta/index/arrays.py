"""One file for a tree of dataclasses whose leaves are arrays or plain JSON values.

The file is a magic word, a JSON header and the arrays' bytes, aligned. Nothing in it is ever
executed, so an index that came with someone else's workspace cannot run code.
"""

import dataclasses
import json
import math
import mmap
import os
import types
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, get_args, get_origin, get_type_hints

import numpy as np

from semanta.model.tables import Array
from semanta.sources.writing import write_atomically

T = TypeVar("T")

_MAGIC = b"SEMANTA\0"
_ALIGNMENT = 64
# A mapping holds a file descriptor, and a workspace may have 100,000 small files.
_SMALLEST_MAPPED = 1 << 22


class DamagedFile(Exception):
    """The file is missing, cut short or of another format. It is derived, so build it again."""


def save(path: Path, tree: Any, *, durable: bool = True) -> None:
    chunks: list[Any] = []
    size = 0

    def describe(value: Any) -> Any:
        nonlocal size
        if isinstance(value, np.ndarray):
            start, padding = size, -value.nbytes % _ALIGNMENT
            chunks.extend((np.ascontiguousarray(value).reshape(-1).data, bytes(padding)))
            size += value.nbytes + padding
            return [value.dtype.str, value.shape, start]
        if dataclasses.is_dataclass(value):
            return {f.name: describe(getattr(value, f.name)) for f in dataclasses.fields(value)}
        return [describe(item) for item in value] if isinstance(value, tuple) else value

    header = json.dumps({"tree": describe(tree), "size": size}).encode()
    header += b" " * (-(len(header) + 16) % _ALIGNMENT)
    start = [_MAGIC, len(header).to_bytes(8, "little"), header]
    write_atomically(path, start + chunks, durable=durable)


def load(path: Path, kind: type[T]) -> T:
    """The saved tree, with read-only arrays. Large files are mapped rather than read."""
    try:
        with path.open("rb") as file:
            large = os.fstat(file.fileno()).st_size >= _SMALLEST_MAPPED
            data = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) if large else file.read()
        start = 16 + int.from_bytes(data[8:16], "little")
        header = json.loads(data[16:start])
        if data[:8] != _MAGIC or len(data) != start + header["size"]:
            raise ValueError("wrong size or format")
        tree: T = _restore(header["tree"], kind, memoryview(data)[start:])
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise DamagedFile(f"{path.name}: {error}") from error
    return tree


@cache
def _field_types(kind: type) -> dict[str, Any]:
    hints = get_type_hints(kind)
    return {field.name: hints[field.name] for field in dataclasses.fields(kind)}


def _restore(saved: Any, kind: Any, data: memoryview) -> Any:
    if saved is None:
        return None
    if kind == Array:
        dtype, shape, start = saved
        return np.frombuffer(data, dtype, math.prod(shape), start).reshape(shape)
    if isinstance(kind, type) and dataclasses.is_dataclass(kind):
        return kind(**{n: _restore(saved[n], t, data) for n, t in _field_types(kind).items()})
    if get_origin(kind) is types.UnionType:
        return _restore(saved, get_args(kind)[0], data)
    if get_origin(kind) is tuple:
        return tuple(_restore(item, get_args(kind)[0], data) for item in saved)
    return saved
