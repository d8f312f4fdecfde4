"""The code and phase that a GNSS receiver in orbit measures."""
