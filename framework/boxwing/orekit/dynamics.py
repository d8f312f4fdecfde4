"""Boxwing's own numerical propagators."""

from collections.abc import Sequence

from boxwing.model.bodies import EARTH
from boxwing.model.states import States
from boxwing.orekit.convert import to_date, to_vector
from boxwing.orekit.frames import reference_frame
from boxwing.orekit.jvm import Java, java, orekit

# In metres for each step. The longest step does the real work: see ForceSettings.
_TOLERANCE = 1e-4


def initial_orbit(state: States, gm: float) -> Java:
    """A `CartesianOrbit` from the first row."""
    pv = orekit("utils.PVCoordinates")(to_vector(state.position[0]), to_vector(state.velocity[0]))
    return orekit("orbits.CartesianOrbit")(pv, reference_frame(EARTH), to_date(state.times[0]), gm)


def numerical_propagator(
    orbit: Java, mass: float, provider: Java, forces: Sequence[Java], longest_step: float
) -> Java:
    """In Cartesian coordinates, by Dormand and Prince's method of order 8."""
    kind, cartesian = orekit("propagation.numerical.NumericalPropagator"), orekit("orbits.OrbitType").CARTESIAN
    method = java("org.hipparchus.ode.nonstiff.DormandPrince853Integrator")
    propagator = kind(method(1e-6, longest_step, *kind.tolerances(_TOLERANCE, orbit, cartesian)), provider)
    propagator.setOrbitType(cartesian)
    propagator.setInitialState(orekit("propagation.SpacecraftState")(orbit).withMass(mass))
    for force in forces:
        propagator.addForceModel(force)
    return propagator
