"""Which records and entities are the same."""
