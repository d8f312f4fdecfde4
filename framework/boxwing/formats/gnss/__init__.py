"""RINEX observations, and the orbits, clocks and antennas of GNSS satellites."""
