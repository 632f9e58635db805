"""Normalising text, and telling what kind of value or field it is."""
