"""Plain Orekit, as its own users write it: the outside authority for many tests."""

from functools import cache
from pathlib import Path

import astropy_iers_data
import jpype
import numpy as np
from scipy.spatial.transform import Rotation

import boxwing

MU = 3.986004415e14
RADIUS = 6378137.0


class _Classes:
    """`ok.AbsoluteDate` is the Orekit or Hipparchus class of that name. Starts Java if need be."""

    _PACKAGES = (
        "org.orekit.attitudes org.orekit.bodies org.orekit.data org.orekit.estimation.leastsquares "
        "org.orekit.estimation.measurements org.orekit.files.ccsds.ndm org.orekit.files.general "
        "org.orekit.files.ilrs org.orekit.files.sp3 org.orekit.forces org.orekit.forces.drag "
        "org.orekit.forces.empirical org.orekit.estimation.measurements.gnss "
        "org.orekit.estimation.measurements.modifiers org.orekit.estimation.sequential "
        "org.orekit.gnss.antenna org.orekit.propagation.sampling org.hipparchus.ode.events "
        "org.orekit.forces.gravity org.orekit.forces.gravity.potential org.orekit.forces.maneuvers "
        "org.orekit.forces.radiation org.orekit.frames org.orekit.models.earth.atmosphere "
        "org.orekit.models.earth.atmosphere.data org.orekit.orbits org.orekit.propagation "
        "org.orekit.propagation.analytical org.orekit.propagation.analytical.tle "
        "org.orekit.propagation.conversion org.orekit.propagation.events "
        "org.orekit.propagation.events.handlers org.orekit.propagation.numerical "
        "org.orekit.propagation.semianalytical.dsst "
        "org.orekit.propagation.semianalytical.dsst.forces org.orekit.time org.orekit.utils "
        "org.orekit.geometry.fov org.orekit.files.sinex org.orekit.models.earth.displacement "
        "org.orekit.models.earth.troposphere org.orekit.models.earth.weather "
        "org.orekit.models.earth.weather.water org.orekit.utils.units "
        "org.hipparchus.analysis.differentiation org.hipparchus.geometry.euclidean.threed "
        "org.hipparchus.linear org.hipparchus.ode.nonstiff "
        "org.hipparchus.optim.nonlinear.vector.leastsquares org.hipparchus.util java.util"
    )

    def __getattr__(self, name):
        if name.startswith("_"):
            raise AttributeError(name)
        boxwing.start_orekit()
        for package in self._PACKAGES.split():
            if hasattr(jpype.JPackage(package), name):
                setattr(self, name, jpype.JClass(f"{package}.{name}"))
                return getattr(self, name)
        raise AttributeError(name)


ok = _Classes()


def date(instant):
    """An Orekit date through UTC text, not through the product's own conversion."""
    text = instant if isinstance(instant, str) else instant.iso()
    return ok.AbsoluteDate(text, ok.TimeScalesFactory.getUTC())


@cache
def own_context():
    context, file = ok.LazyLoadedDataContext(), jpype.JClass("java.io.File")
    manager = context.getDataProvidersManager()
    manager.addProvider(ok.DirectoryCrawler(file(str(Path(__file__).parents[2] / "orekit-data"))))
    manager.addProvider(ok.FilesListCrawler([file(astropy_iers_data.IERS_A_FILE)]))
    return context


def gcrf():
    return ok.FramesFactory.getGCRF()


def itrf():
    return ok.FramesFactory.getITRF(ok.IERSConventions.IERS_2010, False)


def earth():
    return ok.OneAxisEllipsoid(RADIUS, ok.Constants.WGS84_EARTH_FLATTENING, itrf())


def vector(java_vector):
    return np.array(java_vector.toArray())


def body_to_frame(java_rotations):
    """SciPy rotations from Orekit attitudes, by their matrices: no convention is shared."""
    plain = [r.toRotation() if hasattr(r, "toRotation") else r for r in java_rotations]
    return Rotation.from_matrix([np.array(r.getMatrix()).T for r in plain])


def angles(first, second):
    return (first.inv() * second).magnitude()


def keplerian_orbit(a=7714e3, i=66.0, node=40.0, epoch="2024-03-01T00:00:00", e=0.001):
    return ok.KeplerianOrbit(
        a, e, np.radians(i), 1.5, np.radians(node), 0.3, ok.PositionAngleType.TRUE,
        gcrf(), date(epoch), MU,
    )  # fmt: skip


def cartesian_orbit(orbit, instant):
    """The state of a Boxwing orbit at one instant."""
    state = orbit.states([instant])
    pv = ok.PVCoordinates(ok.Vector3D(*state.position[0]), ok.Vector3D(*state.velocity[0]))
    return ok.CartesianOrbit(pv, gcrf(), date(instant), MU)


def integrator(orbit, accuracy=1e-3, step=300.0):
    tolerances = ok.NumericalPropagator.tolerances(accuracy, orbit, ok.OrbitType.CARTESIAN)
    return ok.DormandPrince853Integrator(1e-6, step, *tolerances)


def gravity(degree):
    return ok.HolmesFeatherstoneAttractionModel(
        itrf(), ok.GravityFieldFactory.getNormalizedProvider(degree, degree)
    )


def numerical(orbit, forces=(), provider=None, mass=1000.0, accuracy=1e-3, step=300.0):
    propagator = ok.NumericalPropagator(integrator(orbit, accuracy, step))
    propagator.setOrbitType(ok.OrbitType.CARTESIAN)
    for force in forces:
        propagator.addForceModel(force)
    if provider is not None:
        propagator.setAttitudeProvider(provider)
    propagator.setInitialState(ok.SpacecraftState(orbit).withMass(mass))
    return propagator


def box_wing():
    """A lopsided box, so that a wrong attitude changes the forces."""
    faces = [((1, 0, 0), 4.0), ((-1, 0, 0), 9.0), ((0, 1, 0), 2.0), ((0, -1, 0), 6.0)]
    faces += [((0, 0, 1), 12.0), ((0, 0.616, -0.788), 8.6), ((0, -0.616, -0.788), 8.6)]
    panels = [
        ok.FixedPanel(ok.Vector3D(*map(float, n)), a, False, 2.2, 0.0, 0.5, 0.3) for n, a in faces
    ]
    return ok.BoxAndSolarArraySpacecraft(ok.ArrayList(panels))


def radiation():
    return ok.SolarRadiationPressure(ok.CelestialBodyFactory.getSun(), earth(), box_wing())


def panels_of(plates, normals=None):
    """Orekit's own box of fixed panels, with a mission's values."""
    normals = [plate.normal for plate in plates] if normals is None else normals
    panels = [
        ok.FixedPanel(
            ok.Vector3D(*n), p.area, False, 2.2, 0.0, p.visible.absorbed, p.visible.specular
        )
        for p, n in zip(plates, normals, strict=True)
    ]
    return ok.BoxAndSolarArraySpacecraft(ok.ArrayList(panels))


def surface_forces(box):
    sun = ok.CelestialBodyFactory.getSun()
    weather = ok.CssiSpaceWeatherData(ok.CssiSpaceWeatherData.DEFAULT_SUPPORTED_NAMES)
    return ok.DragForce(ok.NRLMSISE00(weather, sun, earth()), box), ok.SolarRadiationPressure(
        sun, earth(), box
    )


def builder_of(orbit, forces=(), accuracy=1e-6):
    integrator = ok.DormandPrince853IntegratorBuilder(1e-6, 120.0, accuracy)
    builder = ok.NumericalPropagatorBuilder(
        ok.CartesianOrbit(orbit), integrator, ok.PositionAngleType.TRUE, 1.0
    )
    for force in forces:
        builder.addForceModel(force)
    return builder


def estimate(builder, measurements):
    """The initial state that Orekit's batch least squares finds, for the first of any builders."""
    builders = builder if isinstance(builder, list) else [builder]
    estimator = ok.BatchLSEstimator(ok.GaussNewtonOptimizer(), *builders)
    for measurement in measurements:
        estimator.addMeasurement(measurement)
    estimator.setParametersConvergenceThreshold(1e-2)
    estimator.setMaxIterations(10)
    estimator.setMaxEvaluations(10)
    return estimator.estimate()[0].getInitialState()


def positions_of(propagator, seconds):
    """`Position` measurements, so many seconds after its epoch."""
    dates = [propagator.getInitialState().getDate().shiftedBy(float(s)) for s in seconds]
    satellite = ok.ObservableSatellite(0)
    return [
        ok.Position(d, propagator.propagate(d).getPosition(), 1.0, 1.0, satellite) for d in dates
    ]


def yaw_compensation():
    return ok.YawCompensation(gcrf(), ok.NadirPointing(gcrf(), earth()))


def step_ends(propagator, stop):
    """The date at which each of the integrator's steps ends."""
    ends = []
    record = {"handleStep": lambda step: ends.append(step.getCurrentState().getDate())}
    handler = jpype.JProxy("org.orekit.propagation.sampling.OrekitStepHandler", dict=record)
    propagator.getMultiplexer().add(handler)
    propagator.propagate(stop)
    return ends


def rotations(quaternions):
    return Rotation.from_quat(np.array(quaternions), scalar_first=True)


def provided(provider, orbit, times):
    """A provider's rotations and rates along a Boxwing orbit."""
    states = [cartesian_orbit(orbit, instant) for instant in times]
    found = [provider.getAttitude(state, state.getDate(), gcrf()) for state in states]
    return body_to_frame(a.getRotation() for a in found), np.array(
        [vector(a.getSpin()) for a in found]
    )
