"""The hooks through which a plugin registers its missions, file formats and commands."""

from collections.abc import Iterable

import pluggy

from boxwing.formats.attitude.attitude_file import AttitudeFormat
from boxwing.formats.orbit.orbit_file import OrbitFormat
from boxwing.host.report import Command
from boxwing.host.spacecraft import Spacecraft

PROJECT = "boxwing"

hookimpl = pluggy.HookimplMarker(PROJECT)
"""The decorator that marks a plugin's function as a hook, such as `boxwing_missions`."""
_hookspec = pluggy.HookspecMarker(PROJECT)


@_hookspec
def boxwing_missions() -> Iterable[type[Spacecraft]]:
    """Return the `Spacecraft` subclasses that the plugin supplies, one for each mission."""
    raise NotImplementedError


@_hookspec
def boxwing_orbit_formats() -> Iterable[OrbitFormat]:
    """Return the orbit file formats that the plugin adds to `read_orbit` and `--orbit`."""
    raise NotImplementedError


@_hookspec
def boxwing_attitude_formats() -> Iterable[AttitudeFormat]:
    """Return the text file formats that the plugin adds to `read_attitude` and `--measured`."""
    raise NotImplementedError


@_hookspec
def boxwing_commands() -> Iterable[Command]:
    """Return the commands that the plugin adds, each run as `boxwing MISSION COMMAND`."""
    raise NotImplementedError
