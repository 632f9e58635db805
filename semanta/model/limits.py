"""Defaults and limits of queries. `docs/links.md` states them for users."""

DEFAULT_SPAN = 4
RELAXED_SPAN = 8
MAX_SPAN = 20
DEFAULT_LIMIT = 10
MAX_LINKS = 20_000
DEFAULT_TIMEOUT = 10.0
MAX_NAME_LENGTH = 2_000
MAX_LISTED_MATCHES = 1_000
MAX_FACTS = 1_000
