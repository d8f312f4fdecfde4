"""A fit as a summary, a plot of its residuals, and the fitted orbit's files."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from boxwing.formats.base.yaml_file import write_yaml
from boxwing.host.report import Listing, Report
from boxwing.model.base.vectors import Floats
from boxwing.model.estimation.fit import Fit
from boxwing.model.orbit.states import LOCAL_AXES, rms_of
from boxwing.reports.plots.figures import LEGEND_ABOVE, mark_outliers, residual_unit
from boxwing.reports.plots.time_axis import TimeAxis
from boxwing.reports.propagation_report import mark_burns, propagation_writers
from boxwing.reports.range_report import parameter_data, parameter_listing, range_report
from boxwing.reports.words import in_words

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def fit_report(fit: Fit) -> Report:
    """The residuals' RMS, and each parameter with its formal uncertainty."""
    satellite = fit.fitted._provenance.satellite
    span = fit.times.span if fit.ranges is None else fit.fitted.times.span
    own = _position_report(fit) if fit.ranges is None else range_report(fit.ranges)
    data: dict[str, Any] = {
        "satellite": satellite,
        **own.data,
        "start_utc": span.start.iso(),
        "stop_utc": span.stop.iso(),
        "edited_utc": fit.times[fit.edited].iso() if fit.edited.any() else [],
        "rms_m": fit.rms,
        "prediction_rms_m": _predicted(fit),
        "parameters": parameter_data(fit.parameters),
        "covariance": fit.covariance,
        "burns": [
            {"name": b.name, "time_utc": b.middle.iso(), "frame": b.frame, "delta_v_m_s": b.delta_v}
            for b in fit.burns
        ],
        "jumps": [
            {"time_utc": j.time.iso(), "delta_v_m_s": j.delta_v, "step_m": j.step}
            for j in fit.jumps
        ],
    }
    title = f"{satellite} orbit fitted by Boxwing from {span}"
    writers = propagation_writers(fit.fitted, title, _residual_columns(fit))
    writers[".yaml"] = lambda path: write_yaml(path, [f"Forces of the {title}"], fit.forces)
    heading = f"{satellite} fit from {span}, with the state in {fit.fitted.frame}"
    listings = [parameter_listing(heading, fit.parameters), own.listings[-1]]
    if fit.ranges is not None and len(fit.prediction_times):
        listings.append(_rms_listing(fit, "ranges"))
    return Report(data, listings, fit.fitted.notes, fit.assumed, own.draw, writers)


def _position_report(fit: Fit) -> Report:
    data = {"positions": len(fit.times), "edited": int(fit.edited.sum())}
    return Report(data, [_rms_listing(fit, "positions")], draw=partial(_draw, fit))


def _predicted(fit: Fit) -> dict[str, float] | None:
    return rms_of(fit.prediction_errors) if len(fit.prediction_times) else None


def _rms_listing(fit: Fit, kind: str) -> Listing:
    sizes = {"Fit": fit.rms, "Prediction": _predicted(fit)}
    rows = [[name, *(f"{x * 100:.2f}" for x in own.values())] for name, own in sizes.items() if own]
    header = ("", *(in_words(f"{axis}_cm") for axis in fit.rms))
    return Listing(f"RMS residual of {int((~fit.edited).sum()):,} {kind}", header, rows)


def _residual_columns(fit: Fit) -> dict[str, Floats]:
    """Those that go beside the fitted states. Ranges have a file of their own."""
    if fit.ranges is not None:
        return {}
    errors = np.vstack([fit.residuals, fit.prediction_errors])
    columns = {f"residual_{axis}_m": own for axis, own in zip(LOCAL_AXES, errors.T, strict=True)}
    return columns | {"edited": np.append(fit.edited, np.zeros(len(fit.prediction_times)))}


def _draw(fit: Fit, figure: Figure) -> None:
    panels, time = list(figure.subplots(3, sharex=True)), TimeAxis(fit.fitted.times.span)
    unit, scale = residual_unit(fit.rms["total"])
    for index, (axes, axis) in enumerate(zip(panels, LOCAL_AXES, strict=True)):
        time.line(
            axes, fit.times[~fit.edited], fit.residuals[~fit.edited, index] * scale, label="fit"
        )
        if len(fit.prediction_times):
            time.line(
                axes,
                fit.prediction_times,
                fit.prediction_errors[:, index] * scale,
                label="prediction",
            )
        axes.set_ylabel(f"{in_words(axis)} ({unit})\nRMS {fit.rms[axis] * scale:.2f}")
        mark_outliers(
            axes, time._places(fit.times)[fit.edited], fit.residuals[fit.edited, index] * scale
        )
        for number, jump in enumerate(fit.jumps):
            label = None if number else "jump"
            axes.axvline(time.at(jump.time), color="tab:purple", linestyle=":", label=label)
    mark_burns(panels, time, fit.fitted.burns)
    time.shade_eclipses(panels, fit.orbit)
    if len(panels[0].get_legend_handles_labels()[0]) > 1:
        panels[0].legend(**LEGEND_ABOVE)
    time.label(panels[-1])
    figure.align_ylabels()
    satellite = fit.fitted._provenance.satellite
    figure.suptitle(
        f"{satellite}: observed less fitted position, {fit.rms['total'] * scale:.2f} {unit} RMS"
    )
