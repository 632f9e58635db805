"""What each option means, in the words that `--help` and OpenAPI both show.

Kept apart from the query models so that `--help` need not build them.
"""

from semanta.model import limits

ENTITY = "A name, IRI, class, property, value or tag."
SPAN = (
    f"Most steps in a link. Without it: {limits.DEFAULT_SPAN}, "
    f"relaxed up to {limits.RELAXED_SPAN} while nothing is found."
)
LIMIT = f"How many links to give, or 'all' for every link up to {limits.MAX_LINKS:,}."
RANK = "'informative' prefers specific steps and avoids hubs; 'shortest' counts steps."
THROUGH_CLASSES = "Let type and hierarchy steps lie inside a link."
TIMEOUT = "Seconds after which the search stops and gives what it has."
