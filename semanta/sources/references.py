"""Fields that point to records of the same document: by the DTD's word, or by their look."""

from collections import defaultdict
from collections.abc import Iterator

from semanta.model.roles import Role, is_own_id, is_pointing
from semanta.model.words import singular, tag_words
from semanta.sources.fields import Field
from semanta.sources.outline import Element
from semanta.sources.shapes import AttributeTypes, local

_NEVER_POINTING = (Role.NAME, Role.TITLE, Role.ALIAS, Role.DATE, Role.BIRTH_DATE)
# Ids made of letters alone, such as "NO" or "red", can equal a value by chance.
_LEAST_SHARE_FOR_WORDS = 0.9

Ids = dict[str, list[Element]]


def find_references(
    fields: list[Field], types: AttributeTypes
) -> tuple[set[Field], list[tuple[Field, Element]]]:
    """The fields that are their record's id, and each field with a record that it points to."""
    columns: dict[tuple[str, str, str], list[Field]] = defaultdict(list)
    for field in fields:
        columns[field.record.tag, field.path, field.attribute].append(field)
    id_fields, ids = _find_ids(list(columns.values()), types)
    references: list[tuple[Field, Element]] = []
    if ids:
        for column in columns.values():
            pointing = [field for field in column if field not in id_fields]
            if pointing:
                references += _follow(pointing, ids, _declared(column[0], types))
    return id_fields, references


def _declared(field: Field, types: AttributeTypes) -> str:
    if field.attribute == "xml:id":
        return "id"
    return types.get((local(field.element.tag), local(field.attribute)), "")


def _find_ids(columns: list[list[Field]], types: AttributeTypes) -> tuple[set[Field], Ids]:
    id_fields: set[Field] = set()
    ids: Ids = defaultdict(list)
    identified: set[Element] = set()

    def adopt(column: list[Field]) -> None:
        for field in column:
            id_fields.add(field)
            ids[field.text].append(field.record)
            identified.add(field.record)

    plain, possible = [], []
    for column in columns:
        first, declared = column[0], _declared(column[0], types)
        if declared == "id" or (first.declared and first.role == Role.IDENTIFIER):
            adopt(column)
        elif first.own and not declared and is_own_id(first.name, first.record.kind):
            plain += column
        elif first.own and not declared and first.attribute and first.role == Role.IDENTIFIER:
            possible.append(column)
    # <member id="p1"/> points to the fuller <person id="p1">…</person>.
    adopt([field for field in plain if not _is_bare(field.record)])
    adopt([field for field in plain if _is_bare(field.record) and not _repeats_id(field, ids)])
    for column in possible:
        unique = len({field.text for field in column}) == len(column)
        if unique and not any(field.text in ids or field.record in identified for field in column):
            adopt(column)
    return id_fields, dict(ids)


def _is_bare(record: Element) -> bool:
    named = any(tag_words(name)[-1:] == ("name",) for name in record.attributes)
    return not (record.children or record.text or named)


def _repeats_id(field: Field, ids: Ids) -> bool:
    others = ids.get(field.text, ())
    return any(not field.text.isdigit() or other.tag == field.record.tag for other in others)


def _follow(column: list[Field], ids: Ids, declared: str) -> Iterator[tuple[Field, Element]]:
    first = column[0]
    if not declared and first.role in _NEVER_POINTING:
        return
    tokens = [(field, token) for field in column for token in _tokens(field, ids)]
    found = [(field, token) for field, token in tokens if token in ids]
    said = bool(declared) or is_pointing(first.name)
    mostly = len(found) >= _LEAST_SHARE_FOR_WORDS * len(tokens) and first.role != Role.KIND
    hints = {singular(word) for part in first.path.split("/") for word in tag_words(part)}
    for field, token in found:
        targets = [target for target in ids[token] if target is not field.record]
        named = [target for target in targets if _tag_in(target, hints)]
        if token.isdigit():
            believed = said or (bool(named) and mostly and first.role != Role.QUANTITY)
        else:
            believed = said or mostly or not token.isalpha()
        # Records with one id and one tag are one thing, mentioned several times.
        if believed and len({target.tag for target in named or targets}) == 1:
            yield field, (named or targets)[0]


def _tag_in(record: Element, hints: set[str]) -> bool:
    parts = tag_words(record.tag)
    return bool(parts) and singular(parts[-1]) in hints


def _tokens(field: Field, ids: Ids) -> list[str]:
    if field.text in ids:
        return [field.text]
    tokens = [token.strip(",;").removeprefix("#") for token in field.text.split()]
    # Running text may happen to contain an id; a list of references is mostly ids.
    is_list = 2 * sum(token in ids for token in tokens) >= len(tokens) + (not field.attribute)
    return tokens if is_list else [field.text]
