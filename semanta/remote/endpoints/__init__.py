"""The back end for SPARQL endpoints."""
