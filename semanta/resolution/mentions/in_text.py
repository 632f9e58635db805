"""The shortlist of places where running text names an entity. XPath confirms them when asked."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cache

import numpy as np

from semanta.base.arrays.columnar import Array, distinct, joined, pairs
from semanta.base.arrays.map_unique import among, in_order
from semanta.base.names.blocking_keys import (
    INITIAL,
    LONGEST_PHRASE,
    PHRASE_BASE,
    PHRASE_MASK,
    phrase_keys,
)
from semanta.base.names.compare import Similarity
from semanta.base.text.field_roles import Role
from semanta.graph.edges import EdgeKind
from semanta.ingest.records.free_text import Tokens
from semanta.resolution.matching.disambiguate import MOST_NEAR_CANDIDATES, Choice
from semanta.resolution.matching.link_to_rdf import holder_of
from semanta.resolution.mentions.gazetteer import Gazetteer
from semanta.resolution.mentions.in_fields import Mention
from semanta.resolution.mentions.name_only_entities import BareNames
from semanta.resolution.mentions.text_context import TextContext, read_in_place, widened


def find_passages(gazetteer: Gazetteer, bare_names: BareNames, taken: set[int]) -> list[Mention]:
    """`taken` are the fields that name an entity as a whole."""
    documents = gazetteer.profiles.documents
    text_of = cache(documents.fields.text.__getitem__)
    found = [each for each in _codes(gazetteer) if each.field not in taken]
    identified: dict[int, set[int]] = defaultdict(set)
    for each in found:
        identified[each.field].add(each.node)

    among_bare_names = cache(bare_names.choose)
    field, covered = -1, 0
    for row, start, end in _phrases(gazetteer, bare_names):
        if row in taken or (row == field and start < covered):
            continue
        text = text_of(row)
        end = widened(text, start, end)
        if (reading := read_in_place(text, start, end)) == TextContext.NO_NAME:
            continue
        for stop in (end, end - 2) if text[end - 2 : end] in ("'s", "’s") else (end,):
            name, record = text[start:stop], int(documents.fields.record[row])
            options = gazetteer.options(name, "", True)
            choice = gazetteer.choose(name, options, record) if options else Choice(None)
            if not choice.winner and (bare := among_bare_names(name)).winner:
                choice = bare
            if nodes := _named(gazetteer, name, choice, reading, identified[row]):
                found += [Mention(row, node, kind, start, stop) for node, kind in nodes]
                field, covered = row, end
                break
    return found


def _named(
    gazetteer: Gazetteer, name: str, choice: Choice, reading: TextContext, identified: set[int]
) -> list[tuple[int, EdgeKind]]:
    if choice.winner and choice.winner.similarity > Similarity.LOOSE:
        node = choice.winner.node
        # Many people go by "Abu Ali" or "the Doctor", though only one may be listed so.
        is_alias = gazetteer.is_persons_alias(name, node)
        if node in identified or (reading == TextContext.NAME and not is_alias):
            return [(node, EdgeKind.NAMED_IN_TEXT)]
        return (
            [] if is_alias and reading != TextContext.NAME else [(node, EdgeKind.POSSIBLY_IN_TEXT)]
        )
    options = (choice.winner,) if choice.winner else choice.doubts
    if settled := [option.node for option in options if option.node in identified]:
        return [(node, EdgeKind.NAMED_IN_TEXT) for node in settled]
    if reading != TextContext.NAME or len(options) > MOST_NEAR_CANDIDATES:
        return []
    return [(option.node, EdgeKind.POSSIBLY_IN_TEXT) for option in options]


def _codes(gazetteer: Gazetteer) -> Iterator[Mention]:
    codes, known = gazetteer.profiles.documents.codes, gazetteer.known
    is_held = among(codes.key, in_order(gazetteer.holders))
    is_held |= among(codes.key, known.ontologies.literals.by_key.keys)
    columns = (codes.field, codes.start, codes.end, codes.key)
    for row, start, end, key in zip(*(each[is_held].tolist() for each in columns), strict=True):
        stated = holder_of(known, key, "", True)
        nodes = gazetteer.holders.get(key, set()) if stated is None else {stated}
        if len(nodes) == 1:
            yield Mention(row, min(nodes), EdgeKind.IDENTIFIED_IN_TEXT, start, end)


def _phrases(gazetteer: Gazetteer, bare_names: BareNames) -> Iterator[tuple[int, int, int]]:
    """The field, start and end of each run of words that hashes like a name; the longest first."""
    documents = gazetteer.profiles.documents
    words = documents.words
    if not len(words.key):
        return
    names = {
        (name.text, name.role == Role.TITLE)
        for profile in gazetteer.profiles.of.values()
        for name in profile.names
    }
    names |= {(each.text, False) for node in bare_names.of_node.values() for each in node}
    recorded = in_order(key for text, is_title in names for key in phrase_keys(text, is_title))

    def is_wanted(keys: Array) -> Array:
        found: Array = among(keys, recorded) | among(keys, gazetteer.known.ontologies.names.phrases)
        return found

    # One word is a name only if no text has it in small letters, as "Energy" or "Reading" would be.
    single = np.flatnonzero(is_wanted(words.key))
    single = single[~among(words.key[single], documents.small_words)]
    runs = [
        (single, single),
        *_runs(words, np.arange(len(words.key)), is_wanted),
        *_runs(words, np.flatnonzero(words.key < INITIAL), is_wanted),
    ]
    firsts, lasts = (joined((run[n] for run in runs), np.int64) for n in range(2))
    spans = distinct(pairs(firsts, len(words.key) - lasts))
    firsts, lasts = spans >> 32, len(words.key) - (spans & 0xFFFFFFFF)
    columns = (words.field[firsts], words.start[firsts], words.end[lasts])
    yield from zip(*(column.tolist() for column in columns), strict=True)


def _runs(
    words: Tokens, rows: Array, is_wanted: Callable[[Array], Array]
) -> Iterator[tuple[Array, Array]]:
    """For each length: the first and last words of the runs whose hashes are wanted."""
    keys, fields = words.key[rows] & PHRASE_MASK, words.field[rows]
    rolled = keys
    for extra in range(1, min(LONGEST_PHRASE, len(keys))):
        rolled = (rolled[:-1] * PHRASE_BASE + keys[extra:]) & PHRASE_MASK
        at = np.flatnonzero(is_wanted(rolled))
        at = at[fields[at] == fields[at + extra]]
        yield rows[at], rows[at + extra]
