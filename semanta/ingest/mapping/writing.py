"""Mappings as the text of a file, and changing one in a file while the rest stays as it is."""

import re
from contextlib import suppress
from typing import Any

from semanta.base.errors import SemantaError, UnreadableSource
from semanta.ingest.mapping.files import TABLE, parse_mappings, starts_of
from semanta.ingest.mapping.spec import GIVEN, FactMapping, FieldMapping, Mapping

HEADER = """\
# How Semanta reads some of your files. Edit it, then run "semanta mapping" to see the effect.
# Whatever you leave out is guessed. Delete the file to go back to the guess.
#
# [[records]]        One shape of record, found by "headings", "tag", "within" or "files".
#                    "is" says what each is: entity, event, fact, part, list or description.
# [records.fields]   What each field is: name, given name, middle name, family name, alias, id,
#                    party, key, identifier, phone, email, account, address, address part,
#                    role, status, start, end, date, period, share, amount, currency,
#                    amount received, signed amount, direction, text, property or nested.
#                    In full: Since = { is = "start", order = "DMY", of = "Owner" }
# [[records.facts]]  The "subject" owns, directs, works for or pays the "object". Each is a
#                    field, or "." for the record itself, or ".." for the one around it.
#                    "kind" is ownership, directorship, employment, membership, family,
#                    associate, representation, payment, debt, contract, communication,
#                    listing, or other with a "word" of your own.
"""
_UNPRINTABLE = re.compile(r"[\s\x00-\x1f\x7f]+")


def as_toml(mapping: Mapping) -> str:
    """With each reason for a guess as a comment."""
    head = _dumps(
        _plain(mapping, "fields", "facts") | ({"facts": []} if mapping.facts == [] else {})
    )
    parts = [f"{_comment(mapping.why)}[[{TABLE}]]\n{head}"]
    if mapping.fields:
        lines = (_comment(f.why) + _dumps({k: _inline(f)}) for k, f in mapping.fields.items())
        parts.append(f"[{TABLE}.fields]\n{''.join(lines)}")
    return "\n".join([*parts, *map(_fact, mapping.facts or ())])


def _dumps(table: dict[str, Any]) -> str:
    import tomlkit

    # tomlkit writes an escape character as "\e", which TOML 1.0 does not have.
    return re.sub(r"\\.", lambda m: r"\u001b" if m[0] == r"\e" else m[0], tomlkit.dumps(table))


def _plain(model: Mapping | FactMapping | FieldMapping, *without: str) -> dict[str, Any]:
    return model.model_dump(by_alias=True, exclude_defaults=True, exclude={"why", *without})


def _comment(why: str) -> str:
    return f"# {_UNPRINTABLE.sub(' ', why).strip()}\n" if why not in ("", GIVEN) else ""


def _inline(field: FieldMapping) -> Any:
    import tomlkit

    table = tomlkit.inline_table()
    table.update(_plain(field))
    return table if len(table) > 1 else field.meaning


def _fact(fact: FactMapping) -> str:
    return f"{_comment(fact.why)}[[{TABLE}.facts]]\n{_dumps({'kind': fact.kind, **_plain(fact)})}"


class MappingText:
    """A file as its heading and a passage for each mapping, with the comments just above that.

    Raises `UnreadableSource` if it has a fault.
    """

    def __init__(self, source: str, text: str = HEADER) -> None:
        self.mappings = [each.mapping for each in parse_mappings(text, source)]
        lines = text.replace("\r\n", "\n").split("\n")
        starts = starts_of(lines)
        if len(starts) != len(self.mappings):
            raise SemantaError(f"{source} cannot be changed safely. Edit it by hand.")
        for number, start in enumerate(starts):
            above = start
            while above and lines[above - 1].lstrip().startswith("#"):
                above -= 1
            starts[number] = above or start
        edges = zip([0, *starts], [*starts, len(lines)], strict=True)
        self._heading, *self.passages = ("\n".join(lines[start:end]) for start, end in edges)

    def __str__(self) -> str:
        parts = (each.strip("\n") for each in (self._heading, *self.passages))
        return "\n\n".join(filter(None, parts)) + "\n"

    def amend(self, number: int, new: Mapping) -> None:
        """Its comments stay, unless it is laid out in a way that cannot be changed in place."""
        from tomlkit.exceptions import TOMLKitError

        passage, self.passages[number] = self.passages[number], as_toml(new)
        with suppress(TOMLKitError, UnreadableSource):
            text = _amended(passage, self.mappings[number], new)
            if parse_mappings(text, "")[0].mapping.model_dump() == new.model_dump():
                self.passages[number] = text


def _amended(passage: str, old: Mapping, new: Mapping) -> str:
    import tomlkit

    document: Any = tomlkit.parse(passage.rstrip("\n") + "\n")
    table = document[TABLE][0]
    before, after = (_plain(each, "fields", "facts") for each in (old, new))
    for key in before.keys() - after.keys():
        del table[key]
    table.update({key: value for key, value in after.items() if value != before.get(key)})
    for label, field in new.fields.items():
        if field != old.fields.get(label):
            table["fields"][label] = _inline(field)
    if new.facts == old.facts:
        return tomlkit.dumps(document)
    if old.facts and new.facts and len(old.facts) == len(new.facts):
        for written, one, other in zip(table["facts"], old.facts, new.facts, strict=True):
            for key, value in other:
                if value != getattr(one, key):
                    written[key] = value
        return tomlkit.dumps(document)
    table.pop("facts", None)
    if new.facts == []:
        table["facts"] = []
    return "\n".join([tomlkit.dumps(document), *map(_fact, new.facts or ())])
