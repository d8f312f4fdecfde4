"""boxwing fit"""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

from boxwing.api.mission import Mission
from boxwing.commands import flags, range_flags, weighting_flags
from boxwing.commands.measured_flags import NOTHING_MEASURED, MeasuredFlags, measured_flags
from boxwing.formats.base.output import check_output
from boxwing.host.report import WRITTEN, Report
from boxwing.model.base.errors import BoxwingError
from boxwing.model.estimation.fit_options import GRAVITY_TERMS
from boxwing.reports.fit_report import fit_report
from boxwing.reports.range_report import range_report

_Observed = Annotated[
    list[Path],
    flags.option(
        "--orbit",
        "FILE",
        "The orbit whose positions are fitted. With --ranges, it is only the first guess. "
        "Repeat the flag to join files.",
    ),
]
_Stop = Annotated[
    str | None,
    flags.option(
        "--stop",
        "TIME",
        "The end of the arc. Default: one day after the start (three days with --ranges), or "
        "the end of the file if that is sooner.",
    ),
]
_Step = Annotated[
    str | None,
    flags.option(
        "--step", "SECONDS", "The least time between the positions that are fitted. Default: 60."
    ),
]
_Estimate = Annotated[
    str | None,
    flags.option(
        "--estimate",
        "LIST",
        "The parameters to estimate, separated by commas: drag, once-per-rev, along-track, "
        "radiation, gravity and, with --ranges, bias and reflector. Give none for no such "
        "parameter. The default, which you can list as the word default, is "
        "drag,once-per-rev. With --ranges it also has along-track.",
    ),
]
_DragEvery = Annotated[
    str,
    flags.option(
        "--drag-every", "LENGTH", "Estimate a new drag scale factor this often. Default: 3h."
    ),
]
_OncePerRevEvery = Annotated[
    str,
    flags.option(
        "--once-per-rev-every",
        "LENGTH",
        "Estimate a new set of once-per-revolution accelerations this often. Default: 6h.",
    ),
]
_AlongTrackEvery = Annotated[
    str,
    flags.option(
        "--along-track-every",
        "LENGTH",
        "Estimate a new constant along-track acceleration this often. Default: 6h.",
    ),
]
_GravityTerms = Annotated[
    str,
    flags.option(
        "--gravity-terms",
        "LIST",
        "The gravity coefficients to correct: a highest degree, or a list such as C21,S21. "
        f"Default: {GRAVITY_TERMS}.",
    ),
]
_Predict = Annotated[
    str | None,
    flags.option(
        "--predict",
        "LENGTH",
        "Propagate for this long after the arc, and compare the prediction with the observations.",
    ),
]
_ResidualFile = Annotated[
    Path | None,
    flags.option(
        "--residuals",
        "FILE",
        "With --ranges, write the residual of each normal point to this .csv file.",
    ),
    WRITTEN,
]


@measured_flags
def fit(
    mission: Mission,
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
    missing_eop: flags.MissingEopPolicy = "error",
    along_track_every: _AlongTrackEvery = "6h",
    gravity_terms: _GravityTerms = GRAVITY_TERMS,
    constrain: weighting_flags.Constraints = None,
    sigma: weighting_flags.Sigmas = None,
    edit_above: weighting_flags.EditAbove = None,
    ranges: range_flags.Ranges = None,
    stations: range_flags.Stations = None,
    reflector: range_flags.Reflector = None,
    leave_out: range_flags.LeaveOut = None,
    residuals: _ResidualFile = None,
) -> Report:
    """Fit the force model to an orbit or to laser ranges.

    It always estimates the initial state and the delta-v of each burn in the arc. --estimate
    chooses the other parameters.

    -o writes the fitted orbit (.oem, .sp3 or .csv), or a file for --forces that holds the estimated
    gravity corrections (.yaml).

    Example: boxwing fit sentinel-6 --orbit orbit.sp3 --duration 2h -o fitted.sp3
    """
    if residuals is not None:
        if not ranges:
            raise BoxwingError("--residuals needs --ranges. Those of positions are in -o FILE.csv.")
        check_output(residuals, [".csv"])
    result = mission.fit(
        flags.load_orbit(mission, orbit, missing_eop),
        estimate=estimate,
        drag_every=drag_every,
        once_per_rev_every=once_per_rev_every,
        predict=predict,
        ranges=ranges or None,
        stations=stations,
        reflector=reflector,
        leave_out=leave_out or (),
        along_track_every=along_track_every,
        gravity_terms=gravity_terms,
        **weighting_flags.keywords(constrain, sigma, edit_above),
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
    if residuals is None or result.ranges is None:
        return fit_report(result)
    return replace(fit_report(result), other_files=range_report(result.ranges).files(residuals))
