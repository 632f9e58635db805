"""Read-only SPARQL, on a store of its own and in a process that can be ended."""
