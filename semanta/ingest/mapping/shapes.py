"""What the guesser is shown of the documents: each shape of record, with a sample of its values."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

from semanta.base.arrays.columnar import Array
from semanta.base.text.field_roles import GENERIC_TAGS, Role
from semanta.base.text.normalize import fold
from semanta.ingest.mapping.headings import Heading, read_heading
from semanta.ingest.readers.xml.tree_builder import xml_name

_JUDGED = 40
_SAYING_NOTHING = frozenset(["name", "id", "ref", "refs", "idref", "href", "resource", "code"])


def field_key(label: str) -> str:
    """Equal for two spellings of a heading or path."""
    return fold(xml_name(label, "_")) if label.strip(".") else label


@dataclass(eq=False)
class Column:
    """The fields at one path in the records of one shape, or the records nested there."""

    path: str
    label: str
    """The heading as a table has it, or else the path."""
    samples: list[str]
    """Without placeholders. For nested records, their names."""
    keys: Array
    """Of all its values."""
    role: Role = Role.PLAIN
    is_own: bool = False
    """Whether it may name or identify its record."""
    is_id: bool = False
    is_declared: bool = False
    is_repeated: bool = False
    """Whether some record has it twice."""
    target: "Shape | None" = None
    """The records of its own document that it points to."""
    child: "Shape | None" = None
    known: float = 0
    """The part of its values that are the name of some record or instance."""
    record_tag: str = ""
    has_roles: bool = False
    """Whether its nested records each say their role."""
    is_in_part: bool = False
    """Whether its records have no name, and lie deep within others."""

    @property
    def is_many(self) -> bool:
        """Whether one thing may have several."""
        is_listed = self.target is not None and self.part(lambda text: " " in text) > 0
        return self.is_repeated or self.is_in_part or is_listed or self.child is not None

    @cached_property
    def _steps(self) -> list[str]:
        steps = [each for each in self.path.split("/") if fold(each) not in GENERIC_TAGS]
        return steps or [self.path.rpartition("/")[2]]

    @cached_property
    def _said(self) -> int:
        """How many of the last steps say what it holds: two for `company/name`."""
        return 1 + (
            len(self._steps) > 1
            and (
                fold(self._steps[-1]) in _SAYING_NOTHING
                or read_heading(self._steps[-1]).is_only("id")
            )
        )

    @cached_property
    def text(self) -> str:
        """The words that say what it holds."""
        if self.label != self.path:  # in the donor's record, `donor_employer` is the employer
            is_prefixed = field_key(self.label) == field_key(self.record_tag + self.path)
            return self.path if is_prefixed else self.label
        text = " ".join(self._steps[-self._said :])
        is_bare = fold(text) in _SAYING_NOTHING - {"name", "code"} and self.target
        return self.record_tag if is_bare else text

    @cached_property
    def heading(self) -> Heading:
        return read_heading(self.text)

    @property
    def wrapper(self) -> str:
        """The elements between its record and itself."""
        return "/".join(self._steps[:-1])

    @property
    def phrase(self) -> str:
        """With what stands around a mere sort of thing: `border/country` is no plain country."""
        around = self._steps[: -self._said][-1:] or [self.record_tag] * self.is_in_part
        if not around or self.label != self.path or self.child:
            return self.text
        outer = read_heading(around[0])
        is_idle = outer.stem <= self.heading.stem or outer.named("kinds") or outer.named("records")
        is_sort = self.target or self.heading.has("country", "region", "city")
        return f"{around[0]} {self.text}" if is_sort and not is_idle else self.text

    @cached_property
    def few(self) -> list[str]:
        return self.samples[:: max(1, len(self.samples) // _JUDGED)]

    def part(self, test: Callable[[str], object]) -> float:
        """How many of its values pass, from 0 to 1."""
        return sum(bool(test(each)) for each in self.few) / max(len(self.few), 1)

    @cached_property
    def variety(self) -> float:
        """1 if no value comes twice."""
        return len(set(self.samples)) / max(len(self.samples), 1)


@dataclass(eq=False)
class Shape:
    """Records that are read alike: the rows of like tables, or the elements with one tag."""

    tag: str
    """What they are called. For rows and items, that is their file's or list's name."""
    parent: "Shape | None"
    sources: list[str]
    count: int
    is_table: bool
    is_entry: bool
    """Whether they are rows or items, with no tag of their own."""
    is_xml: bool
    columns: list[Column] = field(default_factory=list)

    @property
    def heading(self) -> Heading:
        return read_heading(self.tag)

    @property
    def wrapper(self) -> str:
        """The elements between the record around these and themselves."""
        own = (each for each in (self.parent.columns if self.parent else ()) if each.child is self)
        return next((each.wrapper for each in own), "")

    @property
    def is_top(self) -> bool:
        """Whether they are roots, or lie directly in one."""
        return not (self.parent and self.parent.parent)

    def column(self, label: str) -> Column | None:
        return self._by_key.get(field_key(label))

    @cached_property
    def _by_key(self) -> dict[str, Column]:
        paths = {field_key(each.path): each for each in self.columns}
        return paths | {field_key(each.label): each for each in self.columns}
