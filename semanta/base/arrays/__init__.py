"""Columnar tables, sorting, memory-mapped files and compiled kernels."""
