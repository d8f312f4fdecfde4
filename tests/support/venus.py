"""Orbits about Venus, and the matrices of the VenSAR frames document, with none of the product."""

import numpy as np
from scipy.optimize import brentq

from boxwing import Times

GM, RADIUS = 3.24858592079e14, 6051878.0
SPIN = np.radians(-1.4813688) / 86_400
EPOCH = "2035-06-01T00:00:00"


def m1(angle):
    return np.array(
        [[1, 0, 0], [0, np.cos(angle), -np.sin(angle)], [0, np.sin(angle), np.cos(angle)]]
    )


def m2(angle):
    return np.array(
        [[np.cos(angle), 0, np.sin(angle)], [0, 1, 0], [-np.sin(angle), 0, np.cos(angle)]]
    )


def m3(angle):
    return np.array(
        [[np.cos(angle), -np.sin(angle), 0], [np.sin(angle), np.cos(angle), 0], [0, 0, 1]]
    )


def turns(first, second, third):
    return m1(first) @ m2(second) @ m3(third)


EQUATOR = m3(np.radians(272.76 + 90)) @ m1(np.radians(90 - 67.16))
POLE = EQUATOR[:, 2]
_SINE, _COSINE = np.sin(np.radians(14.28)), np.cos(np.radians(14.28))
EQUATION_28 = np.array([[0, _SINE, _COSINE], [1, 0, 0], [0, _COSINE, -_SINE]])


def ellipse(seconds, inclination, e=0.04, periapsis=0.7, a=6600e3):
    """Positions, velocities and true anomalies. The inclination is in degrees."""
    mean = np.sqrt(GM / a**3) * np.asarray(seconds, float) + 1.0
    big = np.array(
        [brentq(lambda x, m=m: x - e * np.sin(x) - m, m - 1, m + 1, xtol=1e-15) for m in mean]
    )
    true = 2 * np.arctan2(np.sqrt(1 + e) * np.sin(big / 2), np.sqrt(1 - e) * np.cos(big / 2))
    p, zero = a * (1 - e * e), np.zeros(len(true))
    position = p / (1 + e * np.cos(true)) * np.array([np.cos(true), np.sin(true), zero])
    velocity = np.sqrt(GM / p) * np.array([-np.sin(true), e + np.cos(true), zero])
    axes = EQUATOR @ m3(2.0) @ m1(np.radians(inclination)) @ m3(periapsis)
    return (axes @ position).T, (axes @ velocity).T, true


def oem(inclination, seconds=range(0, 6001, 30), **elements):
    times = Times.after(EPOCH, list(seconds)).iso()
    states = np.hstack(ellipse(seconds, inclination, **elements)[:2]) / 1e3
    return (
        "CCSDS_OEM_VERS = 2.0\nCREATION_DATE = 2026-01-01T00:00:00\nORIGINATOR = TEST\nMETA_START\n"
        "OBJECT_NAME = ENVISION\nOBJECT_ID = UNKNOWN\nCENTER_NAME = VENUS\nREF_FRAME = ICRF\n"
        f"TIME_SYSTEM = UTC\nSTART_TIME = {times[0]}\nSTOP_TIME = {times[-1]}\nMETA_STOP\n"
    ) + "".join(
        f"{t} {' '.join(map(repr, s.tolist()))}\n" for t, s in zip(times, states, strict=True)
    )


def unit(vectors):
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)


def dot(first, second):
    return (first * second).sum(axis=-1)
