"""Sentinel-3A and Sentinel-3B."""

from boxwing.plugin import Spacecraft, hookimpl
from boxwing_sentinel3.spacecraft import Sentinel3

__all__: list[str] = []


@hookimpl
def boxwing_missions() -> list[type[Spacecraft]]:
    return [Sentinel3]
