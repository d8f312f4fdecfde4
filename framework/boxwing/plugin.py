"""What a plugin is written with: the hooks, the base classes and the building blocks."""

from boxwing.formats.events import read_events
from boxwing.formats.orbit_file import OrbitFormat, OrbitSamples
from boxwing.formats.output import assumed_comments
from boxwing.formats.series_csv import write_rows, write_series
from boxwing.formats.table import TIME, Table, read_table
from boxwing.host.hooks import hookimpl
from boxwing.host.mission import build
from boxwing.host.options import Options
from boxwing.host.report import Command, Listing, Report
from boxwing.host.spacecraft import Spacecraft
from boxwing.model import quaternions
from boxwing.model.burns import STANDARD_GRAVITY
from boxwing.model.law import Law, Mode
from boxwing.model.maneuver_handler import ManeuverHandler
from boxwing.model.mass_model import MassModel
from boxwing.model.mass_parts import FixedPart, Part, WingPart
from boxwing.model.reference_orbit import RepeatTrack
from boxwing.model.settings import Dated, Threshold
from boxwing.model.sine_law import SineSteering
from boxwing.model.states import States
from boxwing.model.surfaces import Optics, Plate
from boxwing.model.tanks import EllipsoidTank, PointTank, Tank
from boxwing.model.telemetry import Telemetry
from boxwing.model.values import Values
from boxwing.model.vectors import Floats
from boxwing.model.wings import Wing
from boxwing.orekit.maneuvers import thrust_profile

__all__ = [
    "STANDARD_GRAVITY",
    "TIME",
    "Command",
    "Dated",
    "EllipsoidTank",
    "FixedPart",
    "Floats",
    "Law",
    "Listing",
    "ManeuverHandler",
    "MassModel",
    "Mode",
    "Optics",
    "Options",
    "OrbitFormat",
    "OrbitSamples",
    "Part",
    "Plate",
    "PointTank",
    "RepeatTrack",
    "Report",
    "SineSteering",
    "Spacecraft",
    "States",
    "Table",
    "Tank",
    "Telemetry",
    "Threshold",
    "Values",
    "Wing",
    "WingPart",
    "assumed_comments",
    "build",
    "hookimpl",
    "quaternions",
    "read_events",
    "read_table",
    "thrust_profile",
    "write_rows",
    "write_series",
]
