"""The 3D page in a browser with no network, and the shape that it draws."""

import numpy as np
import pytest

import boxwing
from tests.support.missions import Boxy
from tests.support.orbit_files import CASES

MARKUP = "</title></script><b>x</b><img src=y>&amp;"
EXTENT = """() => {
    const {data, layout} = document.getElementById("picture");
    const all = data.flatMap(trace => [...trace.x, ...trace.y, ...trace.z]).map(Math.abs);
    return [Math.max(...all), layout.scene.xaxis.range[1]];
}"""
TRACE = """name => document.getElementById("picture").data
    .filter(trace => trace.name === name).flatMap(trace => [trace.x, trace.y, trace.z])"""


@pytest.fixture
def opened(browser, tmp_path):
    def open_page(view):
        boxwing.write(view, path := tmp_path / "view.html")
        page, faults = browser.new_context(offline=True).new_page(), []
        page.on("pageerror", lambda fault: faults.append(fault))
        page.on(
            "request", lambda asked: asked.url[:5] in ("file:", "data:") or faults.append(asked)
        )
        page.goto(path.as_uri())
        page.wait_for_selector("#picture canvas")
        assert faults == []
        return page

    return open_page


def test_the_slider_turns_swot_through_its_flip_as_attitude_has_it(opened):
    swot, span = (
        boxwing.mission("swot"),
        {"start": "2023-08-27T16:00", "duration": "2h", "step": 60},
    )
    page, attitude = opened(swot.view(**span)), swot.attitude(**span)
    states, pictures, forward = attitude.orbit.states(attitude.times), [], []
    for row in (0, 103):  # an orbit apart, so that little but the body has moved
        page.fill("#slider", str(row))
        assert page.inner_text("#time") == f"{attitude.times.iso()[row]} UTC"
        radial = states.position[row] / np.linalg.norm(states.position[row])
        normal = np.cross(radial, states.velocity[row])
        scene = np.array([np.cross(normal, radial), normal, radial])
        scene /= np.linalg.norm(scene, axis=1, keepdims=True)
        for place, name in enumerate(("+X", "+Y", "+Z")):
            wanted, drawn = (
                attitude.rotations[row].as_matrix()[:, place],
                page.evaluate(TRACE, name),
            )
            tip = np.array(drawn)[:, 1]
            np.testing.assert_allclose(tip / np.linalg.norm(tip), scene @ wanted, atol=1e-4)
            cells = page.locator("#inertial tbody tr").nth(place).locator("td").all_inner_texts()
            np.testing.assert_allclose(np.array(cells, float), wanted, atol=1e-4)
        forward.append(page.evaluate(TRACE, "+X")[0][1] > 0)
        pictures.append(page.locator("#picture").screenshot())
    assert forward == [False, True]
    drawn, reach = page.evaluate(EXTENT)
    assert drawn <= reach, "plotly hides what lies outside the axes"
    assert pictures[0] != pictures[1] and min(map(len, pictures)) > 15_000


def test_users_names_stay_text(opened, saved):
    text = (CASES / "cubesat.yaml").read_text().replace("name: Cube", f"name: '{MARKUP}'")
    page = opened(boxwing.mission(saved("odd.yaml", text)).view(duration="10min"))
    assert page.title() == page.inner_text("h1") == f"{MARKUP} along the {MARKUP} reference orbit"
    assert page.locator("b, img").count() == 0
    assert "schematic" in page.inner_text("#right")


def test_the_box_has_the_plates_areas_and_the_cells_face_the_sun():
    view = boxwing.mission("s3").view(duration="2h")
    x, y, z = np.ptp(view._box, axis=0)
    assert (y * z, x * z, x * y) == pytest.approx((1.95, 4.68, 5.4))
    [wing] = [panel.corners for panel in view._panels]
    fronts = np.cross(wing[:, 1] - wing[:, 0], wing[:, 2] - wing[:, 1])
    assert "wings.wing.hinge_m" in view.assumed
    np.testing.assert_allclose(np.linalg.norm(fronts, axis=1), 10.5)
    assert ((fronts / 10.5 * view.directions["sun"]).sum(axis=1) > 0.95).all()


@pytest.mark.parametrize("look", [27.8, 35.0])
def test_envisions_radar_looks_at_its_look_angle_from_nadir(opened, look):
    page = opened(boxwing.mission("envision", look_angle_deg=look).view(duration="10min"))
    radar, nadir, plus_x = (
        (tip := np.array(page.evaluate(TRACE, name))[:, 1]) / np.linalg.norm(tip)
        for name in ("Radar boresight", "Nadir", "+X")
    )
    angles = np.degrees(np.arccos([radar @ nadir, radar @ plus_x]))
    np.testing.assert_allclose(angles, [look, 14.28], atol=0.02)


def test_a_sensor_has_a_boresight_in_the_picture():
    sensor = {"sensors.tracker.boresight": [0, 0, -1], "sensors.tracker.half_angle_deg": 20}
    figure = boxwing.plot(boxwing.mission("s6", **sensor).view(duration="10min"))
    assert "Tracker\nboresight" in {text.get_text() for text in figure.axes[0].texts}


def test_swots_wings_stand_on_the_sides_of_their_hinges():
    sides = {p.name: np.sign(p.corners[0, :, 0]) for p in boxwing.mission("swot").view()._panels}
    assert (sides["wing1"] == 1).all() and (sides["wing2"] == -1).all()


@pytest.mark.parametrize("name", ["s6", "microscope", "envision", Boxy, CASES / "cubesat.yaml"])
def test_every_mission_has_a_picture_and_a_timeline(name):
    mission = boxwing.mission(name)
    view = mission.view(duration="1h")
    texts = {text.get_text() for text in boxwing.plot(view).axes[0].texts}
    assert texts >= {"+X", "+Y", "+Z", "Nadir", "Velocity"}
    assert mission.events(duration="1h").span == view.times.span


def test_too_many_steps_are_refused(cli):
    assert "at most 20,000 steps" in cli("view swot --duration 30d --step 1").error
