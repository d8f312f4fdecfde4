"""Pointing budgets, against closed forms, simulated series and each other."""

import numpy as np
import pytest
from scipy.optimize import minimize_scalar
from scipy.signal import lfilter

import boxwing
import boxwing_envision
from boxwing import BoxwingError
from tests.support import venus

ENVISION = boxwing.mission("envision")
ANTENNA, BODY = "elevation-azimuth-tilt", "roll-pitch-yaw"
BIAS = {"kind": "bias", "angles": ANTENNA, "sigma_deg": [0.02, 0.01, 0.03]}
WHITE = {"kind": "white", "angles": BODY, "sigma_deg": [0.01, 0.02, 0.01], "sample_time_s": 0.5}
MARKOV = {**BIAS, "kind": "gauss-markov", "correlation_time_s": 4}
PERIODIC = {"kind": "periodic", "angles": ANTENNA, "amplitude_deg": [0.03, 0, 0.01], "period_s": 26}
ORBIT = {"kind": "orbit", "sigma_m": [50, 4000, 280], "sigma_m_s": [0.1, 0.1, 0.3]}


def budget(*sources, mission=ENVISION, **keys):
    named = [{"name": f"s{index}", **source} for index, source in enumerate(sources)]
    given = {"window_s": 10, "samples": 4000, "sources": named, **keys}
    return boxwing_envision.budget(mission, given).data


def cells(data):
    for index, interpretations in data["results"].items():
        for interpretation, quantities in interpretations.items():
            yield from ((index, interpretation, cell) for cell in quantities.values())


@pytest.mark.parametrize("periodic", [False, True])
def test_the_monte_carlo_meets_linear_covariance_within_its_sampling_error(periodic):
    sources = [{**BIAS, "mean_deg": [0.01, -0.02, 0]}, {**WHITE, "affects": "both"}, MARKOV, ORBIT]
    count = 60_000
    data = budget(*sources, *[PERIODIC] * periodic, samples=count, confidence_percent=95)
    assert list(data["results"]) == ["APE", "MPE", "RPE", "AKE", "MKE", "RKE"]
    for index, _, cell in cells(data):
        linear, drawn = cell["linear"], cell["monte_carlo"]
        # Four standard errors, and what the rotations add at second order.
        error = 4 * linear["sigma"] / np.sqrt(count) + 5e-4 * linear["bound"] + 1e-9
        assert drawn["mean"] == pytest.approx(linear["mean"], abs=error)
        assert drawn["sigma"] == pytest.approx(linear["sigma"], abs=error)
        assert sum(cell["shares"].values()) == pytest.approx(float(linear["bound"] > 1e-9))
        if not periodic and index != "RPE":  # which are not Gaussian
            assert drawn["bound"] == pytest.approx(linear["bound"], abs=2.5 * error)


def test_window_errors_are_those_of_simulated_series():
    rng, step, keep = np.random.default_rng(7), 0.05, np.exp(-0.05 / 4)
    noise = rng.standard_normal(4_000_000)
    series = [
        (MARKOV, 0.02 * lfilter([np.sqrt(1 - keep**2)], [1, -keep], noise)),
        ({**WHITE, "angles": ANTENNA}, 0.01 * np.repeat(noise[:400_000], 10)),
        (PERIODIC, 0.03 * np.sin(2 * np.pi * step * np.arange(len(noise)) / 26)),
    ]
    for source, values in series:
        means = values.reshape(-1, 200).mean(axis=1, keepdims=True)
        forms = {"APE": values, "MPE": means, "RPE": values.reshape(-1, 200) - means}
        results = budget(source)["results"]
        for index, errors in forms.items():
            found = results[index]["temporal"]["elevation_deg"]["linear"]["sigma"]
            assert found == pytest.approx(errors.std(), rel=0.02)
    for index, errors in forms.items():  # the periodic error, at its worst
        worst = results[index]["ensemble"]["elevation_deg"]["monte_carlo"]["bound"]
        assert worst == pytest.approx(np.abs(errors).max(), rel=0.02)


def test_each_interpretation_holds_the_other_kind_of_error_at_its_worst():
    found = budget(BIAS, {**WHITE, "angles": ANTENNA}, confidence_percent=95)["results"]["APE"]
    bounds = {name: found[name]["elevation_deg"]["linear"]["bound"] for name in found}
    assert bounds["mixed"] == pytest.approx(1.95996 * np.hypot(0.02, 0.01), rel=1e-5)
    assert bounds["temporal"] == pytest.approx(3 * 0.02 + 1.64485 * 0.01, rel=1e-5)
    assert bounds["ensemble"] == pytest.approx(3 * 0.01 + 1.64485 * 0.02, rel=1e-5)
    assert found["mixed"]["elevation_deg"]["shares"] == pytest.approx({"s0": 0.8, "s1": 0.2})


def test_a_large_error_is_exact_in_the_monte_carlo():
    data = budget({"kind": "bias", "angles": ANTENNA, "mean_deg": [0, 30, 0]})
    doppler = data["results"]["APE"]["mixed"]["doppler_hz"]
    most = 2 * data["speed_m_s"] * 3.15e9 / 299_792_458
    assert doppler["monte_carlo"]["mean"] == pytest.approx(most / 2, rel=1e-9)
    assert doppler["linear"]["mean"] == pytest.approx(most * np.pi / 6, rel=1e-6)


@pytest.mark.parametrize("axis", [0, 1, 2])
def test_an_orbit_error_is_that_of_flying_the_commanded_attitude_past_the_target(axis):
    sigma, time = 300.0 * np.eye(3)[axis], "2035-01-02T00:20:00"
    found = budget({"kind": "orbit", "sigma_m": sigma.tolist()}, time=time)["results"]["APE"][
        "mixed"
    ]
    orbit, times = ENVISION.reference_orbit(), boxwing.Times.parse([time])
    speed, slant = (
        np.linalg.norm(orbit.states(times).velocity),
        ENVISION.attitude(times=times).columns,
    )

    def flown(seconds):
        """The true state, and the look that the predicted orbit commands."""
        true = orbit.states(times + (seconds + sigma[1] / speed))
        look = ENVISION.attitude(times=times + seconds).rotations.apply(venus.EQUATION_28[:, 2])[0]
        return (
            (true.position + sigma[0] * true.radial + sigma[2] * true.normal)[0],
            true.velocity[0],
            look,
        )

    position, velocity, look = flown(0.0)
    target = orbit.states(times).position[0] + slant["slant_range_m"] * look
    ground = velocity - np.cross(venus.SPIN * venus.POLE, position)
    doppler = 2 * abs(look @ ground) * 3.15e9 / 299_792_458
    assert found["doppler_hz"]["linear"]["sigma"] == pytest.approx(doppler, rel=1e-3, abs=1e-4)

    def missed(seconds):
        position, _, look = flown(seconds)
        return np.sum(np.cross(venus.unit(target - position), look) ** 2)

    least = np.sqrt(minimize_scalar(missed, (-0.2, 0.2), tol=1e-6).fun)
    assert found["swath_deg"]["linear"]["sigma"] == pytest.approx(
        np.degrees(least), rel=3e-3, abs=2e-5
    )


def test_a_verdict_needs_the_users_limits_and_a_seed_repeats_a_run(cli, saved):
    assert (budget(BIAS)["within_limits"], budget(BIAS)) == (None, budget(BIAS))
    assert budget(BIAS, seed=1)["results"] != budget(BIAS)["results"]
    limits = [{"index": "ape", "elevation_deg": 0.07, "azimuth_deg": 0.02}]
    saved("b.yaml", str({"window_s": 10, "sources": [{"name": "$x_$", **BIAS}], "limits": limits}))
    data = cli("envision budget b.yaml --json --plot b.png -o b.csv").json
    assert ([limit["met"] for limit in data["limits"]], data["within_limits"]) == (
        [True, False],
        False,
    )


def test_a_covariance_is_used_whole_and_may_be_singular():
    along_one_axis = (np.outer([1, 2, 0], [1, 2, 0]) * 1e-4).tolist()
    found = budget({"kind": "bias", "angles": BODY, "covariance_deg2": along_one_axis})
    sigmas = {
        name: cell["linear"]["sigma"] for name, cell in found["results"]["APE"]["mixed"].items()
    }
    mounting = np.radians(14.28)
    assert [
        sigmas[f"{name}_deg"] for name in ("elevation", "azimuth", "tilt", "yaw")
    ] == pytest.approx([0.01, 0.02 * np.cos(mounting), 0.02 * np.sin(mounting), 0.0], abs=1e-9)


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        (
            "kind: orbit, covariance: [[1, 2, 0], [2, 1, 0], [0, 0, 1]]",
            "not positive semi-definite",
        ),
        ("kind: orbit, covariance: [[-1e-12, 0, 0], [0, 1e6, 0], [0, 0, 1]]", "not positive"),
        ("kind: orbit, covariance: [[0, 1, 0], [1, 1, 0], [0, 0, 1]]", "not positive"),
        ("kind: orbit, covariance: [[1, 0.5, 0], [0, 1, 0], [0, 0, 1]]", "not symmetric"),
        ("kind: orbit, covariance: [[1, 0], [0, 1]]", "3 rows of 3 or 6 rows of 6"),
        ("kind: orbit, sigma_m: [1, -1, 1]", "sigma_m cannot be '-1'"),
        ("kind: orbit, sigma_m: [1, 1]", "sigma_m takes more"),
        ("kind: white, angles: roll-pitch-yaw, sigma_deg: [1, 1, 1]", "needs sample_time_s"),
        ("kind: bias, sigma_deg: [1, 1, 1]", "needs angles"),
        ("kind: orbit, sigma_deg: [1, 1, 1]", "sigma_deg is not for"),
    ],
)
def test_a_bad_source_names_its_line(source, cause, saved):
    path = saved("b.yaml", f"window_s: 10\nsources:\n  - {{name: a, {source}}}\n")
    with pytest.raises(BoxwingError, match=f"b.yaml, line 3: .*{cause}"):
        boxwing_envision.budget(ENVISION, path)
