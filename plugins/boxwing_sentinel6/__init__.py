"""Sentinel-6, after Mercier and Moyard, "SWOT and Sentinel 6 attitude laws"."""

from pathlib import Path
from typing import ClassVar, Literal

from pydantic import Field

from boxwing.plugin import (
    Dated,
    Floats,
    Law,
    Mode,
    Options,
    SineSteering,
    Spacecraft,
    States,
    hookimpl,
    read_events,
)

__all__: list[str] = []


class Sentinel6Options(Options):
    unit: Literal["A"] = Field(default="A", description="Which satellite.")
    events: Path | None = Field(
        default=None, description="CSV of yaw flips: time_utc, direction (forward or backward)."
    )


class Sentinel6Law(Law):
    """Geodetic pointing with yaw steering, flying forward until a listed flip."""

    def __init__(self, steering: SineSteering, direction: Dated) -> None:
        self._steering = steering
        self.settings = (direction,)

    def rotations(self, states: States, mode: Mode) -> Floats:
        return self._steering.rotations(states, backward=mode["direction"] == "backward")


class Sentinel6(Spacecraft):
    name = "sentinel-6"
    summary = "Ocean altimetry at 1336 km. Yaw steering; flips from an event list."
    aliases: ClassVar = {"s6": {}, "s6a": {"unit": "A"}, "sentinel-6a": {"unit": "A"}}
    options_model = Sentinel6Options
    options: Sentinel6Options

    def attitude_law(self) -> Law:
        events = read_events(self.options.events, {"direction": ("forward", "backward")})
        return Sentinel6Law(
            SineSteering.from_values(self.values.section("attitude")),
            Dated("direction", "forward", events["direction"]),
        )


@hookimpl
def boxwing_missions() -> list[type[Spacecraft]]:
    return [Sentinel6]
