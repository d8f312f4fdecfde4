"""A planet's spin and shape."""

import math
from dataclasses import dataclass

import numpy as np

from boxwing import Times
from boxwing.plugin import Floats, Values, quaternions, surface_normals, vectors

_X, _, _Z = np.eye(3)


@dataclass(frozen=True, eq=False)
class Planet:
    """A planet's shape and rotation, from the IAU's rotational elements.

    `right_ascension` and `declination` give the north pole. The prime meridian is at the angle
    `meridian + spin_rate * t` from the node of the planet's equator on the ICRF's equator, where t
    is in seconds of TDB since J2000. Angles are in radians, and `radius` is in metres.
    """

    right_ascension: float
    declination: float
    meridian: float
    spin_rate: float
    """The rate of rotation, in rad/s. It is negative for Venus."""
    radius: float
    flattening: float = 0.0

    @staticmethod
    def from_values(values: Values) -> "Planet":
        """Read the planet from the values under `venus`."""
        return Planet(
            values.number("pole_right_ascension_deg"),
            values.number("pole_declination_deg", least=-90.0, most=90.0),
            values.number("prime_meridian_deg"),
            values.number("turn_in_a_day_deg") / 86_400.0,
            values.number("radius_km", above=0.0),
            values.number("flattening", least=0.0, most=0.2),
        )

    @property
    def pole(self) -> Floats:
        """The north pole, as a unit vector in ICRF axes: (3,)."""
        ascension, cosine = self.right_ascension, math.cos(self.declination)
        return np.array(
            [cosine * math.cos(ascension), cosine * math.sin(ascension), math.sin(self.declination)]
        )

    def rotations(self, times: Times) -> Floats:
        """Return the quaternions from the planet's rotating axes to ICRF axes: (n, 4)."""
        equator = quaternions.multiply(
            quaternions.about(_Z, np.array(self.right_ascension + math.pi / 2.0)),
            quaternions.about(_X, np.array(math.pi / 2.0 - self.declination)),
        )
        meridian = self.meridian + self.spin_rate * times.ephemeris_time
        return quaternions.multiply(equator, quaternions.about(_Z, meridian))

    def relative_velocity(self, position: Floats, velocity: Floats) -> Floats:
        """Return the velocity relative to the rotating planet, in m/s in ICRF axes: (n, 3)."""
        return velocity - vectors.cross(self.spin_rate * self.pole, position)

    def upward(self, position: Floats) -> Floats:
        """Return the surface's unit normals through (n, 3) positions, in ICRF axes: (n, 3)."""
        return surface_normals(position, self.pole, self.radius, self.flattening)

    def distance_along(self, position: Floats, direction: Floats) -> Floats:
        """Return the distance in metres from each position to the surface, along a unit vector.

        Both arguments are (n, 3) in ICRF axes. The result is (n,), with NaN where the ray misses.
        """
        stretch = np.eye(3) + np.outer(self.pole, self.pole) * (1.0 / (1.0 - self.flattening) - 1.0)
        start, step = position @ stretch, direction @ stretch
        size, closing = vectors.dot(step, step), -vectors.dot(start, step)
        square = closing**2 - size * (vectors.dot(start, start) - self.radius**2)
        hits = (square >= 0.0) & (closing > 0.0)
        return (closing - np.sqrt(np.where(hits, square, np.nan))) / size
