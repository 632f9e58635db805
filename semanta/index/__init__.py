"""Building, publishing and reading the arrays that queries run on."""
