"""The EnVision mission: its options, and its parts."""

from pathlib import Path

import numpy as np
import pydantic
from pydantic import Field

from boxwing.plugin import VENUS, Dated, Floats, Law, Options, SlewLimits, Spacecraft, quaternions
from boxwing_envision.angles import Antenna
from boxwing_envision.error_series import ActualLaw
from boxwing_envision.law import EnvisionLaw
from boxwing_envision.looks import LookChoice
from boxwing_envision.planet import Planet
from boxwing_envision.timeline import read_timeline

_SPEED_OF_LIGHT = 299_792_458.0


class EnvisionOptions(Options, LookChoice):
    timeline: Path | None = Field(
        default=None,
        description="A YAML file of observations. The spacecraft slews from each to the next.",
    )
    errors: Path | None = Field(
        default=None,
        description="A CSV file of pointing errors to add to the attitude, with the columns "
        "time_utc, elevation_deg, azimuth_deg and tilt_deg.",
    )

    @pydantic.model_validator(mode="after")
    def _timeline_or_law(self) -> "EnvisionOptions":
        if self.timeline and (both := sorted(self.model_fields_set & {*LookChoice.model_fields})):
            raise ValueError(f"a timeline brings its own laws, so {both[0]} cannot be set with it")
        return self


class Envision(Spacecraft):
    name = "envision"
    summary = "Radar imaging of Venus from 220 to 510 km. Total zero-Doppler steering."
    mass_caveat = "EnVision is still being designed: its mass properties and surfaces are guesses."
    body = VENUS
    options_model = EnvisionOptions
    options: EnvisionOptions

    def attitude_law(self) -> Law:
        desired = self.desired_law()
        return desired if self.options.errors is None else ActualLaw(desired, self.options.errors)

    def desired_law(self) -> EnvisionLaw:
        """Return the law before any pointing error is added."""
        planet, antenna = Planet.from_values(self.values.section("venus")), self.antenna()
        if self.options.timeline is None:
            return EnvisionLaw(
                planet, antenna, Dated("look", self.options.look(planet, antenna)), None
            )
        limits = SlewLimits.from_values(self.values.section("slews"))
        return EnvisionLaw(
            planet, antenna, *read_timeline(self.options.timeline, planet, antenna, limits)
        )

    def antenna(self) -> Antenna:
        """Return VenSAR's antenna."""
        wavelength = _SPEED_OF_LIGHT / self.values.number("radar.carrier_hz", above=0.0)
        return Antenna(self.values.number("radar.mounting_deg"), wavelength)

    def _boresights(self) -> dict[str, Floats]:
        """Return the radar's look axis in body axes, for the view."""
        return {"radar": quaternions.rotate(self.antenna().to_sc, np.array([0.0, 0.0, 1.0]))}
