"""The Sentinel-3 mission: its options, and its parts."""

from typing import ClassVar, Literal

from pydantic import Field

from boxwing.plugin import Law, Options, RepeatTrack, SineSteering, Spacecraft
from boxwing_sentinel3.law import Sentinel3Law


class Sentinel3Options(Options):
    unit: Literal["A", "B"] = Field(default="A", description="Which satellite.")


class Sentinel3(Spacecraft):
    name = "sentinel-3"
    summary = "Sun-synchronous ocean and land monitoring at 815 km. Yaw steering; one wing."
    aliases: ClassVar = {
        "s3": {},
        "s3a": {"unit": "A"},
        "s3b": {"unit": "B"},
        "sentinel-3a": {"unit": "A"},
        "sentinel-3b": {"unit": "B"},
    }
    options_model = Sentinel3Options
    options: Sentinel3Options

    def attitude_law(self) -> Law:
        return Sentinel3Law(SineSteering.from_values(self.values.section("attitude")))

    def reference_track(self) -> RepeatTrack:
        return RepeatTrack.from_values(self.values.section("reference_orbit"), node=self.satellite)
