"""The fields of a document's records, and the names that they give those records."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from semanta.model.names.reading import read_name
from semanta.model.names.terms import GENERATIONS
from semanta.model.roles import NAME_PARTS, WHOLE_NAMES, Role, is_own_id, role_of
from semanta.model.values import Shape, is_placeholder, shape_of
from semanta.model.words import fold, tag_words
from semanta.sources.outline import Element, stands_for_value
from semanta.sources.shapes import is_about_parent, local, setting_name

_LONGEST_NAME = 400
_LONGEST_TEXT_NAME = 80
_BARE_PARTS = ("first", "middle", "last", "family", "given")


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
    declared: bool = False
    """Whether its role is not guessed, but given in the settings."""


def fields_of(record: Element, records: set[Element]) -> list[Field]:
    fields = list(_collect(record, record, "", True, records))
    own_roles = {field.role for field in fields if field.own}
    has_whole = Role.GIVEN_NAME in own_roles and len(own_roles.intersection(NAME_PARTS)) > 1
    for field in fields:
        if field.role in WHOLE_NAMES and not field.own:
            field.role = Role.PLAIN  # it names something else
        elif field.role == Role.BIRTH_DATE and not any(map(str.isdigit, field.text)):
            field.role = Role.PLAIN  # born: Riga
        elif field.role == Role.TITLE and (has_whole or Role.NAME in own_roles):
            field.role = Role.KIND  # beside a name, a title is "Dr" or "Director"
        elif field.role in NAME_PARTS and not has_whole and field.name in _BARE_PARTS:
            field.role = Role.PLAIN
    numbered = [field for field in fields if field.role in NAME_PARTS and _number_of(field)]
    if len(numbered) < 3 and all(" " in field.text for field in numbered):
        for field in numbered:  # name1 and name2 are two people
            field.role = Role.PLAIN
    return fields


def _number_of(part: Field) -> int:
    return int(part.name[-1]) if part.name[-1] in "123456" else 0


def _collect(
    record: Element, element: Element, path: str, own: bool, records: set[Element]
) -> Iterator[Field]:
    """`own` says whether the parent's fields are the record's own."""
    setting = setting_name(element) if element is not record else None
    if setting:
        attribute = "" if element.text else "value"
        text = element.text or element.attributes["value"]
        path = _below(path.rpartition("/")[0], setting.replace("/", " "))
        role = role_of(setting, record.kind)
        yield Field(record, element, attribute, path, setting, text, role, own)
        return
    if element.text:
        yield _text_field(record, element, path, own)
    own = element is record or (own and is_about_parent(element))
    measured = element is not record and element.text and shape_of(element.text) < Shape.TEXT
    for attribute, text in element.attributes.items():
        name = local(attribute)
        within = element.kind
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
    role = role_of(named.tag, named.parent.kind if named.parent else "")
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
            around = field.element if field.attribute else field.element.parent
            parts[None if field.declared else around].append(field)
    assembled = []
    for group in parts.values():
        group.sort(key=lambda part: (part.role, _number_of(part)))
        # A user may type the name with its "n/a", as the file has it. "Na" is a real name.
        real = [part for part in group if not is_placeholder(part.text) or part.text == "Na"]
        if real and real[0].role != real[-1].role:
            assembled += _assemble(real, fields, [text for text, _ in whole])
            if real != group:
                assembled.append((" ".join(part.text for part in group), group[0]))
        elif (
            real
            and real[0].role != Role.MIDDLE_NAME
            and all(f.role == Role.ALIAS for _, f in whole)
        ):
            assembled.append((real[0].text, real[0]))  # a firm, in a form made for people
    names = sorted(whole + assembled, key=lambda name: name[1].role == Role.ALIAS)
    return [
        (" ".join(text.split()), field)
        for text, field in names
        if len(text) <= _LONGEST_NAME and any(map(str.isalnum, text))
    ]


def _assemble(parts: list[Field], fields: list[Field], whole: list[str]) -> list[tuple[str, Field]]:
    """The name in full, and with a nickname for the given names. A "Jr." is never left out."""
    text = " ".join(part.text for part in parts)
    suffixes = [fold(field.text) for field in fields if "suffix" in tag_words(field.name)]
    generations = [GENERATIONS.get(each) for each in suffixes]
    generations += [read_name(name).generation for name in whole]
    generation = next(filter(None, generations), "") if not read_name(text).generation else ""
    suffix = f" {generation.title()}." if generation in ("jr", "sr") else f" {generation.upper()}"
    familiar = [
        (f"{field.text} {parts[-1].text}{suffix}", field)
        for field in fields
        if field.role == Role.ALIAS and fold(field.name) == "nickname" and " " not in field.text
        if parts[-1].role == Role.FAMILY_NAME
    ]
    return [(text + suffix, parts[0]), *familiar]
