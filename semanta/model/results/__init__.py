"""The answers: frozen objects whose `to_dict()` is the JSON of the command line and of HTTP."""

from semanta.model.results.base import Answer, Destination, Result, Stopped
from semanta.model.results.entities import (
    Decision,
    Doubt,
    DoubtsResult,
    EntityResult,
    Fact,
    Hint,
    HintQuery,
    HintsResult,
    Verdict,
)
from semanta.model.results.evidence import (
    DocumentEvidence,
    Evidence,
    Hit,
    IdentifiedBy,
    Node,
    NodeKind,
    Record,
    StatementEvidence,
)
from semanta.model.results.links import (
    AcceptedLink,
    AcceptedResult,
    Deepening,
    End,
    Example,
    FrontierNode,
    Group,
    Link,
    LinkKind,
    LinkNetwork,
    LinkResult,
    Membership,
    NotFound,
    Pair,
    ScreenResult,
    Step,
    Summary,
)
from semanta.model.results.lookups import (
    CommonNode,
    Container,
    DocumentMatch,
    Found,
    LookupResult,
    SchemaCase,
    SchemaKind,
    SchemaRelation,
)
from semanta.model.results.relations import (
    Condition,
    Inferred,
    Match,
    MatchEdge,
    MatchResult,
    Related,
    RelatedResult,
    RelationDefinition,
    RelationKind,
    RelationsResult,
    WhyNotResult,
)
from semanta.model.results.sources import Added, Problem, SourceStatus, Status, XPathResult

__all__ = [
    "AcceptedLink", "AcceptedResult", "Added", "Answer", "CommonNode", "Condition", "Container",
    "Decision", "Deepening", "Destination", "DocumentEvidence", "DocumentMatch", "Doubt",
    "DoubtsResult", "End", "EntityResult", "Evidence", "Example", "Fact", "Found", "FrontierNode",
    "Group", "Hint", "HintQuery", "HintsResult", "Hit", "IdentifiedBy", "Inferred", "Link",
    "LinkKind", "LinkNetwork", "LinkResult", "LookupResult", "Match", "MatchEdge", "MatchResult",
    "Membership", "Node", "NodeKind", "NotFound", "Pair", "Problem", "Record", "Related",
    "RelatedResult", "RelationDefinition", "RelationKind", "RelationsResult", "Result",
    "SchemaCase", "SchemaKind", "SchemaRelation", "ScreenResult", "SourceStatus",
    "StatementEvidence", "Status", "Step", "Stopped", "Summary", "Verdict", "WhyNotResult",
    "XPathResult",
]  # fmt: skip
