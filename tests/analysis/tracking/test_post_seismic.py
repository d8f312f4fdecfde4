"""A post-seismic model is added only to the solutions that were made with it."""

import math

import numpy as np
import pytest

from boxwing import BoxwingWarning
from boxwing.analysis.tracking.reading import load_ranges
from boxwing.orekit.tracking.station_motion import earth_fixed_positions
from tests.support import tracking_files as files
from tests.support.tracking_files import CASES, Station

AREQUIPA = Station("7403", (1_942_807.685, -5_804_069.830, -1_796_915.593))
MODEL_2020 = (CASES / "psd.snx").read_text()
MODEL_2014 = MODEL_2020.replace("22:020:00000", "16:020:00000").replace("-1.0", "-2.0")
# The model's one term is A log(1 + t / 1 year), and the pass is 20.55 years after the earthquake.
MOVED_2020, MOVED_2014 = 0.1 * math.log(21.55), 0.2 * math.log(21.55)


def solution(epoch, *reference):
    text = files.positions_sinex([AREQUIPA], reference=reference)
    return text.replace("15:001:00000", epoch) + files.eccentricities_sinex([AREQUIPA])


@pytest.fixture
def moved(saved):
    """Return how far the models move the station in metres, and the notes."""

    def run(positions, *models):
        paths = [saved("positions.snx", positions)]
        paths += [saved(f"psd{number}.snx", model) for number, model in enumerate(models)]
        without, with_models = (
            load_ranges(None, CASES / "one.npt", given, None) for given in (paths[:1], paths)
        )
        before, after = (earth_fixed_positions(p.sites[0], p.times) for p in (without, with_models))
        return np.linalg.norm(after - before), " ".join(with_models.notes)

    return run


@pytest.mark.parametrize(
    ("positions", "model", "cause"),
    [
        ((CASES / "weekly.snx").read_text(), MODEL_2020, "no velocity"),
        (solution("05:001:00000", "OUTPUT SLRF2008 (SSC/SSV)"), MODEL_2020, "SLRF2008 was made w"),
        (solution("05:001:00000"), MODEL_2014, "ITRF2008 was made without"),
        (solution("10:001:00000", "OUTPUT DTRF2020"), MODEL_2020, "DTRF2020 was made without"),
        (solution("10:001:00000", "OUTPUT SLRF2014"), MODEL_2020, "Get ITRF2014-psd-slr.snx"),
        (solution("15:001:00000"), MODEL_2014, "Get ITRF2020-psd-slr.snx"),
        (solution("22:012:43200", "OUTPUT Aligned to ITRF2020"), MODEL_2020, "does not show"),
    ],
    ids=range(7),
)
def test_another_solution_stays_where_it_is_and_the_user_is_told(moved, positions, model, cause):
    message = rf"positions.snx, line \d+: .*psd0.snx is not added to station 7403.*{cause}"
    with pytest.warns(BoxwingWarning, match=message):
        assert moved(positions, model)[0] == 0.0


@pytest.mark.parametrize(
    ("positions", "expected", "is_inferred"),
    [
        (solution("15:001:00000", "INPUT SLRF2014", "OUTPUT SLRF2020"), MOVED_2020, False),
        (solution("10:001:00000", "OUTPUT SLRF2014 (SSC/SSV)"), MOVED_2014, False),
        (solution("22:001:00000", "OUTPUT ITRF2020-u2023"), MOVED_2020, False),
        (solution("15:001:00000"), MOVED_2020, True),
        (solution("10:001:00000"), MOVED_2014, True),
    ],
    ids=range(5),
)
def test_an_itrf_takes_the_model_of_its_own_edition(moved, positions, expected, is_inferred):
    distance, notes = moved(positions, MODEL_2014, MODEL_2020)
    assert distance == pytest.approx(expected, abs=2e-4)
    assert ("is taken to be that of ITRF" in notes) == is_inferred


def test_only_a_solution_that_needs_a_model_asks_for_one(moved):
    assert "ITRF2014-psd-slr.snx" in moved(solution("10:001:00000", "OUTPUT SLRF2014"))[1]
    assert "post-seismic" not in moved((CASES / "weekly.snx").read_text())[1]


def test_the_real_slrf2020_takes_its_model(moved, real_file):
    text = "".join(real_file(f"laser/{name}").read_text("utf-8") for name in ("SLRF*", "ecc*"))
    assert moved(text, MODEL_2014, MODEL_2020)[0] == pytest.approx(MOVED_2020, abs=2e-4)
