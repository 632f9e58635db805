"""Cutting parts out of graphs that are elsewhere: endpoints, linked data and Spark."""
