"""Every error that Semanta raises on purpose, sorted by whose fault it is."""

from collections.abc import Sequence


class SemantaError(Exception):
    """The root of Semanta's errors."""


class InvalidQuery(SemantaError, ValueError):
    """The question is malformed: an option is missing, unknown or out of range.

    For a syntax error, ``column`` is its place in the query's text, counted from 1.
    """

    def __init__(self, message: str, column: int | None = None) -> None:
        super().__init__(message)
        self.column = column


class StaleToken(InvalidQuery):
    """The workspace has changed since a token of interactive deepening was made."""


class UnknownEntity(SemantaError, LookupError):
    """Nothing in the workspace answers to a name.

    ``suggestions`` holds near names. ``warnings`` names the sources that could not be read, since
    the entity may be in one of them.
    """

    what = "entity"
    advice = "Try one word of its name, or its IRI."

    def __init__(
        self, name: str, suggestions: Sequence[str] = (), warnings: Sequence[str] = ()
    ) -> None:
        super().__init__(name)
        self.name = name
        self.suggestions = tuple(suggestions)
        self.warnings = tuple(warnings)

    def __str__(self) -> str:
        if not self.suggestions:
            return f"Unknown {self.what} “{self.name}”. {self.advice}"
        near = ", ".join(f"“{name}”" for name in self.suggestions)
        return f"Unknown {self.what} “{self.name}”. Did you mean {near}?"


class UnknownRelation(UnknownEntity):
    """No property, namespace or field answers to the name of a relation."""

    what = "relation"
    advice = "Give a complex relation, a property, or the tag of a field."


class UnknownClass(UnknownEntity):
    """No class or tag answers to a name."""

    what = "class"
    advice = "Give a class, or the tag of records."


class WorkspaceError(SemantaError):
    """The workspace's folder, settings or index cannot be used."""


class RemoteError(SemantaError):
    """An endpoint, a site or Spark cannot be reached, or will not answer."""


class TookTooLong(SemantaError):
    """The time ran out for a question that has no partial answer."""


class SourceExists(SemantaError):
    """Another file has the name, and replacing it was not asked for."""


class UnreadableSource(SemantaError):
    """One file cannot be read. Indexing turns this into a problem of that source and goes on."""

    def __init__(self, cause: str, line: int | None = None) -> None:
        super().__init__(cause)
        self.cause = cause
        self.line = line
