"""The state of interactive deepening as a token. The server keeps none of it.

A token is not secret, and is trusted no more than any other input: its question is validated
again, and each choice in it is checked against the frontier that it was made from.
"""

import base64
import binascii
import json
import zlib
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import Annotated, Any

from pydantic import Field, TypeAdapter, ValidationError

from semanta.base import limits
from semanta.base.errors import InvalidQuery, StaleToken
from semanta.model.queries.common import DeepenQuery

_FORMAT = "d1"
_DATA_DIGITS = 12
_LARGEST_STATE = 8_000_000
_Gaps = list[Annotated[int, Field(ge=0, lt=2**31)]]
_STATE: TypeAdapter[tuple[str, dict[str, Any], list[_Gaps | None]]] = TypeAdapter(
    tuple[str, dict[str, Any], Annotated[list[_Gaps | None], Field(max_length=limits.MAX_SPAN)]]
)

Choice = tuple[int, ...] | None
"""The places in a frontier of the nodes that were kept, in rising order; or None for all."""


def damaged() -> InvalidQuery:
    return InvalidQuery("The token is damaged or cut short. Copy it whole, or begin again.")


@dataclass(frozen=True)
class State:
    query: DeepenQuery
    choices: tuple[Choice, ...] = ()

    def token(self, fingerprint: str) -> str:
        gaps = [c and [b - a for a, b in pairwise((0, *c))] for c in self.choices]
        state = [fingerprint[:_DATA_DIGITS], self.query.keywords("page"), gaps]
        data = zlib.compress(json.dumps(state, separators=(",", ":")).encode(), 9)
        return _FORMAT + base64.urlsafe_b64encode(data).decode().rstrip("=")

    @classmethod
    def of(cls, token: str, fingerprint: str) -> "State":
        """zlib's own checksum tells a token that was changed on its way."""
        token, stream = "".join(token.split()), zlib.decompressobj()
        try:
            data = base64.b64decode(
                token[len(_FORMAT) :] + "=" * (-(len(token) - 2) % 4), "-_", True
            )
            made_from, options, gaps = _STATE.validate_json(stream.decompress(data, _LARGEST_STATE))
            query = DeepenQuery.of(**options)
        except (ValueError, binascii.Error, zlib.error, ValidationError):
            raise damaged() from None
        if not token.startswith(_FORMAT) or not stream.eof or stream.unused_data or query.token:
            raise damaged()
        if made_from != fingerprint[:_DATA_DIGITS]:
            raise StaleToken(
                "The workspace has changed since this token was made, or is another one, so its "
                "frontier no longer holds. Begin again with “{}” and “{}”.".format(*query.entity)
            )
        return cls(query, tuple(None if each is None else tuple(accumulate(each)) for each in gaps))
