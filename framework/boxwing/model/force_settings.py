"""The force model of `propagate` and `fit`, as a user changes it."""

from pathlib import Path
from typing import Literal

from pydantic import Field

from boxwing.model.records import Record

ThirdBody = Literal["sun", "moon", "mercury", "venus", "mars", "jupiter", "saturn"]
Surface = Literal["box-wing", "sphere"]

DRAG_COEFFICIENT = 2.2
"""The customary value. No mission's own is published, and a fit estimates a scale on it."""


class ForceSettings(Record):
    """The defaults suit centimetre work in low Earth orbit."""

    gravity_degree: int = Field(default=100, ge=2, le=360)
    gravity_file: Path | None = None
    gravity_trends: Literal["auto", "frozen", "extrapolated"] = "auto"
    third_bodies: tuple[ThirdBody, ...] = ("sun", "moon", "venus", "mars", "jupiter")
    solid_tides: bool = True
    ocean_tides_degree: int = Field(default=50, ge=0, le=100)
    relativity: bool = True
    surface: Surface = "box-wing"
    drag: bool = True
    atmosphere: Literal["nrlmsise00", "dtm2000"] = "nrlmsise00"
    drag_coefficient: float = Field(default=DRAG_COEFFICIENT, gt=0.0, le=10.0)
    radiation: bool = True
    radiation_scale: float = Field(default=1.0, gt=0.0, le=10.0)
    albedo: bool = True
