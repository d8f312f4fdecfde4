"""An Orekit frame that follows a pose computed in Python."""

from collections.abc import Callable

from boxwing.model.orbit.bodies import Body
from boxwing.model.orbit.pose import Pose
from boxwing.model.time.times import Times
from boxwing.orekit.frames.frames import reference_frame
from boxwing.orekit.runtime.convert import from_date, to_rotation, to_vector
from boxwing.orekit.runtime.jvm import Java, implement, orekit


def orekit_frame(
    name: str, centre: Body | Java, pose: Callable[[Times], Pose], *, inertial: bool = False
) -> Java:
    """Make an Orekit `Frame`, for plain and Field dates, from a function that gives its `Pose`.

    The parent is the reference frame of the body `centre`, or `centre` itself if that is an Orekit
    frame. The transforms have velocities and rates, but no accelerations. Orekit can define an
    orbit only in a frame that is marked `inertial`.
    """
    provider = implement("frames.TransformProvider", _Transforms(pose))
    parent = reference_frame(centre) if isinstance(centre, Body) else centre
    return orekit("frames.Frame")(parent, provider, name, inertial)


class _Transforms:
    def __init__(self, pose: Callable[[Times], Pose]) -> None:
        self._pose = pose

    def getTransform(self, date: Java) -> Java:
        if not isinstance(date, orekit("time.AbsoluteDate")):
            real = date.toAbsoluteDate()
            field = orekit("frames.FieldTransform")(date.getField(), self.getTransform(real))
            # A shift of zero, which carries the date's derivatives.
            return field.shiftedBy(date.durationFrom(real))
        pose = self._pose(Times([from_date(date).tai_ns]))
        transform = orekit("frames.Transform")
        shift = transform(date, to_vector(-pose.origin[0]), to_vector(-pose.origin_velocity[0]))
        turn = transform(date, to_rotation(pose.quaternions[0]), to_vector(pose.rates[0]))
        return transform(date, shift, turn)
