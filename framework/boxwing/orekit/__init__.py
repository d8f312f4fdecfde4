"""The bridge to Orekit: the only package that touches Java."""
