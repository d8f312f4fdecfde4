from pathlib import Path

import numpy as np
import pytest

import boxwing
from tests.support import orbit_files


def test_the_main_job_on_a_real_orbit(cli, real_file, tmp_path):
    orbit = real_file("sentinel-6/ssas6a30.*")
    outcome = cli("attitude sentinel-6 --orbit", orbit, "-o s6.aem --plot s6.png")
    assert (outcome.status, outcome.out, outcome.err) == (0, "", "wrote s6.aem\nwrote s6.png\n")
    rows = sum(line.startswith("2024-") for line in (tmp_path / "s6.aem").read_text().splitlines())
    assert rows == orbit.read_text().count("\n*")
    assert (tmp_path / "s6.png").read_bytes().startswith(b"\x89PNG")


def test_with_no_output_it_prints_a_summary(cli, tmp_path):
    outcome = cli("attitude swot --start 2023-08-27 --duration 24h")
    for part in ("2023-08-28T00:00:00 UTC", "1,441", "Yaw (deg)", "direction = forward", "assumed"):
        assert part in outcome.out
    assert not list(tmp_path.iterdir())


def test_json_is_alone_on_standard_output(cli, saved):
    outcome = cli("attitude swot --json -o a.csv --orbit", saved("a.sp3", orbit_files.sp3()))
    assert outcome.json["epochs"] == 31
    assert outcome.err.startswith("warning: a.sp3 is an orbit of Sentinel-6A")


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("sentinal-6", "Did you mean 'sentinel-6'?"),
        ("swot --set phse=science", "Did you mean 'phase'?"),
        ("swot --set phase=sience", "Did you mean 'science'?"),
        ("swot --set phase", "KEY=VALUE"),
        ("swot --set events=none.csv", "none.csv: no such file"),
        ("s6 --orbit none.sp3", "none.sp3: no such file"),
        ("s6 --orbit .", "cannot be read"),
        ("s6 --orbit a.sp3 --duration 1h", "00:00:00 UTC to 2024-03-01T00:30:00 UTC, but"),
        ("s6 --orbit a.sp3 --start 2025-01-01", "00:00:00 UTC to 2024-03-01T00:30:00 UTC, but"),
        ("s6 --step 0", "step must be positive"),
        ("s6 --step nan", "not a duration"),
        ("s6 --duration 3650d --step 0.001", "the limit is"),
        ("s6 --duration 1h --stop 2024-01-01", "not both"),
        ("s6 --start 2024-01-02 --stop 2024-01-01", "is before the start"),
        ("swot --start 2060-01-01", "covers 1992 to 2050"),
        ("s6 --plot a.jpeg", ".png, .pdf, .svg"),
        ("s6 --plot no/a.png", "there is no folder"),
    ],
)
def test_bad_input_gets_one_message_and_changes_no_file(words, cause, cli, saved, tmp_path):
    saved("a.sp3", orbit_files.sp3())
    kept = saved("out.csv", "earlier work")
    assert cause in cli("attitude -o out.csv", words).error
    assert kept.read_text() == "earlier work"
    assert len(list(tmp_path.iterdir())) == 2


def test_a_failure_while_writing_leaves_nothing(cli, monkeypatch, tmp_path):
    def full_disk(_figure, path, **_):
        path.write_text("half")
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("matplotlib.figure.Figure.savefig", full_disk)
    assert "a.png cannot be written: No space" in cli("attitude s6 -o a.csv --plot a.png").error
    assert not list(tmp_path.iterdir())


def test_an_input_is_never_overwritten(cli, saved):
    saved("flips.csv", "time_utc,direction\n2021-01-01,backward\n")
    assert "also an input" in cli("attitude s6 --set events=flips.csv -o flips.csv").error


@pytest.mark.parametrize("extension", ["csv", "aem", "xml", "obx", "eof", "bc"])
def test_a_streamed_export_is_the_one_from_whole_arrays(extension, cli, monkeypatch):
    command = "attitude swot --start 2023-08-27 --duration 24h --step 100.5 --json -o"
    whole = cli(command, f"whole.{extension}").json
    for module in ("model.attitude.attitude", "formats.attitude.attitude_rows"):
        monkeypatch.setattr(f"boxwing.{module}.BLOCK_ROWS", 37)
    sizes, evaluated = [], boxwing.model.attitude.attitude._evaluated
    monkeypatch.setattr(
        "boxwing.model.attitude.attitude._evaluated", lambda a: sizes.append(len(a)) or evaluated(a)
    )
    streamed = cli(command, f"streamed.{extension}").json
    assert max(sizes) == 37 and streamed["switches"] == whole["switches"] != []
    assert streamed["ranges"]["yaw_deg"] == pytest.approx(whole["ranges"]["yaw_deg"])
    first, second = (boxwing.read_attitude(f"{name}.{extension}") for name in ("whole", "streamed"))
    assert first.times == second.times
    assert (first.rotations.inv() * second.rotations).magnitude().max() < 1e-13
    if extension == "csv":
        texts = [Path(f"{name}.csv").read_text().splitlines() for name in ("whole", "streamed")]
        rows = [np.array([r.split(",")[1:] for r in t if r[0] == "2"], dtype=float) for t in texts]
        np.testing.assert_allclose(*rows, atol=1e-11)
