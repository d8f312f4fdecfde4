"""From a receiver's files and the products to screened observations, with no orbit given."""

import math
from dataclasses import dataclass
from numbers import Real

import numpy as np
from numpy.typing import ArrayLike

from boxwing.analysis.gnss.observation_files import ObservationFiles, Paths, read_observations
from boxwing.analysis.gnss.products import load_products
from boxwing.analysis.gnss.screening import Screened, screen
from boxwing.formats.base.text import paths_in
from boxwing.model.base.errors import BoxwingError, quoted
from boxwing.model.base.vectors import Floats
from boxwing.model.gnss.antennas import Calibration
from boxwing.model.time.durations import Duration, parse_duration
from boxwing.model.time.times import Span, Times
from boxwing.orekit.data.earth_orientation import MissingEop

DEFAULT_MASK = math.radians(5.0)


@dataclass(frozen=True, eq=False)
class GnssData:
    """A receiver's observations with their products. Nothing here depends on the mission."""

    name: str
    screened: Screened
    mask: float
    boresight: Floats | None
    receiver_antenna: Calibration | None
    sp3_clocks: bool
    """This is true if no clock file was given, so that the clocks are only the SP3's."""
    clock_step: float
    """The transmitters' clocks are interpolated between values this many seconds apart."""
    notes: tuple[str, ...]

    @property
    def point_positions(self) -> tuple[Times, Floats]:
        """The true times and the GCRF positions of the antenna from the code, at sound epochs."""
        return self.screened.point_times, self.screened.point_positions


def gnss_span(observations: Paths | ObservationFiles) -> Span:
    """Return the span from the files' first epoch to their last. It needs no Java."""
    return _read(observations).span


def load_gnss(
    observations: Paths | ObservationFiles,
    products: Paths | None,
    span: Span | None = None,
    *,
    mask: float = DEFAULT_MASK,
    step: Duration | None = None,
    boresight: ArrayLike | None = None,
    missing_eop: MissingEop = "error",
) -> GnssData:
    """Read and screen the observations whose true times of reception lie in a span.

    `mask` is in radians above the antenna's horizon. `step` thins the epochs. To read the files
    only once, pass what `read_observations` returns, both here and to `gnss_span`.
    """
    if not isinstance(mask, Real) or not -math.pi / 2.0 <= mask < math.pi / 2.0:
        given = f"{math.degrees(mask):g} degrees" if isinstance(mask, Real) else quoted(mask)
        raise BoxwingError(f"the elevation mask must be from -90 up to 90 degrees, not {given}.")
    seconds = None if step is None else parse_duration(step, "step")
    direction = None if boresight is None else _direction(boresight)
    if not products:
        raise BoxwingError(
            "GNSS observations need products: an SP3 file, an ANTEX file and, for the best "
            "accuracy, a RINEX clock file."
        )
    files = _read(observations)
    files = files if span is None else files.within(span)
    header = files.headers[0]
    try:
        loaded = load_products(paths_in([products], "the GNSS products"), files.span, missing_eop)
    except BoxwingError:
        # The point positions would show it, but there are none without the right products.
        if header.placed_on_ground and not header.spaceborne:
            raise files.ground_station() from None
        raise
    screened = screen(files, loaded, span or files.span, seconds)
    used = np.unique(screened.tracks.satellites).tolist()
    clock_step = float(np.median([np.median(loaded.clocks[name].steps) for name in used]))
    notes = [*files.notes, *loaded.notes, *screened.notes]
    if loaded.sp3_clocks:
        notes.append(
            f"No clock file was given, so the SP3's clocks are used. They are {clock_step:g} s "
            "apart, and the phase between them may be wrong by centimetres."
        )
    antenna = loaded.receiver_antenna(header.antenna)
    return GnssData(
        files.name, screened, mask, direction, antenna, loaded.sp3_clocks, clock_step, tuple(notes)
    )


def _read(observations: Paths | ObservationFiles) -> ObservationFiles:
    if isinstance(observations, ObservationFiles):
        return observations
    return read_observations(observations)


def _direction(given: ArrayLike) -> Floats:
    try:
        vector = np.array(given, dtype=np.float64)
    except (TypeError, ValueError):
        vector = np.zeros(3)
    if vector.shape != (3,) or not 0.0 < (length := float(np.linalg.norm(vector))) < math.inf:
        raise BoxwingError(
            "the boresight must be a direction in body axes, such as [0, 0, -1], "
            f"not {quoted(given)}."
        )
    return vector / length
