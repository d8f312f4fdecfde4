"""The function of the SWOT study: a few figures from each case's series."""

import numpy as np


def ranges(case):
    millimetres = {
        "com_z": case.columns["com_z_m"] * 1e3,
        "radial": case.columns["doris_radial_m"] * 1e3,
        "cross": case.columns["doris_cross_m"] * 1e3,
    }
    found = {f"{name}_range_mm": np.ptp(values) for name, values in millimetres.items()}
    return found | {"mean_radial_mm": millimetres["radial"].mean()}
