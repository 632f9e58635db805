"""One question's context: from typed names to nodes, and from constraints to a subgraph."""
