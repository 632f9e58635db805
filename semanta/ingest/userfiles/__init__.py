"""The files that Semanta writes for the user, and lists of names."""
