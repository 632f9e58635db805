"""Errors, limits, atomic writes and IRIs: what every other package may use."""
