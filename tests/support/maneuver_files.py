"""The same two burns in each format, written by hand."""


def ids(name="SEN3A", kind="006", order=(0, 1, 2)):
    def burn(clock, duration, delta_v):
        delta_v = [delta_v[index] for index in order]
        numbers = [duration, *delta_v, *(x / duration * 1e6 for x in delta_v), 0, 0, 0]
        return f" 2024 061 {clock} " + " ".join(f"{x:020.13e}" for x in numbers)

    burns = burn("01 00 37.000", 10, [0, 0.02, 0]) + burn("02 00 37.000", 600, [-0.006, 0.01, 2])
    return f"{name} 2024 061 01 00 2024 061 02 05     {kind} 2{burns}\n"


CSV = """time_utc,dv_radial_m_s,dv_along_m_s,dv_cross_m_s,duration_s
2024-03-01T02:00:00,-0.006,0.01,2,600
2024-03-01T01:00:00,,0.02,,10
"""

YAML = """satellite: Sentinel-3A
burns:
  - {start_gps: 2024-03-01T01:00:13, dv_along_m_s: 2e-2, duration_s: 10}
  - time_utc: 2024-03-01T02:00:00
    frame: qsw
    dv_x_m_s: -0.006
    dv_y_m_s: 0.01
    dv_z_m_s: 2
    duration_s: 600
"""

OPM = """CCSDS_OPM_VERS = 2.0
CREATION_DATE = 2024-02-01T00:00:00
ORIGINATOR = TEST
OBJECT_NAME = S3A
OBJECT_ID = 2016-011A
CENTER_NAME = EARTH
REF_FRAME = EME2000
TIME_SYSTEM = TAI
EPOCH = 2024-03-01T00:00:37
X = 7178.0 [km]
Y = 0.0
Z = 0.0
X_DOT = 0.0
Y_DOT = -1.12
Z_DOT = 7.367
MASS = 1130
COMMENT Along the track
MAN_EPOCH_IGNITION = 2024-061T01:00:32
MAN_DURATION = 10 [s]
MAN_DELTA_MASS = -0.0105 [kg]
MAN_REF_FRAME = RTN
MAN_DV_1 = 0
MAN_DV_2 = 0.00002 [km/s]
MAN_DV_3 = 0
MAN_EPOCH_IGNITION = 2024-03-01T01:55:37
MAN_DURATION = 600
MAN_DELTA_MASS = -1.1
MAN_REF_FRAME = RSW
MAN_DV_1 = -0.000006
MAN_DV_2 = 0.00001
MAN_DV_3 = 0.002
"""


def opm_xml():
    pairs = (line.replace(" [", " = ").split(" = ") for line in OPM.splitlines()[1:] if "=" in line)
    body = "".join(f"<{key}>{value}</{key}>\n" for key, value, *_ in pairs)
    return f'<?xml version="1.0"?>\n<opm id="CCSDS_OPM_VERS" version="2.0">\n{body}</opm>\n'
