import bz2
import gzip
import io
import lzma
import struct
import tarfile
import tracemalloc
import zipfile

import pytest

import boxwing
from boxwing import BoxwingError
from boxwing.formats.base.text import read_text
from tests.support import orbit_files, unix_compress
from tests.support.tables import ATTITUDE, KINDS, MASS, PLAN, rows_of, workbook


def zipped(files, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(content := io.BytesIO(), "w", method) as archive:
        for name, own in files.items():
            archive.writestr(name, own)
    return content.getvalue()


def tarred(files):
    with tarfile.open(fileobj=(content := io.BytesIO()), mode="w") as archive:
        for name, own in files.items():
            (entry := tarfile.TarInfo(name)).size = len(own)
            archive.addfile(entry, io.BytesIO(own))
    return content.getvalue()


def xz(content):
    return lzma.compress(content, preset=0)


PACKINGS = {
    "gz": gzip.compress,
    "Z": lambda own: unix_compress.compress(own),
    "bz2": bz2.compress,
    "xz": xz,
    "zip": lambda own: zipped({"d/a": own, "__MACOSX/._a": "x", "README.txt": "x"}),
    "checksums": lambda content: zipped(
        {
            "MD5SUMS": f"{'0a' * 16}  a\n",
            "SHA256SUMS.txt": "x",
            "sums": f"# Made today\r\n{'1B' * 32} *a\r\nSHA1 (a) = {'2c' * 20}\r\n",
            "LICENSE": "x",
            "guide.pdf": b"%PDF\0",
            "manifest.csv": content,
        }
    ),
    "bzip2 in a zip": lambda own: zipped({"a": own}, zipfile.ZIP_BZIP2),
    "tar.xz": lambda own: xz(tarred({"a": own, "a.HDR": b"x"})),
    "Z in a tar": lambda own: tarred({"a.Z": unix_compress.compress(own)}),
    "tgz in a zip": lambda own: zipped({"a.tgz": gzip.compress(tarred({"a": own}))}),
}
INPUTS = [
    (PLAN, KINDS["plan"][1]),
    (MASS, KINDS["mass"][1]),
    (ATTITUDE, KINDS["attitude"][1]),
    (orbit_files.TLE, lambda path: boxwing.read_orbit(path).span),
    ("points.a_m: [1, 2, 3]", lambda path: list(boxwing.mission("s6", values=path).points)),
]


@pytest.mark.parametrize("packing", PACKINGS)
def test_every_kind_of_input_may_be_packed(packing, saved):
    for text, read in INPUTS:
        assert read(saved("packed", PACKINGS[packing](text.encode()))) == read(saved("a", text))
    book = PACKINGS[packing](workbook(a=rows_of(PLAN)))
    assert len(boxwing.read_maneuvers(saved("packed", book))) == 4


def test_a_real_compressed_orbit(real_file):
    lines = read_text(real_file("other/ssacs220.*.Z")).split("\n")
    assert sum(line.startswith("*") for line in lines) == int(lines[0][32:39])


def understated(content):
    """A zip whose directory says that its one file has 9 bytes."""
    at = content.rindex(b"PK\x01\x02") + 24
    return content[:at] + struct.pack("<I", 9) + content[at + 4 :]


BOMBS = PACKINGS | {
    "many small": lambda _: zipped({f"{n}.gz": gzip.compress(bytes(2**19)) for n in range(40)}),
    "understated": lambda own: understated(zipped({"a": own})),
}


@pytest.mark.parametrize("packing", BOMBS)
def test_a_bomb_is_refused_before_it_is_unpacked(packing, saved):
    path = saved("bomb", BOMBS[packing](bytes(12 * 2**20)))
    tracemalloc.start()
    try:
        with pytest.raises(BoxwingError, match=r"limit of .*1 MB|damaged"):
            read_text(path, 2**20)
        assert tracemalloc.get_traced_memory()[1] < 8 * 2**20
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (bz2.compress(PLAN.encode())[:-9], "the bzip2 data is damaged"),
        (xz(PLAN.encode())[:-30], "the xz data is damaged"),
        (b"\x1f\x9d\x90" + b"\xff" * 99, "the Unix compress data is damaged"),
        (zipped({"a": PLAN})[:-30], "the archive is damaged"),
        (zipped({}), "holds 0 data files"),
        (zipped({"a.csv": PLAN, "b.csv": PLAN}), r"holds 2 data files \('a.csv, b.csv'\)"),
        (xz(xz(xz(xz(xz(b"a"))))), "compressed many times over"),
    ],
    ids=range(7),
)
def test_a_bad_archive_gets_its_cause(content, cause, saved):
    with pytest.raises(BoxwingError, match=f"plan: .*{cause}"):
        boxwing.read_maneuvers(saved("plan", content))
