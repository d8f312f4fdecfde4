"""Mass, the gas of slews, and drag-free flight."""

import numpy as np
import pytest

import boxwing
import boxwing_microscope
from boxwing import BoxwingError, Burn
from tests.support.orekit import cartesian_orbit, date, gravity, numerical, vector

EXHAUST = 50 * 9.80665
QUICK = {"gravity_degree": 4, "ocean_tides_degree": 0, "third_bodies": []}
BARE = {**QUICK, "drag": False, "radiation": False, "albedo": False}
SPAN = {"start": "2017-02-14T00:00:00", "duration": "2h"}


@pytest.fixture(scope="module")
def plan(tmp_path_factory):
    sequences = [
        {"transition": "T", "start": SPAN["start"], "duration": "1h"},
        {"session": "S", "flag": "C", "duration": "1h", "law": "spin", "spin": "V2"},
    ]
    folder, mission = tmp_path_factory.mktemp("plan"), boxwing.mission("microscope")
    scenario = {"initial": {"law": "inertial"}, "sequences": sequences}
    return folder, boxwing_microscope.plan(mission, scenario, folder).data


def test_a_slew_costs_its_angular_momentum_over_the_arm_and_the_exhaust_speed(plan):
    masses = boxwing.mission("microscope", plan=plan[0]).mass_properties()
    assert np.diag(masses.inertia[0]) == pytest.approx([81, 105, 74], abs=1.1)  # a uniform box
    gas = masses.inertia[0, 0, 0] * 2 * np.pi * 0.75681e-3 / (0.7 * EXHAUST)
    assert plan[1]["couples"][0]["slews"][0]["gas_kg"] == pytest.approx(gas)
    assert 300.0 - masses.mass[[0, -1]] == pytest.approx([0.0, gas])
    with pytest.raises(BoxwingError, match="propellant is all spent before"):
        boxwing.mission("microscope", plan=plan[0], propellant_kg=gas / 2).mass_properties()


def test_drag_free_flight_feels_gravity_alone_and_pays_for_it():
    mission = boxwing.mission("microscope")
    free, bare = (mission.propagate(forces=forces, **SPAN) for forces in (QUICK, BARE))
    pushed = boxwing.mission("microscope", drag_free=False).propagate(forces=QUICK, **SPAN)
    assert np.abs(free.position - bare.position).max() < 1e-6
    assert np.abs(pushed.position - bare.position).max() > 0.05
    assert (pushed.drag_free_propellant, pushed.mass[-1]) == (0.0, 300.0)
    assert 300.0 - free.mass[-1] == pytest.approx(free.drag_free_propellant)


def test_the_gas_is_the_force_of_sunlight_over_the_exhaust_speed():
    mission = boxwing.mission("microscope")
    flown = mission.propagate(forces={**BARE, "radiation": True}, surface="sphere", **SPAN)
    states = flown.orbit.states(flown.times)
    # A sphere's force is along the light: the mean over directions of each plate's.
    area = sum(p.area * (1 / 4 + p.visible.diffuse / 9) for p in mission.surfaces().plates)
    newtons = area * 4.56e-6 * (1.496e11 / np.linalg.norm(states.sky.sun(flown.times)[0])) ** 2
    to_sun = mission.attitude(flown.orbit).rotations.inv().apply(states.sun_direction)
    gas = newtons * np.abs(to_sun).sum(axis=1).mean() * 7200 / EXHAUST
    assert flown.drag_free_propellant == pytest.approx(gas, rel=2e-3)


def test_a_plan_is_drag_free_in_its_sessions_only_here_and_in_a_users_chain(plan):
    mission = boxwing.mission("microscope", plan=plan[0])
    flown = mission.propagate(duration="2h", forces=QUICK)
    second_hour = mission.propagate(
        flown.orbit, start="2017-02-14T01:00:00", duration="1h", forces=BARE
    )
    assert np.abs(flown.position[-1] - second_hour.position[-1]).max() < 0.01
    assert (
        np.abs(
            flown.position[60] - mission.propagate(duration="1h", forces=BARE).position[-1]
        ).max()
        > 0.05
    )
    assert flown.mass[30] == flown.mass[60] > flown.mass[61]

    chain = numerical(cartesian_orbit(flown.orbit, flown.times[0]), [gravity(4)])
    radiation = mission.configure(chain, duration="2h").forces["radiation"]
    felt = [
        np.linalg.norm(vector(radiation.acceleration(chain.propagate(date(at)), [1.0])))
        for at in ("2017-02-14T00:59:00", "2017-02-14T01:01:00", "2017-02-14T02:00:00")
    ]
    assert felt[0] > 1e-8 and felt[1:] == [0.0, 0.0]


def test_a_drag_free_fit_has_no_drag_to_estimate():
    mission = boxwing.mission("microscope")
    flown = mission.propagate(forces=QUICK, **SPAN)
    fit = mission.fit(flown.orbit, forces=QUICK, estimate="drag")
    assert (len(fit.parameters), np.abs(fit.residuals).max() < 1e-3) == (6, True)


def test_a_burn_needs_no_turn():
    mission, burn = boxwing.mission("microscope"), Burn("2017-02-14T01:00:00", (0.0, 1e-3, 0.0))
    assert mission.maneuvers(burn).burns[0].duration == pytest.approx(1000.0, rel=1e-5)
    plain, burning = mission.attitude(**SPAN), mission.attitude(maneuvers=burn, **SPAN)
    np.testing.assert_array_equal(plain.quaternions, burning.quaternions)
