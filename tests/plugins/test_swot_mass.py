"""Against Dufour et al., "SWOT platform contribution to overall Precise Orbit Determination"."""

import csv

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.spatial.transform import Rotation

import boxwing
import boxwing_swot
from boxwing import BoxwingError

WINGS_AT_ZERO, WINGS_AT_30 = "2023-08-27T00:00:00", "2023-07-25T00:00:00"
HEADER = "time_utc,pressure_pa,temperature_k,wing1_angle_deg,wing2_angle_deg\n"


def properties(when=WINGS_AT_ZERO, **options):
    return boxwing.mission("swot", **options).mass_properties(times=[when])


def density(kelvin):
    return 1027.195 - 0.84495 * (kelvin - 273.15) - 0.000551 * (kelvin - 273.15) ** 2


def gauged(pressure, kelvin):
    """The equation of section 4.1.2, with the shipped values."""
    gas = 26e5 * (0.5 - 358 / density(293.15)) / 293.15
    return density(kelvin) * (0.5 - gas * kelvin / pressure)


END_OF_SCIENCE = brentq(lambda pressure: gauged(pressure, 293.15) - 240, 1e5, 26e5)


def telemetry(*rows):
    return HEADER + "".join(f"2024-01-01T{row}\n" for row in rows)


def test_it_is_anchored_on_the_published_mass_and_centre():
    result = properties()
    assert result.mass[0] == pytest.approx(2103.506)
    np.testing.assert_allclose(result.centre_of_mass[0], [0.0015, 0.0086, -0.5921], atol=1e-12)
    assert result.inertia is None


def test_the_assumed_geometry_reproduces_the_totals_and_says_so(cli, tmp_path):
    """This calibrates the defaults. It validates nothing."""
    first = []
    for kg in (358, 0):
        outcome = cli(f"mass swot --set propellant_kg={kg} --duration 1h -o m.csv")
        lines = (tmp_path / "m.csv").read_text().splitlines()
        header, row, *_ = csv.reader(line for line in lines if line[0] != "#")
        first.append(np.array(row[1:5], dtype=float))
    assert header[:5] == ["time_utc", "mass_kg", "com_x_m", "com_y_m", "com_z_m"]
    for said in (outcome.err, "".join(lines[:20])):
        assert "validate nothing" in said
    assert "assumed values: wings, tank" in outcome.err
    assert "tank.position_m" in "".join(lines[:20])
    assert first[0][0] - first[1][0] == pytest.approx(358)
    assert 0.200 < first[1][3] - first[0][3] < 0.260
    error = properties(propellant_kg=240).uncertainty({"propellant_kg": 4.1})
    assert error[0, 2] == pytest.approx(2.1e-3, abs=5e-5)
    turned = properties(WINGS_AT_30).centre_of_mass - properties().centre_of_mass
    assert np.linalg.norm(turned) == pytest.approx(0.030, abs=5e-4)


def test_a_wings_reference_error_acts_as_its_angle_does():
    errors = {"wings.wing1.reference_error_deg": -30, "wings.wing2.reference_error_deg": 30}
    turned = properties(WINGS_AT_30).centre_of_mass
    np.testing.assert_allclose(properties(**errors).centre_of_mass, turned, atol=1e-12)


def test_the_gauge_and_its_uncertainty_follow_the_paper(cli):
    result = cli("swot gauge --pressure 18bar --temperature 24C --json").json
    pressure, kelvin = 18e5, 297.15
    n_r = 26e5 * (0.5 - 358 / density(293.15)) / 293.15
    bound = density(kelvin) * n_r * (6.43 / pressure + kelvin * 0.119e5 / pressure**2)
    assert result["propellant_kg"] == pytest.approx(gauged(pressure, kelvin))
    assert result["uncertainty_kg"] == pytest.approx(bound)
    assert density(293.15) == pytest.approx(1010.07, abs=0.01)


def test_calibration_removes_the_bias_and_leaves_4_1_of_8_kg():
    plain = boxwing_swot.gauge(boxwing.mission("swot"), END_OF_SCIENCE, 293.15).data
    swot = boxwing.mission("swot", calibration_pressure="26.5bar", calibration_temperature="20C")
    calibrated = boxwing_swot.gauge(swot, [26.5e5, END_OF_SCIENCE], 293.15).data
    bias = gauged(26.5e5, 293.15) - 358
    np.testing.assert_allclose(calibrated["propellant_kg"], [358, 240 - bias])
    assert plain["uncertainty_kg"] == pytest.approx(8.0, abs=0.05)
    assert calibrated["uncertainty_kg"][1] == pytest.approx(4.1, abs=0.15)


def test_the_gauge_reads_a_file_with_or_without_times(cli, saved, tmp_path):
    saved("a.csv", "Tank\nTemperature (°C);Pressure [bar]\n20;26\n20;14,5\n")
    saved("b.csv", telemetry("00:00,26e5,293.15,0,0", "00:01,14.5e5,293.15,0,0"))
    for name in "ab":
        masses = cli(f"swot gauge {name}.csv --json -o out.csv --plot a.png").json["propellant_kg"]
        assert masses == pytest.approx([358, gauged(14.5e5, 293.15)])
        assert (tmp_path / "out.csv").read_text().splitlines()[-2].count("2600000,293.15,358,") == 1


def test_telemetry_gives_the_instants_the_propellant_and_the_wings(saved):
    rows = "00:00,26e5,293.15,0,0", f"00:01,{END_OF_SCIENCE},293.15,-30,30"
    result = boxwing.mission("swot", telemetry=saved("t.csv", telemetry(*rows))).mass_properties()
    assert result.times.iso() == ["2024-01-01T00:00:00.000", "2024-01-01T00:01:00.000"]
    expected = [properties(), properties(WINGS_AT_30, propellant_kg=240)]
    np.testing.assert_allclose(result.centre_of_mass, [e.centre_of_mass[0] for e in expected])


GOOD = [f"00:0{minute},20e5,293,-12,12" for minute in range(3)]


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("00:03,20,293,-12,12", "bar typed where pascals are due"),
        ("00:03,-20e5,293,-12,12", "not positive"),
        ("00:03,5e5,293,-12,12", "kg of propellant, which is negative"),
        ("00:03,30e5,293,-12,12", "more than the 358 kg loaded"),
        ("00:03,20e5,274,-12,12", "frozen"),
        ("00:03,20e5,20,-12,12", "If that is Celsius"),
        ("00:03,20e5,400,-12,12", "density ends"),
        ("00:03,,293,-12,12", "pressure_pa is empty"),
        ("00:03,20e5,293,-12,NaN", "wing2_angle_deg is 'NaN'"),
        ("00:03,20e5,293,-12,-12", "opposite ways"),
        ("00:01,20e5,293,-12,12", "not after the row before"),
        ("03:00,20e5,293,-12,12", "a hole of 10680 s"),
    ],
)
def test_bad_telemetry_names_the_row_and_the_cause(row, cause, cli, saved):
    saved("t.csv", telemetry(*GOOD, row))
    error = cli("mass swot --set telemetry=t.csv").error
    assert "t.csv, line 5: " in error
    assert cause in error


def test_a_hole_matters_only_inside_the_span_and_may_be_allowed(saved):
    path = saved("t.csv", telemetry(*GOOD, "03:00,20e5,293,-12,12"))
    swot = boxwing.mission("swot", telemetry=path)
    assert len(swot.mass_properties(start="2024-01-01", duration=120)) == 3
    assert len(boxwing.mission("swot", telemetry=path, telemetry_gap_s=2e4).mass_properties()) == 4
    with pytest.raises(BoxwingError, match="t.csv covers 2024-01-01T00:00:00 UTC to"):
        swot.mass_properties(start="2023-12-31", duration=120)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("mass swot --set propellant_kg=-1", "negative. Give from 0 to 358"),
        ("mass swot --set propellant_kg=359", "more than the tank"),
        ("mass swot --point gnss", "no reference point 'gnss'"),
        ("mass swot --uncertainty propelant_kg=1", "Did you mean 'propellant_kg'"),
        ("swot gauge --pressure 26 --temperature 293", "bar typed where pascals are due"),
        ("swot gauge --pressure 26psi --temperature 293", "the unit must be"),
        ("swot gauge --pressure 26bar", "a pressure and a temperature"),
        (
            "swot gauge --pressure 20bar --temperature 20C --set calibration_pressure=20bar "
            "--set calibration_temperature=20C",
            "from before the first burn",
        ),
    ],
)
def test_bad_values_are_refused(words, cause, cli):
    assert cause in cli(words).error


def test_the_budgets_are_the_papers(cli):
    result = cli("swot budget --json --plot b.png").json
    assert result["propellant_mm"] == pytest.approx([11.01, 9.29, 8.96], abs=0.005)
    assert result["propellant_at_satellite_mm"] == pytest.approx([1.87, 1.58, 1.52], abs=0.005)
    assert result["wings_mm"] == pytest.approx(1.53, abs=0.005)
    assert result["total_mm"] == [5.74, 6.02, 5.96]
    assert all(result["within_allocation"].values())
    assert list(result["loads_m_s2"].values()) == pytest.approx([1e-6, 1.5e-3, 3.5e-4, 0.08], 0.02)


def test_an_edited_contributor_changes_the_total_and_the_verdict(cli, saved):
    saved("own.yaml", "budget:\n  satellite:\n    orbital_mm: [0.33, 0.36, 1.55]\n")
    result = cli("swot budget --set values=own.yaml --json").json
    assert (result["total_mm"][2], result["within_allocation"]["orbital"]) == (6.96, False)


def full_model(errors, dry_centre):
    """The paper's whole chain for many draws, written apart from the product."""
    kelvin = 293.15 + errors["temperature_k"]
    propellant = gauged(END_OF_SCIENCE + errors["pressure_pa"], kelvin)
    heights = np.linspace(-1, 1, 20_001)
    fill = propellant / density(kelvin) / (4 / 3 * np.pi * 0.508**2 * 0.4625)
    u = np.interp(fill, (2 + 3 * heights - heights**3) / 4, heights)
    height = -1.535 - 0.75 * 0.4625 * (1 - u) ** 2 / (2 - u)

    def vector(prefix, unit="m"):
        return np.column_stack([errors[f"{prefix}_{axis}_{unit}"] for axis in "xyz"])

    parts = [
        (1620.506 + errors["dry_mass_kg"], dry_centre + vector("dry")),
        (propellant, np.outer(height, [0, 0, 1]) + vector("propellant")),
    ]
    for wing, side in (("wing1", 1), ("wing2", -1)):
        angle = np.radians(-30.0 * side) + errors[f"{wing}_angle_rad"]
        chain = Rotation.from_euler("z", 90 - 90 * side, degrees=True)
        chain *= Rotation.from_rotvec(vector(f"{wing}_misalignment", "rad"))
        chain *= Rotation.from_rotvec(np.outer(angle, [1, 0, 0]))
        centre = chain.apply(np.array([4.0, 0.0, -0.975]) + vector(wing))
        parts.append((62.5 + errors[f"{wing}_mass_kg"], np.array([side, 0.0, -0.6]) + centre))
    return sum(m[:, None] * c for m, c in parts) / sum(m for m, _ in parts)[:, None]


@pytest.mark.parametrize(
    "group", ["", "pressure", "temperature", "dry", "propellant", "wing", "_rad"]
)
def test_linear_uncertainty_against_a_monte_carlo_of_the_full_model(group, saved):
    path = saved("t.csv", telemetry(f"00:00,{END_OF_SCIENCE},293.15,-30,30"))
    result = boxwing.mission("swot", telemetry=path).mass_properties()
    by_unit = {"pa": 1.2e4, "k": 5.0, "kg": 0.5, "m": 0.01, "rad": 0.003}
    gauged_inputs = ("propellant_kg", "propellant_density_kg_m3")
    names = [name for name in result.sensitivities if name not in gauged_inputs]
    sizes = {name: by_unit[name.rpartition("_")[2]] * (group in name) for name in names}
    random = np.random.default_rng(11)
    errors = {name: random.normal(0.0, size, 20_000) for name, size in sizes.items()}
    none = dict.fromkeys(names, np.zeros(1))
    dry = (result.centre_of_mass[0] - full_model(none, np.zeros(3))[0]) * 1985.506 / 1620.506
    spread = full_model(errors, dry).std(axis=0)
    np.testing.assert_allclose(result.uncertainty(sizes)[0], spread, rtol=0.03)
