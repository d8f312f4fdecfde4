"""What a mission plugin supplies."""

import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, ClassVar

from boxwing.formats.attitude.events import read_events
from boxwing.formats.mission.values_file import read_values
from boxwing.host.options import Options
from boxwing.model.attitude.basic_laws import DIRECTIONS, law_from
from boxwing.model.attitude.biased_law import BIAS_KEY, BiasedLaw
from boxwing.model.attitude.law import Law
from boxwing.model.attitude.slew_law import with_slews
from boxwing.model.attitude.sun_tracking import SunTracking
from boxwing.model.attitude.wings import Wing
from boxwing.model.base.errors import BoxwingError
from boxwing.model.base.paths import PathLike
from boxwing.model.events.sensors import Sensor
from boxwing.model.forces.surfaces import Plate, plate_from
from boxwing.model.maneuvers.burns import Expense
from boxwing.model.maneuvers.maneuver_handler import ManeuverHandler
from boxwing.model.mass.mass_model import MassModel
from boxwing.model.mass.mass_parts import Part, WingPart
from boxwing.model.mass.tanks import PointTank, Tank
from boxwing.model.mass.telemetry import Telemetry
from boxwing.model.mission.values import Value, Values
from boxwing.model.orbit.bodies import EARTH, Body
from boxwing.model.orbit.kepler_track import KeplerTrack
from boxwing.model.orbit.reference_orbit import RepeatTrack, Track


class Spacecraft:
    """A mission's behaviour. Its numbers live in a YAML file beside its module.

    The host makes one afresh for each thing that it asks for, and notes which values were read:
    that is how a result knows what it assumes. So keep no state here, and start no JVM.
    """

    name: ClassVar[str]
    """As users type it, in lower case."""
    summary: ClassVar[str] = ""
    aliases: ClassVar[Mapping[str, Mapping[str, Any]]] = {}
    """Other names, and the options that each one sets."""
    options_model: ClassVar[type[Options]] = Options
    values_file: ClassVar[str] = "values.yaml"
    body: ClassVar[Body] = EARTH
    mass_caveat: ClassVar[str] = ""
    """Said with every result of its mass model that rests on an assumed value."""

    def __init__(self, options: Options, values: Values) -> None:
        self.options = options
        self.values = values

    @classmethod
    def shipped_values(cls) -> Values:
        """The values before any override."""
        return read_values(cls._values_path())

    @classmethod
    def _values_path(cls) -> PathLike:
        # A subclass that has no file of its own takes that of the mission it is made from.
        modules = (
            sys.modules.get(kind.__module__) for kind in cls.__mro__ if kind is not Spacecraft
        )
        beside = [
            Path(file).parent / cls.values_file
            for m in modules
            if (file := getattr(m, "__file__", None))
        ]
        found = next((path for path in beside if path.exists()), None)
        return found or next(iter(beside), Path(cls.values_file))

    @property
    def satellite(self) -> Values:
        """This unit under `satellites`: its `name`, any `cospar_id`, `norad_id`, `sp3_id`,
        `ids_name` and `ids_mass_name`, and its own version of any of the mission's values.
        If it names a `twin`, it takes that unit's other values as assumed ones.
        """
        fleet = self.values.section("satellites")
        if not fleet:
            return Values({"name": Value(self.name, "user", "the plugin's name")})
        return fleet.section(getattr(self.options, "unit", None) or fleet.headings()[0])

    def attitude_law(self) -> Law:
        """How the spacecraft points. By default, the building block that `attitude.law` names."""
        flips = read_events(getattr(self.options, "events", None), {"direction": DIRECTIONS})
        return law_from(self.values.section("attitude"), flips["direction"])

    def full_law(self) -> Law:
        """What the host uses: `attitude_law`, with its slews and any bias, and with the wings that
        have `cells` turned to the Sun.
        """
        law, wings = with_slews(self.attitude_law()), self.values.section("wings")
        if BIAS_KEY in self.values:
            law = BiasedLaw(law, self.values.array(BIAS_KEY))
        tracking = {}
        for name in wings.headings():
            if "cells" in (own := wings.section(name)):
                wing = Wing.from_values(name, own)
                tracking[wing.column] = wing.harmonics(own.direction("cells"))
        return SunTracking(law, tracking) if tracking else law

    def reference_track(self) -> Track:
        """The orbit used when the user gives none, by which keys are under `reference_orbit`."""
        if not (values := self.values.section("reference_orbit")):
            raise BoxwingError(f"{self.name} has no values under 'reference_orbit'. Give an orbit.")
        if "periapsis_altitude_km" in values or self.body != EARTH:
            return KeplerTrack.from_values(values, self.body)
        if "local_time_h" in values:
            return RepeatTrack.sun_synchronous(values)
        return RepeatTrack.from_values(values)

    def wings(self) -> dict[str, Wing]:
        """The turning wings, from the values under `wings`."""
        section = self.values.section("wings")
        return {name: Wing.from_values(name, section.section(name)) for name in section.headings()}

    def tank(self) -> Tank:
        """The propellant's place. By default a point, from the values under `tank`."""
        values = self.values.section("tank")
        gyration = values.number("gyration_m", least=0.0) if "gyration_m" in values else None
        capacity = values.number("capacity_kg", least=0.0)
        return PointTank(values.array("position_m"), capacity, gyration)

    def mass_model(self) -> MassModel:
        """The tank, the wings that have a mass, and a dry body anchored on the initial values."""
        values, wings = self.values.section("mass"), self.values.section("wings")
        if not values:
            raise BoxwingError(f"{self.name} has no values under 'mass', so no mass properties.")
        moving: list[Part] = [
            WingPart.from_values(Wing.from_values(name, own), own)
            for name in wings.headings()
            if "mass_kg" in (own := wings.section(name))
        ]
        propellant = 0.0
        if "initial_propellant_kg" in values:
            propellant = values.number("initial_propellant_kg", least=0.0)
            moving.append(self.tank())
        mass, centre = values.number("initial_mass_kg", above=0.0), values.array("initial_com_m")
        inertia = values.array("dry_inertia_kg_m2") if "dry_inertia_kg_m2" in values else None
        return MassModel.anchored(mass, centre, moving, propellant, inertia)

    def propellant(self, model: MassModel) -> float:
        """What is on board before any burn, in kg."""
        options = self.options
        propellant = model.propellant if options.propellant_kg is None else options.propellant_kg
        if not 0.0 <= propellant <= model.capacity:
            cause = "negative" if propellant < 0.0 else "more than the tank is loaded with"
            raise BoxwingError(
                f"{self.name}: propellant_kg is {propellant:g}, which is {cause}. "
                f"Give from 0 to {model.capacity:g}."
            )
        return propellant

    def maneuver_handler(self) -> ManeuverHandler:
        """How it flies a burn. By default, from the values under `propulsion`."""
        if not (values := self.values.section("propulsion")):
            raise BoxwingError(f"{self.name} has no values under 'propulsion', so flies no burn.")
        return ManeuverHandler.from_values(values)

    def expenses(self) -> Sequence[Expense]:
        """Propellant that goes on other things than burns, in order of time."""
        return ()

    def steady_flow(self) -> float:
        """Propellant that goes all the time, in kg/s, counted from the start of each span."""
        return 0.0

    def telemetry(self) -> Telemetry | None:
        """Measured inputs of the mass model, if the options give any."""
        return None

    def plates(self) -> list[Plate]:
        """The box-wing model, from the values under `plates`."""
        section, wings = self.values.section("plates"), self.wings()
        return [plate_from(name, section.section(name), wings) for name in section.headings()]

    def sensors(self) -> dict[str, Sensor]:
        """The cones that `events` watches, by name, from the values under `sensors`."""
        section = self.values.section("sensors")
        return {name: Sensor.from_values(section.section(name)) for name in section.headings()}
