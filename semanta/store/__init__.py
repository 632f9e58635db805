"""Columnar tables of what was read."""
