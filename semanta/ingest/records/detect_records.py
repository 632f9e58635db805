"""Which elements of a document are records, and which are only wrappers or fields."""

import numpy as np

from semanta.base.arrays.columnar import Array, joined
from semanta.base.arrays.map_unique import cases, flagged, rows_where
from semanta.base.text.field_roles import (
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
from semanta.base.text.normalize import tag_words
from semanta.ingest.records.element_table import ElementTable

_ABOUT_PARENT = {"info", "details", "header", "identity", "identification", "names", "metadata"}
_QUALIFIERS = (Role.KIND, Role.QUANTITY, Role.DATE)


def local(name: str) -> str:
    return name.rpartition(":")[2]


def _is_about_parent(tag: str, parent_tag: str, has_id: bool, is_repeated: bool) -> bool:
    role = role_of(tag, parent_tag)
    parts = tag_words(tag)
    if role == Role.IDENTIFIER and parts[-1] in GENERIC_IDS:  # <footnoteId id="F1"/> points away
        return is_own_id(tag, parent_tag) or not has_id
    if role in (Role.NAME, Role.ALIAS, Role.IDENTIFIER):
        return True
    if parts[-1:] == ("alias",) or is_about_birth(tag):
        return True
    # <ownerDetails> is about its parent only inside <owner>.
    return (
        not is_repeated
        and bool(parts)
        and parts[-1] in _ABOUT_PARENT
        and set(parts[:-1]) <= {*tag_words(parent_tag), "personal", "general", "basic"}
    )


def _is_plural_of(parent_tag: str, tag: str) -> bool:
    """The only `amendment` in `amendments` is what it would be among others."""
    return local(parent_tag) == f"{local(tag)}s"


class RecordDetector:
    """In one document, elements with the same tag under the same tag are treated alike."""

    def __init__(self, outline: ElementTable) -> None:
        self._outline, ask = outline, outline.symbols.ask
        has_id = outline.having(ask(GENERIC_IDS.__contains__, outline.attributes.name))
        self.is_about_parent = ask(
            _is_about_parent,
            outline.tag,
            outline.of_parent(outline.kind),
            has_id,
            outline.position > 0,
        )
        """Whether a wrapper's fields name or identify its parent, as in `<name><first/></name>`."""
        has_value = (outline.text > 0) | (outline.value_of("value") > 0)
        names = outline.value_of("name")
        self.setting_name = np.where(names > 0, names, outline.value_of("key"))
        """The text that is a field's real name, as in `<field name="phone">…</field>`; or 0."""
        self.setting_name *= has_value & (outline.child_count == 0) & (outline.value_of("id") == 0)

    def find_records(self) -> Array:
        """Flags the roots, and elements that are named, have an id, or repeat and have fields."""
        outline = self._outline
        has_attributes = flagged(outline.attributes.element, len(outline))
        is_branch = (outline.child_count > 0) | has_attributes
        members = rows_where(is_branch & (outline.parent >= 0))
        tags = outline.tag[outline.parent[members]], outline.tag[members]
        shape, firsts = cases(cases(*tags)[0], outline.document[members])

        def some(flags: Array) -> Array:
            return flagged(shape[flags[members]], len(firsts))

        is_wrapper = self.is_about_parent[members[firsts]] | ~some(self.setting_name == 0)
        has_children = some(outline.child_count > 0)
        # With a single field, a record would only add a step between that field and its owner.
        has_grandchildren = flagged(outline.parent[members], len(outline))
        has_fields = some(has_attributes | (outline.child_count > 1) | has_grandchildren)
        # Where each has at most one child, that is the element after it.
        single = np.flatnonzero(outline.child_count[members] == 1)
        kinds = single[cases(shape[single], outline.tag[members[single] + 1])[1]]
        has_fields |= np.bincount(shape[kinds], minlength=len(firsts)) > 1
        is_repeated = some(outline.position > 0)
        is_repeated |= outline.symbols.ask(_is_plural_of, tags[0][firsts], tags[1][firsts])
        leaves = members[(is_repeated & ~has_children & ~is_wrapper)[shape]]
        is_full = np.where(has_children, has_fields, some(self._tell_much(leaves)))
        are_things = some(self._have_declared_id()) | (
            ~is_wrapper & (some(self._are_named()) | (is_repeated & is_full))
        )
        is_record: Array = outline.parent < 0
        is_record[members] = are_things[shape]
        return is_record

    def _have_declared_id(self) -> Array:
        outline = self._outline
        attributes, texts = outline.attributes, outline.symbols.texts
        is_id = attributes.name == outline.symbols.get("xml:id", -1)
        if any(outline.attribute_types):
            element = attributes.element
            columns = (outline.document[element], outline.tag[element], attributes.name)
            numbers, rows = cases(*columns)
            declared = [
                outline.attribute_types[document].get((local(texts[tag]), local(texts[name])))
                for document, tag, name in zip(*(c[rows].tolist() for c in columns), strict=True)
            ]
            is_id |= np.array([each == "id" for each in declared], bool)[numbers]
        return outline.having(is_id)

    def _are_named(self) -> Array:
        """Whether an element's own fields, with those of wrappers about it, name or identify it."""
        outline, ask = self._outline, self._outline.symbols.ask
        attributes, kind, parent = outline.attributes, outline.kind, outline.parent
        named = outline.having(
            ask(
                lambda name, tag: is_own_id(name, tag) or local(name) in IRI_FIELDS,
                attributes.name,
                kind[attributes.element],
            )
        )
        children = rows_where(((outline.text > 0) | self.is_about_parent) & (parent >= 0))
        at = joined([attributes.element, parent[children]])
        name = joined([attributes.name, outline.tag[children]])
        role = ask(role_of, name, kind[at], dtype=np.uint8)
        passes_up = self.is_about_parent & (outline.text == 0) & (parent >= 0)
        has_part = np.zeros((len(NAME_PARTS), len(outline)), bool)
        while len(at):
            named[at[ask(is_own_id, name, kind[at]) & (outline.child_count[at] > 1)]] = True
            for whole in WHOLE_NAMES[:2]:
                named[at[role == whole]] = True
            for flags, part in zip(has_part, NAME_PARTS, strict=True):
                flags[at[role == part]] = True
            going = passes_up[at]
            at, name, role = parent[at[going]], name[going], role[going]
        found: Array = named | (has_part.sum(axis=0, dtype=np.uint8) > 1)
        return found

    def _tell_much(self, leaves: Array) -> Array:
        """Flags those with several parts that could lead somewhere, unlike a date or a type."""
        outline, ask = self._outline, self._outline.symbols.ask
        attributes = outline.attributes
        rows = np.flatnonzero(flagged(leaves, len(outline))[attributes.element])
        holder = joined([attributes.element[rows], leaves])
        name = joined([attributes.name[rows], np.zeros_like(leaves)])
        text = joined([attributes.text[rows], outline.text[leaves]])
        tells = outline.texts.ask(lambda text: any(map(str.isalpha, text)), text)
        tells |= ask(is_pointing, name)
        tells &= ask(lambda name: role_of(name) not in _QUALIFIERS, name)
        holder = np.sort(holder[tells])
        return flagged(holder[1:][holder[1:] == holder[:-1]], len(outline))
