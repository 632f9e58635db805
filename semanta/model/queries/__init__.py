"""The questions that callers ask, each declared once with its options."""
