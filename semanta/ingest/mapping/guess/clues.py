"""What a record's tag and other fields tell of the facts that it may state."""

from dataclasses import dataclass
from typing import cast

from semanta.ingest.mapping.guess.formats import Fields, having
from semanta.ingest.mapping.headings import read_heading
from semanta.ingest.mapping.shapes import Column, Shape
from semanta.ingest.mapping.spec import (
    PARTIES,
    EntityType,
    FactMapping,
)
from semanta.ingest.mapping.vocabulary import PartyRole, vocabulary
from semanta.model.results import FactKind

DEALINGS = ("payment", "debt", "contract", "communication")


@dataclass(frozen=True)
class Holder:
    """What other parties are related to: the record, the thing around it, or a column's party."""

    label: str
    type: EntityType | None


class Clues:
    def __init__(self, shape: Shape, fields: Fields, parties: list[Column] | None = None) -> None:
        self._shape, self._fields = shape, fields
        self.parties = having(fields, *PARTIES) if parties is None else parties

    def _has(self, meaning: str) -> bool:
        return any(each.meaning == meaning for each in self._fields.values())

    @property
    def _has_stake(self) -> bool:
        shares = having(self._fields, "share")
        return any(c.heading.has("share") and self._is_throughout(c) for c in shares)

    def _is_throughout(self, column: Column) -> bool:
        """Beside a role, a share that only some records have says nothing of the others."""
        return not self._has("role") or len(column.keys) >= self._shape.count

    def holder(self, column: Column) -> Holder:
        return Holder(column.label, self._fields[column].type)

    def _topic(self, column: Column | None = None) -> PartyRole | None:
        """What the file, the tag or a wrapper says that the facts are."""
        named = (each.text for each in having(self._fields, "name", "family name"))
        for text in (
            column.wrapper if column else "",
            self._shape.tag,
            self._shape.wrapper,
            *named,
        ):
            heading = read_heading(text)
            roles = [vocabulary().roles[each] for each in heading.named("roles")]
            if kinds := heading.named("kinds"):
                return PartyRole("", cast(FactKind, kinds[-1]), "subject")
            if len({each.kind for each in roles}) == 1 and roles[-1].kind != "other":
                return roles[-1]
        return None

    def _fact(self, kind: FactKind, subject: str, object_: str, word: str, why: str) -> FactMapping:
        if kind == "payment" and not word:
            headings = (
                self._shape.heading,
                *(c.heading for c in self._fields if len(c.heading.parts) == 1),
            )
            said = set().union(*(each.named("other") for each in headings))
            word = min(said & {"donation", "gift"}, default="")
        return FactMapping(kind=kind, subject=subject, object=object_, word=word, why=f"{why}.")
