"""The questions about links."""

import dataclasses
import os
from collections.abc import Iterable, Mapping
from typing import Any, Unpack

from semanta.base import limits
from semanta.ingest.userfiles.name_lists import read_lists
from semanta.model.queries.common import DeepenQuery, LinkQuery, ScreenQuery, TextQuery
from semanta.model.queries.option_types import Most, Named, SearchOptions
from semanta.model.results import (
    Deepening,
    EntityResult,
    LinkResult,
    RelatedResult,
    ScreenResult,
)
from semanta.workspace.opened import Opened


class Linking(Opened):
    def link(
        self,
        a: Named,
        b: Named,
        *more: Named,
        span: int | None = None,
        limit: Most = limits.DEFAULT_LIMIT,
        interest: Mapping[str, float] | None = None,
        window: int | None = None,
        diverse: bool = False,
        summary: bool = False,
        count: bool = False,
        terms: Iterable[str] = (),
        language: str | None = None,
        min_span: int = 1,
        max_turns: int | None = None,
        **constraints: Unpack[SearchOptions],
    ) -> LinkResult:
        """The best links between two entities, cheapest first, each step with its evidence.

        Among more than two, the cheapest network that joins them. Raises `UnknownEntity` if a
        name matches nothing, and `InvalidQuery` for a bad option.
        """
        # Numba takes long to import, and only searches need it. Hence the imports within methods.
        from semanta.links.find import find_links

        chosen = {"interest": interest, "window": window, "diverse": diverse, "summary": summary}
        shape = {"span": span, "min_span": min_span, "max_turns": max_turns, "limit": limit}
        worded = {"terms": terms, "language": language, "count": count}
        query = LinkQuery.of(entity=[a, b, *more], **shape, **chosen, **worded, **constraints)
        return find_links(self._snapshot(), query)

    def deepen(
        self,
        a: Named | None = None,
        b: Named | None = None,
        *,
        depth: int = limits.DEFAULT_DEPTH,
        span: int = limits.DEFAULT_DEEPENING_SPAN,
        token: str | None = None,
        keep: Iterable[Named] | None = None,
        page: int | None = None,
        page_size: int = limits.DEFAULT_PAGE_SIZE,
        limit: Most = limits.DEFAULT_LIMIT,
        **constraints: Unpack[SearchOptions],
    ) -> Deepening:
        """Search `depth` levels from one end, and stop to show the frontier.

        With the result's `token`, go on from the other end, keeping only the nodes in `keep`, or
        all without it. With a `page` instead, show more of the same frontier.
        """
        from semanta.links.interactive import deepen

        given = {"depth": depth, "span": span, "limit": limit, "page_size": page_size}
        ends = [end for end in (a, b) if end is not None]
        query = DeepenQuery.of(
            entity=ends, token=token, keep=keep, page=page, **given, **constraints
        )
        return deepen(self._snapshot(), query)

    def screen(
        self,
        a: Iterable[Named] | os.PathLike[str],
        b: Iterable[Named] | os.PathLike[str],
        *,
        columns: Iterable[str] = (),
        span: int = limits.DEFAULT_SPAN,
        **constraints: Unpack[SearchOptions],
    ) -> ScreenResult:
        """The best link of each name in one list with each in the other, where there is one.

        A list may be the `Path` of a text file, or of a table with the names in `columns`.
        """
        from semanta.links.screen import screen

        (ones, others), notes = read_lists(
            [a, b], [columns] if isinstance(columns, str) else [*columns]
        )
        query = ScreenQuery.of(a=ones, b=others, span=span, **constraints)
        result = screen(self._snapshot(), query, self._progress)
        return dataclasses.replace(result, warnings=(*result.warnings, *notes))

    def query(self, text: str, **options: Any) -> LinkResult | RelatedResult | EntityResult:
        """Answer a query such as `'A' x 'B'` or `'A' 'relation' x`, with the options of `link`.

        For a syntax error, `InvalidQuery` has the `column`.
        """
        from semanta.workspace.run_query import ask

        query = TextQuery.of(text=text, **options)
        return ask(self._snapshot(), query)
