"""What the name of a relation stands for, and which pairs of nodes it holds for."""
