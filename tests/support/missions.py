"""A mission that is not installed, with an inertial law."""

from pathlib import Path

import numpy as np

import boxwing
import boxwing_sentinel6
from boxwing.plugin import FixedPart, Law, MassModel, Spacecraft, quaternions


class Spin(Law):
    frame = "inertial"

    def rotations(self, states, mode):
        elapsed = states.times.seconds_since(boxwing.Instant.parse("2024-01-01"))
        return quaternions.about(np.array([0.6, 0.0, 0.8]), 0.02 * elapsed)


class Spinner(Spacecraft):
    name = "spinner"
    values_file = str(Path(boxwing_sentinel6.__file__).with_name("values.yaml"))

    def attitude_law(self):
        return Spin()


class Boxy(Spacecraft):
    """Every part has an inertia."""

    name = "boxy"
    values_file = Spinner.values_file

    def attitude_law(self):
        return Spin()

    def mass_model(self):
        body = FixedPart("dry", 100.0, np.zeros(3), np.diag([10.0, 20.0, 30.0]))
        return MassModel([body, FixedPart("lump", 100.0, np.array([2.0, 0, 0]), np.eye(3))])
