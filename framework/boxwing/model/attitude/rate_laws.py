"""Angular velocity as a formula in time, as a MYRIADE telecommand gives it.

Walker-Deemin, "Meeting MICROSCOPE's specific attitude-guidance requirements", equations 2, 4
and 17. Each law takes seconds since its command, and gives (n, 3) rates in body axes, in rad/s.
"""

from dataclasses import dataclass

import numpy as np

from boxwing.model.base.vectors import Floats


@dataclass(frozen=True, eq=False)
class HarmonicRate:
    """Body rates in rad/s, as a Fourier series in the angle `phase + pulsation * t`.

    The time t is in seconds from the start of the guidance. `cosines` and `sines` have the shape
    (order + 1, 3), and row i holds the coefficients of harmonic i for the three body axes.
    """

    cosines: Floats
    sines: Floats
    phase: float = 0.0
    pulsation: float = 0.0

    @staticmethod
    def constant(rate: Floats) -> "HarmonicRate":
        """Return the series of order 0 for a constant body rate in rad/s: (3,)."""
        return HarmonicRate(np.array([rate], dtype=np.float64), np.zeros((1, 3)))

    def waves(self, seconds: Floats) -> tuple[Floats, Floats]:
        """Return the cosine and the sine of each harmonic at these times: each (n, order + 1)."""
        angles = np.outer(self.phase + self.pulsation * seconds, np.arange(len(self.cosines)))
        return np.cos(angles), np.sin(angles)

    def __call__(self, seconds: Floats) -> Floats:
        if len(self.cosines) == 1:
            return np.broadcast_to(self.cosines, (len(seconds), 3))
        cosines, sines = self.waves(seconds)
        return cosines @ self.cosines + sines @ self.sines


@dataclass(frozen=True, eq=False)
class PolynomialRate:
    """Body rates in rad/s, as a polynomial in `t / duration`, with both in seconds.

    Row i of `coefficients` holds the coefficients of power i for the three body axes.
    """

    coefficients: Floats
    duration: float

    def __call__(self, seconds: Floats) -> Floats:
        powers = np.vander(seconds / self.duration, len(self.coefficients), increasing=True)
        return powers @ self.coefficients


@dataclass(frozen=True, eq=False)
class SinusoidalRate:
    """Body rates in rad/s, as `amplitude * sin(pulsation * t + phase)` on each axis.

    Each field has the shape (3,). The time t is in seconds from the start of the guidance.
    """

    amplitudes: Floats
    pulsations: Floats
    phases: Floats

    def __call__(self, seconds: Floats) -> Floats:
        return self.amplitudes * np.sin(np.outer(seconds, self.pulsations) + self.phases)


RateLaw = HarmonicRate | PolynomialRate | SinusoidalRate
