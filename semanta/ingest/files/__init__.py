"""Listing, watching, unpacking and decoding the workspace's files, and its settings."""
