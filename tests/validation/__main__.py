"""Fit the real orbits and ranges, and rewrite the tables and the plot of the validation page.

    python -m tests.validation [WORD ...]

With words, only those groups are run. They read ../shared/data, and take about twenty minutes in
all on two cores. Set VALIDATION_WORKERS to use another number of processes than two.
"""

import sys

from tests.validation import chain, gnss, laser, orbits

GROUPS = {
    "daily": orbits.daily,
    "forces": orbits.force_model,
    "partials": orbits.partials,
    "laser": laser.month,
    "gnss": gnss.day,
    "chain": chain.tabled,
}

if __name__ == "__main__":
    for name in sys.argv[1:] or GROUPS:
        GROUPS[name]()
