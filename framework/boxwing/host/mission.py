"""The Mission that users hold."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeVar

from boxwing.host.identity import describe, identifiers, same_satellite
from boxwing.host.mass import compute_mass, history_assumes, mass_timeline
from boxwing.host.options import Options, plain
from boxwing.host.overrides import in_force
from boxwing.host.registry import registry
from boxwing.host.request import Duration, Request, When
from boxwing.host.spacecraft import Spacecraft
from boxwing.model.attitude import Attitude, Provenance, compute_attitude
from boxwing.model.errors import BoxwingError, quoted, warn
from boxwing.model.mass_properties import MassProperties
from boxwing.model.orbit import Orbit
from boxwing.model.points import ReferencePoint, points_from
from boxwing.model.reference_orbit import ReferenceOrbit
from boxwing.model.surfaces import Surfaces
from boxwing.model.times import Span, Times
from boxwing.model.values import Values, WatchedValues
from boxwing.orekit.flight import bounds_of
from boxwing.orekit.jvm import Java
from boxwing.orekit.live_provider import live_provider
from boxwing.orekit.propagator_orbit import default_span_of, is_propagator, sample_propagator
from boxwing.orekit.sky import OrekitSky
from boxwing.orekit.table_provider import table_provider

T = TypeVar("T")


def mission(name: str | type[Spacecraft], /, **options: Any) -> "Mission":
    """A mission by its name or alias, with options as keywords. Starts no JVM.

    `values=` overrides the mission's numbers, from a YAML file or a dictionary.
    A `Spacecraft` subclass that is not installed may stand in for the name.
    """
    if not isinstance(name, str):
        return Mission(name, options)
    spacecraft, implied = registry().find(name)
    for key, value in implied.items():
        if plain(str(options.get(key, value))) != plain(str(value)):
            raise BoxwingError(
                f"{quoted(name)} means {key}={value}, but {key}={options[key]} is set. Drop one."
            )
    return Mission(spacecraft, {**implied, **options})


class Mission:
    """A spacecraft with its options and values. Immutable and picklable.

    Wherever a method takes an `orbit`, it is an `Orbit` or any Orekit propagator. Times are
    ISO 8601 texts, UTC unless a scale follows; durations are seconds or texts such as "90min".
    What is left out of the span comes from the orbit: all of a file, or a day from an epoch.
    """

    def __init__(self, spacecraft: type[Spacecraft], options: Mapping[str, Any]) -> None:
        self._spacecraft = spacecraft
        self._options, self._values = in_force(spacecraft, options)
        self._law, self._law_assumes = build(self, spacecraft.attitude_law)

    @property
    def name(self) -> str:
        """The mission's name, such as "sentinel-3"."""
        return self._spacecraft.name

    @property
    def satellite(self) -> str:
        """The satellite's name, such as "Sentinel-3B"."""
        return self._satellite.text("name")

    @property
    def options(self) -> Options:
        """The options in force, as attributes."""
        return self._options

    @property
    def values(self) -> Values:
        """Every value by its dotted key, each with `.value`, `.status`, `.source` and `.note`."""
        return self._values

    def reference_orbit(
        self,
        start: When | None = None,
        stop: When | None = None,
        duration: Duration | None = None,
    ) -> Orbit:
        """The mission's repeat orbit. It answers for any date; the span is only its default."""
        track, assumed = build(self, self._spacecraft.reference_track)
        body = self._spacecraft.body
        return ReferenceOrbit(
            name=f"the {self.satellite} reference orbit",
            body=body,
            sky=OrekitSky(body),
            satellite=(self.satellite,),
            assumed=assumed,
            track=track,
            default_span=Request.parse(start, stop, duration).span(track.first_day, bounded=False),
        )

    def attitude(
        self,
        orbit: Orbit | Java | None = None,
        *,
        start: When | None = None,
        stop: When | None = None,
        duration: Duration | None = None,
        step: Duration | None = None,
        times: Times | Iterable[When] | None = None,
    ) -> Attitude:
        """The attitude every `step` (60 s) with both ends included, or at the given `times`.

        With no orbit, the reference orbit is used.
        """
        request = Request.parse(start, stop, duration, step, times)
        path, span = self._resolve(orbit, request)
        return compute_attitude(
            self._law, path, request.instants(span), self._provenance(path, self._law_assumes)
        )

    def attitude_provider(
        self,
        orbit: Orbit | Java | None = None,
        *,
        start: When | None = None,
        stop: When | None = None,
        duration: Duration | None = None,
        tolerance: float = 20e3,
    ) -> Java:
        """An `org.orekit.attitudes.AttitudeProvider`, plain and Field, that announces its switches.

        With an orbit it is pure Java and holds for the span, near that orbit: a propagation that
        strays by more than `tolerance` metres gets a warning, and one that leaves the span an
        error. With no orbit it calls the law for each state: slower, but good anywhere.
        """
        if orbit is None:
            if any(given is not None for given in (start, stop, duration)):
                raise BoxwingError("a provider with no orbit has no span. Give an orbit too.")
            return live_provider(self._law, self._spacecraft.body)
        if not tolerance > 0.0:
            raise BoxwingError(f"tolerance must be a positive distance in metres, not {tolerance}.")
        path, span = self._resolve(orbit, Request.parse(start, stop, duration))
        return table_provider(self._law, path, span, float(tolerance))

    def mass_properties(
        self,
        orbit: Orbit | Java | None = None,
        *,
        start: When | None = None,
        stop: When | None = None,
        duration: Duration | None = None,
        step: Duration | None = None,
        times: Times | Iterable[When] | None = None,
        points: str | Iterable[str] = (),
        uncertainties: Mapping[str, float] | None = None,
    ) -> MassProperties:
        """Mass and centre of mass, at the instants that `attitude` would take.

        With no orbit and no span, a history or telemetry gives the instants. `points` adds columns
        for their lever arms, and `uncertainties` for that of the centre of mass.
        """
        timeline, assumed = build(self, mass_timeline)
        notes = [self._spacecraft.mass_caveat] if assumed and self._spacecraft.mass_caveat else []
        if timeline.history is not None:
            assumed, notes = history_assumes(timeline.history, self._options), []
            self._check_satellite(
                f"{timeline.history.name} is a history", timeline.history.satellite
            )
        elif timeline.propellant and not timeline.telemetry and self._options.propellant_kg is None:
            notes.append("The propellant is the initial load: set propellant_kg or mass_history.")
        records = timeline.records
        if records and all(given is None for given in (orbit, start, stop, duration, times)):
            if step is None:
                times = records
            else:
                start, stop = records[0], records[-1]
        attitude = self.attitude(
            orbit, start=start, stop=stop, duration=duration, step=step, times=times
        )
        named = [points] if isinstance(points, str) else points
        return compute_mass(
            timeline, attitude, self.points, assumed, notes, named, uncertainties or {}
        )

    @property
    def points(self) -> Mapping[str, ReferencePoint]:
        """The reference points by name, each with its `.position` in body axes."""
        return points_from(self._values)

    def surfaces(self) -> Surfaces:
        """The box-wing model. Coefficients are as published, with a warning if they miss 1."""
        plates, assumed = build(self, self._spacecraft.plates)
        if not plates:
            raise BoxwingError(f"{self.name} has no values under 'plates', so no box-wing model.")
        surfaces = Surfaces(tuple(plates), assumed)
        if odd := surfaces.odd_sums:
            warn(
                f"{self.satellite} has plates whose coefficients do not add up to 1, and they are "
                f"used as they are: {', '.join(odd)}."
            )
        return surfaces

    def __repr__(self) -> str:
        chosen = self._options.model_dump(exclude_defaults=True)
        return f"<Mission {' '.join([self.name, *(f'{k}={v}' for k, v in chosen.items())])}>"

    @property
    def _satellite(self) -> Values:
        return self._spacecraft(self._options, self._values).satellite

    def _provenance(self, orbit: Orbit, assumed: Iterable[str]) -> Provenance:
        cospar_id = self._satellite.text("cospar_id") if "cospar_id" in self._satellite else ""
        return Provenance(self.satellite, cospar_id, tuple(sorted({*assumed, *orbit.assumed})))

    def _resolve(self, orbit: Orbit | Java | None, request: Request) -> tuple[Orbit, Span]:
        orbit = self.reference_orbit() if orbit is None else orbit
        if isinstance(orbit, Orbit):
            span = request.span(orbit.span, bounded=orbit.coverage is not None)
        elif is_propagator(orbit):
            span = request.span(default_span_of(orbit), bounded=bounds_of(orbit) is not None)
            orbit = sample_propagator(orbit, span)
        else:
            raise BoxwingError(
                f"a {type(orbit).__name__} is not an orbit. Give an Orekit propagator, or what "
                "read_orbit, orbit_from_arrays or reference_orbit returns."
            )
        self._check_orbit(orbit, span)
        return orbit, span

    def _check_orbit(self, orbit: Orbit, span: Span) -> None:
        if orbit.body != self._spacecraft.body:
            raise BoxwingError(
                f"{orbit.name} is an orbit about {orbit.body.name}, but {self.satellite} flies "
                f"about {self._spacecraft.body.name}."
            )
        orbit.stretch_around(span)
        orbit.review(span)
        self._check_satellite(f"{orbit.name} is an orbit", orbit.satellite)

    def _check_satellite(self, subject: str, satellite: tuple[str, ...]) -> None:
        fitting = [
            alias
            for alias, implied in self._spacecraft.aliases.items()
            if all(getattr(self._options, key) == value for key, value in implied.items())
        ]
        names = (*identifiers(self._satellite), self.name, *fitting)
        if satellite and not same_satellite(satellite, names):
            warn(f"{subject} of {describe(satellite)}, but the mission is {self.satellite}.")


def build(mission: Mission, part: Callable[[Any], T]) -> tuple[T, tuple[str, ...]]:
    """Call a method of the mission's `Spacecraft`: its result, and the assumed values it read."""
    values = WatchedValues(mission.values)
    return part(mission._spacecraft(mission.options, values)), values.assumed()
