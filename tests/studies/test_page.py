"""The report in a browser, and results in a notebook."""

import shutil

import numpy as np
import pytest

import boxwing
from boxwing import BoxwingWarning

MARKUP = "</title></pre><script>document.title='x'</script><b>\"'&amp; $\\frac$ é"


def wordy(case):
    if case.name.startswith("bad"):
        raise ValueError(MARKUP)
    return {f"={MARKUP}": len(case.name), "text": f"={MARKUP}" * 5}


def test_the_page_stands_alone_fits_a_phone_and_keeps_text_as_text(browser, tmp_path, summary):
    study = {
        "title": MARKUP,
        "question": MARKUP + "x" * 200,
        "mission": "sentinel-3",
        "work": {"command": "plan", "delta_v": 2},
        "cases": {"list": {f"={MARKUP}": {}, "../up": {"work.delta_v": 1}, f"bad {MARKUP}": {}}},
        "function": wordy,
        "plots": [{"y": ["duration_s", f"={MARKUP}"]}],
    }
    with pytest.warns(BoxwingWarning, match="1 of 3"):
        result = boxwing.run_study(study, tmp_path / "out")
    alone = shutil.copy(result.report, tmp_path / "alone.html")
    for width in (1280, 360):
        page, asked = browser.new_page(viewport={"width": width, "height": 800}), []
        page.on("request", lambda request, asked=asked: asked.append(request.url[:5]))
        page.goto(alone.as_uri())
        page.evaluate("document.querySelectorAll('details').forEach(each => each.open = true)")
        assert page.title() == page.inner_text("h1") == MARKUP
        assert page.locator("script, b").count() == 0
        assert [url for url in asked if url != "data:"] == ["file:"]
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        assert (
            page.evaluate("[...document.images].map(each => each.naturalWidth > 0)") == [True] * 3
        )
        assert page.locator(".summary tbody tr").count() == 3
        assert all(text in page.inner_text("body") for text in ("propulsion.isp_s", "Cerri"))
    rows = summary(result.folder)
    assert not any(cell.startswith("=") for row in rows for cell in (*row, *row.values()))
    assert sorted(path.name for path in tmp_path.iterdir()) == ["alone.html", "out"]
    assert "<script" not in result._repr_html_()
    assert result.to_pandas().loc["../up", "work.delta_v"] == 1


def test_missions_and_results_display_and_convert():
    swot = boxwing.mission("swot")
    masses = swot.mass_properties(start="2024-01-01", duration="1h")
    burns = swot.maneuvers([boxwing.Burn("2024-01-01T00:30:00", [0, 0.01, 0], name="<b>")])
    for result in (masses, masses.attitude, burns):
        shown = result._repr_html_()
        assert "<table>" in shown and "data:image/png" in shown and "<b>" not in shown
    table = masses.to_pandas()
    np.testing.assert_allclose(table["com_y_m"], masses.centre_of_mass[:, 1], rtol=1e-14)
    assert table["time_utc"].iloc[-1].isoformat() == "2024-01-01T01:00:00+00:00"
    assert "tank.position_m" in swot._repr_html_()
    assert swot.to_pandas().loc["tank.position_m", "status"] == "assumed"
    leap = boxwing.mission("s3").attitude(start="2016-12-31T23:59:59", duration=2, step=1)
    assert leap.to_pandas()["time_utc"][1].startswith("2016-12-31T23:59:60")
