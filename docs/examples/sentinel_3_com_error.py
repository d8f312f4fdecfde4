"""How does an uncertain centre of mass spread the duration of Sentinel-3's inclination burn?

The study sentinel-3-com-error.yaml as a dictionary, with random draws in place of its grid.
"""

import numpy as np

import boxwing


def overrun(case):
    return {"overrun_s": case.data["duration_s"] - case.data["planned_duration_s"]}


study = {
    "title": "Sentinel-3's burn with 15 mm of doubt in the centre of mass",
    "mission": "sentinel-3a",
    "work": {"command": "predict", "pulses": [4590, 4691, 4957, 4850]},
    "cases": {
        "random": {
            "count": 100,
            "seed": 1,
            "draw": {"work.com_y_mm": {"normal": [0, 15]}, "work.com_z_mm": {"normal": [0, 15]}},
        }
    },
    "function": overrun,
    "files": [],
    "summary": ["overrun_s", "track_drift_east_m_per_day"],
}

if __name__ == "__main__":  # needed with workers=N, since each worker imports this file
    result = boxwing.run_study(study, "sentinel-3-draws")
    overruns = [row["overrun_s"] for row in result.rows]
    print(f"19 burns in 20 overrun by under {np.percentile(overruns, 95):.0f} s: {result.report}")
