"""The flags that go with laser ranges."""

from pathlib import Path
from typing import Annotated

from boxwing.commands.flags import option

_RANGES = option(
    "--ranges",
    "FILE",
    "A file of laser normal points in the Consolidated Laser Ranging Data format (CRD). "
    "Repeat the flag for more files.",
)
RequiredRanges = Annotated[list[Path], _RANGES]
Ranges = Annotated[list[Path] | None, _RANGES]
Stations = Annotated[
    list[Path] | None,
    option(
        "--stations",
        "FILE",
        "A SINEX file of station positions, eccentricities or post-seismic models, or a BLQ "
        "file of ocean loading. In place of a file, 9998=7237 says that the ranges of code 9998 "
        "are from station 7237. Repeat the flag for more.",
    ),
]
Reflector = Annotated[
    Path | None,
    option(
        "--reflector",
        "FILE",
        "A table of the laser reflector's range corrections. Default: the mission's constant "
        "correction.",
    ),
]
LeaveOut = Annotated[
    list[str] | None,
    option(
        "--leave-out",
        "STATION",
        "Compute this station's residuals, but keep its ranges out of the estimate. Repeat "
        "the flag for more stations.",
    ),
]
