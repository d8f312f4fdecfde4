"""Write the GNSS tutorial's files: python -m tests.support.gnss_tutorial"""

import gzip
import tempfile
from pathlib import Path

import boxwing
from tests.support import gnss_simulation

FOLDER = Path(__file__).parents[2] / "docs/examples/inputs/gnss"

if __name__ == "__main__":
    mission = boxwing.mission("sentinel-6")
    orbit = mission.propagate(start="2024-02-29T23:50", duration="140min").orbit
    truth = orbit.to_orekit()
    truth.setAttitudeProvider(mission.attitude_provider(orbit, detectors=False))
    # The antenna is 2 cm from where the mission has it, for the reader to find.
    arm = mission.mass_properties(orbit, points="gnss").lever_arm("gnss")[0] + [0.0, 0.0, 0.02]
    simulation = gnss_simulation.simulate(
        truth, arm, "2024-03-01T00:00:00", 7200.0, systems="G", offsets={"G": 0.075},
        code_noise=0.2, phase_noise=0.001,
    )  # fmt: skip
    FOLDER.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        for path in vars(simulation.write(scratch)).values():
            (FOLDER / f"{path.name}.gz").write_bytes(gzip.compress(path.read_bytes(), mtime=0))
    boxwing.write(boxwing.describe_orbit(orbit, step=60), FOLDER / "truth.sp3")
