"""A mission's full force model, for Boxwing's own propagation and fit."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pydantic

from boxwing.formats.text import PathLike
from boxwing.formats.yaml_file import Section, read_yaml
from boxwing.host.configuration import surface_forces
from boxwing.host.flying import burns_within, law_with_burns
from boxwing.host.maneuvers import Maneuvers
from boxwing.host.mass import mass_source
from boxwing.host.setup import Setup
from boxwing.model import quaternions
from boxwing.model.attitude import Attitude, compute_attitude
from boxwing.model.bodies import EARTH
from boxwing.model.burns import Burn
from boxwing.model.errors import BoxwingError, quoted, suggest
from boxwing.model.force_settings import ForceSettings
from boxwing.model.force_table import TableGrid
from boxwing.model.law import segments
from boxwing.model.orbit import Orbit
from boxwing.model.propagation import Propagation
from boxwing.model.sampled_orbit import SampledOrbit
from boxwing.model.splines import DEGREE, Spline
from boxwing.model.times import Span, Times
from boxwing.model.vectors import Floats
from boxwing.orekit.atmosphere import atmosphere, require_space_weather
from boxwing.orekit.body_view import Viewer
from boxwing.orekit.dynamics import numerical_propagator
from boxwing.orekit.earth_orientation import MissingEop, require_earth_orientation
from boxwing.orekit.gravity import gravity_forces, tide_forces
from boxwing.orekit.jvm import Java, explained
from boxwing.orekit.maneuvers import add_burns
from boxwing.orekit.propagator_orbit import sample_propagator
from boxwing.orekit.tabled_forces import accelerations, spacecraft_states

Forces = PathLike | Mapping[str, Any]
"""A YAML file or a dictionary of changes to the default force model."""

SURFACE_FORCES = ("drag", "radiation", "albedo")

_SAMPLE_STEP = 30.0
# In radians against the orbital frame: more than yaw steering turns in one step.
_SAMPLE_TURN = 0.005
_MILLISECOND = 1_000_000


def force_settings(given: Forces | None, **changes: Any) -> ForceSettings:
    """`changes` that are not None come last."""
    content = given if isinstance(given, Mapping) else {} if given is None else read_yaml(given)
    try:
        return ForceSettings(**{**content, **{k: v for k, v in changes.items() if v is not None}})
    except pydantic.ValidationError as invalid:
        error = invalid.errors()[0]
        key = str(error["loc"][0])
        place = content.place(key) if isinstance(content, Section) else "forces"
        if error["type"] == "extra_forbidden":
            cause = f"no key {quoted(key)}. {suggest(key, ForceSettings.model_fields)}"
        else:
            cause = f"{key} cannot be {quoted(error['input'])}. {error['msg']}."
        raise BoxwingError(f"{place}: {cause}") from None


class Dynamics:
    """Gravity and burns act on the live state. The rest is tabled along a nearby orbit."""

    def __init__(
        self,
        setup: Setup,
        flown: Maneuvers | None,
        settings: ForceSettings,
        span: Span,
        missing_eop: MissingEop,
    ) -> None:
        if setup.kind.body != EARTH:
            raise BoxwingError("the full force model is for orbits about the Earth only.")
        require_earth_orientation(span, missing_eop)
        self.settings, self._mass_scale = settings, 1.0
        self._setup, self._law, self._flown = setup, law_with_burns(setup, flown, span), flown
        self._mass = mass_source(setup, flown)
        self.notes = [*self._mass.notes, *(require_space_weather(span) if settings.drag else ())]
        self._viewer = Viewer(self._law, EARTH)
        wanted = [name for name in SURFACE_FORCES if getattr(settings, name)]
        air = atmosphere(settings.atmosphere) if settings.drag else None
        self._surface, surfaces = surface_forces(
            setup, self._viewer, wanted, settings.surface, air, settings.drag_coefficient
        )
        # Of the mass model, only the totals bear on the orbit.
        totals = [key for key in self._mass.assumed if key.startswith(("mass", "propulsion"))]
        self.notes += surfaces.notes
        self.assumed = (*surfaces.assumed, *totals, *setup.law_assumes)
        self.gravity, self.field = gravity_forces(settings, span)
        self._tides = tide_forces(settings, self.field)
        self.gm = float(self.field.getMu())

    def masses(self, times: Times) -> Floats:
        """In kg."""
        return self._mass.timeline.masses(times) * self._mass_scale

    def take_mass(self, times: Times, mass: float, source: str) -> None:
        """Scale the mission's mass to this one at an instant."""
        if not mass > 0.0:
            raise BoxwingError(f"{source}: its mass is {mass:g} kg.")
        self._mass_scale = mass / float(self._mass.timeline.masses(times)[0])
        self.notes = [note for note in self.notes if note not in self._mass.notes]
        self.notes.append(f"The initial mass, {mass:g} kg, is that of {Path(source).name}.")

    def result(self, orbit: SampledOrbit, times: Times, assumed: Sequence[str]) -> Propagation:
        """An orbit that it gave, at some instants."""
        states, unit = orbit.states(times), self._setup.unit
        burns = tuple(self.burns(orbit.span))
        firing = [Span(burn.start, burn.stop).widened(1.0) for burn in burns]
        starts = (arc.span.start for arc in orbit.arcs)
        return Propagation(
            orbit,
            times,
            states.position,
            states.velocity,
            self.masses(times),
            burns,
            tuple(self.notes),
            self._setup.provenance(self.assumed, assumed),
            unit.text("sp3_id") if "sp3_id" in unit else "",
            tuple(at for at in starts if any(span.covers(Span(at, at)) for span in firing)),
        )

    def burns(self, span: Span) -> list[Burn]:
        """Those that fire within a span."""
        return burns_within(self._flown, span)

    def propagator(self, orbit: Java, span: Span, more: Sequence[Java] = ()) -> Java:
        """From an Orekit orbit at the span's start, with gravity, the burns and `more` forces."""
        mass = float(self.masses(Times([span.start.tai_ns]))[0])
        degree = self.settings.gravity_degree
        propagator = numerical_propagator(orbit, mass, [*self.gravity, *more], degree)
        add_burns([burn for burn in self.burns(span) if burn.size], EARTH, propagator, None)
        return propagator

    def fly(self, orbit: Java, span: Span, more: Sequence[Java] = ()) -> SampledOrbit:
        """The orbit that `propagator` gives."""
        flown = sample_propagator(self.propagator(orbit, span, more), span)
        return replace(
            flown,
            name=f"the propagated {self._setup.satellite} orbit",
            satellite=(self._setup.satellite,),
        )

    def small_forces(self, orbit: Orbit, grid: TableGrid) -> dict[str, Floats]:
        """The tides and each surface force along an orbit, at the grid's fine instants."""
        span = grid.span
        self._viewer.segments = segments(self._law, orbit, span)
        knots = span.knots(_SAMPLE_STEP, at_least=DEGREE + 1)
        with explained(f"the forces cannot be computed from {span}"):
            attitude = self._attitude(orbit, knots)
            states = self._states(attitude)
            tides = accelerations(self._tides, states).sum(axis=0)
            found = {"tides": Spline(knots, tides)(grid.fine)}
            if not self._surface:
                return found
            sharp = self._sharp_instants(attitude, states)
            states += self._states(self._attitude(orbit, sharp)) if len(sharp) else []
            sampled = accelerations(list(self._surface.values()), states)
        instants, rows = np.unique(np.append(knots.tai_ns, sharp.tai_ns), return_index=True)
        for name, values in zip(self._surface, sampled, strict=True):
            found[name] = grid.between(Times(instants), values[rows])
        if "radiation" in found:
            found["radiation"] *= self.settings.radiation_scale
        return found

    def _attitude(self, orbit: Orbit, times: Times) -> Attitude:
        return compute_attitude(self._law, orbit, times, self._setup.provenance())

    def _states(self, attitude: Attitude) -> list[Java]:
        return spacecraft_states(attitude, self.masses(attitude.times), self.gm)

    def _sharp_instants(self, attitude: Attitude, states: Sequence[Java]) -> Times:
        """More instants: through the penumbra, through slews, and on either side of each switch."""
        knots = attitude.times
        to_orbital = quaternions.inverse(attitude.orbit.states(knots).orbital_to_reference)
        local = quaternions.multiply(to_orbital, attitude.quaternions)
        parts = np.ceil(quaternions.angle_between(local[:-1], local[1:]) / _SAMPLE_TURN)
        if radiation := self._surface.get("radiation"):
            parts[np.diff([radiation.getLightingRatio(state) for state in states]) != 0.0] = np.inf
        instants = [
            s.time.tai_ns + shift for s in attitude.switches for shift in (-_MILLISECOND, 0)
        ]
        for row in np.flatnonzero(parts > 1).tolist():
            count = int(min(parts[row], _SAMPLE_STEP)) + 1
            instants += knots[row : row + 2].span.knots(np.inf, count).tai_ns[1:-1].tolist()
        return Times(np.maximum(np.array(instants, dtype=np.int64), knots.tai_ns[0]))
