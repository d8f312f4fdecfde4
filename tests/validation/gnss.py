"""GRACE-A's own GPS data of 2007-03-21, fitted and compared with JPL's orbit."""

import warnings
from unittest.mock import patch

import numpy as np

import boxwing
from boxwing.analysis.gnss import gnss_model
from tests.validation.page import DATA, ROOT, each, orbit_of, rewrite

PRODUCTS = [DATA / "gnss" / name for name in ("cod14193.sp3.gz", "igs05_1402.atx.gz")]
CASES = {
    "The defaults": {},
    "With the antenna's offset estimated": {"estimate": "default,antenna"},
    "Without the piecewise accelerations": {"estimate": "drag,once-per-rev"},
    "Without the wind-up": {"wind_up": False},
    "Without the lever arm": {"values": {"points.gnss_m": [0, 0, 0]}},
    "With the SP3's clocks alone": {"gnss_products": PRODUCTS},
}


def figures(wind_up=True, values=None, **options):
    """Return the phase RMS, the shares of phases and codes edited, and the distance from JPL's."""
    mission = boxwing.mission(ROOT / "tests/cases/fits/grace.yaml", values=values)
    options = {"gnss_products": [*PRODUCTS, DATA / "gnss/cod14193.clk.gz"]} | options
    cycles = gnss_model.wind_up if wind_up else lambda directions, *_: np.zeros(len(directions))
    with patch.object(gnss_model, "wind_up", cycles):
        fit = mission.fit(gnss=DATA / "gnss/graa0800.07o.gz", **options)
    apart = fit.fitted.position - orbit_of("gnss/GRAA*").states(fit.fitted.times).position
    distance = np.sqrt(np.mean(np.sum(apart**2, axis=1)))
    return fit.rms["phase"], fit.gnss.phase.edited.mean(), fit.gnss.code.edited.mean(), distance


def one_case(name):
    with warnings.catch_warnings(action="ignore"):  # Some of them are meant to fit badly.
        return figures(**CASES[name])


def day():
    scales = (1e3, 100.0, 100.0, 100.0)
    rows = [
        [name, *(f"{scale * x:.1f}" for scale, x in zip(scales, found, strict=True))]
        for name, found in each(one_case, list(CASES)).items()
    ]
    header = ["Fit", "Phase RMS, mm", "Phases edited, %", "Codes edited, %", "From JPL's orbit, cm"]
    rewrite("gnss", header, rows)
