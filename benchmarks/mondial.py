"""How often the XML restores a relation of Mondial once its statements are deleted.

python -m benchmarks.mondial FOLDER
"""

import sys
from pathlib import Path

import pyoxigraph as ox

import semanta
from benchmarks.scratch import copy_of

RELATIONS = {"flowsInto": "/to", "locatedAt": "/located_at", "neighbor": "/border"}
"""Each property, and the element that says the same in the XML."""


def withhold(folder: Path, relation: str) -> list[tuple[str, str]]:
    """Rewrite the data file without those statements, and give their subjects and objects."""
    path = folder / "ontologies" / "mondial-europe.n3"
    kept, pairs = [], []
    for quad in ox.parse(path=path, format=ox.RdfFormat.TURTLE):
        if quad.predicate.value.endswith(f"#{relation}"):
            pairs.append((str(quad.subject)[1:-1], str(quad.object)[1:-1]))
        else:
            kept.append(quad.triple)
    ox.serialize(kept, path, ox.RdfFormat.N_TRIPLES)
    return list(dict.fromkeys(pairs))


def place_of_stated_link(workspace: semanta.Workspace, a: str, b: str, element: str) -> int | None:
    """Where among the best three the one step that cites the element is, from 1."""
    for place, link in enumerate(workspace.link(a, b, limit=3).links, 1):
        xpaths = [getattr(each, "xpath", "") for step in link.steps for each in step.evidence]
        if len(link.steps) == 1 and any(element in xpath for xpath in xpaths):
            return place
    return None


def main(source: Path) -> None:
    for relation, element in RELATIONS.items():
        with copy_of(source) as folder:
            pairs = withhold(folder, relation)
            workspace = semanta.open(folder)
            names = [[workspace.entity(iri).entity.label for iri in pair] for pair in pairs]
            for title, questions in (("by IRI", pairs), ("by name", names)):
                places = [place_of_stated_link(workspace, a, b, element) for a, b in questions]
                found = len(places) - places.count(None)
                print(
                    f"{relation}, {title}: {places.count(1)} of {len(places)} first, "
                    f"{found} in the best three"
                )


if __name__ == "__main__":
    main(Path(sys.argv[1]))
