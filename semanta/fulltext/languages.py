"""Stems and stop words, by language tag. Text without a tag is taken for English."""

from functools import cache

from tantivy import Filter, TextAnalyzer, TextAnalyzerBuilder, Tokenizer

from semanta.base.text.normalize import word_set

STEMMED = {
    "ar": "arabic", "da": "danish", "de": "german", "el": "greek", "en": "english",
    "es": "spanish", "fi": "finnish", "fr": "french", "hu": "hungarian", "it": "italian",
    "nb": "norwegian", "nl": "dutch", "nn": "norwegian", "no": "norwegian", "pt": "portuguese",
    "ro": "romanian", "ru": "russian", "sv": "swedish", "ta": "tamil", "tr": "turkish",
}  # fmt: skip
_WITHOUT_STOP_WORDS = ("arabic", "greek", "romanian", "tamil", "turkish")
_MORE_STOP_WORDS = word_set("about from has have were what which who whom whose s")


def stemmed_as(tag: str) -> str | None:
    """The stemmer for a language tag, if there is one."""
    return STEMMED.get(tag.partition("-")[0] or "en")


def is_within(tag: str, wanted: str | None) -> bool:
    """Whether a text with this tag counts. One without a tag may be in any language.

    >>> [is_within(tag, "en") for tag in ("en", "en-gb", "", "eo")]
    [True, True, True, False]
    """
    return not wanted or not tag or f"{tag}-".startswith(f"{wanted.lower()}-")


@cache
def stemmer(language: str) -> TextAnalyzer:
    builder = TextAnalyzerBuilder(Tokenizer.whitespace())
    return builder.filter(Filter.stemmer(language)).filter(Filter.ascii_fold()).build()


def stems_of(language: str, *spellings: str) -> set[str]:
    return set(stemmer(language).analyze(" ".join(spellings)))


@cache
def _stopper(language: str) -> TextAnalyzer:
    return TextAnalyzerBuilder(Tokenizer.whitespace()).filter(Filter.stopword(language)).build()


def is_stop_word(spelt: str, tag: str | None) -> bool:
    language = stemmed_as((tag or "").lower())
    if language is None or language in _WITHOUT_STOP_WORDS:
        return False
    is_listed = language == "english" and spelt in _MORE_STOP_WORDS
    return is_listed or not _stopper(language).analyze(spelt)
