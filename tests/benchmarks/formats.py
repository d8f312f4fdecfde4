"""Reading and writing 1 Hz quaternions."""

import tempfile
from pathlib import Path

import jpype

import boxwing
from tests.benchmarks.measure import at_most, best_seconds, faster, memory, peak_megabytes
from tests.support.orekit import date, ok

ROUND_TRIP = """
import boxwing
mission = boxwing.mission("sentinel-6")
boxwing.write(mission.attitude(measured={source!r}), {copy!r})
"""


def orekit_writes(attitude, path):
    """Orekit's streaming writer, from the same arrays."""

    def ccsds(name):
        return jpype.JClass(f"org.orekit.files.ccsds.{name}")

    first, zero = date(attitude.times[0]), ok.Vector3D.ZERO
    metadata = ccsds("ndm.adm.aem.AemMetadata")(5)
    metadata.setTimeSystem(ccsds("definitions.TimeSystem").UTC)
    metadata.setObjectName("A"), metadata.setObjectID("2020-086A")
    metadata.setAttitudeType(ccsds("ndm.adm.AttitudeType").QUATERNION), metadata.setIsFirst(False)
    facade, ends = ccsds("definitions.FrameFacade"), metadata.getEndpoints()
    body = ccsds("definitions.SpacecraftBodyFrame").parse("SC_BODY_1")
    ends.setFrameA(facade.map(ok.FramesFactory.getGCRF())), ends.setA2b(True)
    ends.setFrameB(facade(None, None, None, body, "SC_BODY_1"))
    ephemeris = ok.OrekitAttitudeEphemerisFile()
    seconds, frame = attitude.times.seconds_since(attitude.times[0]), ok.FramesFactory.getGCRF()
    pv = ok.PVCoordinates(ok.Vector3D(7e6, 0.0, 0.0), zero)
    states = []
    for since, q in zip(seconds.tolist(), attitude.quaternions.tolist(), strict=True):
        at = first.shiftedBy(since)
        turned = ok.Attitude(at, frame, ok.Rotation(*q, False), zero, zero)
        states.append(ok.SpacecraftState(ok.AbsolutePVCoordinates(frame, at, pv), turned))
    only_rotations = ok.AngularDerivativesFilter.USE_R
    ephemeris.addSatellite("2020-086A").addNewSegment(
        ok.ArrayList(states), "LAGRANGE", 6, only_rotations
    )
    writer = ccsds("ndm.adm.aem.AttitudeWriter")(
        ok.WriterBuilder().buildAemWriter(),
        None,
        metadata,
        ccsds("utils.FileFormat").KVN,
        "a",
        86_400.0,
        60,
    )
    writer.write(str(path), ephemeris)


def quaternions():
    mission = boxwing.mission("sentinel-6")
    day, ten_days = (mission.attitude(duration=length, step=1) for length in ("1d", "10d"))
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder, "out.aem")
        times = best_seconds(
            lambda: boxwing.write(day, out), lambda: orekit_writes(day, out), rounds=3
        )
        yield faster("A day of AEM written, against Orekit's writer", *times, 5)
        for extension in (".aem", ".csv", ".xml", ".obx", ".eof", ".bc"):
            paths = [Path(folder, f"{name}{extension}") for name in ("short", "long")]

            def there_and_back(attitude, path):
                return lambda: (boxwing.write(attitude, path), boxwing.read_attitude(path))

            short, long = best_seconds(*map(there_and_back, (day, ten_days), paths), rounds=2)
            yield at_most(
                f"Ten days as {extension}, written and read, against one", long, short, 12
            )
        short, long = (
            peak_megabytes(
                ROUND_TRIP.format(source=str(Path(folder, f"{name}.aem")), copy=str(out))
            )
            for name in ("short", "long")
        )
        yield memory(
            f"Ten days of AEM read and rewritten; one takes {short:.0f} MB", long, round(10 * short)
        )
