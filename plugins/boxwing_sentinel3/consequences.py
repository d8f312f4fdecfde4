"""What a burn's errors do to a circular, Sun-synchronous orbit."""

import math
from dataclasses import dataclass

from boxwing.plugin import RepeatTrack

_DAY = 86_400.0
# IERS Conventions (2010), table 1.1 and equation 5.15.
_EARTH_RADIUS, _EARTH_SPIN = 6_378_136.6, 7.292115146706979e-5


@dataclass(frozen=True)
class Consequences:
    """For a reference track, and the half width of its band in m."""

    track: RepeatTrack
    band: float

    @property
    def _orbital_rate(self) -> float:
        return 2.0 * math.pi * self.track.revolutions / self.track.repeat_period

    def node_error(self, delta_v: float, duration: float, centroid_shift: float) -> float:
        """In radians, for a cross-track burn that was to be centred on the ascending node."""
        rate = self._orbital_rate
        half_arc = rate * duration / 2.0
        tilt = delta_v / (rate * self.track.semi_major_axis) * math.sin(half_arc) / half_arc
        return tilt * math.sin(rate * centroid_shift) / math.sin(self.track.inclination)

    def track_drift(self, along_error: float) -> float:
        """Eastward at the equator, in m/s, from an along-track delta-v in m/s."""
        raised = 2.0 * along_error / (self._orbital_rate * self.track.semi_major_axis)
        under_the_plane = 2.0 * math.pi * self.track.nodal_days / self.track.repeat_period
        precession = _EARTH_SPIN - under_the_plane
        # A higher orbit has a longer period, and a slower precession.
        return -_EARTH_RADIUS * raised * (1.5 * under_the_plane + 3.5 * precession)

    def days_in_band(self, along_error: float) -> float | None:
        """From the middle of the band and with no drag, or None if the track does not drift."""
        drift = abs(self.track_drift(along_error))
        return self.band / drift / _DAY if drift else None
