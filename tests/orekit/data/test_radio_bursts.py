"""Solar radio bursts in F10.7, against Orekit on a file that never had them."""

import datetime

import numpy as np
import pytest

import boxwing
from boxwing.model.base.data_reading import date_of
from boxwing.orekit.data.space_weather import space_weather
from boxwing.orekit.forces.atmosphere import burst_notes
from tests.support import orekit
from tests.support.data_files import as_csv, shipped, span
from tests.support.orekit import ok

AGI = "SpaceWeather-All-v1.2.txt"
COARSE = {"gravity_degree": 4, "ocean_tides_degree": 0}


def weather(flux, last="2011-09-30", first="2010-09-01", *, in_means=True, form="text"):
    """The shipped rows, with these observed fluxes, and the means that CelesTrak would give."""
    text = shipped(f"{AGI}.gz").partition("END OBSERVED")[0]
    end = str(datetime.date.fromisoformat(last) + datetime.timedelta(45))
    dated = {row[:10].replace(" ", "-"): row for row in text.splitlines() if row[:1] == "2"}
    days = [day for day in dated if first <= day <= end]
    # The columns are the day's flux, its centred mean and its trailing mean.
    adjusted = np.array([[dated[day][at : at + 6] for at in (92, 100, 106)] for day in days], float)
    observed = np.array([dated[day][112:].split() for day in days], float)
    for day, value in flux.items():
        row = days.index(day)
        growth = value / observed[row, 0] - 1.0
        for table in (adjusted, observed):
            excess = table[row, 0] * growth
            table[row, 0] += excess
            if in_means:
                table[max(row - 40, 0) : row + 41, 1] += excess / 81
                table[row : row + 81, 2] += excess / 81
    rows = [
        "{}{:6.1f} 0{:6.1f}{:6.1f}{:6.1f}{:6.1f}{:6.1f}".format(dated[day][:92], *adj, *obs)
        for day, adj, obs in zip(days, adjusted, observed, strict=True)
    ]
    sections = {"OBSERVED": rows[:-45], "DAILY_PREDICTED": rows[-45:], "MONTHLY_FIT": []}
    if form == "csv":
        return as_csv(sections)
    lines = [x for name, part in sections.items() for x in (f"BEGIN {name}", *part, f"END {name}")]
    return "\n".join([*lines, ""])


def fluxes(data, first="2011-01-10", days=95):
    start = ok.AbsoluteDate(f"{first}T10:00:00", data.getUTC())
    dates = [start.shiftedBy(86_400.0 * day) for day in range(days)]
    getters = data.getDailyFlux, data.getInstantFlux, data.getAverageFlux, data.getMeanFlux
    return np.array([[get(date) for get in getters] for date in dates])


def read_by_orekit(context):
    utc = context.getTimeScales().getUTC()
    return ok.CssiSpaceWeatherData(AGI, context.getDataProvidersManager(), utc)


def burst_days():
    return [str(date_of(burst.day)) for burst in space_weather().bursts]


# The shipped file has 134.6, 142.5, 142.5, 166.7 and 143.1 from 2011-03-05 to 2011-03-09.
ONE = {"2011-03-07": 938.6}, {"2011-03-07": 154.6}
TWO = {"2011-03-07": 938.6, "2011-03-08": 290.0}, {"2011-03-07": 142.7, "2011-03-08": 142.9}
APART = {"2011-03-06": 400.0, "2011-03-08": 1200.0}, {"2011-03-06": 138.6, "2011-03-08": 142.8}


@pytest.mark.parametrize(
    ("bursts", "between", "options"),
    [
        (*ONE, {}),
        (*ONE, {"form": "csv"}),
        (*ONE, {"in_means": False}),
        (*TWO, {}),
        (*APART, {}),
        (ONE[0], {"2011-03-07": 142.5}, {"last": "2011-03-07"}),
        (TWO[0], dict.fromkeys(TWO[0], 142.5), {"last": "2011-03-08"}),
    ],
    ids=["one", "csv", "clean-means", "two", "apart", "last-day", "last-two"],
)
def test_the_flux_and_its_means_are_as_if_there_had_been_no_burst(
    started, plain, bursts, between, options
):
    context = started({"SW-All.txt": weather(bursts, **options)})
    clean = read_by_orekit(plain({AGI: weather(between, options.get("last", "2011-09-30"))}))
    # A user's own atmosphere, on the data that Boxwing supplies, is served the same.
    for data in (space_weather().indices, read_by_orekit(context)):
        np.testing.assert_allclose(fluxes(data), fluxes(clean), rtol=0, atol=0.21)
    assert burst_days() == list(bursts)


def test_an_update_is_screened_and_the_shipped_days_after_it_are_left_alone(
    started, plain, updates
):
    updates.mkdir(parents=True)
    # An update comes before the shipped file, which has no burst on this day.
    (updates / "SW-All.txt").write_text(weather(ONE[0], last="2011-03-10"))
    started()
    ours, theirs = space_weather().indices, read_by_orekit(plain({AGI: weather(ONE[1])}))
    np.testing.assert_allclose(fluxes(ours), fluxes(theirs), rtol=0, atol=0.21)


def test_a_users_own_context_is_screened_for_boxwing_and_left_as_it_is(own_context):
    context = own_context({AGI: weather(ONE[0])})
    assert fluxes(space_weather().indices)[:, 0].max() < 170.0
    assert fluxes(read_by_orekit(context))[:, 0].max() > 900.0


def test_a_day_between_two_dropouts_is_no_burst(started):
    started({AGI: weather({"2011-03-06": 60.0, "2011-03-08": 60.0})})
    assert burst_days() == []


def test_the_steepest_rise_of_an_active_spell_is_kept_on_the_last_day(started):
    started({AGI: weather({}, first="2013-09-01", last="2014-01-04")})
    assert burst_days() == []


def test_the_great_active_spells_of_the_shipped_file_are_kept(started, plain):
    started()
    theirs = read_by_orekit(plain({AGI: shipped(f"{AGI}.gz")}))
    for first in ("1979-11-01", "1989-03-05", "2003-10-20", "2014-01-08", "2024-08-01"):
        np.testing.assert_array_equal(
            fluxes(space_weather().indices, first, 20), fluxes(theirs, first, 20)
        )
    assert "2023-02-17" in burst_days()


def test_celestraks_real_file(started, real_file):
    """AGI has itself replaced the burst of 2024-07-30, and gives a mean of 219.5 for that day."""
    started({"SW-Last5Years.txt": real_file("other/SW-Last5Years.txt").read_bytes()})
    assert burst_days() == [
        *("2022-03-31", "2022-08-28", "2023-02-17", "2023-02-25", "2023-11-28", "2024-07-30")
    ]
    assert fluxes(space_weather().indices, "2024-07-30", 1)[0, 2] == pytest.approx(219.5, abs=0.15)


def test_only_the_results_that_use_a_replaced_value_have_a_note(started):
    started({AGI: weather(ONE[0])})
    [note] = burst_notes(span("2011-03-08"))
    assert "2011-03-07, 938.6" in note and "154.6" in note
    for day in ("2011-01-26", "2011-04-16"):
        [note] = burst_notes(span(day))
        assert "81-day mean" in note and "2011-03-07" in note
    assert burst_notes(span("2011-01-25")) == []
    assert burst_notes(span("2011-04-17")) == []


def test_a_damaged_flux_is_named(started, cli):
    started({AGI: weather(ONE[0]).replace(" 938.6", " 9.8.6")})
    assert f"{AGI}: the F10.7 of 2011 03 07" in cli("data").error


def test_each_kind_of_result_has_the_note():
    s3, when = boxwing.mission("s3"), {"start": "2023-02-18T03:00", "duration": "2h"}
    propagation = s3.propagate(**when, forces=COARSE)
    fit = s3.fit(propagation.orbit, forces=COARSE)
    for notes in (propagation.notes, fit.fitted.notes, s3.forces(**when, forces=COARSE).notes):
        assert any("2023-02-17, 343.1" in note for note in notes)
    first = orekit.cartesian_orbit(s3.reference_orbit(), boxwing.Instant.parse(when["start"]))
    assert "2023-02-17, 343.1" in " ".join(s3.configure(orekit.numerical(first)).notes)


def test_the_drag_after_a_burst_is_that_of_the_days_around_it(python, saved):
    script = f"""
import boxwing, numpy as np
forces = boxwing.mission("s3").forces(start="2011-03-08T03:00", duration="2h", forces={COARSE})
print(np.linalg.norm(forces.vectors["drag"], axis=1).max())
"""
    folder = saved("data/SW-All.txt", weather(ONE[0])).parent
    outcome = python(script, OREKIT_DATA_PATH=folder)
    assert 2e-9 < float(outcome.out) < 2e-8, outcome.err
