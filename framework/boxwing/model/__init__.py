"""Times, orbits, laws and sourced values, as NumPy arrays. Nothing here touches Java."""
