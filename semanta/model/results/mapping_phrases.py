"""A mapping in the words that the command line and the page both show."""

from collections.abc import Container

from semanta.base.text.grammar import with_article
from semanta.model.results.mappings import FactRule, MappedField, MappedShape, MappingResult
from semanta.model.results.phrases import counted

_RECORDS = {
    "entity": "is about one thing",
    "event": "is an event or a document",
    "fact": "connects its parties",
    "part": "adds details to something else",
    "list": "only lists things, and links none of them",
    "description": "only describes, and links nobody",
}
MEANING_HINTS = {
    "name": "of the record itself",
    "party": "a person or organisation",
    "key": "the number of another record",
    "identifier": "links all who share it",
    "text": "searched for names",
    "property": "only describes",
}
_VERBS = {
    "ownership": "owns",
    "directorship": "is an officer of",
    "employment": "works for",
    "membership": "is a member of",
    "family": "is a relative of",
    "associate": "is an associate of",
    "representation": "represents",
    "payment": "pays",
    "debt": "is owed by",
    "contract": "buys from",
    "communication": "contacts",
    "listing": "is listed by",
}
_FORMATS = {
    "order": {"DMY": "day first", "MDY": "month first", "YMD": "year first"},
    "decimal": {".": "decimal point", ",": "decimal comma"},
    "unit": {"percent": "in percent", "fraction": "as a fraction"},
}
_MOST_FILES = 3


def outcome(result: MappingResult) -> str:
    if not result.shapes:
        return "There are no tables, XML or JSON to show. RDF needs no mapping."
    own = sum(each.origin is not None for each in result.shapes)
    rest = f", {own:,} read by your mappings" if own else ", guessed"
    return f"{counted(len(result.shapes), 'layout')} of records{rest}."


def title(shape: MappedShape) -> str:
    return f"{shape.name} in {shape.within}" if shape.within else shape.name


def extent(shape: MappedShape) -> str:
    more = " and other files" * (len(shape.sources) > _MOST_FILES)
    return f"{counted(shape.records, 'record')} in {', '.join(shape.sources[:_MOST_FILES])}{more}"


def taken_for(shape: MappedShape) -> str:
    what = _RECORDS[shape.record]
    if shape.type and shape.record in ("entity", "event"):
        what = f"is taken for {with_article(shape.type.lower())}"
    return f"Each record {what}."


def party(label: str) -> str:
    return {".": "the record itself", "..": "the record around it"}.get(label, f"“{label}”")


def rule(fact: FactRule) -> str:
    """
    >>> rule(FactRule("ownership", "Owner", "Company", "", True, ""))
    '“Owner” owns “Company”'
    """
    one, other, word = party(fact.subject), party(fact.object), f" ({fact.word})" * bool(fact.word)
    if not fact.directed:
        text = f"{one} and {other} are listed together"
    else:
        text = f"{one} {_VERBS.get(fact.kind, '→')} {other}{word}"
    return text[0].upper() + text[1:]


def open_formats(field: MappedField) -> dict[str, dict[str, str]]:
    """The keys of its format that there is reason to choose, each with its values in words."""
    is_bare = field.meaning == "share" and not all("%" in each for each in field.examples)
    return {
        key: choices
        for key, choices in _FORMATS.items()
        if key in field.format or f"“{key}”" in field.why or (key == "unit" and is_bare)
    }


def details(field: MappedField, without: Container[str] = ()) -> str:
    """Whom it is about and how it is written.

    >>> details(MappedField("Since", "start", "Owner", {"order": "DMY"}, "", ()))
    'of “Owner”, day first'
    """
    given = {key: each for key, each in field.format.items() if key not in without}
    parts = [f"of {party(field.of)}"] if field.of else []
    parts += (str(given[key]).lower() for key in ("type",) if key in given)
    parts += (words[str(given[key])] for key, words in _FORMATS.items() if key in given)
    worded = {"currency": "in {}", "scale": "times {:,}", "refers_to": "refers to “{}”"}
    parts += (words.format(given[key]) for key, words in worded.items() if key in given)
    return ", ".join(parts)
