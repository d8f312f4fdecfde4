"""The Mission that users hold."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeVar

from boxwing.formats.values_file import overridden
from boxwing.formats.yaml_file import read_yaml
from boxwing.host.identity import describe, identifiers, same_satellite
from boxwing.host.options import Options, parse_options, plain
from boxwing.host.registry import registry
from boxwing.host.request import Duration, Request, When
from boxwing.host.spacecraft import Spacecraft
from boxwing.model.attitude import Attitude, Provenance, compute_attitude
from boxwing.model.errors import BoxwingError, quoted, warn
from boxwing.model.orbit import Orbit
from boxwing.model.reference_orbit import ReferenceOrbit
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
        # A dotted key sets one value, as an override file would.
        dotted = {key: value for key, value in options.items() if "." in key}
        others = {key: value for key, value in options.items() if "." not in key}
        self._spacecraft = spacecraft
        self._options = parse_options(spacecraft.options_model, others, spacecraft.name)
        self._values = _with_overrides(spacecraft.shipped_values(), self._options, dotted)
        self._law, self._law_assumes = self._build(spacecraft.attitude_law)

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
        track, assumed = self._build(self._spacecraft.reference_track)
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

    def __repr__(self) -> str:
        chosen = self._options.model_dump(exclude_defaults=True)
        return f"<Mission {' '.join([self.name, *(f'{k}={v}' for k, v in chosen.items())])}>"

    @property
    def _satellite(self) -> Values:
        return self._spacecraft(self._options, self._values).satellite

    def _build(self, part: Callable[[Spacecraft], T]) -> tuple[T, tuple[str, ...]]:
        """One part of the spacecraft, and the assumed values that went into it."""
        values = WatchedValues(self._values)
        return part(self._spacecraft(self._options, values)), values.assumed()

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
        fitting = [
            alias
            for alias, implied in self._spacecraft.aliases.items()
            if all(getattr(self._options, key) == value for key, value in implied.items())
        ]
        names = (*identifiers(self._satellite), self.name, *fitting)
        if orbit.satellite and not same_satellite(orbit.satellite, names):
            warn(
                f"{orbit.name} is an orbit of {describe(orbit.satellite)}, but the mission is "
                f"{self.satellite}."
            )


def _with_overrides(values: Values, options: Options, dotted: Mapping[str, Any]) -> Values:
    if isinstance(options.values, dict):
        values = overridden(values, options.values, "the option values")
    elif options.values is not None:
        values = overridden(values, read_yaml(options.values), str(options.values))
    return overridden(values, dotted, "an option")
