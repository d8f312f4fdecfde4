"""A mission's view along an orbit."""
