"""Mappings: which records are which entities and facts, and what each field is."""
