"""Deciding which entity a record describes and which entity a field names."""
