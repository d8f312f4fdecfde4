"""Small CRD, SINEX, BLQ and reflector files, written from the formats' own layouts."""

import datetime
from dataclasses import dataclass
from pathlib import Path

import numpy as np

CASES = Path(__file__).parents[1] / "cases/laser"
SENTINEL_3A = "sentinel3a  1601101 8010    41335"
SENTINEL_3B = "sentinel3b  1803901 8011    43437"
WEATHER = (1002.5, 285.0, 60.0)
"""In hPa, K and percent."""
OPEN = "00:000:00000"


@dataclass(frozen=True)
class Station:
    """A marker at 2015.0, its velocity in m a year, and its telescope's Earth-fixed offset."""

    code: str
    position: tuple[float, float, float]
    velocity: tuple[float, float, float] = (0.0, 0.0, 0.0)
    eccentricity: tuple[float, float, float] = (0.0, 0.0, 0.0)
    point: str = "A"
    start: str = OPEN
    stop: str = OPEN


def crd_pass(
    start, points, *, station="7001", name="TEST", target=SENTINEL_3A, version=1, event=2,
    weather=None, wavelengths=None, scale=4, occupancy="01 01", release=0, refraction=0,
    centre=0, delay=1, range_type=2, quality=0, more=(), end=None,
):  # fmt: skip
    """From H1 to H8. `start` is ISO text, and `end` is the six fields of H4.

    A point is the second of day and the time of flight, then any configuration. `weather` has
    rows of the second of day and three readings; by default, one `WEATHER` at the first point.
    """
    when, two = datetime.datetime.fromisoformat(start), version == 2
    date = f"{when.year} {when.month:2} {when.day:2} {when.hour:2} {when.minute:2} {when.second:2}"
    flags = f"{release:2} {refraction} {centre} 0 {delay} 0 {range_type} {quality}"
    lines = [
        f"H1 CRD {version:2} {date[:13]}",
        f"H2 {name:10} {station} {occupancy} {scale:2}" + " ILRS" * two,
        f"H3 {target} 0 1" + " 1" * two,
        f"H4  1 {date} {end or date} {flags}",
        *(f"C0 0 {nm:.3f} {system}" for system, nm in (wavelengths or {"std": 532.0}).items()),
        *more,
    ]
    for second, *readings in [(points[0][0], *WEATHER)] if weather is None else weather:
        lines.append(f"20 {second:.3f} {' '.join(map(str, readings))} 0")
    for second, flight, system in ((*point, "std")[:3] for point in points):
        rest = "15.0 10 20.0 -1.0 -1.0 -1.0 5.0 0" + " na" * two
        lines.append(f"11 {second:.12f} {flight:.13f} {system} {event} {rest}")
    return "\n".join([*lines, "H8", ""])


def crd(*passes):
    return "".join(passes) + "H9\n"


def sinex(blocks, created="25:001:00000"):
    lines = [f"%=SNX 2.02 BXW {created} BXW 79:001:00000 25:001:00000 L 00000 2 S"]
    for name, rows in blocks.items():
        lines += [f"+{name}", "* Made up for a test", *rows, f"-{name}"]
    return "\n".join([*lines, "%ENDSNX", ""])


def _estimate(index, kind, code, point, solution, epoch, unit, value):
    return (
        f" {index:5} {kind:6} {code} {point:>2} {solution:>4} {epoch} {unit:4} 2 {value:21.14E} "
        "1.00000E-03"
    )


def positions_sinex(stations, created="25:001:00000", reference=("OUTPUT SLRF2020",)):
    """Several stations of one code are its solutions. `reference` fills FILE/REFERENCE."""
    epochs, estimates = [], []
    for number, own in enumerate(stations, start=1):
        epochs.append(f" {own.code} {own.point:>2} {number:4} C {own.start} {own.stop} {OPEN}")
        for prefix, unit, vector in (("STA", "m", own.position), ("VEL", "m/y", own.velocity)):
            for axis, value in zip("XYZ", vector or (), strict=False):
                row = prefix + axis, own.code, own.point, number, "15:001:00000", unit, value
                estimates.append(_estimate(len(estimates) + 1, *row))
    blocks = {"SOLUTION/EPOCHS": epochs, "SOLUTION/ESTIMATE": estimates}
    return sinex(blocks | {"FILE/REFERENCE": [f" {line}" for line in reference]}, created)


def eccentricities_sinex(stations, axes="XYZ", occupancies=None):
    rows = [
        f" {own.code} {own.point:>2}    1 L {own.start} {own.stop} {axes}"
        + "".join(f"{value:9.4f}" for value in own.eccentricity)
        + f"        {own.code}{occupancy}"
        for own, occupancy in zip(stations, occupancies or ["0101"] * len(stations), strict=True)
    ]
    return sinex({"SITE/ECCENTRICITY": rows})


def post_seismic_sinex(code, terms):
    """A term is such as ("LOG_E", "10:058:00000", metres, years)."""
    rows = []
    for kind, epoch, *values in terms:
        for letter, value in zip("AT", values, strict=True):
            rows.append(
                _estimate(len(rows) + 1, letter + kind, code, "A", "----", epoch, "m", value)
            )
    return sinex({"SOLUTION/ESTIMATE": rows})


def blq(places, size=0.01):
    """`places` has each name's longitude and latitude in degrees, or None. Tides are made up."""
    lines, random = ["$$ Ocean loading displacement", "$$ END HEADER"], np.random.default_rng(1)
    for name, place in places.items():
        lines.append(f"  {name}")
        if place:
            lines.append(f"$$ {name},   RADI TANG  lon/lat: {place[0]:9.4f} {place[1]:9.4f}  0.000")
        for row in random.uniform(0.0, size, (3, 11)):
            lines.append(" " + "".join(f" {value:.5f}".replace("0.", ".") for value in row))
        lines += [" " + "".join(f"{v:7.1f}" for v in r) for r in random.uniform(-180, 180, (3, 11))]
    return "\n".join([*lines, "$$ END TABLE", ""])


def reflector_table(millimetres, wavelength=532.0):
    """`millimetres` is a function of the azimuth and of the angle from the axis, in degrees."""
    rows = [
        f"{azimuth:6.1f}" + "".join(f" {millimetres(azimuth, z):7.2f}" for z in range(0, 91, 30))
        for azimuth in range(0, 361, 90)
    ]
    head = ["  90.0   DAZI", "   0.0  90.0  30.0   ZEN1 / ZEN2 / DZEN", f"{wavelength}  WAVELENGTH"]
    return "\n".join(["START OF LRA", *head, *rows, "END OF LRA", ""])
