"""Semanta beside its peers, in one run. See `__main__`."""
