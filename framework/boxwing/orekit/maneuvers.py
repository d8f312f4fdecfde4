"""Burns as Orekit maneuvers, all in pure Java."""

import math
from collections.abc import Sequence

import numpy as np

from boxwing.model.bodies import EARTH, Body
from boxwing.model.burns import STANDARD_GRAVITY, Burn, burnt_by
from boxwing.model.errors import BoxwingError
from boxwing.model.times import Instant, Times
from boxwing.model.vectors import Floats
from boxwing.orekit.convert import from_date, to_date, to_dates, to_vector
from boxwing.orekit.frames import reference_frame
from boxwing.orekit.jvm import Java, is_orekit, java, orekit

# Orekit's impulses have no parameters, so an estimable one is spread over this many seconds.
_IMPULSE_SPREAD = 0.01


def to_orekit(burn: Burn, body: Body, *, impulsive: bool, mass_scale: float = 1.0) -> Java:
    """An `ImpulseManeuver`, or a `ConstantThrustManeuver` for a mass so many times the planned.

    It brings its own attitude, so the delta-v is right whatever the propagator's.
    """
    assert burn.isp is not None and burn.propellant is not None
    axes, delta_v = _axes(burn.frame, body), to_vector(np.array(burn.delta_v))
    if impulsive:
        trigger = orekit("propagation.events.DateDetector")(to_date(burn.middle))
        return orekit("forces.maneuvers.ImpulseManeuver")(trigger, axes, delta_v, burn.isp)
    duration = burn.duration or _IMPULSE_SPREAD
    thrust = mass_scale * burn.propellant * burn.isp * STANDARD_GRAVITY / duration
    start = to_date(burn.middle + -duration / 2.0)
    return orekit("forces.maneuvers.ConstantThrustManeuver")(
        start, duration, thrust, burn.isp, axes, delta_v.normalize(), f"{burn.name} "
    )


def add_burns(
    burns: Sequence[Burn], body: Body, target: Java, impulsive: bool | None
) -> list[Java]:
    """Put burns into a propagator or a builder, with thrusts that suit its own mass."""
    builder = is_orekit(target, "propagation.conversion.NumericalPropagatorBuilder")
    numerical = builder or is_orekit(target, "propagation.numerical.NumericalPropagator")
    if not builder and not is_orekit(target, "propagation.Propagator"):
        raise BoxwingError("burns go into an Orekit propagator or a NumericalPropagatorBuilder.")
    if impulsive is False and not numerical:
        raise BoxwingError("only a numerical propagator flies finite burns. Pass impulsive=True.")
    _refuse_repeats(burns, target, builder=builder, numerical=numerical)
    if impulsive or not numerical:
        added = [to_orekit(burn, body, impulsive=True) for burn in burns]
        add = target.addImpulseManeuver if builder else target.addEventDetector
    else:
        scales = _mass_scales(burns, *_initial_mass(target, builder=builder))
        added = [
            to_orekit(b, body, impulsive=False, mass_scale=k)
            for b, k in zip(burns, scales, strict=True)
        ]
        add = target.addForceModel
    for maneuver in added:
        add(maneuver)
    return added


def thrust_profile(
    name: str, edges: Times, thrusts: Floats, isp: float, body: Body = EARTH
) -> Java:
    """An Orekit force that holds each thrust, in N on the (R, T, N) axes, between two edges."""
    polynomial = java("org.hipparchus.analysis.polynomials.PolynomialFunction")
    segment = orekit("forces.maneuvers.propulsion.PolynomialThrustSegment")
    profile, dates = orekit("utils.TimeSpanMap")(None), to_dates(edges)
    for first, last, thrust in zip(dates, dates[1:], thrusts.tolist(), strict=False):
        profile.addValidBetween(segment(first, *(polynomial([x]) for x in thrust)), first, last)
    model = orekit("forces.maneuvers.propulsion.ProfileThrustPropulsionModel")(
        profile, isp, f"{name} "
    )
    triggers = orekit("forces.maneuvers.trigger.DateBasedManeuverTriggers")
    return orekit("forces.maneuvers.Maneuver")(
        _axes("RTN", body), triggers(f"{name} ", dates[0], edges.span.seconds), model
    )


def _axes(frame: str, body: Body) -> Java:
    if frame == "GCRF":
        return orekit("attitudes.FrameAlignedProvider")(reference_frame(body))
    local = orekit("frames.LOFType").valueOf("QSW" if frame == "RTN" else frame)
    return orekit("attitudes.LofOffset")(reference_frame(body), local)


def _initial_mass(target: Java, *, builder: bool) -> tuple[Instant, float]:
    if builder:
        return from_date(target.getInitialOrbitDate()), float(target.getMass())
    if (state := target.getInitialState()) is None:
        raise BoxwingError("the propagator has no initial state, whose mass the thrust must suit.")
    return from_date(state.getDate()), float(state.getMass())


def _mass_scales(burns: Sequence[Burn], epoch: Instant, mass: float) -> list[float]:
    """For each burn, the propagator's mass over the planned one."""
    spent = np.array([-math.expm1(-b.size / ((b.isp or 0.0) * STANDARD_GRAVITY)) for b in burns])
    used = np.cumprod(1.0 - spent) / (1.0 - spent) * spent
    used *= mass / (1.0 - burnt_by(burns, used, np.array([epoch.tai_ns]))[0])
    return [float(own) / (burn.propellant or 0.0) for own, burn in zip(used, burns, strict=True)]


def _refuse_repeats(burns: Sequence[Burn], target: Java, *, builder: bool, numerical: bool) -> None:
    forces = list(target.getAllForceModels()) if numerical else []
    names = {str(driver.getName()) for force in forces for driver in force.getParametersDrivers()}
    # A builder shows its impulses only through a propagator.
    detectors = (target.buildPropagator() if builder else target).getEventDetectors()
    impulses = [
        d.getTrigger() for d in detectors if is_orekit(d, "forces.maneuvers.ImpulseManeuver")
    ]
    dates = {
        from_date(t.getDate()) for t in impulses if is_orekit(t, "propagation.events.DateDetector")
    }
    for burn in burns:
        if f"{burn.name} thrust" in names or burn.middle in dates:
            raise BoxwingError(f"'{burn.name}' is already there, and would be flown twice.")
