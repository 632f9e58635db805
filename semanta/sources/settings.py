"""`semanta.toml`: the workspace's optional settings."""

import tomllib
from pathlib import Path

from pydantic import BaseModel, ConfigDict, ValidationError

from semanta.model.errors import UnreadableSource, WorkspaceError
from semanta.sources.decoding import decode

SETTINGS_FILE = "semanta.toml"


class Settings(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", strict=True)

    same_as: bool = True
    """Whether `owl:sameAs` nodes count as one. Otherwise the statement is an ordinary step."""
    name_properties: list[str] = []
    """More properties that give names, as IRIs or prefixed names."""
    prefixes: dict[str, str] = {}
    """Prefixes for typing names, beside those that the files declare."""


def read_settings(folder: Path) -> Settings:
    path = folder / SETTINGS_FILE
    if not path.exists():
        return Settings()
    if not path.resolve().is_relative_to(folder):
        raise WorkspaceError(f"{SETTINGS_FILE} is a link that leaves the workspace. Copy it in.")
    try:
        return Settings(**tomllib.loads(decode(path.read_bytes()).text))
    except (OSError, UnreadableSource, tomllib.TOMLDecodeError) as error:
        raise WorkspaceError(f"{SETTINGS_FILE} cannot be read: {error}") from None
    except ValidationError as error:
        fault = error.errors()[0]
        setting = ".".join(map(str, fault["loc"]))
        if fault["type"] == "extra_forbidden":
            cause = f"There is no such setting. Known: {', '.join(Settings.model_fields)}"
        else:
            cause = fault["msg"]
        raise WorkspaceError(f"{SETTINGS_FILE}, “{setting}”: {cause}.") from None
