"""A daily fit, as a whole process. It needs ../shared/data, and takes some minutes."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from tests.benchmarks.measure import faster, memory, peak_megabytes

ORBIT = Path(__file__).parents[3] / "shared/data/sentinel-6/ssas6a30.b24011.e24021.DG_.sp3.001"
START = "2024-01-12T00:00:23"


def daily():
    if not ORBIT.exists() or sys.platform != "linux":
        yield "A daily fit: left out, since it needs Linux and ../shared/data"
        return
    with tempfile.TemporaryDirectory() as folder:
        program = (
            "import boxwing, numpy\n"
            f"orbit = boxwing.read_orbit({str(ORBIT)!r})\n"
            f"fit = boxwing.mission('sentinel-6').fit(orbit, start='{START}', duration='24h')\n"
            f"numpy.save({folder!r} + '/ours.npy', fit.residuals)"
        )
        began = time.perf_counter()
        megabytes, between = peak_megabytes(program), time.perf_counter()
        plain = [
            sys.executable,
            "-m",
            "tests.benchmarks.plain_fit",
            ORBIT,
            START,
            f"{folder}/plain.npy",
        ]
        subprocess.run(plain, check=True)
        ended = time.perf_counter()
        apart = np.linalg.norm(
            np.load(f"{folder}/ours.npy") - np.load(f"{folder}/plain.npy"), axis=1
        )
    yield faster("A daily fit, against a plain Orekit script", between - began, ended - between, 3)
    yield memory("The same, whole process", megabytes, 2000)
    verdict = "met" if apart.max() < 1e-3 else "MISSED"
    work = "The same, largest difference of the residuals"
    yield f"{work:<58}{apart.max() * 1e3:>7.2f} mm{'':>18}  under 1 mm: {verdict}"
