"""The Earth's field, its tides, and the pull of other bodies."""

from functools import lru_cache
from pathlib import Path

import numpy as np

from boxwing.model.data_files import data_kinds, user_folder
from boxwing.model.errors import BoxwingError
from boxwing.model.force_settings import ForceSettings
from boxwing.model.times import Instant, Span
from boxwing.orekit.convert import context, to_date
from boxwing.orekit.frames import earth_fixed
from boxwing.orekit.jvm import Java, explained, java, orekit

# EIGEN-6S was fitted to data that ends in 2010. Its trends do harm from about this year on.
_LAST_TREND_YEAR = Instant.parse("2012-01-01T00:00:00 TAI")
_YEAR = 365.25 * 86_400.0
_LONGEST_CONSTANT = 11 * 86_400.0


def gravity_forces(settings: ForceSettings, span: Span) -> tuple[list[Java], float]:
    """Every gravitational force but the central one, and that one's GM."""
    field, fixed = gravity_field(settings, settings.gravity_degree, span), earth_fixed()
    bodies = context().getCelestialBodies()
    conventions = orekit("utils.IERSConventions").IERS_2010
    ut1 = context().getTimeScales().getUT1(conventions, False)
    forces = [orekit("forces.gravity.HolmesFeatherstoneAttractionModel")(fixed, field)]
    forces += [
        orekit("forces.gravity.ThirdBodyAttraction")(bodies.getBody(name))
        for name in dict.fromkeys(settings.third_bodies)
    ]
    earth = fixed, field.getAe(), field.getMu()
    if settings.solid_tides:
        raisers = [bodies.getSun(), bodies.getMoon()]
        tides = orekit("forces.gravity.SolidTides")
        forces.append(tides(*earth, field.getTideSystem(), conventions, ut1, raisers))
    if (degree := settings.ocean_tides_degree) >= 2:
        with explained("the ocean tides cannot be read", "Set ocean_tides_degree to 0 to do without."):
            forces.append(orekit("forces.gravity.OceanTides")(*earth, degree, degree, conventions, ut1))
    if settings.relativity:
        forces.append(orekit("forces.gravity.Relativity")(field.getMu()))
    return forces, float(field.getMu())


def gravity_field(settings: ForceSettings, degree: int, span: Span) -> Java:
    """A `NormalizedSphericalHarmonicsProvider` for a span."""
    name, field = _field_of(settings.gravity_file, settings.gravity_degree)
    frozen = settings.gravity_trends == "frozen" or (
        settings.gravity_trends == "auto" and name.lower().startswith("eigen-6s.")
    )
    # Whole years back, which keeps the season.
    years = max(np.floor((span.start - _LAST_TREND_YEAR) / _YEAR), 0.0) if frozen else 0.0
    if not years and span.seconds > _LONGEST_CONSTANT:
        return _field_of(settings.gravity_file, degree)[1]
    # Summing the time-dependent terms at each step would double the field's cost.
    now = field.onDate(to_date(span.start + (span.seconds / 2.0 - years * _YEAR)))
    cosines, sines = (
        [[read(n, m) for m in range(n + 1)] for n in range(degree + 1)]
        for read in (now.getNormalizedCnm, now.getNormalizedSnm)
    )
    return orekit("forces.gravity.potential.GravityFieldFactory").getNormalizedProvider(
        field.getAe(), field.getMu(), field.getTideSystem(), cosines, sines
    )


@lru_cache(maxsize=4)
def _field_of(path: Path | None, degree: int) -> tuple[str, Java]:
    kind, remedy = data_kinds()["gravity"], "Check the file, and gravity_degree."
    if path is None and (own := kind.files_in(user_folder())):
        with explained(f"{own[0]} cannot be read to degree {degree}", remedy):
            return own[0], context().getGravityFields().getNormalizedProvider(degree, degree)
    path = (path or kind.shipped).expanduser()
    if not path.is_file():
        raise BoxwingError(f"{path}: no such file. Check gravity_file.")
    # A loader of its own, so that the caller's data context is left alone.
    files = orekit("data.DataProvidersManager")()
    files.addProvider(orekit("data.FilesListCrawler")([java("java.io.File")(str(path))]))
    potential = "forces.gravity.potential."
    fields = orekit(potential + "LazyLoadedGravityFields")(files, context().getTimeScales().getTT())
    fields.addPotentialCoefficientsReader(orekit(potential + "ICGEMFormatReader")(".*", True))
    with explained(f"{path} cannot be read as an ICGEM field of degree {degree}", remedy):
        return path.name, fields.getNormalizedProvider(degree, degree)
