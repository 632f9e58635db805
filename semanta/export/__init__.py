"""Answers and workspaces as files for other tools, and as other libraries' graphs."""
