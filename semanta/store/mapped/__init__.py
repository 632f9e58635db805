"""The documents as their mappings read them, before anyone is recognised."""
