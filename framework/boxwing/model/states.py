"""What a law is given: states along an orbit, and the geometry that follows from them."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from boxwing.model import quaternions
from boxwing.model.bodies import Body, Sky
from boxwing.model.times import Times
from boxwing.model.vectors import Floats, cross, dot, from_columns, norm, unit


@dataclass(frozen=True, eq=False)
class States:
    """Inertial states in GCRF (ICRF axes about Venus): (n, 3) arrays in m, m/s and m/s2.

    The properties are computed when first asked for.
    """

    times: Times
    position: Floats
    velocity: Floats
    acceleration: Floats
    body: Body
    sky: Sky

    def __len__(self) -> int:
        return len(self.times)

    @cached_property
    def radial(self) -> Floats:
        """R, or Q: unit vectors from the body's centre to the spacecraft."""
        return unit(self.position)

    @cached_property
    def normal(self) -> Floats:
        """N, or W: unit vectors along position x velocity."""
        return unit(self._momentum)

    @cached_property
    def transverse(self) -> Floats:
        """T, or S: N x R, along the velocity on a circular orbit."""
        return cross(self.normal, self.radial)

    @cached_property
    def orbital_to_reference(self) -> Floats:
        """Quaternions that take (R, T, N) coordinates to inertial ones."""
        return quaternions.from_axes(self.radial, self.transverse, self.normal)

    @cached_property
    def orbital_rate(self) -> Floats:
        """Angular velocity of the orbital frame, in its own axes, in rad/s."""
        radius, momentum = norm(self.position), norm(self._momentum)
        precession = radius * dot(self.acceleration, self.normal) / momentum
        return from_columns(precession, np.zeros(len(self)), momentum / radius**2)

    @cached_property
    def argument_of_latitude(self) -> Floats:
        """The angle from the ascending node on the true equator of date, in (-pi, pi]."""
        pole = self.sky.pole(self.times)
        # The part of the velocity across the radius lies along T, which saves two cross products.
        squared = dot(self.position, self.position)
        climb = dot(self.position, self.velocity) / squared
        across = self.velocity - climb[:, None] * self.position
        return np.arctan2(
            dot(self.position, pole) * norm(across), dot(across, pole) * np.sqrt(squared)
        )

    @cached_property
    def sun_direction(self) -> Floats:
        """Unit vectors from the spacecraft to the Sun."""
        return unit(self._sun - self.position)

    @cached_property
    def beta(self) -> Floats:
        """The Sun's elevation over the osculating orbit plane, positive on the +N side."""
        return np.arcsin(np.clip(dot(unit(self._sun), self.normal), -1.0, 1.0))

    def shifted(self, seconds: float | Floats) -> States:
        """The states a moment later, by Taylor series: for differences, not for propagation."""
        step = np.asarray(seconds)[..., None]
        change = step * self.acceleration
        return replace(
            self,
            times=self.times + seconds,
            position=self.position + step * (self.velocity + change / 2.0),
            velocity=self.velocity + change,
        )

    @cached_property
    def _momentum(self) -> Floats:
        return cross(self.position, self.velocity)

    @cached_property
    def _sun(self) -> Floats:
        return self.sky.sun(self.times)
