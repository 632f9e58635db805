"""What to call a record that has no name: what it is, with its number or its date."""

from semanta.base.text.field_roles import Role
from semanta.index.build_graph import Network
from semanta.ingest.mapping.dates import in_words, read_date
from semanta.ingest.mapping.spec import MEANINGS
from semanta.ingest.records.detect_records import local
from semanta.ingest.records.extract import Trait

_ID, _DATE = MEANINGS.index("id"), MEANINGS.index("date")
_LONGEST_NUMBER = 40


def label_of(network: Network, record: int) -> str:
    """As in "lease L-1" or "meeting of 14 February 2023"."""
    documents, fields = network.documents, network.documents.fields
    mapping, rows = network.mapped.mapping_of(record), documents.fields_of(record)
    numbers = [row for row in rows if network.mapped.meaning[row] == _ID] or [
        row
        for row in rows
        if fields.role[row] == Role.IDENTIFIER and fields.traits[row] & Trait.OWN
        if not fields.traits[row] & (Trait.REFERENCE | Trait.PARTY | Trait.PLACEHOLDER)
    ]
    if numbers and len(number := fields.text[numbers[0]]) <= _LONGEST_NUMBER:
        return f"{mapping.noun} {number}"
    for row in rows:
        if network.mapped.meaning[row] == _DATE or fields.role[row] == Role.DATE:
            own = (each.order for each in mapping.fields.values() if each.order)
            if day := read_date(fields.text[row], next(own, None)):
                return f"{mapping.noun} of {in_words(day)}"
    return mapping.noun


def place_label(network: Network, record: int) -> str:
    """As in "lease (leases.xml:3)". Stored links and programs may know a record by this."""
    documents = network.documents
    element = documents.record_element.item(record)
    document = int(documents.document_of(element))
    is_row = documents.syntaxes[document] == "table" and documents.elements.parent[element] >= 0
    tag = documents.elements.tag[element] if is_row else documents.record_tag[record]
    name = documents.sources[document].rpartition("/")[2]
    return f"{local(documents.symbols[tag])} ({name}:{documents.elements.line[element]})"
