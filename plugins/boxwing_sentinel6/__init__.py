"""Sentinel-6, after Mercier and Moyard, "SWOT and Sentinel 6 attitude laws"."""

from typing import ClassVar, Literal

from pydantic import Field

from boxwing.plugin import FlipOptions, Spacecraft, hookimpl

__all__: list[str] = []


class Sentinel6Options(FlipOptions):
    unit: Literal["A", "B"] = Field(
        default="A", description="Which satellite of the series to model."
    )


class Sentinel6(Spacecraft):
    name = "sentinel-6"
    summary = "Ocean altimetry at 1336 km. Yaw steering; flips from an event list."
    aliases: ClassVar = {
        "s6": {},
        "s6a": {"unit": "A"},
        "s6b": {"unit": "B"},
        "sentinel-6a": {"unit": "A"},
        "sentinel-6b": {"unit": "B"},
    }
    options_model = Sentinel6Options


@hookimpl
def boxwing_missions() -> list[type[Spacecraft]]:
    return [Sentinel6]
