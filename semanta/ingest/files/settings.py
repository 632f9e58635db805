"""`semanta.toml`: the workspace's optional settings."""

import tomllib
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Annotated
from unicodedata import normalize

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError, field_validator

from semanta.base.errors import UnreadableSource, WorkspaceError
from semanta.ingest.files.encoding import decode, text_encoding

SETTINGS_FILE = "semanta.toml"
ROW = "row"
"""The tag of a table's rows."""

Paths = Annotated[
    list[str], BeforeValidator(lambda given: [given] if type(given) is str else given)
]


class _Table(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", strict=True)


class RecordRule(_Table):
    """Says that a tag stands for things, and which of its fields name and identify them."""

    tag: str = ROW
    name: Paths = []
    """One field, or the parts of the name in spoken order."""
    alias: Paths = []
    identifier: Paths = []


class Format(_Table):
    """What cannot be guessed about some documents."""

    files: str = "*"
    xsd: str | None = None
    encoding: str | None = None
    delimiter: str | None = Field(default=None, min_length=1, max_length=1)
    heading_row: int | None = Field(default=None, ge=0, le=50)
    records: list[RecordRule] = []
    strict: bool = False
    """Whether RDF with any fault is refused, rather than loaded without what is faulty."""
    contexts: dict[str, str] = {}
    """For the address of a JSON-LD context, the file in `schemas/` that has it."""

    @field_validator("delimiter")
    @classmethod
    def _usable_delimiter(cls, character: str) -> str:
        if character in '"\r\n':
            raise ValueError("A quotation mark or line end cannot separate cells")
        return character

    @field_validator("encoding")
    @classmethod
    def _known_encoding(cls, name: str) -> str:
        if not (known := text_encoding(name)):
            raise ValueError(f"“{name}” is not an encoding")
        return known


class Settings(_Table):
    same_as: bool = True
    """Whether `owl:sameAs` nodes count as one. Otherwise the statement is an ordinary step."""
    name_properties: list[str] = []
    """More properties that give names, as IRIs or prefixed names."""
    prefixes: dict[str, str] = {}
    """Prefixes for typing names, beside those that the files declare."""
    formats: list[Format] = []
    aliases: dict[str, Annotated[Paths, Field(min_length=1)]] = {}
    """Names for sets of sources."""
    domains: dict[str, Annotated[Paths, Field(min_length=1)]] = {}
    """Names for sets of classes, entities, ontologies and namespaces, for directed search."""

    trust: dict[str, Annotated[float, Field(ge=0, le=1)]] = {}
    """From 0 to 1, for files, folders, globs, aliases and named graphs. The later holds."""

    def made_strict(self) -> "Settings":
        return self.model_copy(update={"formats": [*self.formats, Format(strict=True)]})

    def format_of(self, source: str) -> Format:
        """All the formats whose `files` match, as one. A later one overrides an earlier."""
        merged = _GUESSED
        for each in self.formats:
            if is_among(source, each.files):
                given = {name: getattr(each, name) for name in each.model_fields_set}
                merged = merged.model_copy(
                    update=given | {"records": merged.records + each.records}
                )
        return merged


_GUESSED = Format()


def is_among(source: str, pattern: str) -> bool:
    """Whether a path, a folder or a glob takes in the source. Leading folders may be left out.

    >>> [is_among("documents/a/b.xml", each) for each in ("b.xml", "a", "a/*.xml", "*.csv")]
    [True, True, True, False]
    """
    if not (source.isascii() and pattern.isascii()):  # macOS decomposes the accents in names
        source, pattern = normalize("NFC", source), normalize("NFC", pattern)
    pattern = pattern.removeprefix("./").rstrip("/").replace("**/", "*")
    return f"/{pattern}/" in f"/{source}/" or fnmatchcase(f"/{source}", f"*/{pattern}")


def read_settings(folder: Path) -> Settings:
    path = folder / SETTINGS_FILE
    if not path.is_file():
        return Settings()
    if not path.resolve().is_relative_to(folder):
        raise WorkspaceError(f"{SETTINGS_FILE} is a link that leaves the workspace. Copy it in.")
    try:
        return Settings.model_validate(tomllib.loads(decode(path.read_bytes()).text))
    except RecursionError:
        raise WorkspaceError(f"{SETTINGS_FILE} cannot be read: it is nested too deep.") from None
    except (OSError, UnreadableSource, tomllib.TOMLDecodeError) as error:
        raise WorkspaceError(f"{SETTINGS_FILE} cannot be read: {error}") from None
    except ValidationError as error:
        fault = error.errors()[0]
        setting = ".".join(str(at + 1) if isinstance(at, int) else at for at in fault["loc"])
        if fault["type"] == "extra_forbidden":
            table = (Settings, Format, RecordRule)[len(fault["loc"]) // 2]
            cause = f"There is no such setting. Known: {', '.join(table.model_fields)}"
        else:
            cause = fault["msg"].removeprefix("Value error, ")
        raise WorkspaceError(f"{SETTINGS_FILE}, “{setting}”: {cause}.") from None
