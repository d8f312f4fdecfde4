"""SWOT, the Surface Water and Ocean Topography mission."""

from boxwing.plugin import Spacecraft, hookimpl
from boxwing_swot.spacecraft import Swot

__all__: list[str] = []


@hookimpl
def boxwing_missions() -> list[type[Spacecraft]]:
    return [Swot]
