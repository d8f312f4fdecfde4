"""The SWOT mission: its options, and its parts."""

from pathlib import Path
from typing import Literal

from pydantic import Field

from boxwing.plugin import Law, Options, RepeatTrack, Spacecraft
from boxwing_swot.law import SwotLaw


class SwotOptions(Options):
    phase: Literal["auto", "fast-repeat", "science"] = Field(
        default="auto", description="Whose coefficients and reference orbit; auto goes by date."
    )
    events: Path | None = Field(
        default=None,
        description="CSV that overrides the beta rule: time_utc, direction, wing1_angle_deg.",
    )


class Swot(Spacecraft):
    name = "swot"
    summary = "Wide-swath altimetry at 890 km. Yaw steering; flips and wing steps by beta."
    options_model = SwotOptions
    options: SwotOptions

    def attitude_law(self) -> Law:
        return SwotLaw(self.values, self.options.phase, self.options.events)

    def reference_track(self) -> RepeatTrack:
        phase = "fast_repeat" if self.options.phase == "fast-repeat" else "science"
        return RepeatTrack.from_values(self.values.section(f"reference_orbit.{phase}"))
