"""Sentinel-3A's laser ranges of January 2022, in three-day arcs that start two days apart."""

import warnings
from itertools import pairwise

import numpy as np

import boxwing
from tests.validation.page import DATA, DAY, each, orbit_of, rewrite

FILES = {
    "ranges": DATA / "laser/sentinel3a_202201.npt",
    "stations": [*DATA.glob("laser/*.snx"), *DATA.glob("laser/TPXO*")],
    "maneuvers": DATA / "sentinel-3/s3aman.txt",
}
STARTS = [boxwing.Instant.parse(f"2022-01-{day:02}") for day in range(1, 30, 2)]
# The middle half of the day that two arcs share, in seconds from the later one's start.
OVERLAP = np.arange(0.25 * DAY, 0.75 * DAY, 60.0)


def one_arc(start):
    """The defaults from the element sets, and then each variant from that orbit."""
    mission = boxwing.mission("s3a")
    fit = mission.fit(orbit_of("sentinel-3/*.tle"), start=start, duration="3d", **FILES)

    def again(reflector=None, **options):
        own = (
            mission
            if reflector is None
            else boxwing.mission("s3a", values={"points.laser_m": reflector.tolist()})
        )
        with warnings.catch_warnings(action="ignore"):  # some of them are meant to fit badly
            return own.fit(fit.orbit, start=start, duration="3d", **FILES, **options)

    place = mission.points["laser"].position
    centre = mission.mass_properties(fit.orbit, times=[start]).centre_of_mass[0]
    without = again(leave_out="7840").ranges
    seen = without.residuals[without.left_out]
    calibrated = again(estimate="default,reflector").parameters
    wrong = [again(centre), again(place - [0.0, 2.0 * (place - centre)[1], 0.0])]
    found = {
        "fits": [(own.rms["total"], own.edited.mean()) for own in (fit, *wrong)],
        "left out": np.sqrt(np.mean(seen**2)) if len(seen) else np.nan,
        "offset": [
            getattr(calibrated.get(f"reflector_offset_{a}_m"), "value", np.nan) for a in "xyz"
        ],
        "radii": [
            np.linalg.norm(fit.orbit.states(boxwing.Times.after(at, OVERLAP)).position, axis=1)
            for at in (start, start + 2 * DAY)
        ],
    }
    print(
        start,
        len(fit.times),
        {k: np.round(v, 4).tolist() for k, v in found.items() if k != "radii"},
        flush=True,
    )
    return found


def summary(values, scale=100.0):
    return [f"{scale * x:.2f}" for x in np.nanquantile(values, [0.5, 0.0, 1.0])]


def month():
    arcs = list(each(one_arc, STARTS).values())
    (rms, edited), (bare, _), (mirrored, _) = np.transpose([own["fits"] for own in arcs], (1, 2, 0))
    apart = [np.sqrt(np.mean((a["radii"][1] - b["radii"][0]) ** 2)) for a, b in pairwise(arcs)]
    rows = {
        "RMS of the ranges, cm": rms,
        "Points edited, %": edited,
        "Herstmonceux left out: RMS of all its ranges, cm": [own["left out"] for own in arcs],
        "Overlapping arcs: RMS of the radial difference, cm": apart,
        "RMS of the ranges with no lever arm, cm": bare,
        "RMS of the ranges with the lever arm mirrored in Y, cm": mirrored,
    }
    rewrite(
        "laser",
        ["Figure of each arc", "Median", "Least", "Largest"],
        [[k, *summary(v)] for k, v in rows.items()],
    )
    offsets, place = (
        np.array([own["offset"] for own in arcs]),
        boxwing.mission("s3a").points["laser"].position,
    )
    rows = []
    for axis, shipped, own in zip("XYZ", place, offsets.T, strict=True):
        own = own[~np.isnan(own)] * 1e3
        figures = [f"{own.mean():.1f}", f"{own.std(ddof=1):.1f}"] if len(own) > 1 else ["", ""]
        rows.append([axis, f"{shipped:.3f}", len(own), *figures])
    header = [
        "Axis",
        "Assumed position, m",
        "Arcs that observe it",
        "Mean offset, mm",
        "Scatter, mm",
    ]
    rewrite("reflector", header, rows)
