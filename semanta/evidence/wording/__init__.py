"""The labels, clauses and sentences that say what a step states."""
