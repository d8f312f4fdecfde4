"""Row-wise vector algebra on (n, 3) arrays.

Written on columns because `np.cross` and friends cost 20 microseconds a call, which a provider
evaluating one state at a time cannot afford.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

__all__ = ["angle", "cross", "dot", "from_columns", "norm", "unit"]

Floats = NDArray[np.float64]
"""An array of 64-bit floats."""
Integers = NDArray[np.int64]
Mask = NDArray[np.bool_]


def from_columns(*columns: Floats) -> Floats:
    """An (n, k) array whose columns are contiguous in memory."""
    return np.array(columns).T


def components(a: Floats) -> Any:
    """The columns of an array; for a single row, plain floats, whose sums are ten times quicker."""
    return a[0].tolist() if len(a) == 1 else a.T


def dot(a: Floats, b: Floats) -> Floats:
    """Scalar products. Either side may be a single vector."""
    products: Floats = np.einsum("...i,...i->...", a, b)
    return products


def norm(a: Floats) -> Floats:
    """Lengths."""
    return np.sqrt(dot(a, a))


def unit(a: Floats) -> Floats:
    """Directions."""
    return a / norm(a)[..., None]


def cross(a: Floats, b: Floats) -> Floats:
    """Vector products. Either side may be a single vector."""
    ax, ay, az = a[..., 0], a[..., 1], a[..., 2]
    bx, by, bz = b[..., 0], b[..., 1], b[..., 2]
    return from_columns(ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx)


def angle(a: Floats, b: Floats) -> Floats:
    """The angle between each pair of vectors, in radians. They need not be unit vectors."""
    return np.arctan2(norm(cross(a, b)), dot(a, b))
