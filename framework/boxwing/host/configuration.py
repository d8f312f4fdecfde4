"""A mission inside a user's own Orekit chain."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from boxwing.host.mass import MassSource
from boxwing.host.setup import Setup
from boxwing.model.bodies import EARTH
from boxwing.model.errors import BoxwingError, quoted, suggest, warn
from boxwing.model.force_settings import Surface
from boxwing.model.points import point_named, points_from
from boxwing.model.vectors import Floats
from boxwing.orekit.body_view import Viewer
from boxwing.orekit.convert import context
from boxwing.orekit.frames import earth_shape
from boxwing.orekit.jvm import Java, is_orekit
from boxwing.orekit.measurements import refer_to_point
from boxwing.orekit.surface_forces import albedo_force, drag_force, radiation_force, shape_follower


@dataclass(frozen=True, eq=False)
class Configuration:
    """What `Mission.configure` put into a chain."""

    attitude_provider: Java | None
    mass: float
    """Of the chain's initial state, in kg."""
    forces: Mapping[str, Java]
    """Those of "drag", "radiation" and "albedo" that were added."""
    burns: Sequence[Java]
    assumed: tuple[str, ...]
    """Keys of the assumed values that it rests on."""
    _setup: Setup = field(repr=False)
    _viewer: Viewer = field(repr=False)
    _mass: MassSource = field(repr=False)

    def parameter(self, name: str) -> Java:
        """The `ParameterDriver` of that name, such as "drag scale": select it to estimate it."""
        models = [m for m in (*self.forces.values(), *self.burns) if hasattr(m, "getParametersDrivers")]
        drivers = {str(d.getName()): d for model in models for d in model.getParametersDrivers()}
        if name not in drivers:
            raise BoxwingError(f"no parameter {quoted(name)}. {suggest(name, drivers)}")
        return drivers[name]

    def refer_to(self, point: str, measurements: Java | Iterable[Java]) -> None:
        """Make `Range`, `Position` and `PV` measurements refer to a named point.

        The lever arm follows the centre of mass, and turns with the chain's attitude.
        """
        found = point_named(point, points_from(self._setup.values))
        if found.assumed:
            warn(f"the position of '{found.name}' is assumed. Set points.{found.name}_m to yours.")

        def lever_arm(state: Java) -> Floats:
            view = self._viewer.view(state)
            masses, _ = self._mass.timeline.at(view.states.times, view.columns)
            arm: Floats = found.position - masses.centre[0]
            return arm

        single = is_orekit(measurements, "estimation.measurements.ObservedMeasurement")
        refer_to_point([measurements] if single else measurements, lever_arm)


def surface_forces(
    setup: Setup,
    viewer: Viewer,
    wanted: Sequence[str],
    surface: Surface,
    atmosphere: Java | None,
    drag_coefficient: float,
) -> tuple[dict[str, Java], tuple[str, ...]]:
    """Numerical force models by name, and the assumed values in them."""
    if surface not in ("box-wing", "sphere"):
        raise BoxwingError(f"surface must be box-wing or sphere, not {quoted(surface)}.")
    if not 0.0 < drag_coefficient <= 10.0:
        raise BoxwingError(f"drag_coefficient must be from 0 to 10, not {drag_coefficient}.")
    if not wanted:
        return {}, ()
    if setup.kind.body != EARTH:
        raise BoxwingError("surface forces are modelled about the Earth only.")
    surfaces = setup.surfaces()
    shape = shape_follower(surfaces.plates, viewer, sphere=surface == "sphere")
    makers = {
        "drag": lambda: drag_force(shape, atmosphere, drag_coefficient),
        "radiation": lambda: radiation_force(shape, context().getCelestialBodies().getSun(), earth_shape()),
        "albedo": lambda: albedo_force(shape, viewer),
    }
    return {name: makers[name]() for name in wanted}, surfaces.assumed
