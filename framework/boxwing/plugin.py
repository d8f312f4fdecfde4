"""What a plugin is written with: the hooks, the base classes and the building blocks."""

from boxwing.formats.events import read_events
from boxwing.formats.orbit_file import OrbitFormat, OrbitSamples
from boxwing.host.hooks import hookimpl
from boxwing.host.options import Options
from boxwing.host.report import Command, Listing, Report
from boxwing.host.spacecraft import Spacecraft
from boxwing.model import quaternions
from boxwing.model.law import Law, Mode
from boxwing.model.reference_orbit import RepeatTrack
from boxwing.model.settings import Dated, Threshold
from boxwing.model.sine_law import SineSteering
from boxwing.model.states import States
from boxwing.model.values import Values
from boxwing.model.vectors import Floats

__all__ = [
    "Command",
    "Dated",
    "Floats",
    "Law",
    "Listing",
    "Mode",
    "Options",
    "OrbitFormat",
    "OrbitSamples",
    "RepeatTrack",
    "Report",
    "SineSteering",
    "Spacecraft",
    "States",
    "Threshold",
    "Values",
    "hookimpl",
    "quaternions",
    "read_events",
]
