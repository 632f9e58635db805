"""The statements, schema, names and values of all RDF files."""
