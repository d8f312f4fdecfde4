"""Jason-3, as a Boxwing plugin."""

from pathlib import Path
from typing import ClassVar

from pydantic import Field

from boxwing.plugin import Command, Law, Options, Spacecraft, hookimpl
from boxwing_jason3.law import JasonLaw
from boxwing_jason3.regimes import regimes


class JasonOptions(Options):
    events: Path | None = Field(
        default=None,
        description="The real changes of attitude, to use instead of those predicted from the "
        "beta angle: the mission's attitude event report, or a CSV file with the columns "
        "time_utc, regime and direction. Add duration_s and sense for changes that take "
        "time.",
    )


class Jason3(Spacecraft):
    """The mass, macromodel, wings and thrusters need no code: they come from values.yaml."""

    name = "jason-3"
    summary = "Ocean altimetry at 1336 km. Yaw steering by the Sun, with fixed-yaw regimes."
    aliases: ClassVar = {"ja3": {}}
    options_model = JasonOptions
    options: JasonOptions

    def attitude_law(self) -> Law:
        return JasonLaw(self.values.section("attitude"), self.options.events)


@hookimpl
def boxwing_missions() -> list[type[Spacecraft]]:
    return [Jason3]


@hookimpl
def boxwing_commands() -> list[Command]:
    return [Command("jason-3", "regimes", regimes, [".csv"])]
