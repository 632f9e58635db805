"""Finding nodes by the words of their names, literals and fields."""
