"""How far does Sentinel-6's orbit move in a day with a sphere, or with no yaw steering?

The study sentinel-6-surfaces.yaml, as direct calls.
"""

import numpy as np

import boxwing

day = {"start": "2024-01-12T00:00:00", "duration": "24h", "step": 120}
forces = {"gravity_degree": 30, "ocean_tides_degree": 0}

sentinel6 = boxwing.mission("sentinel-6")
unsteered = boxwing.mission("sentinel-6", yaw_amplitude_deg=0)
baseline = sentinel6.propagate(**day, forces=forces)
cases = {
    "sphere": sentinel6.propagate(**day, forces=forces, surface="sphere"),
    "no yaw steering": unsteered.propagate(**day, forces=forces),
}
largest = {
    name: np.linalg.norm(case.position - baseline.position, axis=1).max()
    for name, case in cases.items()
}
for name, distance in largest.items():
    print(f"{name}: up to {distance:.2f} m from the box-wing orbit")
