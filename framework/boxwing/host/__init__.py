"""Plugin discovery, and the Mission that users hold."""
