"""One of Orekit's own attitude providers, as a law."""

from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np

from boxwing.model.attitude.law import Law, Mode
from boxwing.model.attitude.switching import Setting
from boxwing.model.base.vectors import Floats
from boxwing.model.orbit.states import States
from boxwing.orekit.frames.frames import reference_frame
from boxwing.orekit.orbit.ephemeris import orbits_of
from boxwing.orekit.runtime.convert import from_rotation
from boxwing.orekit.runtime.jvm import Java, explained, start_orekit


class OrekitLaw(Law):
    """A law that takes its attitude from an Orekit `AttitudeProvider`.

    `make` is a function that returns the provider. It is called when first needed, after Orekit has
    started. Define it at the top level of a module, so that the mission can be pickled.

    Java is called for each state, so this is about fifty times slower on arrays than a NumPy law.
    """

    frame = "inertial"

    def __init__(self, make: Callable[[], Java], settings: Sequence[Setting] = ()) -> None:
        self._make, self.settings = make, settings

    @cached_property
    def provider(self) -> Java:
        """The Orekit `AttitudeProvider` that `make` returned."""
        start_orekit()
        return self._make()

    def rotations(self, states: States, mode: Mode) -> Floats:
        # Not getAttitudeRotation: that of Orekit 13.1's YawCompensation leaves out the yaw.
        frame, attitude = reference_frame(states.body), self.provider.getAttitude
        with explained(f"the Orekit attitude law fails from {states.times.span}"):
            return np.array(
                [
                    from_rotation(attitude(o, o.getDate(), frame).getRotation())
                    for o in orbits_of(states)
                ]
            )

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), (self._make, self.settings)
