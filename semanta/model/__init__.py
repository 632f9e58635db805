"""Terms, queries, results, errors and limits: what every other part speaks."""
