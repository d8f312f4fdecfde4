"""boxwing fit"""

from pathlib import Path
from typing import Annotated

from boxwing.cli import flags
from boxwing.cli.delivery import Delivery
from boxwing.cli.measured_flags import NOTHING_MEASURED, MeasuredFlags, measured_flags
from boxwing.studies.fit_report import fit_report
from boxwing.studies.propagation_report import orbit_extensions

_Observed = Annotated[
    list[Path], flags.option("--orbit", "FILE", "The orbit to fit; repeat to join.")
]
_Stop = Annotated[
    str | None, flags.option("--stop", "TIME", "Default: a day on, or the file's end.")
]
_Step = Annotated[str | None, flags.option("--step", "SECONDS", "Between positions. Default: 60.")]
_Estimate = Annotated[
    str | None,
    flags.option(
        "--estimate",
        "LIST",
        "Of drag, once-per-rev and radiation, or none. Default: the first two.",
    ),
]
_DragEvery = Annotated[
    str, flags.option("--drag-every", "LENGTH", "Of one drag scale. Default: 3h.")
]
_OncePerRevEvery = Annotated[
    str, flags.option("--once-per-rev-every", "LENGTH", "Of one set of such terms. Default: 6h.")
]
_Predict = Annotated[
    str | None,
    flags.option("--predict", "LENGTH", "Go on past the arc, and compare with the file."),
]


@measured_flags
def fit(
    name: flags.MissionName,
    orbit: _Observed,
    start: flags.Start = None,
    stop: _Stop = None,
    duration: flags.Duration = None,
    step: _Step = None,
    estimate: _Estimate = None,
    drag_every: _DragEvery = "3h",
    once_per_rev_every: _OncePerRevEvery = "6h",
    predict: _Predict = None,
    maneuvers: flags.ManeuverFile = None,
    forces: flags.ForcesFile = None,
    surface: flags.SurfaceKind = None,
    measured: MeasuredFlags = NOTHING_MEASURED,
    settings: flags.Settings = None,
    missing_eop: flags.MissingEopPolicy = "error",
    output: flags.Output = None,
    plot: flags.Plot = None,
    as_json: flags.Json = False,
) -> None:
    """Fit the force model to an orbit's positions. Writes the fitted .oem, .sp3 or .csv."""
    mission = flags.load_mission(name, settings)
    delivery = Delivery(as_json, output, plot)
    delivery.check(orbit_extensions(mission.body), mission, *orbit, maneuvers, *measured.files)
    result = mission.fit(
        flags.load_orbit(mission, orbit, missing_eop),
        estimate=estimate,
        drag_every=drag_every,
        once_per_rev_every=once_per_rev_every,
        predict=predict,
        start=start,
        stop=stop,
        duration=duration,
        step=step,
        forces=forces,
        surface=surface,
        maneuvers=maneuvers,
        measured=measured.read(mission, missing_eop),
        missing_eop=missing_eop,
    )
    delivery.deliver(fit_report(result))
