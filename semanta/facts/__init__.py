"""The facts that documents state, once their parties are recognised."""
