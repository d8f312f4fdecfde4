"""A daily fit as a plain Orekit script would do it: one estimator, with the full force model.

    python -m tests.benchmarks.plain_fit ORBIT START RESIDUALS.npy

Boxwing only reads the file and supplies what Orekit lacks: the plates' values, the tabled
attitude, and Earth radiation plate by plate.
"""

import sys

import numpy as np

import boxwing
from tests.support import orekit
from tests.support.orekit import ok

DAY, YEAR, NODAL_PERIOD = 86_400.0, 365.25 * 86_400.0, 6745.76


def gravity_forces(start):
    field = ok.GravityFieldFactory.getNormalizedProvider(100, 100)
    then = field.onDate(start.shiftedBy(DAY / 2 - 12 * YEAR))
    cosines, sines = (
        [[read(n, m) for m in range(n + 1)] for n in range(101)]
        for read in (then.getNormalizedCnm, then.getNormalizedSnm)
    )
    ae, mu, tides = field.getAe(), field.getMu(), field.getTideSystem()
    frozen = ok.GravityFieldFactory.getNormalizedProvider(ae, mu, tides, cosines, sines)
    bodies = [
        ok.CelestialBodyFactory.getBody(n) for n in ("Sun", "Moon", "Venus", "Mars", "Jupiter")
    ]
    iers = ok.IERSConventions.IERS_2010
    ut1 = ok.TimeScalesFactory.getUT1(iers, False)
    return [
        ok.HolmesFeatherstoneAttractionModel(orekit.itrf(), frozen),
        *map(ok.ThirdBodyAttraction, bodies),
        ok.SolidTides(orekit.itrf(), ae, mu, tides, iers, ut1, bodies[:2]),
        ok.OceanTides(orekit.itrf(), ae, mu, 50, 50, iers, ut1),
        ok.Relativity(mu),
    ]


def in_pieces(driver, start, count):
    for piece in range(1, count):
        driver.addSpanAtDate(start.shiftedBy(piece * DAY / count))
    driver.setMinValue(-np.inf)
    driver.setSelected(True)


def once_per_rev(start):
    local = ok.LofOffset(orekit.gcrf(), ok.LOFType.QSW)
    for name, direction in (("along", ok.Vector3D.PLUS_J), ("cross", ok.Vector3D.PLUS_K)):
        for phase in (0.0, np.pi / 2):
            model = ok.HarmonicAccelerationModel(f"{name} {phase:.0f}", start, NODAL_PERIOD, 1)
            amplitude, angle = model.getParametersDrivers()
            angle.setValue(phase)
            in_pieces(amplitude, start, 4)
            yield ok.ParametricAcceleration(direction, local, model)


def main(path, start_text, output):
    mission, observed = boxwing.mission("sentinel-6"), boxwing.read_orbit(path)
    first = boxwing.Instant.parse(start_text)
    start, seen = (
        orekit.date(first),
        observed.states(boxwing.Times.after(first, np.arange(0, DAY + 1, 60))),
    )
    # So tight because a step across the edge of the shadow otherwise costs decimetres.
    integrator = ok.DormandPrince853IntegratorBuilder(1e-6, 60.0, 1e-7)
    builder = ok.NumericalPropagatorBuilder(
        orekit.cartesian_orbit(observed, first), integrator, ok.PositionAngleType.TRUE, 1.0
    )
    mission.configure(builder, observed, start=first, duration=DAY, drag=False, radiation=False)
    drag, radiation = orekit.surface_forces(orekit.panels_of(mission.surfaces().plates))
    in_pieces(drag.getParametersDrivers().get(0), start, 8)
    for force in (*gravity_forces(start), drag, radiation, *once_per_rev(start)):
        builder.addForceModel(force)
    estimator = ok.BatchLSEstimator(ok.GaussNewtonOptimizer(ok.QRDecomposer(1e-11), False), builder)
    for instant, position in zip(seen.times, seen.position, strict=True):
        estimator.addMeasurement(
            ok.Position(
                orekit.date(instant), ok.Vector3D(*position), 1.0, 1.0, ok.ObservableSatellite(0)
            )
        )
    # As few evaluations as will do: it stops when the RMS changes by less than a millimetre.
    estimator.setConvergenceChecker(ok.EvaluationRmsChecker(0.0, 1e-3))
    estimator.setMaxIterations(8)
    estimator.setMaxEvaluations(8)
    estimator.estimate()
    residuals = np.array(estimator.getOptimum().getResiduals().toArray()).reshape(-1, 3)
    axes = seen.radial, seen.transverse, seen.normal
    np.save(output, np.column_stack([(residuals * axis).sum(axis=1) for axis in axes]))


if __name__ == "__main__":
    main(*sys.argv[1:])
