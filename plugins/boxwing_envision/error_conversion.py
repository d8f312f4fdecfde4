"""`errors`: one set of pointing errors as the other (section 7.6)."""

from typing import Annotated, Any

import numpy as np
import typer
from numpy.typing import ArrayLike

from boxwing import BoxwingError, Mission
from boxwing.plugin import (
    Floats,
    Listing,
    Report,
    build,
    in_words,
    quaternions,
)
from boxwing_envision.angles import ANTENNA_ANGLES, BODY_ANGLES
from boxwing_envision.spacecraft import Envision


def _error(about: str) -> Any:
    return typer.Option(metavar="DEG", help=f"The error about {about}.", show_default=False)


def to_roll_pitch_yaw(mission: Mission, errors: ArrayLike) -> Floats:
    """Convert the antenna's elevation, azimuth and tilt errors to roll, pitch and yaw errors.

    `errors` and the result are in radians, with the shape (3,) or (n, 3).
    """
    antenna, _ = build(mission, Envision.antenna)
    return quaternions.xyz_angles(antenna.as_body_turn(_turn(errors)))


def to_elevation_azimuth_tilt(mission: Mission, errors: ArrayLike) -> Floats:
    """Convert roll, pitch and yaw errors to the antenna's elevation, azimuth and tilt errors.

    `errors` and the result are in radians, with the shape (3,) or (n, 3).
    """
    antenna, _ = build(mission, Envision.antenna)
    return quaternions.xyz_angles(antenna.as_antenna_turn(_turn(errors)))


def errors_command(
    mission: Mission,
    elevation: Annotated[float | None, _error("the antenna's azimuth axis")] = None,
    azimuth: Annotated[float | None, _error("the antenna's elevation axis")] = None,
    tilt: Annotated[float | None, _error("the antenna's boresight")] = None,
    roll: Annotated[float | None, _error("body +Y, the roll axis")] = None,
    pitch: Annotated[float | None, _error("body +Z, the pitch axis")] = None,
    yaw: Annotated[float | None, _error("body +X, the yaw axis")] = None,
) -> Report:
    """Convert pointing errors between antenna and body angles.

    Give elevation, azimuth and tilt errors to get roll, pitch and yaw errors, or the reverse. An
    angle that you leave out is 0.

    Example: boxwing envision errors --elevation 0.3 --azimuth -0.2 --tilt 0.5
    """
    antenna, body = (elevation, azimuth, tilt), (roll, pitch, yaw)
    given = [any(angle is not None for angle in angles) for angles in (antenna, body)]
    if given[0] == given[1]:
        raise BoxwingError(
            "give any of --elevation, --azimuth and --tilt, or any of --roll, --pitch and --yaw."
        )
    typed = [angle or 0.0 for angle in (antenna if given[0] else body)]
    convert = to_roll_pitch_yaw if given[0] else to_elevation_azimuth_tilt
    found = (np.degrees(convert(mission, np.radians(typed))).round(12) + 0.0).tolist()
    degrees = [*typed, *found] if given[0] else [*found, *typed]
    data = {f"{n}_deg": d for n, d in zip((*ANTENNA_ANGLES, *BODY_ANGLES), degrees, strict=True)}
    rows = [(in_words(name), f"{angle:.9g}") for name, angle in data.items()]
    return Report(data, [Listing("The same pointing error in both sets of angles", (), rows)])


def _turn(errors: ArrayLike) -> Floats:
    angles = np.asarray(errors, dtype=np.float64)
    if angles.ndim not in (1, 2) or angles.shape[-1] != 3 or not np.isfinite(angles).all():
        raise BoxwingError("a pointing error is three finite angles.")
    return quaternions.from_xyz_angles(angles)
