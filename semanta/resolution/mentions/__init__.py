"""Which entity a field or a passage names."""
