"""The accepted links of a workspace, against one generation."""

from dataclasses import dataclass, replace
from pathlib import Path

from semanta.base.errors import InvalidQuery
from semanta.evidence.facade import Layers
from semanta.ingest.userfiles.accepted_links import (
    StoredLink,
    read_accepted,
    remove_accepted,
    store_accepted,
)
from semanta.model.results import AcceptedLink, Link
from semanta.question.relocate_link import checksum_of, route_of


@dataclass(frozen=True)
class Acceptances:
    folder: Path
    layers: Layers
    links: dict[StoredLink, tuple[int, ...]]
    """Each with its nodes, or with none if it no longer holds."""
    routes: frozenset[tuple[int, ...]]
    warnings: tuple[str, ...]

    @classmethod
    def read(cls, folder: Path, layers: Layers) -> "Acceptances":
        stored, warnings = read_accepted(folder)
        links = {link: route_of(layers, link.outline) for link in stored}
        return cls(folder, layers, links, frozenset(links.values()), tuple(warnings))

    def through(self, route: tuple[int, ...]) -> list[StoredLink]:
        """Those that hold and have these nodes, in either direction."""
        return [link for link, own in self.links.items() if own and own in (route, route[::-1])]

    def shown(self, link: StoredLink) -> AcceptedLink:
        said = (link.id, link.explanation, link.outline.nodes, link.date, link.note)
        return AcceptedLink(*said, link.file.source, holds=bool(self.links[link]))

    def accept(self, link: Link, route: tuple[int, ...], note: str | None) -> None:
        """To accept again keeps the first date, unless there is a new note to store."""
        earlier = self.through(route)
        if earlier and note in (None, earlier[0].note):
            return
        self._check_alone(earlier)
        checksums = [checksum_of(self.layers, node) for node in route]
        replaced = earlier[0].file if earlier else None
        store_accepted(self.folder, replace(link, accepted=True), checksums, note or "", replaced)

    def withdraw(self, links: list[StoredLink]) -> None:
        self._check_alone(links)
        for each in links:
            remove_accepted(self.folder, each.file)

    def _check_alone(self, links: list[StoredLink]) -> None:
        files = {each.file for each in links}
        for other in self.links:
            if other.file in files and other not in links:
                raise InvalidQuery(f"{other.file.source} holds other links too. Edit it by hand.")
