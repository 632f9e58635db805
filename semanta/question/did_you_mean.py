"""Names that the user may have meant."""

from functools import cached_property

from rapidfuzz import fuzz, process

from semanta.base.text.normalize import words
from semanta.index.generation import Generation

MOST_NEAR_NAMES = 5
_LEAST_SIMILARITY = 70
_LEAST_WORD_SIMILARITY = 75
_LONGEST_COMPARED = 200


class NearNames:
    def __init__(self, generation: Generation) -> None:
        self._generation = generation

    @cached_property
    def _names(self) -> dict[str, str]:
        """Each name and tag, by its plain spelling."""
        ontologies, network = self._generation.ontologies, self._generation.network
        tags = [
            tag for tag in network.documents.symbols.tolist() if "/" not in tag and "@" not in tag
        ]
        texts = [*ontologies.names.text.tolist(), *network.resolution.names.text.tolist(), *tags]
        return {" ".join(words(text)): text for text in reversed(texts)}

    @cached_property
    def _spellings(self) -> list[str]:
        return list(self._names)[::-1]

    def of(self, text: str) -> list[str]:
        """Names spelt nearly alike, in any order of words; then names that nearly contain it."""
        plain = " ".join(words(text[:_LONGEST_COMPARED]))
        if not plain:
            return []
        scores: dict[str, float] = {}
        for scorer in (fuzz.ratio, fuzz.token_sort_ratio):
            for spelling, score, _ in process.extract(
                plain,
                self._spellings,
                scorer=scorer,
                limit=MOST_NEAR_NAMES,
                score_cutoff=_LEAST_SIMILARITY,
            ):
                scores[spelling] = max(score, scores.get(spelling, 0))
        if len(scores) < MOST_NEAR_NAMES:
            longer = [spelling for spelling in self._spellings if len(spelling) > len(plain)]
            for spelling, score, _ in process.extract(
                plain,
                longer,
                scorer=fuzz.partial_ratio,
                limit=50,
                score_cutoff=_LEAST_WORD_SIMILARITY,
            ):
                if _nearly_has_words(spelling, plain):
                    scores.setdefault(spelling, score - 15)
        best = sorted(scores, key=lambda spelling: -scores[spelling])
        return [self._names[spelling] for spelling in best[:MOST_NEAR_NAMES]]


def _nearly_has_words(name: str, typed: str) -> bool:
    return all(
        any(
            part.startswith(word) or fuzz.ratio(word, part) >= _LEAST_WORD_SIMILARITY
            for part in name.split()
        )
        for word in typed.split()
    )
