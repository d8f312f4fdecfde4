"""The Mission that users hold."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

from boxwing.analysis.attitude.attitude import mission_attitude
from boxwing.analysis.attitude.effective_law import effective_law
from boxwing.analysis.base.request import Request
from boxwing.analysis.base.resolved_mission import ResolvedMission
from boxwing.analysis.chain.chain_options import ChainOptions
from boxwing.analysis.events.events import Wanted, mission_events
from boxwing.analysis.events.stations import Stations
from boxwing.analysis.forces.surface_forces import SurfaceOptions, surface_forces, usual_forces
from boxwing.analysis.maneuvers.maneuvers import Burns, Maneuvers
from boxwing.analysis.maneuvers.selection import select
from boxwing.analysis.mass.burn_propellant import resolve_maneuvers
from boxwing.analysis.mass.mass import mission_mass
from boxwing.analysis.measured.reading import Measured, with_measured
from boxwing.api.orbits import OrbitLike, read_if_files
from boxwing.formats.base.text import PathLike
from boxwing.formats.forces.forces_file import Forces, force_settings
from boxwing.host.file_mission import file_mission, is_mission_file
from boxwing.host.options import Options
from boxwing.host.overrides import in_force
from boxwing.host.registry import registry
from boxwing.host.spacecraft import Spacecraft
from boxwing.model.attitude.attitude import Attitude
from boxwing.model.base.display import Displayable
from boxwing.model.base.errors import BoxwingError, located, quoted, warn
from boxwing.model.estimation.fit import Fit
from boxwing.model.estimation.fit_options import (
    CALIBRATIONS,
    EDIT_ABOVE,
    GRAVITY_TERMS,
    RANGE_CONSTRAINTS,
    FitOptions,
    Names,
    Sigmas,
    Weighting,
    estimated,
)
from boxwing.model.estimation.range_residuals import RangeResiduals
from boxwing.model.events.timeline import Timeline
from boxwing.model.forces.accelerations import Accelerations
from boxwing.model.forces.force_settings import DRAG_COEFFICIENT, Surface
from boxwing.model.forces.propagation import Propagation
from boxwing.model.forces.surfaces import Surfaces
from boxwing.model.mass.mass_properties import MassProperties
from boxwing.model.mass.points import ReferencePoint, points_from
from boxwing.model.measured.comparison import Comparison
from boxwing.model.mission.input_models import plain
from boxwing.model.mission.values import Values
from boxwing.model.orbit.orbit import Orbit
from boxwing.model.time.durations import Duration
from boxwing.model.time.times import Times, When
from boxwing.model.view.view import View
from boxwing.orekit.attitude.live_provider import live_provider
from boxwing.orekit.attitude.state_view import StateReader
from boxwing.orekit.attitude.table_provider import TOLERANCE, table_provider
from boxwing.orekit.data.earth_orientation import MissingEop
from boxwing.orekit.runtime.data_context import using_context
from boxwing.orekit.runtime.jvm import Java

if TYPE_CHECKING:
    from boxwing.analysis.chain.configuration import Configuration
    from boxwing.analysis.forces.dynamics import DynamicsInputs


def mission(name: PathLike | type[Spacecraft], /, **options: Any) -> "Mission":
    """A mission by its name or alias, with options as keywords. Starts no JVM.

    `values=` overrides the mission's numbers, from a YAML file or a dictionary.
    A mission's YAML file, or a `Spacecraft` subclass that is not installed, may stand for the name.
    """
    if isinstance(name, type):
        return Mission(name, options)
    if is_mission_file(name):
        spacecraft = file_mission(name)
        with located(name):
            return Mission(spacecraft, options)
    spacecraft, implied = registry().find(str(name))
    for key, value in implied.items():
        if plain(str(options.get(key, value))) != plain(str(value)):
            raise BoxwingError(
                f"{quoted(name)} means {key}={value}, but {key}={options[key]} is set. Drop one."
            )
    return Mission(spacecraft, {**implied, **options})


class Mission(Displayable):
    """A spacecraft with its options and values. Immutable, and picklable within one version.

    Wherever a method takes an `orbit`, it is an `Orbit`, an orbit file or any Orekit propagator.
    Times are ISO 8601 texts, UTC unless a scale follows; durations are seconds or texts such as
    "90min". The dates and time differences of Python, NumPy, pandas and Orekit are taken too.
    What is left out of the span comes from the orbit: all of a file, or a day from an epoch.
    `maneuvers` is a maneuver file or `Burn` objects: the spacecraft turns to each burn, and
    spends its propellant. `measured` is attitude files, or what `read_attitude` makes of them:
    they replace the nominal law, and give the default span.
    """

    def __init__(self, spacecraft: type[Spacecraft], options: Mapping[str, Any]) -> None:
        self._resolved = ResolvedMission(spacecraft, *in_force(spacecraft, options))

    @property
    def name(self) -> str:
        """The mission's name, such as "sentinel-3"."""
        return self._resolved.kind.name

    @property
    def satellite(self) -> str:
        """The satellite's name, such as "Sentinel-3B"."""
        return self._resolved.satellite

    @property
    def body(self) -> str:
        """The planet that it orbits: "Earth" or "Venus"."""
        return self._resolved.kind.body.name

    @property
    def options(self) -> Options:
        """The options in force, as attributes."""
        return self._resolved.options

    @property
    def values(self) -> Values:
        """Every value by its dotted key, each with `.value`, `.status`, `.source` and `.note`."""
        return self._resolved.values

    def reference_orbit(
        self,
        start: When | None = None,
        stop: When | None = None,
        duration: Duration | None = None,
    ) -> Orbit:
        """The mission's nominal orbit. It answers for any date; the span is only its default."""
        return self._resolved.reference_orbit(Request.parse(start, stop, duration))

    def attitude(
        self,
        orbit: OrbitLike | None = None,
        *,
        start: When | None = None,
        stop: When | None = None,
        duration: Duration | None = None,
        step: Duration | None = None,
        times: Times | Iterable[When] | None = None,
        maneuvers: Burns | Maneuvers | None = None,
        measured: Measured | None = None,
    ) -> Attitude:
        """The attitude every `step` (60 s) with both ends included, or at the given `times`.

        With no orbit, the reference orbit is used. With `measured` and no step, the instants are
        the samples' own.
        """
        request = Request.parse(start, stop, duration, step, times)
        return mission_attitude(
            self._with(measured), self._orbit(orbit), request, self._burns(maneuvers)
        )

    def attitude_provider(
        self,
        orbit: OrbitLike | None = None,
        *,
        start: When | None = None,
        stop: When | None = None,
        duration: Duration | None = None,
        maneuvers: Burns | Maneuvers | None = None,
        measured: Measured | None = None,
        tolerance: float = TOLERANCE,
        detectors: bool = True,
    ) -> Java:
        """An `org.orekit.attitudes.AttitudeProvider`, plain and Field, that announces its switches.

        With an orbit it is pure Java and holds for the span, near that orbit: a propagation that
        strays by more than `tolerance` metres gets a warning, and one that leaves the span an
        error. With no orbit it calls the law for each state: slower, but good anywhere.

        The provider brings event detectors, which restart an integrator at each switch. Orekit's
        ephemerides refuse such restarts, so pass `detectors=False` for one of those.
        """
        request, burns = Request.parse(start, stop, duration), self._burns(maneuvers)
        resolved = self._with(measured)
        if orbit is None:
            if not request.is_open:
                raise BoxwingError("a provider with no orbit has no span. Give an orbit too.")
            law = effective_law(resolved, burns, None)
            return live_provider(law, resolved.kind.body, announce=detectors)
        if not tolerance > 0.0:
            raise BoxwingError(f"tolerance must be a positive distance in metres, not {tolerance}.")
        path, span = resolved.resolve(self._orbit(orbit), request)
        law = effective_law(resolved, burns, span, path)
        return table_provider(law, path, span, float(tolerance), announce=detectors)

    def mass_properties(
        self,
        orbit: OrbitLike | None = None,
        *,
        start: When | None = None,
        stop: When | None = None,
        duration: Duration | None = None,
        step: Duration | None = None,
        times: Times | Iterable[When] | None = None,
        maneuvers: Burns | Maneuvers | None = None,
        measured: Measured | None = None,
        points: str | Iterable[str] = (),
        uncertainties: Mapping[str, float] | None = None,
    ) -> MassProperties:
        """Mass and centre of mass, at the instants that `attitude` would take.

        With no orbit and no span, a history or telemetry gives the instants. `points` adds columns
        for their lever arms, and `uncertainties` for that of the centre of mass.
        """
        request, burns = Request.parse(start, stop, duration, step, times), self._burns(maneuvers)
        named = [points] if isinstance(points, str) else points
        return mission_mass(
            self._with(measured), self._orbit(orbit), request, burns, named, uncertainties or {}
        )

    def events(
        self,
        orbit: OrbitLike | None = None,
        *,
        start: When | None = None,
        stop: When | None = None,
        duration: Duration | None = None,
        stations: Stations = (),
        mask: float = 0.0,
        kinds: str | Iterable[str] | None = None,
        maneuvers: Burns | Maneuvers | None = None,
        measured: Measured | None = None,
        missing_eop: MissingEop = "error",
    ) -> Timeline:
        """List the eclipses, passes, switches, slews and burns, and the bodies in sensors' cones.

        A station is a `boxwing.plugin.GroundStation`, or a text such as "43.56,1.48,150" in degrees
        and metres. Give one, a list, or a dictionary by name. `mask` is the elevation in radians
        above which a pass counts. `kinds` keeps only those kinds of event.
        """
        request, wanted = Request.parse(start, stop, duration), Wanted.parse(kinds, stations, mask)
        own, path = self._with(measured), self._orbit(orbit, missing_eop)
        return mission_events(own, path, request, self._burns(maneuvers), wanted, missing_eop)

    def view(
        self,
        orbit: OrbitLike | None = None,
        *,
        start: When | None = None,
        stop: When | None = None,
        duration: Duration | None = None,
        step: Duration | None = None,
        maneuvers: Burns | Maneuvers | None = None,
        measured: Measured | None = None,
    ) -> View:
        """Show the spacecraft along an orbit, with its axes, wings and reference points.

        `boxwing.write` saves the result as an interactive .html page, and `boxwing.plot` draws its
        first instant. With no `step`, the span is cut into at most 1,440 steps.
        """
        from boxwing.analysis.view.view import mission_view

        request = Request.parse(start, stop, duration, step)
        return mission_view(
            self._with(measured), self._orbit(orbit), request, self._burns(maneuvers)
        )

    def compare(
        self,
        orbit: OrbitLike,
        measured: Measured,
        *,
        start: When | None = None,
        stop: When | None = None,
        duration: Duration | None = None,
        maneuvers: Burns | Maneuvers | None = None,
    ) -> Comparison:
        """Measured attitude against the nominal law, at each sample that the orbit covers."""
        from boxwing.analysis.measured.compare import compare

        request = Request.parse(start, stop, duration)
        return compare(self._with(measured), self._orbit(orbit), request, self._burns(maneuvers))

    def maneuvers(
        self,
        burns: Burns,
        *,
        start: When | None = None,
        stop: When | None = None,
        duration: Duration | None = None,
        orbit: OrbitLike | None = None,
    ) -> Maneuvers:
        """Burns as this spacecraft flies them, from a maneuver file or `Burn` objects.

        A span keeps the burns that touch it; earlier ones still take their propellant.
        `orbit` only gives the state vector of an OPM written from the result.
        """
        return select(
            resolve_maneuvers(self._resolved, burns, self._orbit(orbit)),
            Request.parse(start, stop, duration),
        )

    def configure(
        self,
        propagator: Java,
        orbit: OrbitLike | None = None,
        *,
        start: When | None = None,
        stop: When | None = None,
        duration: Duration | None = None,
        maneuvers: Burns | Maneuvers | None = None,
        measured: Measured | None = None,
        attitude: bool = True,
        mass: bool = True,
        drag: bool | None = None,
        radiation: bool = True,
        albedo: bool | None = None,
        gravity: bool | Forces | None = None,
        surface: Surface = "box-wing",
        atmosphere: Java | None = None,
        drag_coefficient: float = DRAG_COEFFICIENT,
        tabled: bool = False,
        tides: bool = False,
        prefix: str = "",
        context: Java | None = None,
        replace: bool = False,
    ) -> "Configuration":
        """Put the spacecraft into a numerical or DSST propagator, or into its builder.

        Its integrator, handlers and data are left alone. With a span or an `orbit` near its own,
        the attitude is read from tables of that span, and with `tabled` the forces are too.
        About the Earth, `drag` (NRLMSISE-00) and `albedo` go in by default. About Venus `gravity`
        does: the field and the Sun, unless the chain has them. It may also be the `forces` of
        `propagate`. `prefix` starts each parameter's name, `context` is an Orekit `DataContext`,
        and `replace` first takes out what an earlier call put in.
        """
        from boxwing.analysis.chain.configure import configure

        chosen = {"drag": drag, "radiation": radiation, "albedo": albedo}
        usual = usual_forces(self._resolved.kind.body, atmosphere)
        names = [name for name, on in chosen.items() if (name in usual if on is None else on)]
        surfaces = SurfaceOptions(names, surface, atmosphere, drag_coefficient)
        options = ChainOptions(attitude, mass, surfaces, gravity, tides, tabled, prefix, replace)
        request = Request.parse(start, stop, duration)
        with using_context(context):
            own, burns = self._with(measured), self._burns(maneuvers)
            return configure(own, propagator, self._orbit(orbit), request, burns, options)

    def surface_forces(
        self,
        *,
        surface: Surface = "box-wing",
        atmosphere: Java | None = None,
        drag_coefficient: float = DRAG_COEFFICIENT,
    ) -> dict[str, Java]:
        """The force models "drag", "radiation" and "albedo", for any propagator and date.

        They act on the attitude that the propagator has. About Venus there is no albedo, and no
        drag without an `atmosphere`.
        """
        own, body = self._resolved, self._resolved.kind.body
        options = SurfaceOptions(
            usual_forces(body, atmosphere), surface, atmosphere, drag_coefficient
        )
        return surface_forces(own, StateReader(own.law, body), options, own.drag_free())[0]

    def propagate(
        self,
        orbit: OrbitLike | None = None,
        *,
        start: When | None = None,
        stop: When | None = None,
        duration: Duration | None = None,
        step: Duration | None = None,
        maneuvers: Burns | Maneuvers | None = None,
        measured: Measured | None = None,
        forces: Forces | None = None,
        surface: Surface | None = None,
        missing_eop: MissingEop = "error",
    ) -> Propagation:
        """Propagate under the full force model, from an orbit's state at the start or an OPM's.

        `orbit` may be a file. An OPM's burns are applied unless `maneuvers` replaces them.
        `forces` changes the force model, from a YAML file or a dictionary. To go backward, give a
        stop before the start or a negative duration; the result is still in order of time.
        """
        from boxwing.analysis.forces.propagation import propagate

        request = Request.parse_either_way(start, stop, duration, step)
        settings = force_settings(forces, self._resolved.kind.body, surface=surface)
        if isinstance(orbit, list | tuple):  # one path may be an OPM's
            orbit = self._orbit(orbit, missing_eop)
        return propagate(self._with(measured), orbit, request, maneuvers, settings, missing_eop)

    def forces(
        self,
        orbit: OrbitLike | None = None,
        *,
        start: When | None = None,
        stop: When | None = None,
        duration: Duration | None = None,
        step: Duration | None = None,
        maneuvers: Burns | Maneuvers | None = None,
        measured: Measured | None = None,
        forces: Forces | None = None,
        surface: Surface | None = None,
        missing_eop: MissingEop = "error",
    ) -> Accelerations:
        """Each acceleration of the force model of `propagate`, along an orbit."""
        from boxwing.analysis.forces.accelerations import accelerations

        request = Request.parse(start, stop, duration, step)
        inputs = self._dynamics(maneuvers, measured, forces, surface, missing_eop)
        return accelerations(inputs, self._orbit(orbit, missing_eop), request)

    def fit(
        self,
        orbit: OrbitLike,
        *,
        start: When | None = None,
        stop: When | None = None,
        duration: Duration | None = None,
        step: Duration | None = None,
        maneuvers: Burns | Maneuvers | None = None,
        measured: Measured | None = None,
        forces: Forces | None = None,
        surface: Surface | None = None,
        estimate: str | Iterable[str] | None = None,
        drag_every: Duration = "3h",
        once_per_rev_every: Duration = "6h",
        predict: Duration | None = None,
        missing_eop: MissingEop = "error",
        along_track_every: Duration = "6h",
        gravity_terms: Names | int = GRAVITY_TERMS,
        constrain: Mapping[str, float | str] | None = None,
        sigma: Sigmas | None = None,
        edit_above: float | str = EDIT_ABOVE,
        ranges: PathLike | Iterable[PathLike] | None = None,
        stations: PathLike | Iterable[PathLike] | None = None,
        reflector: PathLike | None = None,
        leave_out: Names = (),
    ) -> Fit:
        """Fit the full force model to an orbit's positions, over a day at most unless asked.

        The state and each burn within the arc are always estimated. `estimate` adds any of
        "drag", "once-per-rev", "along-track", "radiation" and "gravity": by default the first two,
        or with no drag the second. `predict` goes on past the arc, to compare. `constrain` gives
        a-priori sigmas by kind of parameter, and `sigma` the observations' own. A residual over
        `edit_above` times the spread of them all is left out.

        With `ranges`, laser normal points are fitted instead, over three days at most unless
        asked, and the orbit is only the first guess. `stations` are their SINEX and BLQ files,
        `reflector` is a table of range corrections, and the stations in `leave_out` are only
        compared. `estimate` then also takes "bias" and "reflector".
        """
        from boxwing.analysis.estimation.fit import fit_positions

        request = Request.parse(start, stop, duration, step)
        inputs = self._dynamics(maneuvers, measured, forces, surface, missing_eop)
        options = FitOptions.parse(
            inputs.settings,
            of_ranges=ranges is not None,
            estimate=estimate,
            every={
                "drag": drag_every,
                "once-per-rev": once_per_rev_every,
                "along-track": along_track_every,
            },
            gravity_terms=gravity_terms,
            sigma=sigma,
            constrain=constrain,
            edit_above=edit_above,
            predict=predict,
        )
        if ranges is not None:
            from boxwing.analysis.estimation.range_fit import fit_ranges
            from boxwing.analysis.estimation.ranges import RangeInputs

            files = RangeInputs(ranges, stations, reflector, leave_out)
            return fit_ranges(inputs, self._orbit(orbit, missing_eop), files, request, options)
        if stations or reflector or leave_out:
            raise BoxwingError("stations, reflector and leave_out need laser ranges. Give ranges.")
        return fit_positions(inputs, self._orbit(orbit, missing_eop), request, options)

    def residuals(
        self,
        orbit: OrbitLike,
        ranges: PathLike | Iterable[PathLike],
        *,
        stations: PathLike | Iterable[PathLike] | None = None,
        reflector: PathLike | None = None,
        start: When | None = None,
        stop: When | None = None,
        duration: Duration | None = None,
        maneuvers: Burns | Maneuvers | None = None,
        measured: Measured | None = None,
        estimate: Names = (),
        leave_out: Names = (),
        constrain: Mapping[str, float | str] | None = None,
        sigma: Sigmas | None = None,
        edit_above: float | str = EDIT_ABOVE,
        missing_eop: MissingEop = "error",
    ) -> RangeResiduals:
        """An orbit against laser ranges, wherever it covers them. The orbit is not changed.

        `estimate` takes "bias", for each station's, and "reflector", for its offset in body axes.
        The other keywords are those of `fit`.
        """
        from boxwing.analysis.estimation.range_check import range_residuals
        from boxwing.analysis.estimation.ranges import RangeInputs

        request, names = Request.parse(start, stop, duration), estimated(estimate, CALIBRATIONS)
        weighting = Weighting.parse(sigma, constrain, edit_above, names, RANGE_CONSTRAINTS)
        files, path = (
            RangeInputs(ranges, stations, reflector, leave_out),
            self._orbit(orbit, missing_eop),
        )
        own, burns = self._with(measured), self._burns(maneuvers)
        return range_residuals(own, burns, path, files, request, names, weighting, missing_eop)

    @property
    def points(self) -> Mapping[str, ReferencePoint]:
        """The reference points by name, each with its `.position` in body axes."""
        return points_from(self._resolved.values)

    def surfaces(self) -> Surfaces:
        """The box-wing model. Coefficients are as published, with a warning if they miss 1."""
        surfaces = self._resolved.surfaces()
        for note in surfaces.notes:
            warn(note)
        return surfaces

    def __repr__(self) -> str:
        chosen = self._resolved.options.model_dump(exclude_defaults=True)
        return f"<Mission {' '.join([self.name, *(f'{k}={v}' for k, v in chosen.items())])}>"

    def _dynamics(
        self,
        maneuvers: Burns | Maneuvers | None,
        measured: Measured | None,
        forces: Forces | None,
        surface: Surface | None,
        missing_eop: MissingEop,
    ) -> "DynamicsInputs":
        from boxwing.analysis.forces.dynamics import DynamicsInputs

        settings = force_settings(forces, self._resolved.kind.body, surface=surface)
        return DynamicsInputs(self._with(measured), self._burns(maneuvers), settings, missing_eop)

    def _orbit(self, orbit: OrbitLike | None, missing_eop: MissingEop = "error") -> Orbit | Java:
        return read_if_files(orbit, self.satellite, missing_eop)

    def _burns(self, maneuvers: Burns | Maneuvers | None) -> Maneuvers | None:
        return None if maneuvers is None else resolve_maneuvers(self._resolved, maneuvers, None)

    def _with(self, measured: Measured | None) -> ResolvedMission:
        return with_measured(self._resolved, measured)
