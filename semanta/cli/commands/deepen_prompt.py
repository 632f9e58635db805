"""Interactive deepening in a terminal."""

import re
from collections.abc import Callable
from contextlib import suppress
from typing import TYPE_CHECKING

import typer

import semanta
from semanta.base.errors import InvalidQuery, StaleToken, UnknownEntity
from semanta.cli.commands.runner import reported_errors, show
from semanta.cli.render import links
from semanta.cli.render.progress import shown_progress
from semanta.cli.render.terminal import tell
from semanta.model.results import Deepening

if TYPE_CHECKING:
    from semanta.workspace import Workspace

_PROMPT = "Keep which? (numbers such as 1 3-5, a name or class, all, none; more, back, quit) [all] "
_HELP = (
    "The search goes on only from the nodes that you keep. Type their numbers, or names and "
    "classes with “;” between. “more” shows the next page, “back” the last stop, and “quit” "
    "gives a token to go on with later."
)
_NUMBERS = re.compile(r"\d{1,9}(-\d{1,9})?([,\s]+\d{1,9}(-\d{1,9})?)*,?")


def converse(
    context: typer.Context, begin: Callable[["Workspace"], Deepening], *, costs: bool
) -> None:
    with suppress(ImportError):
        import readline  # noqa: F401 (it gives the prompt line editing)
    with reported_errors():
        with shown_progress() as progress:
            first = begin(semanta.open(context.obj, progress=progress))
        for warning in first.warnings:
            tell(f"Warning: {warning}")
        show(links.end_lines(first.ends))
        _Conversation(semanta.open(context.obj), first).run(costs=costs)


class _Conversation:
    def __init__(self, workspace: "Workspace", first: Deepening) -> None:
        self._workspace, self._stops = workspace, [first]
        self._shown: dict[int, str] = {}
        """The id of each node of this stop that has been on the screen, by its number."""

    def run(self, *, costs: bool) -> None:
        self._show()
        while (stop := self._stops[-1]).token:
            try:
                reply = input(_PROMPT).strip()
            except (EOFError, KeyboardInterrupt):
                reply = "quit"
            if reply.lower() in ("q", "quit", "exit"):
                show(["", *links.resuming_lines(stop)])
                return
            try:
                self._follow(stop, reply)
                self._show()
            except StaleToken:
                raise
            except (InvalidQuery, UnknownEntity) as error:
                tell(str(error))
        show(links.final_lines(stop, costs=costs))

    def _show(self) -> None:
        stop = self._stops[-1]
        if stop.token:
            self._shown |= {n: node.id for n, node in enumerate(stop.frontier, stop.offset + 1)}
            show(["", *links.frontier_lines(stop), ""])

    def _follow(self, stop: Deepening, reply: str) -> None:
        word, reply = reply.lower(), re.sub(r"(?<=\d)\s*[-–]\s*(?=\d)", "-", reply)
        if word in ("?", "h", "help"):
            raise InvalidQuery(_HELP)
        if word in ("m", "more"):
            self._stops[-1] = self._workspace.deepen(
                token=stop.token, page=stop.page % stop.pages + 1
            )
            return
        if word in ("b", "back"):
            if len(self._stops) == 1:
                raise InvalidQuery("This is the first stop.")
            self._stops.pop()
        else:
            keep = None if word in ("", "a", "all") else self._kept(reply)
            self._stops.append(self._workspace.deepen(token=stop.token, keep=keep))
        self._shown = {}

    def _kept(self, reply: str) -> list[str]:
        if reply.lower() == "none":
            return []
        if not _NUMBERS.fullmatch(reply):
            return [name for name in reply.split(";") if name.strip()]
        kept = []
        for first, last in re.findall(r"(\d+)(?:-(\d+))?", reply):
            low, high = sorted((int(first), int(last or first)))
            for number in range(low, high + 1):
                if number not in self._shown:
                    raise InvalidQuery(f"Number {number} has not been shown.")
                kept.append(self._shown[number])
        return kept
