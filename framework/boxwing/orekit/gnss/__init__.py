"""Orekit's one-way GNSS measurements."""
