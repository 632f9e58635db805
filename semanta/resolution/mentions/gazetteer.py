"""Every entity of the ontologies and the records, by its names and identifiers."""

from collections import defaultdict
from functools import cache, cached_property

from semanta.base.arrays.columnar import Array
from semanta.base.names.compare import Similarity, similarity
from semanta.base.names.parser import Sort, read_name, sort_of_tag
from semanta.base.text.field_roles import Role
from semanta.base.text.normalize import name_key, words
from semanta.resolution.features.blocking import BlockingIndex
from semanta.resolution.features.rdf_profiles import EntityProfiles, Fit, kind_of
from semanta.resolution.features.record_profiles import Profiles
from semanta.resolution.matching.compare_fields import FieldComparer
from semanta.resolution.matching.disambiguate import Choice, Option, Weight, choose


def is_plain(options: tuple[Option, ...]) -> bool:
    """Whether there is one, which the name means in any record."""
    return (
        len(options) == 1
        and options[0].similarity == Similarity.SAME
        and options[0].fit > Fit.CLASH
    )


class Gazetteer:
    def __init__(
        self,
        profiles: Profiles,
        known: EntityProfiles,
        comparer: FieldComparer,
        nodes: Array,
        doubted: set[int],
    ) -> None:
        """`nodes` has each record's node. `doubted` are those that may be a known entity."""
        self.profiles, self.known, self._comparer = profiles, known, comparer
        self._doubted = doubted
        self.called: dict[int, dict[int, None]] = defaultdict(dict)
        """For each name of a record: the nodes."""
        self.owners: dict[int, set[tuple[str, int]]] = defaultdict(set)
        """For each identifier that is plainly a record's own: the scheme and the node."""
        self.holders: dict[int, set[int]] = defaultdict(set)
        """For each identifier of a named record, own or not: the nodes."""
        self._records: dict[int, list[int]] = defaultdict(list)
        self._nodes = nodes.data
        for record, profile in profiles.of.items():
            node = self._nodes[record]
            self._records[node].append(record)
            for name in profile.names:
                self.called[name.key][node] = None
            for each in profile.identifiers:
                if each.own or each.key == profile.local_id or (each.lifelong and profile.names):
                    self.owners[each.key].add((each.scheme, node))
                if profile.names:
                    self.holders[each.key].add(node)
        self.options = cache(self._find_options)
        self.is_persons_alias = cache(self._is_persons_alias)
        self._tags = cache(lambda node: {profiles.of[r].tag for r in self._records.get(node, ())})

    @cached_property
    def blocking(self) -> BlockingIndex[int]:
        blocking: BlockingIndex[int] = BlockingIndex()
        filed = set()
        for record, profile in self.profiles.of.items():
            node = self._nodes[record]
            for name in profile.spellings:
                if (node, name.text) not in filed and name.role != Role.TITLE:
                    filed.add((node, name.text))
                    blocking.add(name.read, profile.sort, node)
        return blocking

    def _find_options(self, text: str, tag: str, in_any_form: bool) -> tuple[Option, ...]:
        """The entities with this name, or `in_any_form` with one like it."""
        known, key = self.known, name_key(text)
        stated: dict[int, Similarity] = {}
        recorded: dict[int, Similarity] = {}
        if in_any_form:
            sort = sort_of_tag(tag) or Sort.OPEN
            stated |= known.named_like(text, sort)
            recorded |= self.blocking.like(read_name(text), sort)
        stated |= dict.fromkeys(known.called(key), Similarity.SAME)
        for node in self.called.get(key, ()):
            # A record's short form of its name is no surer than any other short form.
            recorded[node] = recorded.get(node, Similarity.SAME)
        if len(words(text)) == 1:  # "Doctor" or "Riyadh" is someone's alias only by chance
            for node in [node for node in recorded if self.is_persons_alias(text, node)]:
                del recorded[node]
                recorded |= {} if sort_of_tag(tag) is None else {node: Similarity.LOOSE}
        best = max(stated.values(), default=Similarity.NONE)
        for node, like in recorded.items():
            if node not in self._doubted or like > best:
                stated[node] = max(like, stated.get(node, like))
        return tuple(Option(node, like, self._fit(tag, node)) for node, like in stated.items())

    def _fit(self, tag: str, node: int) -> Fit:
        tags = self._tags(node)
        if any(kind_of(each) == kind_of(tag) for each in tags):
            return Fit.AGREES
        if not self.known.has(node):
            return max(self.known.fit_of_tags(tag, each) for each in tags)
        return Fit.AGREES if self.known.is_object_of(tag, node) else self.known.fit(tag, node)

    def is_common(self, text: str) -> bool:
        name = read_name(text)
        return self.blocking.is_common(name) or self.known.ontologies.names.is_common(name)

    def _is_persons_alias(self, text: str, node: int) -> bool:
        """Whether the node is a person, and the text is like none of their proper names."""
        profiles = [self.profiles.of[record] for record in self._records.get(node, ())[:20]]
        sorts = {profile.sort for profile in profiles}
        proper = {n.text for profile in profiles for n in profile.names if n.role != Role.ALIAS}
        if self.known.has(node):
            sorts.add(self.known.sort_of(node))
            proper.update(self.known.proper_names(node))
        name = read_name(text)
        return (
            Sort.PERSON in sorts
            and bool(proper)
            and all(
                similarity(name, read_name(each), Sort.PERSON, Sort.PERSON) < Similarity.LOOSE
                for each in proper
            )
        )

    def choose(self, text: str, options: tuple[Option, ...], record: int) -> Choice:
        """Which of them a record means by this name."""
        if is_plain(options):
            return Choice(options[0])

        def weigh(node: int) -> Weight:
            records = self._records.get(node, ())
            return self._comparer.as_named_in(record, node, records, name_key(text))

        is_common = any(each.similarity < Similarity.SAME for each in options) and self.is_common(
            text
        )
        return choose(options, weigh, lambda _: False, is_common=is_common, least_fit=Fit.COUSIN)
