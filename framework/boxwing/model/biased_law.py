"""A law with a fixed turn of the body, such as a mounting error found in flight."""

from boxwing.model import quaternions
from boxwing.model.law import Law, LawWrapper, Mode
from boxwing.model.states import States
from boxwing.model.vectors import Floats

BIAS_KEY = "attitude.bias_deg"


class BiasedLaw(LawWrapper):
    """`bias` is a rotation vector in body axes, in radians."""

    def __init__(self, inner: Law, bias: Floats) -> None:
        super().__init__(inner)
        self._bias, self._turn = bias, quaternions.from_rotation_vector(bias)

    def rotations(self, states: States, mode: Mode) -> Floats:
        return quaternions.multiply(self.inner.rotations(states, mode), self._turn)

    def rewrapped(self, inner: Law) -> Law:
        return BiasedLaw(inner, self._bias)
