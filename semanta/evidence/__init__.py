"""From the numbers of nodes and edges to labels, classes and citations."""
