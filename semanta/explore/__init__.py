"""Finding entities, ranking them and looking around them."""
