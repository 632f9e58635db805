"""One table of texts in tantivy, which says what texts have a word."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import tantivy
from tantivy import Occur, Query

from semanta.base.arrays.columnar import Array, ints
from semanta.base.arrays.mmap_file import DamagedFile, load, save
from semanta.fulltext.corpus import PLAIN, Texts
from semanta.fulltext.languages import STEMMED, is_within, stemmed_as, stemmer
from semanta.fulltext.query_parser import Term, Way
from semanta.fulltext.tokenizer import codes, indexed_forms, is_code
from semanta.index.lazy_parts import Derived

_NUMBER, _WORDS, _NAMES, _CODES = "number", "words", "names", "codes"
_TABLE = "texts"
_REPORT_EVERY = 20_000


@dataclass(frozen=True)
class _Table:
    texts: Texts
    lengths: Array


@cache
def _schema() -> tantivy.Schema:
    """A text's words are in one field, and its stems in that of its language."""
    builder = tantivy.SchemaBuilder().add_unsigned_field(_NUMBER, fast=True)
    builder.add_text_field(_WORDS, tokenizer_name="whitespace")
    for name in (_NAMES, _CODES):
        builder.add_text_field(name, tokenizer_name="whitespace", index_option="basic")
    for language in sorted(set(STEMMED.values())):
        builder.add_text_field(language, tokenizer_name=language, index_option="basic")
    return builder.build()


class TextIndex:
    """Built on first use. Texts are known by their numbers in the table."""

    def __init__(
        self, derived: Derived, base: str, listing: Callable[[], tuple[Texts, list[str]]]
    ) -> None:
        def build(path: Path) -> None:
            derived.progress("Indexing words", 0, 0)
            _write(path, *listing(), lambda *at: derived.progress("Indexing words", *at))

        try:
            self._open(derived.folder(base, "words", build))
        except (DamagedFile, ValueError, OSError):
            self._open(derived.folder(base, "words", build, afresh=True))

    def _open(self, path: Path) -> None:
        table = load(path / _TABLE, _Table)
        self.texts, self.lengths = table.texts, table.lengths
        index = tantivy.Index.open(str(path))
        index.config_reader("manual")  # it never changes, so nothing need watch it
        self._searcher = index.searcher()

    def having(self, term: Term, way: Way, language: str | None) -> Array:
        """The texts in a language that have the term in this very way."""
        allowed = [is_within(tag, language) for tag in self.texts.languages]
        parts = [(Occur.Should, each) for each in self._queries(term, way)]
        found = self._numbers(Query.boolean_query(parts), None)
        kept: Array = found[ints(allowed)[self.texts.language[found]] > 0]
        return kept

    def _queries(self, term: Term, way: Way) -> Iterator[Query]:
        schema, whole = _schema(), "".join(term.words)
        if way == Way.STEM:
            for name in set(filter(None, map(stemmed_as, self.texts.languages))):
                yield from (Query.term_query(schema, name, s, "basic") for s in term.stems(name))
            return
        if len(term.words) > 1:
            phrase = Query.phrase_prefix_query if way == Way.PREFIX else Query.phrase_query
            yield phrase(schema, _WORDS, list(term.words))
        is_one = len(term.words) == 1 or is_code(term.words)
        for field in (_WORDS, _CODES) if is_one else ():
            if way == Way.EXACT:
                yield Query.term_query(schema, field, whole, "basic")
            else:
                typos = term.typos if way == Way.TYPO else 0
                yield Query.fuzzy_term_query(schema, field, whole, typos, prefix=way == Way.PREFIX)

    def names_beginning(self, words: Sequence[tuple[str, int]], most: int | None) -> Array:
        """The first names in which a word begins with each of these, but for so many typos."""
        parts = [Query.fuzzy_term_query(_schema(), _NAMES, *each, prefix=True) for each in words]
        return self._numbers(Query.boolean_query([(Occur.Must, each) for each in parts]), most)

    def _numbers(self, query: Query, most: int | None) -> Array:
        searcher = self._searcher
        if not (most := most or searcher.search(query, 1).count):  # type: ignore[attr-defined]
            return ints([])
        found = searcher.search(query, most, False, _NUMBER, order=tantivy.Order.Asc)
        return ints([number for number, _ in found.hits])


def _write(path: Path, table: Texts, texts: list[str], advance: Callable[[int, int], None]) -> None:
    path.mkdir()
    stemmers, lengths = list(map(stemmed_as, table.languages)), []
    columns = (texts, table.standing.tolist(), table.language.tolist())
    try:
        index = tantivy.Index(_schema(), str(path))
        for language in set(STEMMED.values()):
            index.register_tokenizer(language, stemmer(language))
        with index.writer(num_threads=1) as writer:
            for number, (text, standing, tag) in enumerate(zip(*columns, strict=True)):
                if not number % _REPORT_EVERY:
                    advance(number, len(texts))
                words, spelt = indexed_forms(text)
                lengths.append(len(words))
                document = tantivy.Document()
                document.add_unsigned(_NUMBER, number)
                document.add_text(_WORDS, " ".join(words))
                if standing != PLAIN:
                    document.add_text(_NAMES, " ".join(words))
                if name := stemmers[tag]:
                    document.add_text(name, " ".join(words if name == "english" else spelt))
                if len(words) > 1 and (joined := codes(text)):
                    document.add_text(_CODES, " ".join(joined))
                writer.add_document(document)
    except ValueError as error:  # which is how tantivy reports a full disk
        raise OSError(str(error)) from error
    save(path / _TABLE, _Table(table, ints(lengths)))
