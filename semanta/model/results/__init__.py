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
from semanta.model.results.exploring import (
    Exploration,
    Explored,
    ExploredStep,
    Facet,
    Facets,
    Ranked,
    RankedSource,
    RankResult,
    Reconciled,
    ReconcileResult,
    SearchHit,
    SearchResult,
    Snippet,
    Suggestion,
    Suggestions,
)
from semanta.model.results.links import (
    AcceptedLink,
    AcceptedResult,
    CostParts,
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
from semanta.model.results.sparql import (
    SparqlForm,
    SparqlHead,
    SparqlResult,
    SparqlRow,
    SparqlRows,
    SparqlTerm,
)

__all__ = [
    "AcceptedLink", "AcceptedResult", "Added", "Answer", "CommonNode", "Condition", "Container",
    "CostParts", "Decision", "Deepening", "Destination", "DocumentEvidence", "DocumentMatch",
    "Doubt", "DoubtsResult", "End", "EntityResult", "Evidence", "Example", "Exploration",
    "Explored", "ExploredStep", "Facet", "Facets", "Fact", "Found", "FrontierNode", "Group", "Hint",
    "HintQuery", "HintsResult", "Hit", "IdentifiedBy", "Inferred", "Link", "LinkKind",
    "LinkNetwork", "LinkResult", "LookupResult", "Match", "MatchEdge", "MatchResult", "Membership",
    "Node", "NodeKind", "NotFound", "Pair", "Problem", "RankResult", "Ranked", "RankedSource",
    "ReconcileResult", "Reconciled", "Record", "Related", "RelatedResult", "RelationDefinition",
    "RelationKind", "RelationsResult", "Result", "SchemaCase", "SchemaKind", "SchemaRelation",
    "ScreenResult", "SearchHit", "SearchResult", "Snippet", "SourceStatus", "SparqlForm",
    "SparqlHead", "SparqlResult", "SparqlRow", "SparqlRows", "SparqlTerm", "StatementEvidence",
    "Status", "Step", "Stopped", "Suggestion", "Suggestions", "Summary", "Verdict", "WhyNotResult",
    "XPathResult",
]  # fmt: skip
