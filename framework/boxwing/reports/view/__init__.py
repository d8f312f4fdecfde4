"""A view as tables, a still picture and an interactive page."""
