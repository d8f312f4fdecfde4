"""The provider with no orbit: Orekit calls the law with each state."""

import numpy as np

from boxwing.model.bodies import Body
from boxwing.model.law import Law, Mode, own_attitude, own_rotations
from boxwing.model.settings import Threshold
from boxwing.model.states import States
from boxwing.model.times import Times
from boxwing.orekit.convert import from_date, to_rotation, to_vector
from boxwing.orekit.frames import reference_frame
from boxwing.orekit.jvm import Java, implement, java, orekit
from boxwing.orekit.sky import OrekitSky
from boxwing.orekit.switches import announcing, crossing_detector, date_detectors

# An instant in nanoseconds, then position, velocity and acceleration.
_Key = tuple[int, bytes]
_MOST_RECENT = 256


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
        convention = java("org.hipparchus.geometry.euclidean.threed.RotationConvention")
        self._then = convention.FRAME_TRANSFORM
        # Each event detector asks again for the very states that the others did.
        self._recent: dict[_Key, Java] = {}

    def getAttitude(self, source: Java, date: Java, frame: Java) -> Java:
        pv = source.getPVCoordinates(date, self._inertial)
        key = self._key(pv, date)
        if isinstance(date, self._field_date):
            offset = orekit("utils.FieldAngularCoordinates")(date.getField(), self._offset(key))
            # A shift of zero, which carries the date's derivatives into the offset.
            offset = offset.shiftedBy(date.durationFrom(date.toAbsoluteDate()))
            kind, angular = orekit("attitudes.FieldAttitude"), self._composed(offset, pv, date)
        else:
            kind, angular = orekit("attitudes.Attitude"), self._recent.get(key)
            if angular is None:
                if len(self._recent) > _MOST_RECENT:
                    self._recent.clear()
                angular = self._recent[key] = self._composed(self._offset(key), pv, date)
        attitude = kind(date, self._inertial, angular)
        return attitude if frame == self._inertial else attitude.withReferenceFrame(frame)

    def getAttitudeRotation(self, source: Java, date: Java, frame: Java) -> Java:
        if isinstance(date, self._field_date) and not date.hasZeroField():
            return self.getAttitude(source, date, frame).getRotation()
        pv = source.getPVCoordinates(date, self._inertial)
        if self._law.frame == "inertial":
            base = frame.getStaticTransformTo(self._inertial, date).getRotation()
        else:
            field = (date.getField(),) if isinstance(date, self._field_date) else ()
            base = self._qsw.rotationFromInertial(*field, date, pv)
            if frame != self._inertial:
                turn = frame.getStaticTransformTo(self._inertial, date).getRotation()
                base = turn.compose(base, self._then)
        state = self._state(self._key(pv, date))
        offset = own_rotations(self._law, state, self._mode(state))[0]
        return base.compose(to_rotation(offset), self._then)

    def detector(self, rule: Threshold) -> Java:
        """A detector whose function changes sign at each of a rule's edges."""
        edges = np.asarray(rule.edges)

        def across_edges(state: Java) -> float:
            key = self._key(state.getPVCoordinates(self._inertial), state.getDate())
            return float((rule.signal(self._state(key)) - edges).prod())

        return crossing_detector(across_edges)

    def _composed(self, offset: Java, pv: Java, date: Java) -> Java:
        if self._law.frame == "inertial":
            return offset
        return offset.addOffset(self._qsw.transformFromInertial(date, pv).getAngular())

    def _offset(self, key: _Key) -> Java:
        state = self._state(key)
        rotations, rates = own_attitude(self._law, state, self._mode(state))
        return orekit("utils.AngularCoordinates")(to_rotation(rotations[0]), to_vector(rates[0]))

    def _mode(self, state: States) -> Mode:
        return {setting.name: setting.at(state) for setting in self._law.settings}

    def _key(self, pv: Java, date: Java) -> _Key:
        if isinstance(date, self._field_date):
            pv, date = pv.toPVCoordinates(), date.toAbsoluteDate()
        # As bytes, since reading the components one by one takes twice as long.
        vectors = pv.getPosition(), pv.getVelocity(), pv.getAcceleration()
        return from_date(date).tai_ns, b"".join([bytes(vector.toArray()) for vector in vectors])

    def _state(self, key: _Key) -> States:
        instant, motion = key
        vectors = np.frombuffer(motion)[None]
        position, velocity, acceleration = vectors[:, :3], vectors[:, 3:6], vectors[:, 6:]
        if not any(motion[48:]):  # Orekit's way to say that the acceleration is unknown
            acceleration = -self._body.gm * position / np.linalg.norm(position) ** 3
        return States(Times([instant]), position, velocity, acceleration, self._body, self._sky)
