"""The parameters of a fit's force model. Each scales one force, over a part of the arc."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from boxwing.model.base.vectors import Floats
from boxwing.model.estimation.collocation import Nodes
from boxwing.model.estimation.unknowns import Unknown
from boxwing.model.forces.force_settings import ForceSettings
from boxwing.model.forces.gravity_field import Harmonic
from boxwing.model.maneuvers.burns import Burn
from boxwing.model.orbit.states import LOCAL_AXES, States
from boxwing.model.time.times import Span

_EMPIRICAL = {
    "once-per-rev": ("along_cos", "along_sin", "cross_cos", "cross_sin"),
    "along-track": ("along_constant",),
}


@dataclass(frozen=True, eq=False)
class Term(Unknown):
    """Its offset from the prior value multiplies the unit force of the name `force`."""

    force: str
    in_pieces: bool = False
    """If so it acts within its span, and has only the share `later` of the force after the arc."""
    later: float = 0.0

    def weights(self, nodes: Nodes, arc: Span) -> Floats:
        """How much of it acts in each interval."""
        if not self.in_pieces:
            return np.ones(len(nodes.steps))
        after = nodes.shares_within(Span(arc.stop, nodes.span.stop)) if self.later else 0.0
        return nodes.shares_within(self.span) + self.later * after


def piece_count(arc: Span, length: float) -> int:
    """The pieces are equal, and at least that many seconds long."""
    return max(int(arc.seconds // length), 1)


def force_terms(every: Mapping[str, float], arc: Span, settings: ForceSettings) -> Iterator[Term]:
    """Past the arc, a scale's pieces share their force equally, and the empirical terms end."""
    for kind, length in every.items():
        count = piece_count(arc, length)
        ends = arc.knots(np.inf, at_least=count + 1)
        prior = {"drag": 1.0, "radiation": settings.radiation_scale}.get(kind, 0.0)
        for force in _EMPIRICAL.get(kind, [kind]):
            for piece in range(count):
                number = f"_{piece + 1}" * (count > 1)
                name = f"{kind}_scale{number}" if prior else f"{force}{number}_m_s2"
                span = ends[piece : piece + 2].span
                own_kind = "cross-track" if force.startswith("cross") else kind
                yield Term(name, own_kind, span, prior, force, True, bool(prior) / count)


def gravity_terms(harmonics: Sequence[Harmonic], arc: Span, settings: ForceSettings) -> list[Term]:
    """Each is the whole correction, with any that the settings already have."""
    earlier = settings.gravity_corrections or {}
    return [
        Term(f"gravity_{own.name}", "gravity", arc, earlier.get(own.name, 0.0), own.name)
        for own in harmonics
    ]


def burn_terms(burn: Burn) -> list[Term]:
    """The three components of its delta-v."""
    names = [f"{burn.name}_{axis}_m_s" for axis in (LOCAL_AXES if burn.frame == "RTN" else "xyz")]
    return [
        Term(name, "burns", Span(burn.start, burn.stop), planned, name)
        for name, planned in zip(names, burn.delta_v, strict=True)
    ]


def empirical_forces(states: States) -> dict[str, Floats]:
    """Each of 1 m/s2."""
    angle = states.argument_of_latitude[:, None]
    waves = {"cos": np.cos(angle), "sin": np.sin(angle)}
    return {"along_constant": states.transverse} | {
        f"{axis}_{name}": wave * direction
        for axis, direction in (("along", states.transverse), ("cross", states.normal))
        for name, wave in waves.items()
    }
