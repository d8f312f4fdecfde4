"""A long series, reduced to what the eye can take in."""

import numpy as np

from boxwing.model.base.vectors import Floats, Integers

_MOST_BINS = 4000
# A curve with more peaks and troughs than this is a solid block of ink.
_MOST_TURNS = 250
_ENVELOPE_BINS = 1000


def extremes(values: Floats) -> Integers:
    """The rows of each bin's least and greatest value: all that a line would show."""
    width = len(values) // _MOST_BINS
    if width < 4:
        return np.arange(len(values))
    bins = values[: len(values) // width * width].reshape(-1, width)
    starts = np.arange(len(bins)) * width
    rest = np.arange(bins.size - 1, len(values))
    return np.unique(np.concatenate([starts + bins.argmin(1), starts + bins.argmax(1), rest]))


def envelope(places: Floats, values: Floats) -> tuple[Floats, Floats, Floats] | None:
    """Places, with the least and the greatest value about each. None if a line will do."""
    if not (turns := _turns(values)):
        return None
    from scipy.ndimage import maximum_filter1d, minimum_filter1d

    edges = np.linspace(places[0], places[-1], _ENVELOPE_BINS, endpoint=False)
    firsts = np.unique(np.searchsorted(places, edges))
    # A window of three swings holds a whole orbit's, so the edges do not ripple.
    window = 2 * int(np.ceil(3.0 * len(firsts) / turns)) + 1
    low, high = (reduce.reduceat(values, firsts) for reduce in (np.fmin, np.fmax))
    gaps = np.isnan(low)
    low = minimum_filter1d(np.where(gaps, np.inf, low), window)
    high = maximum_filter1d(np.where(gaps, -np.inf, high), window)
    low[gaps] = high[gaps] = np.nan
    return np.append(places[firsts[:-1]], places[-1]), low, high


def _turns(values: Floats) -> int:
    """How many peaks and troughs there are, or 0 if they are few or too slight to see."""
    known = values[np.isfinite(values)]
    steps = np.diff(known)
    turns = int(np.count_nonzero(np.diff(np.sign(steps[steps != 0.0]))))
    return turns if turns > _MOST_TURNS and np.abs(steps).sum() > 5.0 * np.ptp(known) else 0
