"""Plots that can go into a report."""

import re
from pathlib import Path

import numpy as np
import pytest
from matplotlib.figure import Figure

import boxwing
from boxwing import Instant, Times
from boxwing.plugin import Span, TimeAxis, in_words
from boxwing.reports.words import assumed_note, in_figures


def ticks(start, seconds):
    span = Span(Instant.parse(start), Instant.parse(start) + seconds)
    time, axes = TimeAxis(span), Figure(figsize=(10, 3)).subplots()
    time.line(axes, span.knots(np.inf, at_least=2), np.arange(2.0))
    time.label(axes)
    return time, {tick.get_text(): tick.get_position()[0] for tick in axes.get_xticklabels()}


@pytest.mark.parametrize(
    ("start", "seconds", "label", "meant"),
    [
        ("2016-02-22T09:29:50.812", 8 * 365 * 86_400, "2020", "2020-01-01"),
        ("2016-02-22T09:29:50.812", 365 * 86_400, "2016-07", "2016-07-01"),
        ("2016-12-28T09:29:50", 5 * 86_400, "2017-01-01", "2017-01-01"),
        ("2016-12-31T22:30:00", 3 * 3600, "00:00\n2017-01-01", "2017-01-01"),
        ("2016-12-31T23:59:58", 5, "00:00:01", "2017-01-01T00:00:01"),
    ],
)
def test_ticks_are_calendar_dates_in_their_true_places(start, seconds, label, meant):
    time, found = ticks(start, seconds)
    assert found[label] == pytest.approx(time.at(Instant.parse(meant)), abs=1e-9)


@pytest.mark.parametrize("seconds", [0, 0.5])
def test_a_moment_still_has_a_date(seconds):
    assert any("2024-" in label for label in ticks("2024-03-01T12:00", seconds)[1])


def test_a_month_is_an_envelope_and_an_orbit_a_line():
    s6 = boxwing.mission("s6")
    month, orbit = (boxwing.plot(s6.attitude(duration=own)).axes for own in ("30d", "2h"))
    [yaw] = [axes for axes in month if axes.get_ylabel().startswith("Yaw")]
    edges = yaw.lines[0].get_ydata()
    np.testing.assert_allclose(np.abs(edges[np.isfinite(edges)]), 4.225, atol=0.01)
    assert len(yaw.collections) == 1 and not orbit[2].collections


def test_an_envelope_keeps_a_spike_and_a_gap():
    times = Times.after("2024-03-01", np.arange(100_000.0))
    values = np.sin(np.arange(100_000) / 10.0)
    values[30_000], values[60_000:70_000] = 7.0, np.nan
    time, axes = TimeAxis(times.span), Figure().subplots()
    time.line(axes, times, values)
    x, y = axes.lines[0].get_data()
    assert np.nanmax(y) == 7.0
    assert np.isnan(y[(x > time.at(times[60_200])) & (x < time.at(times[69_800]))]).all()


@pytest.mark.parametrize(
    ("cycles", "noise", "is_band"),
    [(15, 0.02, False), (15, 0.1, False), (60, 0.05, False), (400, 0.0, True), (400, 0.05, True)],
)
@pytest.mark.parametrize("count", [1440, 86_400])
def test_only_cycles_too_close_to_see_are_a_band(cycles, noise, is_band, count):
    seconds = np.linspace(0.0, 86_400.0, count)
    values = np.sin(2 * np.pi * cycles * seconds / 86_400.0)
    values += np.random.default_rng(1).normal(0.0, noise, count)
    times, figure = Times.after("2024-03-01", seconds), Figure()
    TimeAxis(times.span).line(axes := figure.subplots(), times, values)
    assert bool(axes.collections) == ("quick oscillation" in figure.get_supxlabel()) == is_band


def test_a_days_fit_of_cryosat_is_drawn_as_lines(real_orbit):
    with pytest.warns(boxwing.BoxwingWarning, match="the mission is Sentinel-3A"):
        fit = boxwing.mission("s3").fit(
            real_orbit("other/ssacs220.*.Z"), start="2014-01-06", duration="1d"
        )
    assert not any(axes.collections for axes in boxwing.plot(fit).axes)


def test_flips_and_wing_steps_have_rows_of_their_own():
    timeline = boxwing.mission("swot").events(start="2023-08-01", duration="130d", kinds=["switch"])
    [axes] = boxwing.plot(timeline).axes
    assert [label.get_text() for label in axes.get_yticklabels()] == [
        *("Direction = backward", "Direction = forward"),
        *(f"Wing 1 angle (deg) = {angle}" for angle in (-12, -30, 0)),
    ]


def test_a_legend_leaves_the_axis_its_power_of_ten():
    figure = boxwing.plot(boxwing.mission("microscope", law="spin").attitude(duration="1h"))
    figure.draw_without_rendering()
    [axes] = [axes for axes in figure.axes if axes.get_legend()]
    power = axes.yaxis.get_offset_text()
    assert power.get_text()
    assert not power.get_window_extent().overlaps(axes.get_legend().get_window_extent())


@pytest.mark.parametrize(
    ("value", "digits", "text"),
    [
        (1468.2, 3, "1470"),
        (-99.7, 2, "-100"),
        (7_177_934.2, 6, "7177930"),
        (0.0012345, 2, "0.0012"),
        (3.2e-9, 2, "3.2e-09"),
        (3.986e14, 3, "3.99e+14"),
        (float("nan"), 3, "nan"),
    ],
)
def test_ordinary_sizes_have_no_exponent(value, digits, text):
    assert in_figures(value, digits) == text


def test_a_title_gives_kilometres_of_difference_in_plain_figures():
    times = Times.after("2024-03-01", np.arange(0.0, 3600.0, 60.0))
    states = boxwing.mission("s6").reference_orbit().states(times)
    first, second = (
        boxwing.orbit_from_arrays(times, states.position + shift, states.velocity, frame="GCRF")
        for shift in (np.zeros(3), np.array([0.0, 0.0, 1468.0]))
    )
    title = boxwing.plot(boxwing.describe_orbit(first, against=second)).get_suptitle()
    assert "1470 m RMS" in title


def test_a_constant_panel_goes_into_the_footnote():
    figure = boxwing.plot(
        boxwing.mission("swot").mass_properties(start="2023-08-24", duration="1d")
    )
    assert [axes.get_ylabel().split("\n")[0] for axes in figure.axes] == [
        "Centre of mass Y",
        "Centre of mass Z",
    ]
    assert "mass = 2103.506 kg" in figure.get_supxlabel()


def test_sunlight_is_zero_where_the_eclipses_are_shaded():
    figure = boxwing.plot(boxwing.mission("s3").forces(duration="2h", forces={"gravity_degree": 4}))
    [axes] = [own for own in figure.axes if own.get_ylabel().startswith("Sunlight")]
    [shade], (x, y) = axes.patches, axes.lines[0].get_data()
    assert (
        (y == 0) == ((x > shade.get_x()) & (x < shade.get_x() + shade.get_width()))
    ).mean() > 0.98


def test_a_figure_shows_itself_in_a_notebook_with_no_pyplot():
    assert boxwing.plot(boxwing.mission("s6").attitude(duration="1h"))._repr_png_()[1:4] == b"PNG"


@pytest.mark.parametrize(
    ("key", "words"),
    [
        ("difference.along_m", "Along-track difference (m)"),
        ("difference.rms.total_m", "RMS difference, total (m)"),
        ("rms_m.cross", "RMS, cross-track (m)"),
        ("ranges.wing1_angle_deg.max", "Wing 1 angle, greatest (deg)"),
        ("work.delta_v_m_s", "Delta-v (m/s)"),
        ("my own label (mm)", "my own label (mm)"),
    ],
)
def test_keys_become_words(key, words):
    assert in_words(key) == words


def test_the_note_on_assumed_values_is_one_short_line():
    for name in ("s6b", "swot", "s3c", "microscope", "envision"):
        values = boxwing.mission(name).values
        keys = [key for key in values if values[key].status == "assumed"]
        assert re.fullmatch(
            rf"Rests on {len(keys)} assumed values: [a-z ,]{{,56}}\.", assumed_note(keys)
        )


def test_a_studys_page_has_words_and_no_blank_baseline(tmp_path):
    study = {
        "mission": "s6",
        "work": "attitude",
        "span": {"duration": "1h"},
        "cases": {"list": {"nominal": {}, "unsteered": {"options.yaw_amplitude_deg": 0}}},
        "baseline": "nominal",
    }
    page = Path(boxwing.run_study(study, tmp_path / "out").report).read_text()
    table = page[page.index("<table>") : page.index("</table>")]
    assert "RMS difference, angle (deg)" in table and "_deg" not in table
    assert "<td></td>" not in table and "<td>baseline</td>" in table
