"""What one column holds, from its heading and its values."""

from collections.abc import Callable
from typing import Any

from semanta.base.names.parser import sort_of_tag
from semanta.base.text.field_roles import IRI_FIELDS, Role, is_note, is_register, scheme_of
from semanta.base.text.normalize import spaced, tag_words, words
from semanta.base.text.value_types import is_distinctive
from semanta.ingest.mapping.dates import is_open, read_date, read_period
from semanta.ingest.mapping.headings import read_heading, role_in_cell
from semanta.ingest.mapping.identifiers import looks_like
from semanta.ingest.mapping.numbers import in_heading, read_amount, read_currency, read_share
from semanta.ingest.mapping.parties import (
    holds_parties,
    is_role_noun,
    type_of_heading,
    type_of_name,
    type_of_values,
)
from semanta.ingest.mapping.shapes import Column
from semanta.ingest.mapping.spec import IDENTIFYING, FieldMapping, Meaning
from semanta.ingest.mapping.vocabulary import means, vocabulary

_MOST = 0.6
_OF_ROLE: dict[Role, Meaning] = {
    Role.NAME: "name",
    Role.TITLE: "name",
    Role.ALIAS: "alias",
    Role.GIVEN_NAME: "given name",
    Role.MIDDLE_NAME: "middle name",
    Role.FAMILY_NAME: "family name",
}
ADDRESS_PARTS = ("address", "street", "house", "city", "postcode", "region", "country")
BY_VALUES = "Its values are names of people or organisations."
BY_HEADING = "Its heading says so."


def meaning(name: Meaning, why: str, **more: Any) -> FieldMapping:
    return FieldMapping(meaning=name, why=why, **more)


def guess_field(column: Column) -> FieldMapping:
    """The first test that has an answer decides. The record's other columns may still change it."""
    tests: tuple[Callable[[Column], FieldMapping | None], ...] = (
        _name, _reference, _date, _quantity, _contact, _description, _code, _party,
    )  # fmt: skip
    for test in tests:
        if found := test(column):
            return found
    if len(set(column.samples)) == 1 < len(column.samples) and not column.known:
        return meaning("property", "It has one value throughout.")
    if column.role in (Role.KIND, Role.QUANTITY, Role.DATE, Role.BIRTH_DATE):
        return meaning("property", "Its heading suggests a detail, so it links nobody.")
    return meaning("text", "Nothing shows what it is, so only known names in it count.")


def joins_holders(column: Column) -> bool:
    """For the literals of an RDF property: whether they identify or name a party."""
    return guess_field(column).meaning in (*IDENTIFYING, "party")


def _name(column: Column) -> FieldMapping | None:
    heading = column.heading
    if column.role in _OF_ROLE and (column.is_own or column.role == Role.ALIAS):
        why = "The settings say so." if column.is_declared else BY_HEADING
        return meaning(_OF_ROLE[column.role], why)
    if column.wrapper or not column.is_own or not column.part(_has_letters):
        return None
    for concept, part in (("family", "family name"), ("middle", "middle name"), ("name", "name")):
        if heading.is_only(concept):
            return meaning(part, BY_HEADING)  # type: ignore[arg-type]
    return meaning("given name", BY_HEADING) if heading.is_only("given") else None


def _has_letters(text: str) -> bool:
    return any(map(str.isalpha, text))


def _reference(column: Column) -> FieldMapping | None:
    if column.target:
        return meaning("key", "Its values are the ids of other records in the file.")
    if column.is_declared:
        return meaning("id", "The settings say so.")
    if has_iri(column):
        return meaning("id", "It is the record's own IRI.")
    return None


def has_iri(column: Column) -> bool:
    is_said = column.is_own and "".join(tag_words(column.path)) in IRI_FIELDS - {"resource"}
    return is_said and column.part(lambda text: ":" in text and " " not in text) > 0.5


def _date(column: Column) -> FieldMapping | None:
    heading = column.heading
    is_said = heading.has("date", "start", "end", "other_date") or column.role == Role.DATE
    if is_said and column.part(lambda text: read_period(text)[0]) >= _MOST:
        return meaning("period", "Its values are spans of time.")
    dated = column.part(lambda text: read_date(text) and (is_said or not read_amount(text, ".")))
    # A spreadsheet's day numbers are not read, since it has two calendars. The status says so.
    dated += heading.has("date") * column.part(lambda text: text.isdigit() and len(text) == 5)
    if dated + column.part(is_open) < (0.3 if is_said else _MOST):
        return None
    if heading.has("other_date") or column.role == Role.BIRTH_DATE:
        return meaning("property", "It is a date, but not that of a fact.")
    # "Do" is "until" in Polish, but only "of the" in the middle of "Data do pagamento".
    inner = [part for part in heading.parts[1:-1] if "other.filler" in part[1]]
    bounds = [
        "start" if "fields.start" in part[1] else "end"
        for part in heading.parts
        if part[1] & {"fields.start", "fields.end"} and part not in inner
    ]
    if bounds:
        return meaning("start" if bounds[-1] == "start" else "end", BY_HEADING)
    return meaning("date", "Its values are dates.")


def _quantity(column: Column) -> FieldMapping | None:
    heading = column.heading
    if heading.has("currency") and column.part(read_currency) >= _MOST:
        return meaning("currency", BY_HEADING)
    if column.part(read_share) >= _MOST and (heading.has("share") or column.part(_has_percent)):
        return meaning("share", "Its values are percentages.")
    if heading.has("share", "percent") and not heading.has("id", "amount"):
        if unit := _unit(column):
            return meaning("share", f"Its heading says so, and each value is a {unit}.", unit=unit)
        if not column.part(_has_letters):
            return meaning("property", "Its numbers may count shares, so they are no percentages.")
    amounts = [each for text in column.few if (each := read_amount(text) or read_amount(text, "."))]
    if not amounts or len(amounts) < _MOST * len(column.few):
        return None
    currency, scale = in_heading(column.text)
    if heading.has("amount") and heading.has("property") and not currency:
        return meaning("property", "It is a sum, but not what changed hands.")
    if currency or (heading.has("amount") and not heading.has("id")):
        return meaning("amount", BY_HEADING, currency=currency, scale=scale)
    if 2 * sum(bool(its) for _, its in amounts) > len(amounts) and not heading.has("id"):
        return meaning("amount", "Its values are sums of money.")
    return None


def as_amount(name: Meaning, column: Column, why: str) -> FieldMapping:
    """In the currency and scale that its heading shows."""
    currency, scale = in_heading(column.text)
    return meaning(name, why, currency=currency, scale=scale)


def _has_percent(text: str) -> bool:
    return "%" in text or "percent" in text


def _unit(column: Column) -> str | None:
    """A column of "Shares" counts them, and one that is all ones could be either."""
    others = sum(not read_share(text, "percent") for text in column.few)
    if not column.few or others > max(
        len(column.few) / 10, len(column.few) > 2
    ):  # one may be a total
        return None
    if column.heading.has("percent"):
        return "percent"
    if "shares" in words(column.text):
        return None
    numbers = [each[0] for text in column.samples if (each := read_share(text, "percent"))]
    return "percent" if max(numbers) > 0.01 else "fraction" if min(numbers) < 0.01 else None


def _contact(column: Column) -> FieldMapping | None:
    heading = column.heading
    if heading.has("type", "property", "reporter") or column.role == Role.KIND:
        return None
    if read_heading(column.wrapper).has("reporter", "other_date") and not heading.has("phone"):
        return None
    if column.part(lambda text: looks_like(text) == "email") >= _MOST:
        return meaning("email", "Its values are e-mail addresses.")
    if column.part(lambda text: sum(map(str.isdigit, text)) > 3) >= 0.5 or not column.samples:
        for each in ("phone", "account"):
            if heading.has(each) and not column.is_id:
                return meaning(each, BY_HEADING)
    if heading.has("website") or heading.ends_in("fields.email"):
        return meaning("identifier", BY_HEADING)
    is_written = column.part(lambda text: " " in text or len(text) < 25) >= _MOST
    if (
        is_written
        and heading.has("address", "street")
        and not heading.has("city", "postcode", "country", "id")
    ):
        return meaning("address", BY_HEADING)
    for kind in ("phone", "account", "address"):
        is_so = column.part(lambda text, kind=kind: looks_like(text) == kind) >= _MOST  # type: ignore[misc]
        if is_so and not (is_code(column) or heading.has("text", "company", "title")):
            return meaning(kind, f"Its values look like a{'n' * (kind != 'phone')} {kind}.")
    return None


def _description(column: Column) -> FieldMapping | None:
    heading = column.heading
    if heading.has("reporter") or read_heading(column.wrapper).has("reporter"):
        return meaning("property", "It says who reported or kept the data.")
    if heading.has("status") and any(map(_is_over, column.samples)):
        return meaning("status", "It says that some are over, or did not happen.")
    is_flag = heading.is_only("is_current") or (
        len(heading.parts) == 1 and "former" in heading.named("other")
    )
    if is_flag and all(means(t, "other.no") or means(t, "other.yes") for t in column.samples):
        return meaning("status", "It says whether each is over.")
    if heading.has("issuer"):
        return meaning("property", "It says who keeps the register.")
    is_typed = heading.has("type") or heading.ends_in("fields.title") or column.role == Role.KIND
    is_post = heading.has("role", "job") or (heading.is_only("title") and not heading.has("text"))
    if not heading.has("id") and column.part(_has_letters) >= _MOST:
        is_state = heading.has("status") and column.part(lambda text: role_in_cell(text)[1]) > 0
        if is_typed and not is_state and column.part(is_a_role) >= 0.3:  # "Paid" names no payer
            return meaning("role", "Its values are roles.")
        is_named = holds_parties(column) and not heading.is_only("role", "job")
        if is_post and not column.part(_is_an_honorific) and not is_named:
            return meaning("role", BY_HEADING)
    is_firm = heading.has("company") and holds_parties(column, surely=True)  # a public "Body"
    is_firm = is_firm and column.part(lambda text: sum(map(str.islower, text.split())) > 2) < 0.2
    if (is_note(column.text) or heading.ends_in("fields.text")) and not is_firm:
        return meaning("text", "It is free text, in which names are looked for.")
    describing = (*ADDRESS_PARTS, "title", "type", "property", "other_date", "currency")
    if any(heading.head_is(f"fields.{each}") for each in describing):
        is_party = (
            words(column.text)[:1] == ["party"] and len(heading.parts) + bool(heading.number) > 1
        )
        is_party = is_party or (
            words(column.text) == ["party"] and column.part(_has_legal_form) >= _MOST
        )
        if not is_party and not (heading.has("from") and holds_parties(column)):
            return meaning("property", "Its heading suggests a detail, so it links nobody.")
    return None


def _is_over(text: str) -> bool:
    return means(text, "other.former") or means(text, "other.void")


def is_a_role(text: str) -> bool:
    role, is_directed = role_in_cell(text)
    return bool(role) or is_directed or (len(text) < 30 and is_role_noun(text))


def _is_an_honorific(text: str) -> bool:
    return text.lower().strip(". ") in ("mr", "mrs", "ms", "miss", "dr", "prof")


def is_code(column: Column) -> bool:
    return column.role == Role.IDENTIFIER or column.heading.has("id", "register")


def _code(column: Column) -> FieldMapping | None:
    heading = column.heading
    is_own = heading.is_only("id") or (
        heading.has("id") and heading.stem == read_heading(column.record_tag).stem
    )
    if column.is_id or (is_own and column.variety == 1 and not column.wrapper):
        return meaning("id", "It is the record's own id.")
    if heading.has("register") or (is_code(column) and is_register(scheme_of(column.text))):
        return meaning("identifier", "Its heading names a public register.")
    if not is_code(column) and column.part(_has_legal_form) >= _MOST:
        return None
    is_telling = column.part(lambda text: is_distinctive(text) and text.count(" ") < 4) >= _MOST
    is_lettered = (
        column.part(lambda text: not (read_amount(text, ".") or read_amount(text, ","))) >= _MOST
    )
    is_lettered = is_lettered and column.role == Role.PLAIN and not heading.roles
    if is_telling and (is_code(column) or is_lettered):
        if heading.named("records") and not heading.named("roles"):
            return meaning("property", "It numbers a batch or a document.")
        if column.variety > 0.5 or len(column.samples) < 3:
            return meaning("identifier", "Its values are codes that few records share.")
    return meaning("property", "It is a code that many may share.") if is_code(column) else None


def _is_one_word(text: str) -> bool:
    return text.isalpha() and text.lower() != text.upper()


def _has_legal_form(text: str) -> bool:
    return " " in text and type_of_name(text) == "Company"


def _party(column: Column) -> FieldMapping | None:
    heading = column.heading
    if not column.samples or (
        words(spaced(column.text))[:1] in (["is"], ["has"]) and not column.part(type_of_name)
    ):
        return None
    last = [c for _, c in heading.parts if not c & {"fields.name", "other.filler"}]
    is_said = heading.roles or is_role_noun(column.text) or sort_of_tag(column.text) is not None
    is_said = is_said or any(
        f"fields.{each}" in concepts
        for each in ("person", "company", "party", "bank", "thing")
        for concepts in (
            last if heading.number or (not all(last[1:]) and len(last) == 2) else last[-1:]
        )
    )
    if is_said and column.part(lambda text: tuple(words(text)) in vocabulary().concepts) >= _MOST:
        return meaning("property", "Its values are sorts of thing, and no names.")
    is_kin = bool(heading.roles) and all(each.kind == "family" for each in heading.roles)
    if is_kin and column.known < 0.5 and column.part(_is_one_word) >= _MOST:
        return meaning("property", "Its values are given names or patronymics, which many share.")
    if is_said and max(column.part(_has_letters), column.part(is_distinctive)) >= _MOST:
        return meaning("party", BY_HEADING, type=type_of_values(column) or type_of_heading(heading))
    is_constant = len(set(column.samples)) == 1 < len(column.samples)
    if column.role in (Role.PLAIN, Role.QUANTITY) and not is_constant and holds_parties(column):
        return meaning("party", BY_VALUES, type=type_of_values(column))
    return None
