"""A receiver's code and phase as Orekit measurements."""

from collections.abc import Iterable

from boxwing.analysis.base.request import Request
from boxwing.analysis.gnss.chain_gnss import chain_gnss
from boxwing.analysis.gnss.observation_files import read_observations
from boxwing.analysis.gnss.reading import load_gnss
from boxwing.analysis.maneuvers.maneuvers import Burns, Maneuvers
from boxwing.analysis.measured.reading import Measured
from boxwing.api.mission import Mission
from boxwing.api.mission import mission as mission_named
from boxwing.formats.base.text import PathLike, paths_in
from boxwing.model.gnss.antennas import DEFAULT_MASK
from boxwing.model.time.durations import Duration
from boxwing.model.time.times import When
from boxwing.orekit.data.earth_orientation import MissingEop
from boxwing.orekit.runtime.data_context import using_context
from boxwing.orekit.runtime.jvm import Java


def read_gnss(
    *paths: PathLike | Iterable[PathLike],
    products: PathLike | Iterable[PathLike],
    mission: Mission | PathLike,
    start: When | None = None,
    stop: When | None = None,
    duration: Duration | None = None,
    step: Duration | None = None,
    mask: float = DEFAULT_MASK,
    maneuvers: Burns | Maneuvers | None = None,
    measured: Measured | None = None,
    code_sigma: float | None = None,
    phase_sigma: float | None = None,
    satellite: Java | None = None,
    context: Java | None = None,
    missing_eop: MissingEop = "error",
) -> list[Java]:
    """Read a receiver's RINEX files as Orekit measurements, in order of time.

    Each satellite at each epoch gives a `OneWayGNSSRange` and then a `OneWayGNSSPhase`. Both are
    ionosphere-free and in metres. The receiver's clock at each epoch, the ambiguity of each pass
    and the bias of Galileo's code are parameters that are already selected for estimation. To add
    the antenna's lever arm, call `Configuration.refer_to("gnss", measurements)`.

    `products` are SP3, RINEX clock and ANTEX files. The attitude of the `mission`, with its
    `maneuvers` and any `measured` attitude, gives the phase wind-up and the antenna's horizon.
    `mask` is the least elevation above that horizon, in radians. `step` thins the epochs, each of
    which adds a parameter to your estimator.

    The sigmas are in metres. By default they are those of `Mission.fit`, at every elevation.
    `satellite` is your Orekit `ObservableSatellite`, and `context` is your `DataContext`.
    """
    request = Request.parse(start, stop, duration)
    spacecraft = mission if isinstance(mission, Mission) else mission_named(mission)
    files = read_observations(paths_in(paths, "read_gnss"))
    span = request.span(files.span, bounded=True)
    with using_context(context):
        data = load_gnss(files, products, span, mask=mask, step=step, missing_eop=missing_eop)
        resolved, burns = spacecraft._with(measured), spacecraft._burns(maneuvers)
        return chain_gnss(resolved, burns, data, code_sigma, phase_sigma, satellite)
