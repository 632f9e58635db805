"""What callers send and receive: queries and results."""
