"""Code and phase as Orekit's own `OneWayGNSSRange` and `OneWayGNSSPhase` measurements."""

import math

import numpy as np

from boxwing.model.base.vectors import Floats, norm
from boxwing.model.gnss.signals import numbered
from boxwing.model.gnss.tracks import Tracks
from boxwing.model.orbit.bodies import EARTH
from boxwing.model.time.times import Times
from boxwing.orekit.frames.frames import reference_frame
from boxwing.orekit.runtime.convert import to_dates, to_vector
from boxwing.orekit.runtime.jvm import Java, doubles, orekit

_GNSS, _MODIFIERS = "estimation.measurements.gnss.", "estimation.measurements.modifiers."
_CLOCK_MODEL = "estimation.measurements.QuadraticClockModel"
# The combination has no whole cycles. With a wavelength of a metre its phase is in metres, so it
# can share a clock with the code, and Orekit's Shapiro modifier, which adds metres, is right.
_WAVELENGTH = 1.0


def orekit_measurements(
    tracks: Tracks,
    observed: tuple[Floats, Floats],
    sigmas: tuple[float, float],
    satellite: Java | None,
) -> list[Java]:
    """Return a range and then a phase for each row, dated by the true time of reception.

    `observed` and `sigmas` have the code and then the phase, in metres.
    """
    satellite = satellite or orekit("estimation.measurements.ObservableSatellite")(0)
    receiver = str(satellite.getName())
    instants, epochs = np.unique(tracks.instants, return_inverse=True)
    dates, names = to_dates(Times(instants)), Times(instants).iso("GPS", 3)
    clocks = [_selected_bias(f"clock-{receiver}-{name} GPS") for name in names]
    passes = numbered(tracks.passes)
    firsts = np.unique(passes, return_index=True)[1]
    emitters = [f"{tracks.satellites[row]}-{names[epochs[row]]} GPS" for row in firsts]
    for_code, for_phase = (
        [
            orekit(f"{_MODIFIERS}RelativisticClockOneWayGNSS{kind}Modifier")(),
            orekit(f"{_MODIFIERS}ShapiroOneWayGNSS{kind}Modifier")(EARTH.gm),
        ]
        for kind in ("Range", "Phase")
    )
    galileo = np.char.startswith(tracks.satellites, "E")
    biases = [] if galileo.all() else [_selected_bias(f"galileo-bias-{receiver}")]
    cache, clock_model = orekit(_GNSS + "AmbiguityCache")(), orekit(_CLOCK_MODEL)
    measurements = []
    for row, remote in enumerate(_transmitters(tracks)):
        date, clock = dates[epochs[row]], clocks[epochs[row]]
        remote_clock = clock_model(date, float(tracks.transmitters.clock[row]), 0.0, 0.0)
        code = orekit(_GNSS + "OneWayGNSSRange")(
            remote, remote_clock, date, float(observed[0][row]), sigmas[0], 1.0, satellite
        )
        phase = orekit(_GNSS + "OneWayGNSSPhase")(
            *(remote, emitters[passes[row]], remote_clock, date, float(observed[1][row])),
            *(_WAVELENGTH, sigmas[1], 1.0, satellite, cache),
        )
        for modifier in [*for_code, clock, *(biases if galileo[row] else [])]:
            code.addModifier(modifier)
        for modifier in [*for_phase, clock]:
            phase.addModifier(modifier)
        measurements += [code, phase]
    for row in firsts.tolist():
        ambiguity = measurements[2 * row + 1].getAmbiguityDriver()
        ambiguity.setScale(1.0)
        ambiguity.setSelected(True)
    return measurements


def _transmitters(tracks: Tracks) -> list[Java]:
    """Return the motion of each row's phase centre, which holds near the time of emission."""
    rows, frame = tracks.transmitters, reference_frame(EARTH)
    acceleration = -EARTH.gm * rows.position / norm(rows.position)[:, None] ** 3
    motions = zip(rows.position, rows.velocity, acceleration, strict=True)
    return [
        orekit("utils.AbsolutePVCoordinates")(frame, date, *map(to_vector, motion))
        for date, motion in zip(to_dates(Times(rows.instants)), motions, strict=True)
    ]


def _selected_bias(name: str) -> Java:
    """Return a modifier that adds an estimated number of metres."""
    numbers = (doubles([value]) for value in (0.0, 1.0, -math.inf, math.inf))
    bias = orekit(_MODIFIERS + "Bias")([name], *numbers)
    bias.getParametersDrivers()[0].setSelected(True)
    return bias
