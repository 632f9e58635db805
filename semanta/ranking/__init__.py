"""How much entities, sources, properties and rows of results matter."""
