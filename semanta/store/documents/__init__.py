"""The elements, records and fields of all documents."""
