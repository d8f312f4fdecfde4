"""The spacecraft as a picture: a schematic shape, and the directions around it."""
