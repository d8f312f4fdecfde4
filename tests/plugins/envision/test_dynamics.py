"""Propagation and chains about Venus, against an integration that uses no Orekit."""

import math

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.special import lpmv

import boxwing
import boxwing_envision
from boxwing import BoxwingError, Burn, Times
from tests.support import venus
from tests.support.orekit import date, keplerian_orbit, numerical, ok, vector
from tests.support.venus import EPOCH, EQUATOR, GM, m3

ENVISION = boxwing.mission("envision")
FIELD_ALONE = {"third_bodies": [], "relativity": False, "radiation": False}
TERMS = {(2, 0): (-2e-6, 0.0), (2, 1): (0.0, 0.0), (2, 2): (9e-7, -1e-7)}


def pds(header="6051.0, 324858.592079, 0.0, 2, 2, 1, 0.0, 0.0", terms=TERMS):
    return header + "".join(
        f"\n{n:5},{m:5}, {c:.16E}, {s:.16E}, 0.0, 0.0" for (n, m), (c, s) in terms.items()
    )


def normalising(n, m):
    return math.sqrt((2 - (m == 0)) * (2 * n + 1) * math.factorial(n - m) / math.factorial(n + m))


def integrated(terms, seconds):
    """The end position, under the gradient of the potential in the IAU's turning frame."""
    first = Times.parse([EPOCH]).ephemeris_time[0]

    def potential(x, y, z):
        r, longitude = math.hypot(x, y, z), math.atan2(y, x)
        return GM / r * sum(
            (6051e3 / r) ** n * (-1) ** m * normalising(n, m) * lpmv(m, n, z / r)
            * (c * math.cos(m * longitude) + s * math.sin(m * longitude))
            for (n, m), (c, s) in terms.items()
        )  # fmt: skip

    def rates(t, state):
        axes = EQUATOR @ m3(np.radians(160.20) + venus.SPIN * (first + t))
        r = state[:3] @ axes
        pull = [(potential(*(r + d)) - potential(*(r - d))) / 100 for d in 50 * np.eye(3)]
        return [*state[3:], *(axes @ pull - GM * state[:3] / np.linalg.norm(r) ** 3)]

    start = np.concatenate(venus.ellipse([0.0], 88.0)[:2], axis=1)[0]
    return solve_ivp(rates, (0, seconds), start, "DOP853", rtol=1e-12, atol=1e-6).y[:3, -1]


@pytest.fixture
def orbit(saved):
    return boxwing.read_orbit(saved("v.oem", venus.oem(88.0)))


def test_the_shipped_field_is_j2_and_j4(orbit):
    flown = ENVISION.propagate(orbit, forces=FIELD_ALONE)
    zonal = {(2, 0): (-4.4044e-6 / math.sqrt(5), 0), (4, 0): (2.1474e-6 / 3, 0)}
    assert np.linalg.norm(flown.position[-1] - integrated(zonal, 6000)) < 0.01
    assert np.linalg.norm(flown.position[-1] - venus.ellipse([6000], 88.0)[0]) > 100
    assert any("J2 and J4 alone" in note for note in flown.notes)


def test_the_real_pds_field_is_read_as_it_is(orbit, real_file):
    path = real_file("envision/*.a01")
    rows = np.loadtxt(path, delimiter=",", skiprows=1, max_rows=27)
    terms = {(int(n), int(m)): (c, s) for n, m, c, s, *_ in rows}
    flown = ENVISION.propagate(
        orbit, forces={**FIELD_ALONE, "gravity_file": path, "gravity_degree": 6}
    )
    assert np.linalg.norm(flown.position[-1] - integrated(terms, 6000)) < 0.01
    whole = ENVISION.propagate(
        orbit, duration=600, forces={"gravity_file": path, "gravity_degree": 180}
    )
    assert 0.1 < np.linalg.norm(whole.position[-1] - flown.position[10]) < 100


@pytest.mark.parametrize(
    "text",
    [
        pds(),
        pds("3.24858592079E14, 6051000.0, 0.0, 2, 2, 1, 0, 0").replace("\n", "\r\n"),
        pds(
            "324858.592079, 6051.0, 0.0, 2, 2, 0, 0, 0",
            {key: np.multiply(pair, normalising(*key)) for key, pair in TERMS.items()},
        ),
    ],
)
def test_a_pds_field_in_either_order_unit_or_normalisation(text, orbit, saved):
    flown = ENVISION.propagate(
        orbit, duration=900, forces={**FIELD_ALONE, "gravity_file": saved("f", text)}
    )
    assert np.linalg.norm(flown.position[-1] - integrated(TERMS, 900)) < 1e-3


@pytest.mark.parametrize(
    ("text", "forces", "cause"),
    [
        (pds().rpartition("\n")[0], {}, "degree 2, order 2 is missing"),
        (pds()[:-20], {}, "line 4: it is cut short"),
        (pds("3396.0, 42828.37, 0.0, 2, 2, 1, 0, 0"), {}, "not the GM and radius of Venus"),
        (pds(), {"gravity_degree": 3}, "gravity_degree is 3, but .* ends at 2"),
        (pds(), {"drag": True}, "drag is modelled about the Earth only"),
        (pds(), {"third_bodies": ["venus"]}, "Venus is the central body"),
    ],
)
def test_a_bad_force_model_is_refused(text, forces, cause, saved):
    with pytest.raises(BoxwingError, match=cause):
        ENVISION.propagate(duration=60, forces={"gravity_file": saved("f", text), **forces})


def test_a_propagation_is_written_about_venus_read_back_and_fitted(cli, saved):
    saved("v.oem", venus.oem(88.0))
    last = cli("propagate envision --orbit v.oem -o out.oem --json").json
    assert last["frame"] == "ICRF"
    source = ok.DataSource(str(saved("v.oem", "").with_name("out.oem")))
    metadata = (
        ok.ParserBuilder().buildOemParser().parseMessage(source).getSegments()[0].getMetadata()
    )
    assert (metadata.getCenter().getName(), metadata.getReferenceFrame().getName()) == (
        "VENUS",
        "ICRF",
    )
    assert cli("fit envision --orbit out.oem --json").json["rms_m"]["total"] < 1e-3
    assert "Use one of .oem, .csv" in cli("propagate envision -o out.sp3").error


def test_a_users_chain_gets_the_field_the_sun_sunlight_and_burns(orbit):
    frame = boxwing_envision.frames(ENVISION).to_orekit("ICRF")
    position, velocity, _ = venus.ellipse([0.0], 88.0)
    pv = ok.PVCoordinates(ok.Vector3D(*position[0]), ok.Vector3D(*velocity[0]))
    chain = numerical(ok.CartesianOrbit(pv, frame, date(EPOCH), GM), accuracy=1e-7, step=60.0)
    burn = Burn("2035-06-01T00:40:00", (0.0, 0.5, 0.0))
    added = ENVISION.configure(chain, duration=6000, maneuvers=burn)
    assert (set(added.forces), added.mass) == ({"radiation", "field", "sun", "relativity"}, 1700.0)
    end = vector(chain.propagate(date(orbit.span.stop)).getPosition())
    assert np.linalg.norm(end - ENVISION.propagate(orbit, maneuvers=burn).position[-1]) < 2e-3
    for left_out in {"radiation": False}, {"third_bodies": []}:
        without = ENVISION.propagate(orbit, maneuvers=burn, forces=left_out)
        assert np.linalg.norm(end - without.position[-1]) > 0.1
    assert not ENVISION.configure(chain, attitude=False, radiation=False).forces  # it has them now
    with pytest.raises(BoxwingError, match="no model of drag about Venus"):
        ENVISION.configure(chain, radiation=False, drag=True)


def test_an_earth_chain_or_state_is_refused():
    about_earth = keplerian_orbit()
    with pytest.raises(BoxwingError, match="about Earth, but EnVision orbits Venus"):
        ENVISION.configure(numerical(about_earth))
    with pytest.raises(BoxwingError, match="for orbits about Venus"):
        ENVISION.attitude_provider().getAttitude(
            about_earth, about_earth.getDate(), about_earth.getFrame()
        )
