"""Tell which of the edges between an orbit's smooth pieces are burns, and not joins of files."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from boxwing.model.base.vectors import norm
from boxwing.model.orbit.j2_propagation import j2_acceleration, orbital_rate
from boxwing.model.orbit.orbit import Orbit
from boxwing.model.time.times import Span, Times

# In m/s and m/s2. The ends of two splines through rounded positions differ by less than these.
_LEAST_IMPULSE, _LEAST_SWITCH = 5e-4, 5e-5
# In m/s2. The gravity field beyond J2 pulls less hard than this.
_PLAIN_THRUST = 5e-4


def burn_spans(orbit: Orbit, pieces: Sequence[Span]) -> Iterator[Span]:
    """Yield the instant of each impulse, ignition and cut-off, and each piece under thrust."""
    for before, after in pairwise(pieces):
        if before.stop == after.start and _is_burn_edge(orbit, before, after):
            if powered := [piece for piece in (before, after) if _is_powered(orbit, piece)]:
                yield from powered
            else:
                yield Span(after.start, after.start)


def _is_burn_edge(orbit: Orbit, before: Span, after: Span) -> bool:
    ending, opening = (
        orbit.states(
            Times.after(after.start, sign * (1e-9 + np.arange(4) * min(span.seconds / 4, 5)))
        )
        for sign, span in ((-1.0, before), (1.0, after))
    )
    jump = norm(opening.position - ending.position)[0]
    kick = norm(opening.velocity - ending.velocity)[0]
    switch = norm(opening.acceleration - ending.acceleration)[0]
    # Two solutions that differ in position differ in velocity too, by about the orbital rate.
    expected_kick = 5.0 * jump * orbital_rate(opening.position, orbit.body)[0]
    noise = sum(norm(np.diff(side.acceleration, 3, axis=0))[0] for side in (ending, opening))
    expected_switch = 3.0 * noise + expected_kick * orbital_rate(opening.position, orbit.body)[0]
    return bool(kick > _LEAST_IMPULSE + expected_kick or switch > _LEAST_SWITCH + expected_switch)


def _is_powered(orbit: Orbit, piece: Span) -> bool:
    states = orbit.states(Times.after(piece.start, piece.seconds * np.linspace(0.1, 0.9, 5)))
    gravity = j2_acceleration(states.position, orbit.sky.pole(states.times), orbit.body)
    return bool(norm(states.acceleration - gravity).min() > _PLAIN_THRUST)
