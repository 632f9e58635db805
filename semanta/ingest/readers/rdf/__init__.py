"""Reading RDF files."""
