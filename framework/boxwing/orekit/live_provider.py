"""The provider with no orbit: Orekit calls the law with each state."""

import numpy as np

from boxwing.model.bodies import Body
from boxwing.model.law import Law, Mode, own_rates, own_rotations
from boxwing.model.settings import Threshold
from boxwing.model.states import States
from boxwing.model.times import Times
from boxwing.orekit.convert import from_date, from_vector, to_rotation, to_vector
from boxwing.orekit.frames import reference_frame
from boxwing.orekit.jvm import Java, implement, java, orekit
from boxwing.orekit.sky import OrekitSky
from boxwing.orekit.switches import SLOW_CHECK, announcing, date_detectors


def live_provider(law: Law, body: Body) -> Java:
    """An `AttitudeProvider` for any state at any date."""
    live = _LiveLaw(law, body)
    detectors = date_detectors(date for setting in law.settings for date in setting.dates)
    detectors += [live.detector(setting.rule) for setting in law.settings if setting.rule]
    return announcing(implement("attitudes.AttitudeProvider", live), detectors)


class _LiveLaw:
    """Plain and Field overloads in one.

    The law gives its offset from real numbers. Orekit composes it with the orbital frame in the
    caller's own kind of number, so derivatives flow through that frame as they do for a table.
    """

    def __init__(self, law: Law, body: Body) -> None:
        self._law = law
        self._body = body
        self._sky = OrekitSky(body)
        self._inertial = reference_frame(body)
        self._qsw = orekit("frames.LOFType").QSW
        self._field_date = orekit("time.FieldAbsoluteDate")
        geometry = "org.hipparchus.geometry.euclidean.threed."
        self._then = java(geometry + "RotationConvention").FRAME_TRANSFORM

    def getAttitude(self, source: Java, date: Java, frame: Java) -> Java:
        pv = source.getPVCoordinates(date, self._inertial)
        state = self._state(pv, date)
        mode = self._mode(state)
        offset = orekit("utils.AngularCoordinates")(
            to_rotation(own_rotations(self._law, state, mode)[0]),
            to_vector(own_rates(self._law, state, mode)[0]),
        )
        base = frame.getTransformTo(self._inertial, date).getAngular()
        if self._law.frame == "orbital":
            base = self._qsw.transformFromInertial(date, pv).getAngular().addOffset(base)
        if not isinstance(date, self._field_date):
            return orekit("attitudes.Attitude")(date, frame, offset.addOffset(base))
        # A shift of zero, which carries the date's derivatives into the offset.
        offset = orekit("utils.FieldAngularCoordinates")(date.getField(), offset).shiftedBy(
            date.durationFrom(date.toAbsoluteDate())
        )
        return orekit("attitudes.FieldAttitude")(date, frame, offset.addOffset(base))

    def getAttitudeRotation(self, source: Java, date: Java, frame: Java) -> Java:
        in_field = isinstance(date, self._field_date)
        if in_field and not date.hasZeroField():
            return self.getAttitude(source, date, frame).getRotation()
        pv = source.getPVCoordinates(date, self._inertial)
        state = self._state(pv, date)
        offset = to_rotation(own_rotations(self._law, state, self._mode(state))[0])
        base = frame.getStaticTransformTo(self._inertial, date).getRotation()
        if self._law.frame == "orbital":
            field = (date.getField(),) if in_field else ()
            base = base.compose(self._qsw.rotationFromInertial(*field, date, pv), self._then)
        return base.compose(offset, self._then)

    def detector(self, rule: Threshold) -> Java:
        """A detector whose function changes sign at each of a rule's edges."""

        def across_edges(state: Java) -> float:
            pv = state.getPVCoordinates(self._inertial)
            signal = rule.signal(self._state(pv, state.getDate()))
            return float(np.prod(signal - np.asarray(rule.edges)))

        detector = orekit("propagation.events.FunctionalDetector")().withFunction(across_edges)
        return detector.withMaxCheck(SLOW_CHECK).withThreshold(1e-4)

    def _mode(self, state: States) -> Mode:
        return {setting.name: setting.at(state) for setting in self._law.settings}

    def _state(self, pv: Java, date: Java) -> States:
        if isinstance(date, self._field_date):
            pv, date = pv.toPVCoordinates(), date.toAbsoluteDate()
        vectors = pv.getPosition(), pv.getVelocity(), pv.getAcceleration()
        position, velocity, acceleration = np.array([[from_vector(v)] for v in vectors])
        if not acceleration.any():  # Orekit's way to say that it is unknown
            acceleration = -self._body.gm * position / np.linalg.norm(position) ** 3
        times = Times([from_date(date).tai_ns])
        return States(times, position, velocity, acceleration, self._body, self._sky)
