"""Which of Windows' code pages an undeclared file is in, judged by where its bytes stand."""

import re

CENTRAL, CYRILLIC, WESTERN = 1250, 1251, 1252

_WORD = re.compile(rb"[A-Za-z\xc0-\xff]{3,}")
_CYRILLIC_WORD = re.compile(rb"[\xc0-\xff][\xe0-\xff]{2,}|[\xc0-\xdf]{3,}")
# In Windows-1252 these would be signs inside words: "S³awomir", "£ódź", "Zdenìk".
_CENTRAL_LETTER = re.compile(
    rb"[A-Za-z\xf3\xea][\xb3\xb9\xbf\xbe\x9d\x9f\xec][a-z\xf3\xea]|[\xa3\xaf][a-z\xf3]{3}"
    rb"|[A-Z][\xa3\xa5\xaf][A-Z]|[a-z]{3}[\xb3\xb9\xbf]|\x9c[^uUi\s]"
)


def likely_code_page(data: bytes) -> int:
    """Western European, unless the bytes show Cyrillic or Central European letters.

    >>> [likely_code_page(text.encode(f"cp{page}")) for text, page in (
    ...     ("Ирина Белова", 1251), ("Sławomir", 1250), ("Cœur, 5 m³, £bn, ¿Qué?", 1252))]
    [1251, 1250, 1252]
    """
    found = [word for word in _WORD.findall(data) if not word.isascii()]
    if 2 * sum(bool(_CYRILLIC_WORD.fullmatch(word)) for word in found) > len(found):
        return CYRILLIC
    return CENTRAL if _CENTRAL_LETTER.search(data) else WESTERN
