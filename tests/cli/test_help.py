"""Every command explains its flags, and ends its help with an example that runs."""

import importlib
import shlex
from pathlib import Path

import pytest
import typer

import boxwing
from boxwing.cli.examples import split_example
from boxwing.cli.main import application
from boxwing.host.registry import registry
from boxwing.plugin import Command, Report
from tests.support import laser, orbit_files, orekit
from tests.support.cnes_scenario import cnes_scenario

DOCS = Path(__file__).parents[2] / "docs"
SENTINEL_6A = "sentinel6a  2008601 4380    46984"


def tree(name="boxwing", command=None):
    command = command or typer.main.get_command(application(""))
    found = {name: command}
    for word, own in getattr(command, "commands", {}).items():
        found |= tree(f"{name} {word}", own)
    return found


NAMES = [*tree(), "boxwing jason-3", "boxwing jason-3 regimes"]


@pytest.fixture
def plugins(jason):
    """The installed plugins, and the example one."""
    registry().add(importlib.import_module(jason.__module__), "the example")
    yield registry()
    registry.cache_clear()


@pytest.fixture(scope="module")
def inputs(tmp_path_factory):
    """The files that the examples name, apart from those under docs/."""
    folder, mission = tmp_path_factory.mktemp("inputs"), boxwing.mission("sentinel-6")
    (folder / "scenario.xml").write_text(cnes_scenario())
    (folder / "orbit.sp3").write_text(orbit_files.sp3(range(121)))
    orbit = boxwing.read_orbit(folder / "orbit.sp3")
    boxwing.write(mission.attitude(orbit), folder / "measured.aem")
    arm = mission.points["laser"].position - mission.mass_properties(orbit).centre_of_mass[0]
    dates = [orekit.date(orbit.span.start + 3600.0)]
    laser.simulate(folder, laser.flying(mission, orbit), arm, dates, target=SENTINEL_6A)
    return folder


@pytest.fixture
def help_of(cli, monkeypatch):
    def shown(name):
        with monkeypatch.context() as patch:
            patch.setenv("COLUMNS", "80")
            outcome = cli(name.removeprefix("boxwing"), "--help")
        assert outcome.status == 0, outcome.err
        return outcome.out

    return shown


def test_every_flag_argument_and_option_has_a_sentence(plugins):
    texts = {f"{n} {p.name}": p.help for n, command in tree().items() for p in command.params}
    for kind in (claim.spacecraft for claim in plugins.claims):
        fields = kind.options_model.model_fields
        texts |= {f"{kind.name} {name}": field.description for name, field in fields.items()}
    assert [name for name, text in texts.items() if not (text or "").endswith(".")] == []


def test_each_summary_is_whole_in_the_list_of_commands(plugins, help_of):
    for name, group in tree().items():
        if commands := getattr(group, "commands", None):
            listed = [line.split(None, 1) for line in help_of(name).splitlines()]
            for word, command in commands.items():
                assert [word, command.help.partition("\n\n")[0]] in listed


@pytest.mark.parametrize("name", NAMES)
def test_the_help_ends_with_an_example_that_runs(
    name, plugins, help_of, cli, inputs, short_scan, tmp_path
):
    shown = help_of(name)
    *_, heading, example = shown.splitlines()
    assert heading == "Example:" and shown.count("Example:") == 1
    assert f"{example} ".startswith(f"  {name} ")
    commands = tree()
    if any(own.epilog == example.strip() for n, own in commands.items() if f"{name} " in n):
        return  # a mission's group repeats the example of one of its commands
    for path in (DOCS, *inputs.iterdir()):
        (tmp_path / path.name).symlink_to(path)
    outcome = cli(*([word] for word in shlex.split(example)[1:]))
    assert outcome.status == 0, outcome.err


def test_a_plugins_command_needs_no_example(plugins, help_of):
    def bare(mission):
        return Report({}, [])

    plugins.commands.append(Command("sentinel-6", "bare", bare))
    assert "Example:" not in help_of("boxwing sentinel-6 bare")
    assert help_of("boxwing sentinel-6").endswith("Example:\n  boxwing sentinel-6 bare --help\n")


def test_an_example_may_be_wrapped_and_quoted_in_the_docstring():
    text = "Do it.\n\n    More.\n\n    Example: `boxwing a\n    --b 1`\n    "
    assert split_example(text) == ("Do it.\n\nMore.", "boxwing a --b 1")
    assert split_example("Do it.\n\n    More.") == ("Do it.\n\nMore.", "")
