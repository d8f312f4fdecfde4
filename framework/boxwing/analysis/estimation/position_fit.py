"""Fit a mission's force model to an orbit's positions."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from boxwing.analysis.base.request import Request
from boxwing.analysis.estimation.dynamic_orbit import DynamicOrbit, with_prediction
from boxwing.analysis.estimation.estimator import Divergence, Estimator
from boxwing.analysis.forces.dynamics import Dynamics, DynamicsInputs
from boxwing.model.base.errors import BoxwingError, warn
from boxwing.model.base.vectors import norm
from boxwing.model.estimation.estimate import Estimate
from boxwing.model.estimation.first_guess import coasting_guess
from boxwing.model.estimation.fit import Fit
from boxwing.model.estimation.fit_keywords import FitKeywords
from boxwing.model.estimation.fit_options import FitOptions
from boxwing.model.estimation.jumps import Jump, find_jumps
from boxwing.model.estimation.least_squares import editing_notes
from boxwing.model.estimation.observations import Positions
from boxwing.model.estimation.weighting import Weighting
from boxwing.model.orbit.j2_propagation import j2_acceleration
from boxwing.model.orbit.orbit import DEFAULT_DURATION, Orbit
from boxwing.model.orbit.sampled_orbit import SampledOrbit
from boxwing.model.orbit.states import States, in_orbital_axes
from boxwing.model.time.times import Span, Times
from boxwing.orekit.runtime.jvm import Java

# An interpolated acceleration that is this many m/s2 from that of J2 comes from noise. The rest of
# the field gives less than a tenth of it.
_ROUGH = 3e-3
# The pieces in and beside a gap are barely observed, so they are held to what nature allows.
_GAP_CONSTRAINTS = {"drag": 10.0, "drag-variation": 1.0, "along-track": 1e-8}
_GAP_CONSTRAINTS |= {"once-per-rev": 5e-8, "cross-track": 5e-8}
# A formal error in a gap of more than this many times the RMS deserves a warning.
_WEAK_IN_GAP = 10.0
# An orbit is eccentric if its greatest radius is more than this many times its least.
_ECCENTRIC = 1.2


def fit_positions(
    inputs: DynamicsInputs, orbit: Orbit | Java, request: Request, options: FitOptions
) -> Fit:
    """Fit the span asked for, or else a day at most."""
    mission, predict = inputs.mission, options.prediction
    if isinstance(orbit, Orbit) and request.stop is None and request.duration is None:
        rest = mission.span_along(orbit, request).seconds - predict
        request = replace(
            request, duration=min(rest, DEFAULT_DURATION) if rest > 0 else DEFAULT_DURATION
        )
    given, arc = mission.resolve(orbit, request, with_gaps=True)
    whole = with_prediction(arc, predict)
    if predict:
        given, _ = mission.resolve(orbit, Request.parse(whole.start, whole.stop), with_gaps=True)
    dynamics, times = Dynamics(inputs, whole), given._epochs(whole, request.step)
    count = int(np.searchsorted(times.tai_ns, arc.stop.tai_ns, side="right"))
    if not count:
        raise BoxwingError(f"{given.name} has no sample from {arc}. Take a longer arc.")
    gaps = _gaps(given, whole)
    guess, observed = _first_guess(given, times, whole, gaps)
    weighting = _weighting(options.weighting, observed, gaps)
    positions = Positions(observed[:count], weighting)
    estimated = DynamicOrbit(dynamics, guess, arc, whole, options)
    known = [*gaps, *(Span(burn.start, burn.stop) for burn in dynamics.burns(whole))]
    try:
        estimate = Estimator(estimated, [positions], weighting).run()
    except Divergence as error:
        jumps = _jumps(observed, estimated.fitted, known, arc)
        advice = _describe(jumps) if jumps else "Try a shorter arc, or fewer parameters."
        raise BoxwingError(f"the fit does not converge: {error} {advice}") from None
    if jumps := _jumps(observed, estimated.fitted, known, arc):
        warn(_describe(jumps))
    errors = in_orbital_axes(observed, observed.position - estimated.fitted.states(times).position)
    filled = np.concatenate([times.tai_ns, *(gap.every(request.step).tai_ns for gap in gaps)])
    result = dynamics.result(estimated.fitted, Times(np.unique(filled)), given.assumed)
    found = replace(estimate.residuals["positions"], residuals=errors[:count])
    _warn_of_weak_gaps(
        estimated, estimate, found.rms, [gap for gap in gaps if gap.start < arc.stop]
    )
    notes = (*result.notes, *editing_notes(found.edited, "positions"), *estimate.notes)
    return Fit(
        found.times,
        found.residuals,
        estimate.parameters,
        estimated.burns,
        tuple(jumps),
        times[count:],
        errors[count:],
        replace(result, notes=notes),
        estimate.covariance,
        found.edited,
        dynamics.settings,
        observations={"positions": found},
        unobserved=estimate.unobserved,
    )


def _gaps(orbit: Orbit, span: Span) -> list[Span]:
    """Return the parts of a span across which an orbit cannot be interpolated."""
    between = (Span(before.stop, after.start) for before, after in pairwise(orbit.coverage or ()))
    return [part for gap in between if (part := gap.widened(0.0, within=span)).seconds > 0.0]


def _weighting(given: Weighting, observed: States, gaps: Sequence[Span]) -> Weighting:
    """Adapt the defaults to positions that have gaps, or that lie on an eccentric orbit."""
    constraints = {**(_GAP_CONSTRAINTS if gaps else {}), **given.constraints}
    radius, limit = norm(observed.position), given.edit_above
    # An error of the force model at the perigee is magnified by this ratio, and is no outlier.
    if (
        ratio := float(radius.max() / radius.min())
    ) > _ECCENTRIC and limit == FitKeywords.edit_above:
        limit *= ratio
    return replace(given, constraints=constraints, edit_above=limit)


def _warn_of_weak_gaps(
    orbit: DynamicOrbit, estimate: Estimate, rms: float, gaps: Sequence[Span]
) -> None:
    if not gaps:
        return
    times = Times(np.concatenate([gap.knots(600.0, at_least=3).tai_ns for gap in gaps]))
    errors = orbit.position_sigmas(times, estimate.observed_covariance)
    if errors.max() > _WEAK_IN_GAP * rms:
        warn(
            f"the orbit is poorly known in a gap: at {times[int(errors.argmax())]} its formal "
            f"error is {errors.max():,.2f} m. Take longer pieces, or tighten --constrain."
        )


def _first_guess(
    given: Orbit, times: Times, span: Span, gaps: Sequence[Span]
) -> tuple[Orbit, States]:
    """Return the first guess, and the observed positions with velocities that can be trusted.

    A smooth orbit is its own best guess.
    """
    states = given.states(times)
    flattened = j2_acceleration(states.position, states.sky.pole(times), states.body)
    is_rough = isinstance(given, SampledOrbit) and (
        any(arc.doubt for arc in given.arcs if arc.span.widened(0.0, within=span).seconds > 0.0)
        or norm(states.acceleration - flattened).max() > _ROUGH
    )
    guess = given
    if gaps or is_rough:
        epochs = given._epochs(span, 1.0)
        guess = coasting_guess(epochs, given._given_positions(epochs), span, given.body, given.sky)
        states = guess.states(times)
    return guess, replace(states, position=given._given_positions(times))


def _jumps(observed: States, fitted: Orbit, known: Sequence[Span], arc: Span) -> list[Jump]:
    errors = observed.position - fitted.states(observed.times).position
    return [jump for jump in find_jumps(observed, errors, known) if jump.time <= arc.stop]


def _describe(jumps: Sequence[Jump]) -> str:
    """Describe the first two jumps, burns before steps."""
    sentences = [str(jump) for jump in sorted(jumps, key=lambda jump: not jump.is_burn)[:2]]
    if len(jumps) > 2:
        sentences.append(f"There are {len(jumps)} jumps in all.")
    return " ".join(sentences)
