"""The exact search for the cheapest paths between two sets of nodes."""
