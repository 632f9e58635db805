"""One file for a tree of dataclasses whose leaves are arrays or plain JSON values.

The file is a magic word, a JSON header and the arrays' bytes, aligned. Nothing in it is ever
executed, so an index that came with someone else's workspace cannot run code.
"""

import dataclasses
import json
import math
import mmap
import os
import stat
import types
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, get_args, get_origin, get_type_hints
from zlib import crc32

import numpy as np

from semanta.base.arrays.columnar import Array, read_only
from semanta.base.atomic_write import write_atomically

T = TypeVar("T")

_MAGIC = b"SEMANTA\0"
_ALIGNMENT = 64
_PAGE = 4096
_SAMPLED = (0, 9, 24)
"""Places in a page. Numbers of every width have their lowest byte at the first and last."""
# A mapping holds a file descriptor, and a workspace may have 100,000 small files.
_SMALLEST_MAPPED = 1 << 22


class DamagedFile(Exception):
    """The file is missing, cut short or of another format. It is derived, so build it again."""


def save(path: Path, tree: Any, *, durable: bool = True, lender: Any = None) -> None:
    """Arrays that are the very ones of `lender` are not written again, and `load` needs it too.

    A file that is not `durable` does not wait for the disk. A power cut may then leave it with
    blank pages, so it is sealed with a checksum, which `load` checks.
    """
    chunks: list[Any] = []
    size = 0
    lent = {id(array): number for number, array in enumerate(_arrays_in(lender))}

    def describe(value: Any) -> Any:
        nonlocal size
        if isinstance(value, np.ndarray):
            if id(value) in lent:
                return lent[id(value)]
            if value.nbytes > _PAGE and not value.any():  # such as a table's attributes
                return [value.dtype.str, value.shape, None]
            start, padding = size, -value.nbytes % _ALIGNMENT
            chunks.extend((np.ascontiguousarray(value).reshape(-1).data, bytes(padding)))
            size += value.nbytes + padding
            return [value.dtype.str, value.shape, start]
        if dataclasses.is_dataclass(value):
            return {f.name: describe(getattr(value, f.name)) for f in dataclasses.fields(value)}
        return [describe(item) for item in value] if isinstance(value, tuple) else value

    described = describe(tree)
    header = json.dumps(
        {"tree": described, "size": size, "seal": None if durable else _seal(chunks, size)}
    ).encode()
    header += b" " * (-(len(header) + 16) % _ALIGNMENT)
    start = [_MAGIC, len(header).to_bytes(8, "little"), header]
    write_atomically(path, start + chunks, durable=durable)


def load(path: Path, kind: type[T], lender: Any = None) -> T:
    """The saved tree, with read-only arrays. Large files are mapped rather than read."""
    try:
        if not stat.S_ISREG(path.lstat().st_mode):
            raise ValueError("not a plain file")
        with path.open("rb") as file:
            large = os.fstat(file.fileno()).st_size >= _SMALLEST_MAPPED
            data = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) if large else file.read()
        start = 16 + int.from_bytes(data[8:16], "little")
        header = json.loads(data[16:start])
        if data[:8] != _MAGIC or len(data) != start + header["size"]:
            raise ValueError("wrong size or format")
        body = memoryview(data)[start:]
        if header["seal"] is not None and header["seal"] != _seal([body], len(body)):
            raise ValueError("not written in full")
        tree: T = _restore(header["tree"], kind, body, list(_arrays_in(lender)))
    except (
        OSError,
        ValueError,
        LookupError,
        TypeError,
        OverflowError,
        RecursionError,
        MemoryError,
    ) as error:
        raise DamagedFile(f"{path.name}: {error}") from error
    return tree


def _seal(chunks: list[Any], size: int) -> int:
    """A checksum: of a small file whole, and of a few bytes in each page of a large one."""
    if size < _SMALLEST_MAPPED:
        return crc32(b"".join(chunks))
    sums, position = [0] * len(_SAMPLED), 0
    for chunk in chunks:
        data = np.frombuffer(chunk, np.uint8)
        for number, place in enumerate(_SAMPLED):
            sums[number] = crc32(data[(place - position) % _PAGE :: _PAGE].tobytes(), sums[number])
        position += len(data)
    return sum(sums)


def _arrays_in(tree: Any) -> Iterator[Array]:
    if isinstance(tree, np.ndarray):
        yield tree
    elif dataclasses.is_dataclass(tree):
        for field in dataclasses.fields(tree):
            yield from _arrays_in(getattr(tree, field.name))
    elif isinstance(tree, tuple):
        for item in tree:
            yield from _arrays_in(item)


@cache
def _field_types(kind: type) -> dict[str, Any]:
    hints = get_type_hints(kind)
    return {field.name: hints[field.name] for field in dataclasses.fields(kind)}


def _restore(saved: Any, kind: Any, data: memoryview, lent: list[Array]) -> Any:
    if saved is None:
        return None
    if kind == Array:
        if isinstance(saved, int):
            return lent[saved]
        dtype, shape, start = saved
        if start is None:
            return read_only(np.zeros(shape, dtype))
        return np.frombuffer(data, dtype, math.prod(shape), start).reshape(shape)
    if isinstance(kind, type) and dataclasses.is_dataclass(kind):
        return kind(**{n: _restore(saved[n], t, data, lent) for n, t in _field_types(kind).items()})
    if get_origin(kind) is types.UnionType:
        return _restore(saved, get_args(kind)[0], data, lent)
    if get_origin(kind) is tuple:
        return tuple(_restore(item, get_args(kind)[0], data, lent) for item in saved)
    return saved
