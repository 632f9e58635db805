"""Which elements of a document are records, and which are only wrappers or fields."""

from collections import defaultdict
from collections.abc import Iterator

from semanta.model.roles import (
    GENERIC_IDS,
    IRI_FIELDS,
    NAME_PARTS,
    WHOLE_NAMES,
    Role,
    is_about_birth,
    is_own_id,
    is_pointing,
    role_of,
)
from semanta.model.words import tag_words
from semanta.sources.outline import Element

AttributeTypes = dict[tuple[str, str], str]

_ABOUT_PARENT = {"info", "details", "header", "identity", "identification", "names", "metadata"}
_QUALIFIERS = (Role.KIND, Role.QUANTITY, Role.DATE)


def local(name: str) -> str:
    return name.rpartition(":")[2]


def find_records(elements: list[Element], types: AttributeTypes) -> list[Element]:
    """The root, and elements that are named, have an id, or are repeated and have fields."""
    by_shape: dict[tuple[str, str], list[Element]] = defaultdict(list)
    for element in elements:
        if element.children or element.attributes:
            by_shape[element.shape].append(element)
    records = [elements[0]]
    for alike in by_shape.values():
        if alike[0].parent and _stand_for_things(alike, types):
            records += alike
    return sorted(records, key=lambda record: record.number)


def is_about_parent(element: Element) -> bool:
    """Whether a wrapper's fields name or identify its parent, as in `<name><first/></name>`."""
    parent_tag, tag = element.parent.kind if element.parent else "", element.tag
    role = role_of(tag, parent_tag)
    parts = tag_words(tag)
    if role == Role.IDENTIFIER and parts[-1] in GENERIC_IDS:  # <footnoteId id="F1"/> points away
        return is_own_id(tag, parent_tag) or not element.attributes.keys() & GENERIC_IDS
    if role in (Role.NAME, Role.ALIAS, Role.IDENTIFIER):
        return True
    if parts[-1:] == ("alias",) or is_about_birth(tag):
        return True
    # <ownerDetails> is about its parent only inside <owner>.
    return (
        not element.position
        and bool(parts)
        and parts[-1] in _ABOUT_PARENT
        and set(parts[:-1]) <= {*tag_words(parent_tag), "personal", "general", "basic"}
    )


def setting_name(element: Element) -> str | None:
    """The field's real name where it is written as `<field name="phone">…</field>`."""
    attributes = element.attributes
    if element.children or not (element.text or "value" in attributes) or "id" in attributes:
        return None
    return attributes.get("name") or attributes.get("key")


def _stand_for_things(alike: list[Element], types: AttributeTypes) -> bool:
    first = alike[0]
    has_id = any(
        types.get((local(first.tag), local(name))) == "id" or name == "xml:id"
        for name in {name for element in alike for name in element.attributes}
    )
    if has_id:
        return True
    if is_about_parent(first) or all(map(setting_name, alike)):
        return False
    if any(_is_named(element) for element in alike):
        return True
    if not any(element.position for element in alike):
        return False
    children = {child.tag for element in alike for child in element.children}
    if not children:
        return any(len(_telling_parts(leaf)) > 1 for leaf in alike)
    # With a single field, a record would only add a step between that field and its owner.
    return len(children) > 1 or any(
        element.attributes or len(element.children) > 1 or _has_grandchildren(element)
        for element in alike
    )


def _has_grandchildren(element: Element) -> bool:
    return any(child.children or child.attributes for child in element.children)


def _is_named(element: Element) -> bool:
    if any(
        is_own_id(name, element.kind) or local(name) in IRI_FIELDS for name in element.attributes
    ):
        return True
    roles = set()
    for name, within in _own_fields(element):
        roles.add(role_of(name, within))
        if is_own_id(name, element.kind) and len(element.children) > 1:
            return True
    return not roles.isdisjoint(WHOLE_NAMES[:2]) or len(roles.intersection(NAME_PARTS)) > 1


def _own_fields(element: Element) -> Iterator[tuple[str, str]]:
    for name in element.attributes:
        yield name, element.kind
    for child in element.children:
        if child.text:
            yield child.tag, element.kind
        elif is_about_parent(child):
            yield child.tag, element.kind
            yield from _own_fields(child)


def _telling_parts(leaf: Element) -> set[str]:
    """The attributes and text that could lead somewhere, unlike an amount, a date or a type."""
    return {
        name
        for name, value in (*leaf.attributes.items(), ("", leaf.text))
        if role_of(name) not in _QUALIFIERS and (is_pointing(name) or any(map(str.isalpha, value)))
    }
