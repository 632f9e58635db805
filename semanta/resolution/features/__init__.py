"""What entity resolution compares: profiles, blocks, identifiers and decisions."""
