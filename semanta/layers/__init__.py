"""The class base, the object base and the documents, read from one generation."""
