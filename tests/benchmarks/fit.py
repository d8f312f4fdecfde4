"""Fits as whole processes. They need Linux and ../shared/data."""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import astropy_iers_data

from tests.benchmarks.measure import at_most, best_seconds, faster, memory, peak_megabytes

ROOT = Path(__file__).parents[2]
DATA = ROOT.parent / "shared/data"
ORBIT, START = DATA / "sentinel-3/ssas3a20.b18358.e19003.DG_.sp3", "2018-12-26T00:00:23"
TEN_DAYS = DATA / "sentinel-6/ssas6a30.b24011.e24021.DG_.sp3.001"
LASER = [
    *("--orbit", DATA / "sentinel-3/Sentinel-3A.tle", "--start", "2022-01-13", "--duration", "3d"),
    *("--ranges", DATA / "laser/sentinel3a_202201.npt"),
    *(word for path in DATA.glob("laser/*.snx") for word in ("--stations", path)),
]
GNSS = [
    *(ROOT / "tests/cases/fits/grace.yaml", "--gnss", DATA / "gnss/graa0800.07o.gz"),
    *(word for path in DATA.glob("gnss/[ci]*") for word in ("--gnss-products", path)),
]


def _process(*words):
    command = [sys.executable, "-m", *map(str, words)]
    return lambda: subprocess.run(command, check=True, capture_output=True)


def whole_processes():
    if not ORBIT.exists() or sys.platform != "linux":
        yield "Fits: left out, since they need Linux and ../shared/data"
        return
    ours = ("boxwing", "fit", "s3a")
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(ROOT / "orekit-data", folder, dirs_exist_ok=True)
        shutil.copy(astropy_iers_data.IERS_A_FILE, folder)
        day, plain, laser, gnss = best_seconds(
            _process(*ours, "--orbit", ORBIT, "--start", START),
            _process("tests.benchmarks.plain_fit", folder, ORBIT, START),
            _process(*ours, *LASER),
            _process("boxwing", "fit", *GNSS),
            rounds=3,
        )
    yield faster("A Sentinel-3 day, against a plain Orekit script", day, plain, 4)
    yield at_most("Three days of laser ranges, against that day", laser, day, 5)
    yield at_most("A day of GNSS data, against that day", gnss, day, 3)
    program = f"""from boxwing.cli.main import main
try:
    main({["fit", *map(str, GNSS)]!r})
except SystemExit as stopped:
    assert not stopped.code"""
    yield memory("A day of GNSS data, whole process", peak_megabytes(program), 1500)
    program = f"import boxwing\nboxwing.mission('s6').fit({str(TEN_DAYS)!r}, duration='9.9d')"
    yield memory("Ten days, whole process", peak_megabytes(program), 2000)
