"""What each option means, in the words that `--help` and OpenAPI both show.

Kept apart from the query models so that `--help` need not build them.
"""

from semanta.base import limits

ENTITY = "A name, IRI, class, property, value or tag."
SPAN = (
    f"Most steps in a link. Without it: {limits.DEFAULT_SPAN}, "
    f"relaxed up to {limits.RELAXED_SPAN} while nothing is found."
)
LIMIT = f"How many links to give, or 'all' for every link up to {limits.MAX_LINKS:,}."
RANK = (
    "'informative' prefers specific steps and avoids hubs; 'shortest' counts steps; "
    "'terms' prefers inner nodes that have the terms."
)
WEAK = "Also link things that are only in one list, or share a value such as a city or a role."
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
MAPPED = "Only these files, folders, globs or aliases."
SHAPE = "The id of a shape, as the mappings show it."
CORRECTION = (
    "What to change, with the keys of a mapping's file, such as 'fields' and 'facts'. "
    "What is not given stays as it is."
)
REPLACE_MAPPING = "Rewrite files that are there. Their corrections stay, and removed/ gets a copy."
VERDICT = "Whether the place is the entity."
NOTE = "Your reason, which is stored with it."
ENDS = "Two or more names, IRIs, classes, properties, values or tags."
VIA = f"A link must pass this entity, or one of this class. Up to {limits.MAX_VIA} times."
AVOID = "A link must not pass this entity, or any of this class or namespace. May be repeated."
RELATIONS = "Only steps by this property, namespace, field or complex relation. May be repeated."
SKIP_RELATIONS = "No steps by this property, namespace, field or complex relation. May be repeated."
SOURCES = "Only evidence from this file, glob, alias or ontology IRI. May be repeated."
SKIP_SOURCES = "No evidence from this file, glob, alias or ontology IRI. May be repeated."
LAYERS = "Only evidence from this layer: class, object or document. May be repeated."
MAX_DEGREE = "Skip hubs: a link must not pass a node with more neighbours than this."
INVERSE = "Whether inverse and symmetric properties are applied."
TRANSITIVE = "Whether transitive properties are applied."
EQUIVALENT = "Whether equivalent properties and classes are applied."
INTEREST = (
    "DOMAIN=WEIGHT, from -1 to 1, for directed search. A domain is a class, an ontology, "
    "a namespace or a set named in the settings. May be repeated."
)
WINDOW = "Directed search: how many nodes to keep at each level, those of most interest."
COUNT = "Also count all the links within the span, however few are shown."
DIVERSE = "Prefer links that differ from each other to the next cheapest."
SUMMARY = "Group the links by pattern, length, relation and source."
FIXED_SPAN = "Most steps in a link."
DEPTH = "How many levels to go between two stops."
TOKEN = "Go on from the stop that gave this token."
KEEP = "Go on from this node of the frontier, by its id or name. Without it, from all."
PAGE = "Show this page of the token's frontier, and do not go on."
PAGE_SIZE = "Nodes on a page of the frontier."
SCREENED = "A list of names."
RELATION = "A complex relation, a property, or the tag of a field."
STEPS = "Let each pair of this relation be one step too. May be repeated."
SUBJECT = "Only the matches with this entity, or one of this class, as their subject."
NEAR = "Give the near misses instead, which lack one edge or have too few values."
OTHER = "The entity that it should be related to. Without it, any."
DEFINED = "A complex relation, by its label or IRI."
TURTLE = "Turtle with one or more definitions."
FILE_NAME = "The new file's name. Without it, that of the first relation."
REDEFINE = "Replace the definitions that have the same IRIs."
DRY_RUN = "Only check the definitions."
BACKWARD = "Find the subjects that have the relation to the entity, not its objects."
OFFSET = "How many of the best to pass over."
TEXT = "A query such as: 'Ada' x 'Acme' not 'leaks/'"
LINK_ID = "A link's id, as an answer shows it."
LOOKUP = "The layer and the look-up, such as classes.children."
ARGUMENT = "The look-up's arguments, in order."
TRUST = "'settings' trusts the sources that they do not list; 'reconrank' gives those their score."
TRUST_WEIGHT = "How much distrust adds to a step. With 0 it is only shown."
TERMS = 'Words of interest. "…" is a phrase and …* a prefix. May be repeated.'
LANGUAGE = "Only words of texts with this language tag, or with none."
MIN_SPAN = "Fewest steps in a link."
MAX_TURNS = "Most changes of direction in a link."
WORDS = 'Words that an entity must all have. "…" is a phrase and …* a prefix.'
CLASSES = "Only entities of this class or tag. Repeat it for any of several."
HAVING = "PROPERTY=VALUE, or a PROPERTY with any value. Repeat it for all of several."
METHOD = "pagerank, local, cluster, resource, context or reconrank."
IMPORTANCE = "From 0, by relevance alone, to 1, by importance alone."
HOPS = "How far around the hits a topical method goes."
DIRECTION = "Which way the hops go: in, out or both."
WEIGHTED = "Let each of several statements between two entities vote."
WEIGHTS = "PROPERTY=WEIGHT, for its votes. Others weigh 1. May be repeated."
PREFIX = "The beginning of a name's words."
KIND = "Only this kind of node: instance, class or property."
RECONCILED = "A name or identifier, as a spreadsheet has it."
KNOWN = "PROPERTY=VALUE: something else that is known of it. May be repeated."
BETA = "How many steps of distance having all the terms makes up for."
DISTANCE = "How many steps away a node may lie."
BUDGET = "Most nodes, with the entity itself."
SPARQL = "A SELECT, ASK, CONSTRUCT or DESCRIBE query."
ROW_RANK = "Order a SELECT's rows by 'pfipf' or 'triplescore'."
DEFAULT_GRAPHS = "Query only this graph. May be repeated."
NAMED_GRAPHS = "Let GRAPH see only this graph. May be repeated."
REMOVED = "A source's path in the workspace, or a file name that only it has."
EXPAND = f"Also show {limits.EXPANSION} more neighbours of this node. May be repeated."
FORMATS = {
    "json": (".json", "application/json"),
    "csv": (".csv", "text/csv; charset=utf-8"),
    "turtle": (".ttl", "text/turtle; charset=utf-8"),
    "ntriples": (".nt", "application/n-triples"),
    "nquads": (".nq", "application/n-quads"),
    "trig": (".trig", "application/trig"),
    "n3": (".n3", "text/n3; charset=utf-8"),
    "rdfxml": (".rdf", "application/rdf+xml"),
    "jsonld": (".jsonld", "application/ld+json"),
    "graphml": (".graphml", "application/graphml+xml"),
    "gexf": (".gexf", "application/gexf+xml"),
}
"""What can be exported, each with its suffix and media type."""
FORMAT = f"One of {', '.join(FORMATS)}."
