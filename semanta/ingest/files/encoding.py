"""From a file's bytes to its text: byte-order marks and encodings."""

import codecs
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain
from pathlib import Path

from semanta.base.errors import UnreadableSource
from semanta.ingest.files.code_pages import CYRILLIC, WESTERN, likely_code_page
from semanta.ingest.files.compression import opened
from semanta.model.results import Problem

_HEAD = 1 << 16
_REMEDY = "save it as UTF-8, or set “encoding” under [[formats]] in semanta.toml."
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED = re.compile(rb"\s*<\?xml[^>]*?encoding\s*=\s*[\"']([\w.-]+)[\"']")
_PLAIN_START = re.compile(rb"""<\?xml[^>]*?encoding=["'](?i:utf-8)["']|(?!\s*<\?xml)[\t-~]{2}""")
# Files declared Latin-1 are nearly always Windows-1252, which differs only in control codes.
_WINDOWS_1252 = {
    code: bytes([code]).decode("cp1252", "ignore") or chr(code) for code in range(0x80, 0xA0)
}


@dataclass(frozen=True)
class Decoded:
    text: str
    problems: tuple[Problem, ...] = ()


def read_text(path: Path, encoding: str | None = None) -> Decoded:
    """`encoding` is what the settings say of a file that is not Unicode."""
    with opened(path) as (stream, _):
        return decode(stream.read(), encoding)


def decode(data: bytes, encoding: str | None = None) -> Decoded:
    if not encoding and _PLAIN_START.match(data) and (b"\n" in data or b"\r" not in data):
        with suppress(UnicodeDecodeError):  # the usual case, which needs only one pass
            return Decoded(data.decode())
    decoding = Decoding(data, lambda: [data], encoding)
    return Decoded("".join(decoding.pieces([data])), decoding.problems)


class Decoding:
    """Decode by the mark, else as UTF-8 if the bytes are that, else as declared.

    Valid UTF-8 outranks a declaration, because other encodings almost never produce it by
    chance, while editors often convert a file and leave its declaration behind.
    """

    def __init__(
        self, head: bytes, chunks: Callable[[], Iterable[bytes]], encoding: str | None = None
    ) -> None:
        """`head` is how the content begins, and `chunks` gives all of it each time it is called."""
        self._chunks, wide = chunks, wide_encoding(head)
        self._skipped = len(codecs.BOM_UTF8) if head.startswith(codecs.BOM_UTF8) else 0
        self.problems: tuple[Problem, ...] = ()
        declared = encoding or _declared_encoding(head[self._skipped : _HEAD])
        if wide:
            self._settle(wide)
        elif declared and declared.startswith("iso2022"):  # seven-bit, so it passes for UTF-8
            self._settle(declared)
        else:
            try:
                self._settle("utf-8")
            except UnreadableSource as error:
                if declared:
                    self._settle(declared)
                else:
                    self._settle_by_guess(error.line)

    def _settle_by_guess(self, line: int | None) -> None:
        sample = next(chunk for chunk in self._chunks() if not chunk.isascii())
        first = next(at for at, byte in enumerate(sample) if byte > 0x7F)
        page = likely_code_page(sample[max(first - _HEAD, 0) : first + _HEAD])
        # Some pairs of Cyrillic letters happen to be valid UTF-8.
        as_utf8 = self._decoded(self._chunks(), "utf-8", "ignore")
        if page != CYRILLIC and not all(map(str.isascii, as_utf8)):
            cause = "The file mixes UTF-8 with other bytes, or has another encoding."
            raise UnreadableSource(f"{cause} Either {_REMEDY}", line)
        try:
            self._settle(f"cp{page}")
        except UnreadableSource:  # only Windows-1252 is read whatever its bytes
            page = WESTERN
            self._settle(f"cp{page}")
        guess = f"The file is not UTF-8, so it was read as Windows-{page}. If letters look wrong, "
        self.problems = (Problem("warning", line, guess + _REMEDY),)

    def _settle(self, encoding: str) -> None:
        self._encoding, self._has_line_feed = encoding, False
        for text in self._decoded(self._chunks(), encoding):
            self._has_line_feed = self._has_line_feed or "\n" in text

    def pieces(self, chunks: Iterable[bytes]) -> Iterator[str]:
        """The text. Lone carriage returns become line feeds, so that parsers count lines alike."""
        for text in self._decoded(chunks, self._encoding):
            yield text if self._has_line_feed else text.replace("\r", "\n")

    def _decoded(
        self, chunks: Iterable[bytes], encoding: str, errors: str = "strict"
    ) -> Iterator[str]:
        is_windows = encoding in ("iso8859-1", "cp1252")
        decoder = codecs.getincrementaldecoder("latin-1" if is_windows else encoding)(errors)
        skipped, line = self._skipped, 1
        for chunk in chain(chunks, [None]):
            data, skipped = (chunk or b"")[skipped:], max(skipped - len(chunk or b""), 0)
            state = decoder.getstate()
            try:
                text = decoder.decode(data, chunk is None)
            except UnicodeDecodeError as error:
                decoder.setstate(state)
                decoder.errors = "replace"
                sound = data[: max(len(data) - len(error.object) + error.start, 0)]
                line += decoder.decode(sound).count("\n")
                cause = f"The file is not valid {encoding}: {error.reason}"
                raise UnreadableSource(cause, line) from None
            except UnicodeError as error:
                raise UnreadableSource(f"The file is not valid {encoding}: {error}", line) from None
            line += text.count("\n")
            yield text.translate(_WINDOWS_1252) if is_windows else text


def wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32, if the first bytes show it."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    if len(data) >= 2 and data[:2].count(0) == 1:
        return "utf-16-be" if data[0] == 0 else "utf-16-le"
    return None


def _declared_encoding(data: bytes) -> str | None:
    """The declared encoding, unless it is one that the bytes have already been tried as."""
    declaration = _DECLARED.match(data)
    name = declaration and text_encoding(declaration[1].decode())
    return name if name and not name.startswith(("utf", "ascii")) else None


def text_encoding(name: str) -> str | None:
    """The standard name of an encoding, if it is one."""
    try:
        b"<".decode(name, "ignore")  # refuses codecs that are not text encodings
        return codecs.lookup(name).name
    except (LookupError, ValueError):
        return None
