"""From a tree of elements to records and their fields."""
