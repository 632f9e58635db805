"""The fields of a document's records, and the names that they give those records."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from semanta.model.roles import NAME_PARTS, WHOLE_NAMES, Role, is_own_id, role_of
from semanta.model.values import Shape, shape_of
from semanta.sources.outline import Element
from semanta.sources.shapes import is_about_parent, local, setting_name, stands_for_value

_LONGEST_NAME = 400
_LONGEST_TEXT_NAME = 80


@dataclass(slots=True, eq=False)
class Field:
    record: Element
    element: Element
    attribute: str
    """Empty for the element's text."""
    path: str
    """Local names from the record down to the field."""
    name: str
    """The last name in the path that says anything."""
    text: str
    role: Role
    own: bool
    """Whether it may name or identify the record itself, and not something within it."""


def fields_of(record: Element, records: set[Element]) -> list[Field]:
    fields = list(_collect(record, record, "", True, records))
    own_roles = {field.role for field in fields if field.own}
    has_whole = Role.GIVEN_NAME in own_roles and len(own_roles.intersection(NAME_PARTS)) > 1
    for field in fields:
        if field.role in WHOLE_NAMES and not field.own:
            field.role = Role.PLAIN  # it names something else
        elif field.role == Role.TITLE and (has_whole or Role.NAME in own_roles):
            field.role = Role.KIND  # beside a name, a title is "Dr" or "Director"
        elif field.role in NAME_PARTS and not has_whole and field.name == "family":
            field.role = Role.PLAIN
    return fields


def _collect(
    record: Element, element: Element, path: str, own: bool, records: set[Element]
) -> Iterator[Field]:
    """`own` says whether the parent's fields are the record's own."""
    setting = setting_name(element) if element is not record else None
    if setting:
        attribute = "" if element.text else "value"
        text = element.text or element.attributes["value"]
        path = _below(path.rpartition("/")[0], setting.replace("/", " "))
        role = role_of(setting, record.tag)
        yield Field(record, element, attribute, path, setting, text, role, own)
        return
    if element.text:
        yield _text_field(record, element, path, own)
    own = element is record or (own and is_about_parent(element))
    measured = element is not record and element.text and shape_of(element.text) < Shape.TEXT
    for attribute, text in element.attributes.items():
        name = local(attribute)
        within = element.tag
        if name == "value" and element is not record:
            name, within = local(element.tag), element.shape[0]
        role = role_of(name, within)
        if measured and role == Role.PLAIN:
            role = Role.KIND  # it only qualifies a number or a date
        yield Field(
            record, element, attribute, _below(path, local(attribute)), name, text, role, own
        )
    for child in element.children:
        if child not in records:
            yield from _collect(record, child, _below(path, local(child.tag)), own, records)


def _text_field(record: Element, element: Element, path: str, own: bool) -> Field:
    named = element
    if stands_for_value(element.tag) and element is not record and element.parent is not record:
        named = element.parent or element
    role = role_of(named.tag, named.shape[0])
    if element is record:
        # <author id="a7">Ada Brook</author>: the text of an element with an id is its name.
        is_name = (
            len(element.text) <= _LONGEST_TEXT_NAME
            and not element.children
            and not element.text.endswith((".", "?", "!"))
            and any(is_own_id(name, element.tag) for name in element.attributes)
            and not any(role_of(name, element.tag) == Role.NAME for name in element.attributes)
        )
        role = Role.NAME if is_name and role == Role.PLAIN else Role.PLAIN
    name = local(named.tag)
    return Field(record, element, "", path or name, name, element.text, role, own)


def _below(path: str, name: str) -> str:
    return f"{path}/{name}" if path else name


def names_of(fields: list[Field]) -> list[tuple[str, Field]]:
    """A record's names, the best first, each with the (first) field that gives it."""
    whole, parts = [], defaultdict(list)
    for field in fields:
        if field.own and field.role in WHOLE_NAMES:
            whole.append((field.text, field))
        elif field.own and field.role in NAME_PARTS:
            parts[field.element if field.attribute else field.element.parent].append(field)
    assembled = []
    for group in parts.values():
        group.sort(key=lambda part: part.role)
        if group[0].role != group[-1].role:
            assembled.append((" ".join(part.text for part in group), group[0]))
            if len(group) > 2 and group[-1].role == Role.FAMILY_NAME:
                assembled.append((f"{group[0].text} {group[-1].text}", group[0]))
    names = sorted(whole + assembled, key=lambda name: name[1].role == Role.ALIAS)
    return [
        (" ".join(text.split()), field)
        for text, field in names
        if len(text) <= _LONGEST_NAME and any(map(str.isalnum, text))
    ]
