"""boxwing mass"""

from typing import Annotated

from boxwing.cli import flags
from boxwing.cli.delivery import Delivery
from boxwing.cli.measured_flags import NOTHING_MEASURED, MeasuredFlags, measured_flags
from boxwing.formats.text import number
from boxwing.studies.mass_report import MASS_EXTENSIONS, mass_report

_Points = Annotated[
    list[str] | None,
    flags.option("--point", "NAME", "Add this point's lever arm, such as doris; repeatable."),
]
_Uncertainties = Annotated[
    list[str] | None,
    flags.option(
        "--uncertainty",
        "KEY=VALUE",
        "Of a parameter, such as propellant_kg=4.1; repeatable. Adds the centre of mass's.",
    ),
]


@measured_flags
def mass(
    name: flags.MissionName,
    orbit: flags.OrbitFiles = None,
    start: flags.Start = None,
    stop: flags.Stop = None,
    duration: flags.Duration = None,
    step: flags.Step = None,
    maneuvers: flags.ManeuverFile = None,
    points: _Points = None,
    uncertainties: _Uncertainties = None,
    measured: MeasuredFlags = NOTHING_MEASURED,
    settings: flags.Settings = None,
    missing_eop: flags.MissingEopPolicy = "error",
    output: flags.Output = None,
    plot: flags.Plot = None,
    as_json: flags.Json = False,
) -> None:
    """Mass and centre of mass over time, as .csv or an IDS .txt."""
    mission = flags.load_mission(name, settings)
    delivery = Delivery(as_json, output, plot)
    delivery.check(MASS_EXTENSIONS, mission, maneuvers, *(orbit or ()), *measured.files)
    sizes = flags.pairs("--uncertainty", uncertainties)
    result = mission.mass_properties(
        flags.load_orbit(mission, orbit, missing_eop),
        start=start,
        stop=stop,
        duration=duration,
        step=step,
        maneuvers=maneuvers,
        measured=measured.read(mission, missing_eop),
        points=points or (),
        uncertainties={key: number(text, f"--uncertainty {key}") for key, text in sizes.items()},
    )
    delivery.deliver(mass_report(result))
