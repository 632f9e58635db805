"""From a path to its steps, kind and sentences."""
