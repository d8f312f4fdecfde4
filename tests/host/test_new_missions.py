"""The ways to add a mission: a YAML file, an Orekit law, the scaffold, and Jason-3 from outside."""

import pickle
import re
import runpy
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import boxwing
import boxwing_sentinel6
from boxwing import BoxwingError
from boxwing.plugin import OrekitLaw, Spacecraft
from boxwing.testing import check
from tests.support import maneuver_files
from tests.support.orekit import angles, earth, gcrf, ok, provided, yaw_compensation

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"
SUNNY = (EXAMPLES / "inputs" / "sunny.yaml").read_text()
JASON = EXAMPLES / "boxwing-jason3"


@pytest.fixture
def pointing(saved):
    def mission(law, **options):
        text = re.sub(r"attitude: .*", f"attitude: {{{law}}}", SUNNY)
        return boxwing.mission(saved("own.yaml", text), **options)

    return mission


def code_lines(folder):
    return sum(
        bool(line.strip()) for path in folder.glob("*.py") for line in path.read_text().splitlines()
    )


def test_nadir_and_yaw_steering_are_orekits(pointing):
    for law, theirs, bar in (
        ("nadir", ok.NadirPointing(gcrf(), earth()), 1e-6),
        ("yaw-steering", yaw_compensation(), 2e-4),
    ):
        ours = pointing(f"law: {law}").attitude(duration="100min", step=300)
        turned, _ = provided(theirs, ours.orbit, ours.times)
        assert np.abs(turned.apply([0, 0, 1]) - ours.rotations.apply([0, 0, 1])).max() < 5e-7
        # Orekit steers by the velocity of the point below, and we by the spacecraft's own.
        assert angles(turned, ours.rotations).max() < bar


def test_sun_pointing_inertial_and_spin_do_as_they_say(pointing, short_scan):
    sunny = pointing("law: Sun pointing, sun_axis: [0, 0, -1], north_axis: [0, 1, 0]").attitude(
        duration="1h"
    )
    sun = sunny.orbit.states(sunny.times).sun_direction
    assert np.abs(sunny.rotations.apply([0, 0, -1]) - sun).max() < 1e-12
    assert (
        np.abs(sunny.rotations.apply([1, 0, 0])[:, 2]).max()
        < 0.003
        < sunny.rotations.apply([0, 1, 0])[0, 2]
    )
    first, quarter = (
        "quaternion: [0.7071, 0, 0, 0.7071]",
        Rotation.from_euler("z", 90, degrees=True),
    )
    assert (
        angles(pointing(f"law: inertial, {first}").attitude(duration=600).rotations, quarter).max()
        < 1e-12
    )
    spin = pointing(f"law: spin, {first}, spin_deg_s: [2, 0, 0], epoch_utc: 2024-01-02")
    found = spin.attitude(times=["2024-01-02T00:00:15"]).rotations
    assert angles(found, quarter * Rotation.from_euler("x", 30, degrees=True)) < 1e-12
    assert not check(spin).failed


def test_a_yaml_mission_takes_flips_overrides_pickling_and_every_command(pointing, saved, cli):
    flips = saved("f.csv", "time_utc,direction\n2024-01-02T00:30:00,forward\n")
    amplitudes = "roll_amplitude_deg: 0, pitch_amplitude_deg: 0, yaw_amplitude_deg: 1"
    sine = f"law: sine, direction: backward, {amplitudes}"
    mission = pickle.loads(pickle.dumps(pointing(sine, events=flips, yaw_amplitude_deg=0)))
    yaw = np.degrees(mission.attitude(duration="1h", step="1h").roll_pitch_yaw[:, 2])
    assert (mission.satellite, yaw.round(9).tolist()) == ("Sunny", [180.0, 0.0])
    assert cli("missions own.yaml --json").json["values"]["mass.initial_mass_kg"]["value"] == 120
    assert cli("propagate own.yaml --duration 60").status == 0


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("law: sun-pointing", "law: solar", "line 9: law cannot be 'solar'"),
        (
            "initial_com_m",
            "initial_cog_m",
            "line 15: no key 'initial_cog_m'. Did you mean 'initial_com_m'",
        ),
        (", north_axis: [0, 0, 1]", "", "attitude.north_axis is missing"),
        ("  source: sketch\n", "", "line 8: attitude.law needs a value, a status and a source"),
        ("normal: [1, 0, 0]", "normal: [1, 0]", "line 17: normal takes more items"),
    ],
)
def test_a_bad_mission_file_names_its_line(old, new, cause, saved):
    with pytest.raises(BoxwingError, match=f"own.yaml.*{cause}"):
        boxwing.mission(saved("own.yaml", SUNNY.replace(old, new)))


class Wrapped(Spacecraft):
    name = "wrapped"
    values_file = str(Path(boxwing_sentinel6.__file__).with_name("values.yaml"))

    def attitude_law(self):
        return OrekitLaw(yaw_compensation)


def test_an_orekit_law_gets_the_exports_plots_and_mass_properties(tmp_path):
    mission = boxwing.mission(Wrapped)
    masses = mission.mass_properties(duration="2h", step=300, points="doris")
    attitude = mission.attitude(duration="2h", step=300)
    assert (
        angles(
            attitude.rotations, provided(yaw_compensation(), attitude.orbit, attitude.times)[0]
        ).max()
        < 1e-7
    )
    cnes = boxwing.mission("sentinel-6").mass_properties(duration="2h", step=300)
    assert (
        np.abs(masses.lever_arm("doris", "inertial") - cnes.lever_arm("doris", "inertial")).max()
        < 1e-3
    )
    boxwing.write(attitude, tmp_path / "a.aem")
    boxwing.plot(attitude, tmp_path / "a.png")
    flown, _ = provided(mission.attitude_provider(attitude.orbit), attitude.orbit, attitude.times)
    assert angles(flown, attitude.rotations).max() < 1e-6
    assert not check(mission).failed, check(mission).data


def test_the_scaffold_has_every_command_with_no_further_code(cli, saved, pip_install):
    assert cli("new-plugin", ["Trial Sat"]).status == 0
    assert code_lines(Path("trial-sat/boxwing_trial_sat")) <= 40
    before = {path: path.read_bytes() for path in Path().rglob("*.*")}
    assert "already there" in cli("new-plugin trial_sat").error
    assert before == {path: path.read_bytes() for path in Path().rglob("*.*")}
    pip_install("./trial-sat")
    saved("burns.csv", maneuver_files.CSV)
    saved("forces.yaml", "{gravity_degree: 4, ocean_tides_degree: 0}")
    span, forces = "--start 2024-03-01T00:00:00 --duration 2h", "--forces forces.yaml"
    for command, extensions in {
        f"attitude trial-sat {span} --maneuvers burns.csv": "csv aem xml obx bc EOF",
        f"mass trial-sat {span} --point gnss": "csv txt",
        "maneuvers trial-sat burns.csv": "csv opm",
        f"propagate trial-sat {span} {forces}": "sp3",
    }.items():
        for extension in extensions.split():
            outcome = cli(command, f"-o out.{extension}")
            assert outcome.status == 0 and "warning" not in outcome.err, outcome.err
    assert cli("fit trial-sat --orbit out.sp3 --json", forces).json["rms_m"]["total"] < 2e-3


@pytest.mark.parametrize(
    ("name", "cause"), [("../up", "cannot name"), ("SWOT", "taken"), ("fit", "taken")]
)
def test_a_bad_name_makes_nothing(name, cause, cli):
    assert cause in cli("new-plugin", name).error
    assert not list(Path().iterdir())


def test_jason_3_is_short_conforms_and_lists_its_regimes(cli, pip_install):
    assert code_lines(JASON / "boxwing_jason3") <= 150
    imported = {
        m
        for p in JASON.rglob("*.py")
        for m in re.findall(r"(?:from|import) (boxwing\b[.\w]*)", p.read_text())
    }
    assert imported == {"boxwing", "boxwing.plugin", "boxwing.testing"}
    pip_install(JASON)
    # Its one test, in this process: the tutorial's test runs a plugin's in a fresh one.
    own = JASON / "tests" / "test_jason3.py"
    runpy.run_path(str(own))["test_conformance"](SimpleNamespace(path=own))
    assert cli("ja3 regimes --duration 70d -o events.csv").status == 0
    ruled = boxwing.mission("jason-3").attitude(duration="70d", step=600)
    listed = boxwing.mission("jason-3", events="events.csv").attitude(
        ruled.orbit, times=ruled.times
    )
    np.testing.assert_array_equal(ruled.quaternions, listed.quaternions)
    beta, yaw = np.degrees(ruled.columns["beta_rad"]), np.degrees(ruled.roll_pitch_yaw[:, 2])
    for least, most, fixed in (
        (0.2, 29.8, 0),
        (-29.8, -0.2, 180),
        (-90, -80.2, 90),
    ):  # about R, which is -Z
        assert yaw[(beta > least) & (beta < most)] == pytest.approx(fixed, abs=1e-3)
    Path("timed.csv").write_text("time_utc,direction,duration_s\n2020-12-19T06:00,backward,581\n")
    rows = cli("ja3 regimes --json --set events=timed.csv").json["events"]
    assert [(row["duration_s"], row["sense"]) for row in rows] == [("", ""), ("581.0", "positive")]


def test_jason_3_keeps_the_sun_behind_it_on_the_real_orbit(cli, real_file, real_orbit, pip_install):
    pip_install(JASON)
    burns = real_file("jason-3/ja3man.txt")
    # The limit of its first years, at which it would steer on these days.
    mission = boxwing.mission("jason-3", later_fixed_yaw_beta_deg=15)
    attitude = mission.attitude(real_orbit("jason-3/*.cne"), maneuvers=burns)
    sun = attitude.rotations.inv().apply(attitude.orbit.states(attitude.times).sun_direction)
    steering = np.degrees(attitude.columns["beta_rad"]) > 15.1
    assert 1000 < steering.sum() < len(steering) and sun[steering, 0].max() < 0.0
    # The sinusoid is furthest from the exact yaw at the least beta.
    assert np.degrees(np.abs(np.arcsin(sun[steering, 1]))).max() < 15.0
    angle = attitude.columns["left_angle_rad"]
    assert np.cos(angle) * sun[:, 0] - np.sin(angle) * sun[:, 2] == pytest.approx(
        np.hypot(sun[:, 0], sun[:, 2])
    )
    assert cli("maneuvers jason-3 --json", burns).status == 0


@pytest.mark.parametrize(
    ("name", "direction", "yaws"), [("s6", "backward", [0, 180]), ("s3", "forward", [180, 0])]
)
def test_the_sentinels_take_the_same_list_of_flips(name, direction, yaws, saved):
    flips = saved("f.csv", f"time_utc,direction\n2024-01-02T00:30:00,{direction}\n")
    mission = boxwing.mission(name, events=flips, yaw_amplitude_deg=0)
    found = mission.attitude(start="2024-01-02", duration="1h", step="1h").roll_pitch_yaw[:, 2]
    assert np.degrees(found) == pytest.approx(yaws, abs=1e-9)
