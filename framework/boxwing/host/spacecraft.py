"""What a mission plugin supplies."""

import inspect
from abc import ABC, abstractmethod
from collections.abc import Mapping
from pathlib import Path
from typing import Any, ClassVar

from boxwing.formats.values_file import read_values
from boxwing.host.options import Options
from boxwing.model.bodies import EARTH, Body
from boxwing.model.law import Law
from boxwing.model.reference_orbit import RepeatTrack
from boxwing.model.values import Values


class Spacecraft(ABC):
    """A mission's behaviour. Its numbers live in a YAML file beside its module.

    The host makes one afresh for each thing that it asks for, and notes which values were read:
    that is how a result knows what it assumes. So keep no state here, and start no JVM.
    """

    name: ClassVar[str]
    """As users type it, in lower case."""
    summary: ClassVar[str] = ""
    aliases: ClassVar[Mapping[str, Mapping[str, Any]]] = {}
    """Other names, and the options that each one sets."""
    options_model: ClassVar[type[Options]] = Options
    values_file: ClassVar[str] = "values.yaml"
    body: ClassVar[Body] = EARTH

    def __init__(self, options: Options, values: Values) -> None:
        self.options = options
        self.values = values

    @classmethod
    def shipped_values(cls) -> Values:
        """The values before any override."""
        return read_values(Path(inspect.getfile(cls)).parent / cls.values_file)

    @property
    def satellite(self) -> Values:
        """This unit under `satellites`: `name`, and any `cospar_id`, `norad_id`, `sp3_id`."""
        fleet = self.values.section("satellites")
        return fleet.section(getattr(self.options, "unit", None) or fleet.headings()[0])

    @abstractmethod
    def attitude_law(self) -> Law:
        """How the spacecraft points."""

    def reference_track(self) -> RepeatTrack:
        """The orbit used when the user gives none."""
        return RepeatTrack.from_values(self.values.section("reference_orbit"))
