"""A mission's timeline of events."""
