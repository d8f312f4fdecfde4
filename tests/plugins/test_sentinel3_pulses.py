"""Aguilar Taboada et al., "Lessons learned from initial Sentinel-3A maneuver operations"."""

import csv
from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import least_squares

import boxwing
import boxwing_sentinel3
from tests.support import orekit
from tests.support.orekit import ok

TABLES = Path(__file__).parents[2] / "docs/examples/sentinel-3a-pulses.csv"
LINES = TABLES.read_text().splitlines(keepends=True)
PAPER = [{k: float(v) for k, v in row.items()} for row in csv.DictReader(LINES[1:])]
HEADER = ",".join(f"{kind}_{n}" for kind in ("predicted", "flown") for n in "1234")
FIFTH = "--pulses 4702,4812,5082,4972"
S3A = boxwing.mission("s3a")
MODEL = boxwing_sentinel3.pulses_of(S3A)


def pulses(row, kind):
    return np.array([row[f"{kind}_{n}"] for n in "1234"])


@pytest.mark.parametrize(
    ("key", "bar"),
    [
        ("predicted_duration_s", 0.5),
        ("flown_duration_s", 2.3),
        ("radial_error_mm_s", 0.3),
        ("along_error_mm_s", 0.3),
        ("cross_error_mm_s", 0.3),
        ("com_y_mm", 4.0),
        ("com_z_mm", 2.2),
    ],
)
def test_tables_3_4_and_5_from_the_pulses_alone(key, bar):
    rows = boxwing_sentinel3.calibrate(S3A, TABLES).data["maneuvers"]
    assert (
        max(abs(ours[key] - theirs[key]) for ours, theirs in zip(rows, PAPER, strict=True)) <= bar
    )


def test_the_shipped_geometry_is_the_fit_to_maneuvers_1_to_4():
    """Written apart from the product. The cant angles are then rounded, and the rest refitted."""
    side_y, side_z = np.array([-1, 1, 1, -1]), np.array([-1, -1, 1, 1])

    def residuals(lean, centre_y, centre_z, half_y, half_z):
        force = np.column_stack([np.ones(4), *(np.tan(np.radians(lean)) * np.c_[side_y, side_z]).T])
        force /= np.linalg.norm(force, axis=1, keepdims=True)
        place = np.column_stack(
            [np.zeros(4), centre_y + half_y * side_y, centre_z + half_z * side_z]
        )
        torque = np.cross(place - [1.4888, 0.2174, 0.0094], force)

        def balance(counts):
            return (
                1e3
                * np.array([-counts @ torque[:, 2], counts @ torque[:, 1]])
                / (counts @ force[:, 0])
            )

        for row in PAPER[:4]:
            planned, flown = pulses(row, "predicted"), pulses(row, "flown")
            _, along, down = (flown - planned) @ force * 0.125 / 1130 * 1e3
            yield from (-down - row["radial_error_mm_s"], along - row["along_error_mm_s"])
            yield from balance(flown) - balance(planned) - [row["com_y_mm"], row["com_z_mm"]]
            yield from balance(planned)

    cant = (
        least_squares(lambda x: list(residuals(x[:2], *x[2:])), [0, 0, 0.2, 0, 0.5, 0.5])
        .x[:2]
        .round(1)
    )
    rest = least_squares(lambda x: list(residuals(cant, *x)), [0.2, 0, 0.5, 0.5]).x
    shipped = [
        S3A.values[f"thrusters.{key}"].value for key in ("cant_deg", "centre_m", "half_sides_m")
    ]
    np.testing.assert_allclose(np.ravel(shipped), [*cant, *rest], rtol=0, atol=1e-4)


def test_maneuver_5_is_predicted_from_1_to_4(cli, saved):
    saved("first.csv", "".join(LINES[:6]))
    result = cli("sentinel-3 predict --history first.csv", FIFTH, "--json --plot a.png").json
    assert result["duration_s"] == pytest.approx(753.25, rel=0.008)
    assert result["radial_error_mm_s"] == pytest.approx(-7.1, abs=1.5)
    assert result["along_error_mm_s"] == pytest.approx(9.3, abs=1.5)


def test_leaving_one_out_finds_the_papers_odd_maneuver():
    """Its Table 6, from the mean of all five, has -1.9, 1.9, -2.6, -5.8 and 0.2 percent."""
    errors = boxwing_sentinel3.calibrate(S3A, TABLES).data["mean"]["leave_one_out"]
    durations = [error["duration_error_percent"] for error in errors]
    np.testing.assert_allclose(durations, [-1.9, 1.9, -2.6, -5.8, 0.2], atol=1.5)


@pytest.mark.parametrize("delta_v", [0.003, 0.04, -1.2, 2.0977])
def test_a_plan_keeps_to_the_limits_nulls_the_torque_and_gives_the_delta_v(delta_v, cli):
    plan = cli(f"sentinel-3 plan --delta-v {delta_v} --json -o a.csv --plot a.png").json
    cycles = np.array(plan["cycles"])
    caps = np.minimum(np.round(77 + 15 / 7 * np.arange(len(cycles))), 92)
    assert cycles.dtype.kind == "i"
    assert (cycles.max(axis=1)[:-1] == caps[:-1]).all()
    assert (cycles[:-1] >= 20).all()
    assert cycles[-1].max() <= caps[-1]
    assert plan["delta_v_m_s"][2] == pytest.approx(delta_v, abs=6e-5)  # half a pulse
    shares = pulses(PAPER[2], "predicted") / 14_592
    np.testing.assert_allclose(plan["pulses"], shares * cycles.sum(), atol=2, rtol=1e-3)


def test_a_plan_has_the_radial_delta_v_of_the_real_burn():
    """The IDS file gives -6.0 mm/s for maneuver 5. Nothing was fitted to it."""
    assert MODEL.plan(2.0977).delta_v[0] == pytest.approx(-0.0060, abs=0.001)


@pytest.mark.parametrize("shift", [(0, -0.03, 0.013), (0, 0.08, -0.06), (0.05, 0.01, 0.02)])
@pytest.mark.parametrize("delta_v", [0.4, 2.0])
def test_equations_7_and_8_recover_a_simulated_displacement(shift, delta_v):
    plan = MODEL.plan(delta_v)
    flown = plan.flown(shift)
    assert (flown.pulses[0] == plan.pulses[0]).all()
    assert flown.pulses.sum() == plan.pulses.sum()
    assert flown.pulses[:-1].min() >= 20
    by_pulses = MODEL.displacement(plan.totals, flown.totals)
    by_torque = MODEL.displacement_from_torque(flown.totals, flown.unload_torque, flown.duration)
    np.testing.assert_allclose([by_pulses, by_torque], [[0, *shift[1:]]] * 2, rtol=0, atol=1e-3)


def test_a_simulated_eccentric_wing_gives_back_its_slope(cli, saved):
    plan, angles = MODEL.plan(2.0), np.arange(-20.0, 21.0, 10.0)
    rows = []
    for angle in angles:
        turn = np.radians(angle)
        flown = plan.flown([0.03 * np.cos(turn), -0.028, 0.012 - 0.03 * np.sin(turn)])
        rows.append(
            ",".join(map(str, [*plan.totals, *flown.totals, angle, *flown.unload_torque[1:]]))
        )
    header = f"{HEADER},wing_angle_deg,unload_torque_y_n_m,unload_torque_z_n_m"
    saved("h.csv", "\n".join([header, *rows]))
    result = cli("s3b calibrate --history h.csv --json --plot a.png").json
    assert result["line"]["com_z_mm_per_deg"] == pytest.approx(-30 * np.pi / 180, rel=0.03)
    assert result["line"]["com_y_mm_per_deg"] == pytest.approx(0, abs=0.005)
    assert result["maneuvers"][2]["torque_com_z_mm"] == pytest.approx(12, abs=0.2)
    line, mean = (abs(result[k]["leave_one_out"][0]["com_z_error_mm"]) for k in ("line", "mean"))
    assert line < 1 < 10 < mean
    predicted = cli("s3b predict --history h.csv --wing-angle 15 --json", FIFTH).json
    assert predicted["com_z_mm"] == pytest.approx(12 - 30 * np.sin(np.radians(15)), abs=0.3)


def near_the_node(seconds):
    """A circular Sentinel-3 orbit, so many seconds from its ascending node."""
    return ok.CircularOrbit(
        7177.93e3, 0.0, 0.0, np.radians(98.65), 0.3, 0.0, ok.PositionAngleType.TRUE,
        orekit.gcrf(), orekit.date("2024-03-01T00:00:00"), orekit.MU,
    ).shiftedBy(seconds)  # fmt: skip


def test_the_orekit_force_flies_the_cycles_and_moves_the_node_as_predicted():
    plan = MODEL.planned_as([4702, 4812, 5082, 4972])
    expected = boxwing_sentinel3.predict(S3A, plan.totals, TABLES).data
    flown = plan.flown([0, expected["com_y_mm"] / 1e3, expected["com_z_mm"] / 1e3])
    start, ends = boxwing.Instant.parse("2024-03-01") + -plan.centroid, []
    for firing in (plan, flown):
        propagator = orekit.numerical(
            near_the_node(-500.0), [firing.force(start)], mass=1130.0, accuracy=1e-6
        )
        ends.append(propagator.propagate(orekit.date(start + 1000.0)))
    planned, real = (ok.CircularOrbit(end.getOrbit()) for end in ends)
    assert 1130 - ends[0].getMass() == pytest.approx(19_568 * 0.125 / 220 / 9.80665)
    speed, arc = 7451.9, np.pi * plan.duration / 6052
    tilt = 19_568 * 0.125 * 0.994 / 1129.4 / speed * np.sin(arc) / arc
    assert planned.getI() - np.radians(98.65) == pytest.approx(tilt, rel=2e-3)
    node = real.getRightAscensionOfAscendingNode() - planned.getRightAscensionOfAscendingNode()
    assert np.degrees(node) == pytest.approx(expected["node_error_deg"], rel=0.03)
    along = (real.getA() - planned.getA()) / 2 * speed / 7177.93e3
    assert along * 1e3 == pytest.approx(expected["along_error_mm_s"], rel=0.01)


def test_the_force_of_a_single_cycle_gives_its_delta_v():
    plan = MODEL.plan(-0.02)
    force = plan.force(boxwing.Instant.parse("2024-03-01") + -plan.centroid)
    propagator = orekit.numerical(near_the_node(-100.0), [force], mass=1130.0, accuracy=1e-7)
    tilt = propagator.propagate(orekit.date("2024-03-01T00:05:00")).getOrbit().getI() - np.radians(
        98.65
    )
    assert tilt * 7451.9 == pytest.approx(-0.02, abs=6e-5)


def test_the_track_leaves_its_band_when_predicted():
    expected = boxwing_sentinel3.predict(S3A, [4702, 4812, 5082, 4972], TABLES).data
    first, longitudes = near_the_node(-60.0), []
    for scale in (0.0, 1e-3):
        propagator = orekit.numerical(first, [orekit.gravity(2)], accuracy=1e-4)
        burn = boxwing.Burn(
            "2024-03-01", (0, 1e-9 + scale * expected["along_error_mm_s"], 0), duration=0.0
        )
        S3A.maneuvers(burn).add_to(propagator, impulsive=True)
        propagator.propagate(first.getDate().shiftedBy(expected["days_in_band"] * 86_400 - 3000))
        propagator.addEventDetector(ok.NodeDetector(1e-9, first, orekit.itrf()).withMaxCheck(600.0))
        node = propagator.propagate(first.getDate().shiftedBy(30 * 86_400.0))
        longitudes.append(node.getPosition(orekit.itrf()).getAlpha())
    assert np.diff(longitudes)[0] * orekit.RADIUS == pytest.approx(-1000, rel=0.02)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("plan --delta-v 2000", "only 110 kg is on board"),
        ("plan --delta-v 2 --set propellant_kg=0.5", "only 0.5 kg is on board"),
        ("plan --delta-v 0", "too small"),
        ("plan --delta-v nan", "a number of m/s"),
        ("plan --delta-v 2 --set initial_com_m=[1.49,0.5,0]", "duty limits cannot null the torque"),
        (f"predict --history h.csv {FIFTH} --wing-angle 10", "too few maneuvers for a line"),
        ("predict --history h.csv --pulses 4702,4812,5082", "four positive whole numbers"),
        ("predict --history h.csv --pulses 4702,5082,4812,4972", "no ground plan"),
        ("calibrate --history short.csv", "line 3: 6648 pulses were flown of 7646"),
    ],
)
def test_bad_input_names_its_cause(words, cause, cli, saved):
    saved("h.csv", "".join(LINES))
    saved("short.csv", "".join(LINES).replace("2107", "1107"))
    assert cause in cli("sentinel-3", words).error
