"""The attitude CSV."""

from pathlib import Path

from boxwing.formats.output import assumed_comments
from boxwing.formats.series_csv import write_series
from boxwing.model.attitude import Attitude

_NAMES = ("qw", "qx", "qy", "qz", "wx_rad_s", "wy_rad_s", "wz_rad_s")


def write_attitude_csv(attitude: Attitude, path: Path) -> None:
    """One row for each instant."""
    comments = [
        f"{attitude.provenance.satellite} attitude along {attitude.orbit.name}",
        f"Quaternion: body to {attitude.frame} (v_ref = q v_body q*). Hamilton. Scalar first.",
        "Rates: inertial angular velocity in body axes.",
        *(f"Switch at {switch.time}: {switch.label}" for switch in attitude.switches),
        *assumed_comments(attitude.assumed),
    ]
    columns = dict(zip(_NAMES, [*attitude.quaternions.T, *attitude.rates.T], strict=True))
    write_series(path, comments, attitude.times, columns | dict(attitude.columns))
