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
HINT_SPAN = "How many steps away a hint may lie."
HINT_LIMIT = "Most classes, most properties and most instances."
EXPRESSION = "XPath, up to version 3.1. It is evaluated on each document in turn."
SOURCE = "Only this document, folder or glob. May be repeated."
NAMESPACE = "PREFIX=URI, beside the documents' own prefixes. May be repeated."
MOST = "How many to give at most."
DOUBTED = "Only those that concern this entity."
PLACE = "A record or field: SOURCE:LINE, SOURCE:XPATH, or a place that 'doubts' lists."
MATCHED = "The entity, by a name, IRI or id that only it has."
VERDICT = "Whether the place is the entity."
NOTE = "Your reason, which is stored with the decision."
