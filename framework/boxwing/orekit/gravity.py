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
_REMEDY = "Check the file, and gravity_degree."
_LOW_DEGREE = 12
_LONGEST_CONSTANT = 11 * 86_400.0


def gravity_forces(settings: ForceSettings, span: Span) -> tuple[list[Java], Java]:
    """The Earth's field, the third bodies and relativity; and the field's coefficients."""
    field, bodies = _field_for(settings, span), context().getCelestialBodies()
    forces = [_field_force(field)]
    forces += [
        orekit("forces.gravity.ThirdBodyAttraction")(bodies.getBody(name))
        for name in dict.fromkeys(settings.third_bodies)
    ]
    if settings.relativity:
        forces.append(orekit("forces.gravity.Relativity")(field.getMu()))
    return forces, field


def tide_forces(settings: ForceSettings, field: Java) -> list[Java]:
    """Solid and ocean tides, each with its pole tide, by the IERS Conventions (2010)."""
    conventions, bodies = orekit("utils.IERSConventions").IERS_2010, context().getCelestialBodies()
    ut1 = context().getTimeScales().getUT1(conventions, False)
    earth, forces = (earth_fixed(), field.getAe(), field.getMu()), []
    if settings.solid_tides:
        raisers, tides = [bodies.getSun(), bodies.getMoon()], orekit("forces.gravity.SolidTides")
        forces.append(tides(*earth, field.getTideSystem(), conventions, ut1, raisers))
    if (degree := settings.ocean_tides_degree) >= 2:
        with explained(
            "the ocean tides cannot be read", "Set ocean_tides_degree to 0 to do without."
        ):
            forces.append(
                orekit("forces.gravity.OceanTides")(*earth, degree, degree, conventions, ut1)
            )
    return forces


def low_degree_force(field: Java) -> Java:
    """Enough of a field for partial derivatives."""
    date = orekit("time.AbsoluteDate").J2000_EPOCH
    return _field_force(_constant(field, date, min(field.getMaxDegree(), _LOW_DEGREE)))


def _field_force(field: Java) -> Java:
    return orekit("forces.gravity.HolmesFeatherstoneAttractionModel")(earth_fixed(), field)


def _field_for(settings: ForceSettings, span: Span) -> Java:
    path, degree = settings.gravity_file, settings.gravity_degree
    name, field = _default_field(degree) if path is None else _field_in(path.expanduser(), degree)
    frozen = settings.gravity_trends == "frozen" or (
        settings.gravity_trends == "auto" and name.lower().startswith("eigen-6s.")
    )
    # Whole years back, which keeps the season.
    years = max(np.floor((span.start - _LAST_TREND_YEAR) / _YEAR), 0.0) if frozen else 0.0
    if not years and span.seconds > _LONGEST_CONSTANT:
        return field
    # Summing the time-dependent terms at each step would double the field's cost.
    middle = span.start + (span.seconds / 2.0 - years * _YEAR)
    return _constant(field, to_date(middle), degree)


def _constant(field: Java, date: Java, degree: int) -> Java:
    now = field.onDate(date)
    cosines, sines = (
        [[read(n, m) for m in range(n + 1)] for n in range(degree + 1)]
        for read in (now.getNormalizedCnm, now.getNormalizedSnm)
    )
    return orekit("forces.gravity.potential.GravityFieldFactory").getNormalizedProvider(
        field.getAe(), field.getMu(), field.getTideSystem(), cosines, sines
    )


@lru_cache(maxsize=4)
def _default_field(degree: int) -> tuple[str, Java]:
    kind = data_kinds()["gravity"]
    if own := kind.files_in(user_folder()):
        with explained(f"{own[0]} cannot be read to degree {degree}", _REMEDY):
            return own[0], context().getGravityFields().getNormalizedProvider(degree, degree)
    return _field_in(kind.shipped, degree)


def _field_in(path: Path, degree: int) -> tuple[str, Java]:
    """Read afresh each time, since a user's file may have changed."""
    if not path.is_file():
        raise BoxwingError(f"{path}: no such file. Check gravity_file.")
    # A loader of its own, so that the caller's data context is left alone.
    files = orekit("data.DataProvidersManager")()
    files.addProvider(orekit("data.FilesListCrawler")([java("java.io.File")(str(path))]))
    potential = "forces.gravity.potential."
    fields = orekit(potential + "LazyLoadedGravityFields")(files, context().getTimeScales().getTT())
    fields.addPotentialCoefficientsReader(orekit(potential + "ICGEMFormatReader")(".*", True))
    with explained(f"{path} cannot be read as an ICGEM field of degree {degree}", _REMEDY):
        return path.name, fields.getNormalizedProvider(degree, degree)
