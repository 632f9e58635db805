"""Edges and adjacency arrays. Nothing here knows of RDF or documents."""
