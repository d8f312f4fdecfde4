import numpy as np
import pytest

import boxwing
from boxwing import BoxwingError, BoxwingWarning


def plates_of(name, odd):
    with pytest.warns(BoxwingWarning, match=odd):
        return {plate.name: plate for plate in boxwing.mission(name).surfaces().plates}


def sun_in_body(attitude):
    return attitude.rotations.inv().apply(attitude.orbit.states(attitude.times).sun_direction)


def test_sentinel_6_has_twelve_fixed_plates_with_the_mistyped_normal_mended():
    plates = boxwing.mission("sentinel-6").surfaces().plates
    assert (len(plates), {plate.wing for plate in plates}) == (12, {None})
    assert sum(plate.area for plate in plates) == pytest.approx(51.2023)
    assert np.degrees(np.arccos(-plates[10].normal[2])) == pytest.approx(28, abs=0.05)
    with pytest.raises(BoxwingError, match="plate11.normal .* unit vector, not 0.956"):
        boxwing.mission("s6", **{"plates.plate11.normal": [0.469, 0, -0.833]}).surfaces()


def test_both_swot_wings_lean_their_cells_to_the_sun():
    plates = plates_of("swot", r"as they are: plus_y infrared 0\.990\.$")
    attitude = boxwing.mission("swot").attitude(times=["2023-07-25", "2023-09-25"])
    assert (sun_in_body(attitude)[:, 1] < 0).all()
    for name in ("wing1_front", "wing2_front"):
        assert (plates[name].area, plates[name].visible.absorbed) == (15.69, 0.87)
        expected = [[0, -0.5, -np.sqrt(0.75)]] * 2
        np.testing.assert_allclose(plates[name].normals(attitude.columns), expected, atol=1e-12)


def test_the_sentinel_3_wing_tracks_the_sun_at_24_degrees():
    a, b = (plates_of(unit, "wing_back visible 0.838") for unit in ("s3a", "s3b"))
    attitude = boxwing.mission("s3a").attitude(duration="2h")
    flat = sun_in_body(attitude) * [1, 0, 1]
    flat /= np.linalg.norm(flat, axis=1, keepdims=True)
    front = np.cos(np.radians(24)) * flat + [0, np.sin(np.radians(24)), 0]
    assert (sun_in_body(attitude)[:, 1] > 0).all()
    np.testing.assert_allclose(a["wing_front"].normals(attitude.columns), front, atol=1e-12)
    np.testing.assert_allclose(a["wing_back"].normals(attitude.columns), -front, atol=1e-12)
    assert (a["wing_front"].visible.specular, b["wing_front"].visible.specular) == (0.202, 0.148)
    assert a["wing_back"].visible == (0.0, 0.109, 0.729)
