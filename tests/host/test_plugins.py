"""Strangers' plugins, found through real entry points."""

import importlib

import pytest

import boxwing
from boxwing.host.registry import registry

STRANGER = '''
from boxwing.plugin import Command, Listing, Report, hookimpl
from tests.support.missions import Spinner

class Own(Spinner):
    name = {name!r}

def count(mission, turns: int = 1) -> Report:
    """Count turns."""
    return Report({{"turns": turns}}, [Listing(mission.name, (), [[str(turns)]])])

@hookimpl
def boxwing_missions():
    return [Own]

@hookimpl
def boxwing_commands():
    return [Command({name!r}, "count", count)]
'''


@pytest.fixture
def install(saved, monkeypatch, tmp_path):
    def install_package(package, source):
        saved(f"site/{package}.py", source)
        saved(f"site/{package}-1.dist-info/METADATA", f"Name: {package}\nVersion: 1\n")
        saved(f"site/{package}-1.dist-info/entry_points.txt", f"[boxwing]\nswot = {package}\n")
        monkeypatch.syspath_prepend(tmp_path / "site")
        importlib.invalidate_caches()
        registry.cache_clear()

    yield install_package
    registry.cache_clear()


def test_a_strangers_mission_gets_every_command(install, cli):
    install("top_plugin", STRANGER.format(name="top"))
    rate = cli("attitude TOP --duration 10min --json").json["ranges"]["rate_rad_s"]
    assert rate["max"] == pytest.approx(0.02)
    assert cli("top count --turns 3 --json").json["turns"] == 3


@pytest.mark.parametrize(
    ("package", "source", "cause"),
    [
        ("a_missing", "import no_such_module", "No module named 'no_such_module'"),
        ("a_exits", "raise SystemExit(3)", "SystemExit"),
        ("a_hookless", "", "no function marked"),
        ("a_misspelt", STRANGER.replace("_missions", "_mission").format(name="x"), "unknown hook"),
    ],
)
def test_a_broken_plugin_is_reported_and_the_others_work(install, cli, package, source, cause):
    install(package, source)
    outcome = cli("missions --json")
    assert {"swot", "sentinel-6"} <= {mission["name"] for mission in outcome.json["missions"]}
    assert package in outcome.err
    assert cause in outcome.err


def test_two_plugins_claiming_one_mission_are_both_named(install):
    install("rival", STRANGER.format(name="SWOT"))
    with pytest.raises(boxwing.BoxwingError, match="'boxwing_swot' of boxwing and by .*'rival'"):
        boxwing.mission("swot")
    assert boxwing.mission("sentinel-6").name == "sentinel-6"
