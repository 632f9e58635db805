"""Names of people and organisations as they are really written, and when two are one name."""
