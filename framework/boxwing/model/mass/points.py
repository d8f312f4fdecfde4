"""Named points of a spacecraft, such as antennas."""

from collections.abc import Mapping
from dataclasses import dataclass

from boxwing.model.base.errors import BoxwingError, quoted, suggest, warn
from boxwing.model.base.vectors import Floats
from boxwing.model.mission.values import Values
from boxwing.model.time.times import Times

_ALIASES = {"doris_2ghz": "doris", "gps": "gnss", "lra": "laser", "slr": "laser"}
# Of the two DORIS carriers, 2036.25 and 401.25 MHz.
_DORIS_RATIO = 2036.25 / 401.25


@dataclass(frozen=True, eq=False)
class ReferencePoint:
    """A named point on the spacecraft, such as an antenna's phase centre."""

    name: str
    position: Floats
    """The position, in metres from the origin of the body axes: (3,)."""
    assumed: tuple[str, ...]
    """The keys of the assumed values that the position depends on."""

    def _warn_if_assumed(self) -> None:
        """For a result that has no other way to say so."""
        if self.assumed:
            warn(f"the position of '{self.name}' is assumed. Set points.{self.name}_m to yours.")


@dataclass(frozen=True, eq=False)
class Trajectory:
    """The inertial motion of a point: its `position` in m and `velocity` in m/s, each (n, 3)."""

    times: Times
    position: Floats
    velocity: Floats


def points_from(values: Values) -> dict[str, ReferencePoint]:
    """From the keys `points.<name>_m`, with `doris_iono_free` if both phase centres are there."""
    section = values.section("points")
    points = {
        key.removesuffix("_m"): ReferencePoint(
            key.removesuffix("_m"), section.array(key), (f"points.{key}",) * (v.status == "assumed")
        )
        for key, v in section.items()
    }
    if "doris" in points and "doris_400mhz" in points:
        points.setdefault("doris_iono_free", _iono_free(points["doris"], points["doris_400mhz"]))
    return points


def _iono_free(high: ReferencePoint, low: ReferencePoint) -> ReferencePoint:
    """The phase centre of the combination of the two frequencies that cancels the ionosphere."""
    position = high.position + (high.position - low.position) / (_DORIS_RATIO**2 - 1.0)
    return ReferencePoint("doris_iono_free", position, (*high.assumed, *low.assumed))


def point_named(name: str, points: Mapping[str, ReferencePoint]) -> ReferencePoint:
    """Whatever its case, or by a usual other name."""
    key = "_".join(name.lower().replace("-", " ").split())
    key = key if key in points else _ALIASES.get(key, key)
    if key not in points:
        raise BoxwingError(
            f"no reference point {quoted(name)}. {suggest(key, points)} "
            "Add your own as the value points.NAME_m=[x,y,z]."
        )
    return points[key]
