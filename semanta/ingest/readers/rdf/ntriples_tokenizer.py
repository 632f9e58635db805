"""The distinct tokens of a large N-Triples or N-Quads file, and its statements as their numbers.

A term comes many times, and a parser makes a Python object each time. This only cuts lines into
tokens and numbers them, so that the parser has to see each just once. It judges no token.
"""

import secrets
from collections.abc import Callable
from typing import IO

import numpy as np

from semanta.base.arrays.columnar import Array, Strings, joined, with_room
from semanta.base.arrays.jit import kernel

_BLOCK = 1 << 22
_TAB, _LINE_FEED, _RETURN, _SPACE, _QUOTE, _HASH, _DOT, _BACKSLASH = b'\t\n\r "#.\\'
_AHEAD = 256
_LOW = 0xFFFFFFFF
ABSENT = -1


@kernel
def _cut(data: Array, factor: int, spans: Array) -> int:
    """Write the start, end and hash of four tokens for each statement, and give their number.

    `data` ends with a line feed. It gives -1 for any line but a comment, or three or four tokens
    with space between them and a dot.
    """
    at, count, in_line, is_ended = np.uint64(0), 0, 0, False
    one, multiplier = np.uint64(1), np.uint64(factor)
    while at < len(data):
        byte = data[at]
        if byte in (_LINE_FEED, _RETURN):
            if in_line > 0:
                return -1
            is_ended = False
        elif byte == _HASH:
            while data[at + one] != _LINE_FEED and data[at + one] != _RETURN:
                at += one
        elif byte == _DOT and in_line >= 3:
            if in_line == 3:
                spans[count + 3, 0] = spans[count + 3, 1] = 0
            count, in_line, is_ended = count + 4, 0, True
        elif byte not in (_SPACE, _TAB):
            if is_ended or in_line == 4 or byte < _SPACE or count + 4 > len(spans):
                return -1
            start, digest = at, np.uint64(0)
            if byte == _QUOTE:
                at += one
                while data[at] != _QUOTE:
                    if data[at] == _BACKSLASH:
                        at += one
                    if data[at] in (_LINE_FEED, _RETURN):
                        return -1
                    digest = (digest + data[at]) * multiplier
                    at += one
            while data[at] > _SPACE:
                if data[at] == _DOT and in_line >= 2 and data[at + one] <= _SPACE:
                    break  # the statement's own dot, with no space before it
                digest = (digest + data[at]) * multiplier
                at += one
            if at == start:
                return -1
            row = count + in_line
            spans[row, 0], spans[row, 1], spans[row, 2] = start, at, digest >> np.uint64(33)
            in_line += 1
            continue
        at += one
    return count


@kernel
def _fetch(spans: Array, slots: Array, store: Array, offsets: Array, scratch: Array) -> None:
    """Bring what these tokens will need into the processor's cache.

    A look-up waits for memory three times in a row. In loops as tight as these, the waits overlap.
    """
    for row in range(len(spans)):
        scratch[row] = slots[spans[row, 2] & (len(slots) - 1)] & _LOW
    for row in range(len(spans)):
        end = offsets[scratch[row]]
        scratch[row] = store[max(end - 1, 0)] + store[max(end - spans[row, 1] + spans[row, 0], 0)]


@kernel
def _number(
    data: Array, spans: Array, slots: Array, store: Array, offsets: Array, known: int, out: Array
) -> int:
    """Write each token's number, store the new ones, and give how many are known now.

    `slots` is an open hash table, never over half full, of (hash, 1 + number) in 64 bits.
    """
    mask = len(slots) - 1
    for row in range(len(spans)):
        if row % _AHEAD == 0:
            _fetch(spans[row : row + _AHEAD], slots, store, offsets, out[row : row + _AHEAD])
        start, length, digest = spans[row, 0], spans[row, 1] - spans[row, 0], spans[row, 2]
        slot, number = digest & mask, ABSENT
        while length > 0 and number == ABSENT:
            entry = slots[slot]
            if entry == 0:
                number, known = known, known + 1
                stored = offsets[number]
                for at in range(length):
                    store[np.uint64(stored + at)] = data[np.uint64(start + at)]
                offsets[known], slots[slot] = stored + length, digest << 32 | known
            elif entry >> 32 == digest:
                other = (entry & _LOW) - 1
                stored, differing = offsets[other], 0
                if offsets[other + 1] - stored == length:
                    for at in range(length):
                        differing |= store[np.uint64(stored + at)] ^ data[np.uint64(start + at)]
                    number = ABSENT if differing else other
            slot = (slot + 1) & mask
        out[row] = number
    return known


@kernel
def _refile(old: Array, new: Array) -> None:
    for entry in old:
        if entry != 0:
            slot = (entry >> 32) & (len(new) - 1)
            while new[slot] != 0:
                slot = (slot + 1) & (len(new) - 1)
            new[slot] = entry


def scan(stream: IO[bytes], report: Callable[[], None]) -> tuple[Strings, Array] | None:
    """The tokens in order of appearance, and four numbers for each statement.

    None if some line is not laid out in the usual way, whether or not it is valid.
    """
    factor = secrets.randbits(63) | 1  # so that no file can be made to collide
    slots, store, offsets = np.zeros(2, np.int64), np.empty(0, np.uint8), np.zeros(1, np.int64)
    known, blocks, spans = 0, [], np.empty((0, 3), np.int64)
    while block := stream.read(_BLOCK):
        data = np.frombuffer(b"".join((block, stream.readline(), b"\n")), np.uint8)
        spans = with_room(spans, len(data) // 4 + 4)  # no valid statement is under 16 bytes
        if (count := _cut(data, factor, spans)) < 0:
            return None
        if len(slots) < 2 * (known + count):
            old, slots = slots, np.zeros(2 << (known + count).bit_length(), np.int64)
            _refile(old, slots)
        store = with_room(store, offsets[known] + len(data))
        offsets = with_room(offsets, known + count + 1)
        blocks.append(np.empty(count, np.int32))
        known = _number(data, spans[:count], slots, store, offsets, known, blocks[-1])
        report()
    return Strings(store[: offsets[known]], offsets[: known + 1]), joined(blocks).reshape(-1, 4)
