"""The IRIs that Semanta gives a meaning to."""

RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
RDFS = "http://www.w3.org/2000/01/rdf-schema#"
OWL = "http://www.w3.org/2002/07/owl#"
XSD = "http://www.w3.org/2001/XMLSchema#"
XML = "http://www.w3.org/XML/1998/namespace"
SKOS = "http://www.w3.org/2004/02/skos/core#"
FOAF = "http://xmlns.com/foaf/0.1/"
PROV = "http://www.w3.org/ns/prov#"
SEM = "urn:semanta:"
SCHEMA_ORG = ("http://schema.org/", "https://schema.org/")

PREFIXES = {
    "rdf": RDF,
    "rdfs": RDFS,
    "owl": OWL,
    "xsd": XSD,
    "skos": SKOS,
    "foaf": FOAF,
    "schema": SCHEMA_ORG[0],
    "dc": "http://purl.org/dc/elements/1.1/",
    "dcterms": "http://purl.org/dc/terms/",
    "org": "http://www.w3.org/ns/org#",
    "sem": SEM,
}

TYPE = RDF + "type"
FIRST = RDF + "first"
REST = RDF + "rest"
NIL = RDF + "nil"
SAME_AS = OWL + "sameAs"
TRANSITIVE = OWL + "TransitiveProperty"
SYMMETRIC = OWL + "SymmetricProperty"
INVERSE_FUNCTIONAL = OWL + "InverseFunctionalProperty"

SUBCLASS = RDFS + "subClassOf"
SUBPROPERTY = RDFS + "subPropertyOf"
EQUIVALENT_CLASS = OWL + "equivalentClass"
EQUIVALENT_PROPERTY = OWL + "equivalentProperty"
INVERSE = OWL + "inverseOf"
ON_PROPERTY = OWL + "onProperty"
VALUES_FROM = (OWL + "someValuesFrom", OWL + "allValuesFrom", OWL + "onClass")
UNIONS = (OWL + "unionOf", OWL + "disjointUnionOf")
DOMAIN = RDFS + "domain"
RANGE = RDFS + "range"
DOMAINS = (DOMAIN, *(base + "domainIncludes" for base in SCHEMA_ORG))
RANGES = (RANGE, *(base + "rangeIncludes" for base in SCHEMA_ORG))

CLASS_TYPES = (RDFS + "Class", RDFS + "Datatype", OWL + "Class", OWL + "Restriction")
PROPERTY_TYPES = (
    RDF + "Property",
    INVERSE_FUNCTIONAL,
    *(
        f"{OWL}{kind}Property"
        for kind in ("Object", "Datatype", "Annotation", "Functional", "Transitive", "Symmetric")
    ),
)
# Everything is one of these, so belonging to them tells nothing.
TOP_CLASSES = (OWL + "Thing", OWL + "NamedIndividual", RDFS + "Resource")

LABELS = (RDFS + "label", SKOS + "prefLabel", "http://www.w3.org/2006/vcard/ns#fn")
WORDINGS = {
    FIRST: "includes",
    REST: "continues with",
    RDFS + "member": "includes",
    RDFS + "seeAlso": "refers to",
    TYPE: "is a",
    SUBCLASS: "is a kind of",
    SAME_AS: "is the same as",
}
"""How steps by the languages' own properties are labelled."""


def is_built_in(iri: str) -> bool:
    """Whether the term belongs to the languages themselves rather than to a user's domain."""
    return iri.startswith((RDF, RDFS, OWL, XSD))


def is_container_slot(iri: str) -> bool:
    """Whether the property is `rdf:_1`, `rdf:_2` and so on."""
    return iri.startswith(RDF + "_")


def local_name(name: str) -> str:
    """The last part of an IRI or a prefixed name."""
    return name[max(name.rfind(sign) for sign in "/#:") + 1 :]
