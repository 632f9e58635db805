"""Running probes through elementpath, and keeping the list of the queries that found something."""

from collections import defaultdict
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from semanta.evidence.facade import Layers
from semanta.evidence.xml_fragments import fragment
from semanta.links.hints.probes import Probe
from semanta.model.results import HintQuery

if TYPE_CHECKING:
    from elementpath import XPathToken


@lru_cache(maxsize=4096)
def _parsed(xpath: str) -> "XPathToken":
    # elementpath takes a third of a second to import, and most questions need no query.
    from elementpath import XPath2Parser

    return XPath2Parser().parse(xpath)


def prepare() -> None:
    _parsed(".")


class Runner:
    """Lives for one question."""

    def __init__(self, layers: Layers) -> None:
        self._layers = layers
        self._sources: dict[tuple[int, str], dict[str, None]] = defaultdict(dict)
        self._found: dict[Probe, bool] = {}

    def finds(self, probe: Probe) -> bool:
        if probe not in self._found:
            self._found[probe] = self._run(probe)
        return self._found[probe]

    def _run(self, probe: Probe) -> bool:
        from elementpath import XPathContext

        documents = self._layers.generation.network.documents
        tree: Any = fragment(documents, probe.element, probe.fields).getroottree()
        return next(iter(_parsed(probe.xpath).select(XPathContext(tree))), None) is not None

    def use(self, hint: int, probe: Probe) -> bool:
        """Run the probe, and list it for the hint if it finds anything."""
        if found := self.finds(probe):
            self._sources[hint, probe.xpath][self._layers.documents.source_of(probe.element)] = None
        return found

    def queries(self) -> tuple[HintQuery, ...]:
        return tuple(
            HintQuery(xpath, self._layers.nodes[hint], tuple(sources))
            for (hint, xpath), sources in self._sources.items()
        )
