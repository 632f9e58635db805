"""The guesser. It returns a mapping for each shape, and does nothing else."""
