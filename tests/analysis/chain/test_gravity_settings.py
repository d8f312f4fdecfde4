"""`gravity=` takes force settings, and tells of those that it cannot follow."""

import warnings

import pytest

import boxwing
from boxwing import BoxwingWarning
from tests.support import orekit

EPOCH = boxwing.Instant.parse("2024-03-01")


def configured(gravity, **keywords):
    s6 = boxwing.mission("s6")
    chain = orekit.numerical(orekit.cartesian_orbit(s6.reference_orbit(), EPOCH))
    return s6.configure(chain, gravity=gravity, **keywords)


@pytest.mark.parametrize(
    ("settings", "told"),
    [
        ({"drag": False, "radiation_scale": 5}, "ignores drag, radiation_scale. Pass drag= to"),
        ({"Moon-Shadow": False}, "ignores moon_shadow. Only propagate"),
        ({"ocean_tides_degree": 8}, "ignores ocean_tides_degree. Pass tides=True"),
    ],
)
def test_other_settings_are_named_and_the_gravity_is_still_added(settings, told):
    with pytest.warns(BoxwingWarning, match=told):
        forces = configured({"gravity_degree": 4, **settings}).forces
    assert {"field", "drag"} <= forces.keys()


def test_a_file_is_told_of_too(saved):
    with pytest.warns(BoxwingWarning, match="ignores surface"):
        configured(saved("forces.yaml", "gravity_degree: 4\nsurface: sphere\n"))


@pytest.mark.parametrize(
    ("settings", "tides"),
    [({"ocean_tides_degree": 4}, True), ({"solid_tides": False, "relativity": False}, False)],
)
def test_settings_that_are_followed_give_no_warning(settings, tides):
    with warnings.catch_warnings():
        warnings.simplefilter("error", BoxwingWarning)
        configured({"gravity_degree": 4, **settings}, tides=tides)
