"""One made-up motion, written by hand in each attitude format from its description."""

import datetime
import io
import tarfile

import numpy as np
from scipy.spatial.transform import Rotation

START = datetime.datetime(2024, 3, 1)  # UTC
SECONDS = np.arange(0.0, 121.0, 10.0)
AHEAD_OF_UTC = {"UTC": 0, "GPS": 18, "TAI": 37}


def truth(seconds=SECONDS):
    """Body to EME2000: a turn about a leaning axis, with a nod."""
    seconds = np.asarray(seconds, float)[:, None]
    turn = Rotation.from_rotvec(seconds * [2e-4, -1e-3, 3e-4])
    return (
        Rotation.from_rotvec([0.4, 1.0, -2.0])
        * turn
        * Rotation.from_rotvec(np.sin(seconds / 300) * [0.05, 0, 0])
    )


def clocks(scale="UTC", spelling="%Y-%m-%dT%H:%M:%S.%f", seconds=SECONDS):
    return [
        f"{START + datetime.timedelta(seconds=s + AHEAD_OF_UTC[scale]):{spelling}}" for s in seconds
    ]


def _rows(epochs, numbers, between=" "):
    return "".join(
        between.join([t, *map(repr, row)]) + "\n"
        for t, row in zip(epochs, np.asarray(numbers).tolist(), strict=True)
    )


def csv(seconds=SECONDS, quaternions=None, header="time_gps,qw,qx,qy,qz"):
    quaternions = truth(seconds).as_quat(scalar_first=True) if quaternions is None else quaternions
    return f"{header}\n" + _rows(clocks("GPS", seconds=seconds), quaternions, ",")


def aem(numbers=None, version="1.0", seconds=SECONDS, **changes):
    epochs = clocks("TAI", "%Y-%jT%H:%M:%S.%f", seconds)
    keys = {
        "OBJECT_NAME": "UNKNOWN", "OBJECT_ID": "UNKNOWN", "REF_FRAME_A": "EME2000",
        "REF_FRAME_B": "SC_BODY_1", "ATTITUDE_DIR": "A2B" if version == "1.0" else None,
        "TIME_SYSTEM": "TAI", "START_TIME": epochs[0], "STOP_TIME": epochs[-1],
        "ATTITUDE_TYPE": "QUATERNION", "QUATERNION_TYPE": "LAST" if version == "1.0" else None,
        **changes,
    }  # fmt: skip
    metadata = "".join(f"{key} = {value}\n" for key, value in keys.items() if value)
    data = _rows(epochs, truth(seconds).as_quat() if numbers is None else numbers)
    return (
        f"CCSDS_AEM_VERS = {version}\nCREATION_DATE = 2024-01-01T00:00:00\nORIGINATOR = TEST\n"
        f"META_START\n{metadata}META_STOP\nDATA_START\nCOMMENT a b c d\n{data}DATA_STOP\n"
    )


def aem_xml():
    states = "".join(
        f"<attitudeState><eulerAngle><EPOCH>{t}</EPOCH>"
        + "".join(f'<ANGLE_{i} units="deg">{angle!r}</ANGLE_{i}>' for i, angle in enumerate(row, 1))
        + "</eulerAngle></attitudeState>\n"
        for t, row in zip(clocks(), truth().inv().as_euler("ZYZ", True).tolist(), strict=True)
    )
    return (
        '<aem id="CCSDS_AEM_VERS" version="2.0"><header/><body><segment><metadata>\n'
        "<REF_FRAME_A>SC_BODY_1</REF_FRAME_A><REF_FRAME_B>EME2000</REF_FRAME_B>\n"
        "<TIME_SYSTEM>UTC</TIME_SYSTEM><ATTITUDE_TYPE>EULER_ANGLE</ATTITUDE_TYPE>\n"
        f"<EULER_ROT_SEQ>ZYZ</EULER_ROT_SEQ></metadata><data>\n{states}</data></segment></body></aem>"
    )


def earth_explorer():
    rows = "".join(
        f'<Quaternions><Time ref="TAI">TAI={t}</Time>'
        + "".join(f"<Q{i}>{part!r}</Q{i}>" for i, part in enumerate(q, 1))
        + "</Quaternions>\n"
        for t, q in zip(clocks("TAI"), truth().as_quat().tolist(), strict=True)
    )
    return (
        '<Earth_Observation_File xmlns="http://eop-cfi.esa.int/CFI"><Data_Block><Quaternion_Data>\n'
        f'<Reference_Frame>GM2000</Reference_Frame><List_of_Quaternions count="13">\n{rows}'
        "</List_of_Quaternions></Quaternion_Data></Data_Block></Earth_Observation_File>"
    )


def proqua():
    rows = _rows(clocks("GPS", "%Y/%m/%d %H:%M:%S.%f"), truth().as_quat(scalar_first=True))
    header = "# Parameter list : Q_COMPR Q_COMP1 Q_COMP2 Q_COMP3 ATT_MODE SOURCE\n"
    return header + "# Satellite : Sentinel-6A\n# Nr. records: 13\n" + rows.replace("\n", " 4 r\n")


def archive(files):
    with tarfile.open(fileobj=(packed := io.BytesIO()), mode="w:gz") as tar:
        for name, text in files.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(text)
            tar.addfile(entry, io.BytesIO(text.encode()))
    return packed.getvalue()


def ids(values):
    """A qbody or a qsolp of Jason-2 and later: each value stands between two unused fields."""
    rows = (
        "\t".join([t, *(f"7\t{value!r}\t0" for value in row)])
        for t, row in zip(clocks("UTC", "%Y/%m/%d %H:%M:%S.%f"), values.tolist(), strict=True)
    )
    return "# Parameter list\n" + "\n".join(rows) + "\n"


def swot_qsolp(degrees):
    parameters = "".join(
        f"<PARAM><MNEMO>OBSSD_AM_ZESTSMPOS{wing}</MNEMO><ONBOARD_DATE>{t}Z</ONBOARD_DATE>"
        f"<ENG_VALUE>{(angle - offset) * 120}</ENG_VALUE></PARAM>\n"
        for t in clocks()
        for wing, angle, offset in zip(("PX", "MX"), degrees, (0.2, -0.2), strict=True)
    )
    return f"<TM><DATA><DATA_LIST>\n{parameters}</DATA_LIST></DATA></TM>"


def orbex(body_to_frame=None, kind="ECI", system="J2000"):
    to_body = (body_to_frame or truth()).inv().as_quat(scalar_first=True)
    records = "".join(
        f"## {t}   2\n ATT G01              4 1.0 0.0 0.0 0.0\n"
        f" ATT L40              4 {' '.join(map(repr, q))}\n"
        for t, q in zip(
            clocks("GPS", "%Y %m %d %H %M %S.000000000000"), to_body.tolist(), strict=True
        )
    )
    return (
        f"%=ORBEX  0.09\n%%\n+FILE/DESCRIPTION\n TIME_SYSTEM         GPS\n"
        f" COORD_SYSTEM        {system}\n"
        f" FRAME_TYPE          {kind}\n-FILE/DESCRIPTION\n+EPHEMERIS/DATA\n*REC ID_\n{records}"
        "-EPHEMERIS/DATA\n%END_ORBEX\n"
    )


TEXTS = {
    "a.aem": aem,
    "a.xml": aem_xml,
    "a.EOF": earth_explorer,
    "a.DBL": proqua,
    "a.obx": orbex,
    "ja3qbody.001": lambda: ids(truth().as_quat(scalar_first=True)),
    "a.csv": lambda: "# Quaternion: body to EME2000 (v_ref = q v_body q*)\n" + csv(),
}
