"""People and organisations that no record describes: only fields such as `author` name them."""

from collections import defaultdict
from dataclasses import dataclass, field

from semanta.base.arrays.columnar import Array
from semanta.base.arrays.map_unique import among, in_order
from semanta.base.names.compare import Similarity
from semanta.base.names.parser import Sort, read_name, sort_of_tag
from semanta.base.text.field_roles import is_note
from semanta.base.text.normalize import name_key
from semanta.base.text.value_types import is_placeholder
from semanta.resolution.features.blocking import BlockingIndex, Sought
from semanta.resolution.features.rdf_profiles import Fit
from semanta.resolution.matching.disambiguate import Choice, Option, Weight, choose

_UNWEIGHED = Weight(frozenset(), 0, 0, False)


def names_a_party(text: str, tag: str) -> bool:
    """Whether the field's tag or the way that its text is written shows that it names someone."""
    name, sort = read_name(text), sort_of_tag(tag)
    if not name.words or is_placeholder(text) or not any(map(str.isalpha, name.words)):
        return False
    if sort is None:  # neither "Agent for Acme Ltd" nor "Class A Stock" is anyone's name
        is_plain = not any(word.islower() for word in text.split())
        is_dotted = name.sort == Sort.PERSON and "." in text and len(name.words) < 5
        return is_plain and not is_note(tag) and (name.sort == Sort.ORGANISATION or is_dotted)
    return len(name.words) > 1 or sort == Sort.ORGANISATION or name.sort != Sort.OPEN


@dataclass
class NameVariant:
    text: str
    sort: Sort
    fields: list[int] = field(default_factory=list)
    doubts: dict[int, int] = field(default_factory=dict)
    """The entities that it may mean, each with the first field that suggests so."""


class BareNames:
    """Collect with `add`, then `settle`."""

    def __init__(self, first_node: int) -> None:
        self._first_node = first_node
        self._spellings: dict[str, NameVariant] = {}
        self._blocking: BlockingIndex[int] = BlockingIndex()
        self._everyone: BlockingIndex[None] = BlockingIndex()
        self._by_key: dict[int, int] = {}
        self.of_node: dict[int, list[NameVariant]] = defaultdict(list)
        """The fullest spelling first."""

    def add(self, row: int, text: str, tag: str, doubts: tuple[Option, ...]) -> None:
        sort = sort_of_tag(tag) or Sort.OPEN
        if not (spelling := self._spellings.get(text)):
            spelling = self._spellings[text] = NameVariant(text, sort)
        spelling.sort = spelling.sort or sort
        spelling.fields.append(row)
        for option in doubts:
            spelling.doubts.setdefault(option.node, row)

    def settle(self) -> None:
        """The fullest go first, so "Al Ek" sees "Al B. Ek" and "Al C. Ek", and joins neither."""
        spellings = sorted(
            self._spellings.values(), key=lambda each: read_name(each.text).fullness, reverse=True
        )
        for spelling in spellings:
            self._everyone.add(read_name(spelling.text), spelling.sort, None)
        for spelling in spellings:
            choice = self.choose(spelling.text, spelling.sort)
            node = choice.winner.node if choice.winner else self._first_node + len(self.of_node)
            for option in choice.doubts:
                spelling.doubts.setdefault(option.node, spelling.fields[0])
            if not choice.winner:
                self._blocking.add(read_name(spelling.text), spelling.sort, node)
            self.of_node[node].append(spelling)
            self._by_key.setdefault(name_key(spelling.text), node)

    def may_name(self, name_keys: Array, sought: Sought) -> Array:
        """For each of some texts, false if `choose` would surely find nothing."""
        found: Array = among(name_keys, in_order(self._by_key))
        return found | sought.meet(in_order(self._blocking.blocks))

    def choose(self, text: str, sort: Sort = Sort.OPEN) -> Choice:
        if (node := self._by_key.get(name_key(text))) is not None:
            return Choice(Option(node, Similarity.SAME, Fit.OPEN))
        name = read_name(text)
        options = [Option(n, like, Fit.OPEN) for n, like in self._blocking.like(name, sort).items()]
        is_common = self._everyone.is_common(name)
        return choose(options, lambda _: _UNWEIGHED, lambda _: False, is_common=is_common)
