"""What Boxwing's own header lines say of an orbit, where its format has no field for that."""

import re
from dataclasses import replace

from boxwing.formats.orbit.orbit_file import OrbitSamples

NO_SP3_ID, UNNAMED = "L99", "UNKNOWN"
RAW_FIXES = "The states are raw fixes and are not smooth."

_TITLE = re.compile(r"^\W*(?:COMMENT +)?(\w.*?) orbit (propagated|fitted|written) by Boxwing", re.M)


def as_our_header_says(samples: OrbitSamples, head: str) -> OrbitSamples:
    """With the satellite's name if the file has none, and as noisy if its source was."""
    if not (title := _TITLE.search(head)):
        return samples
    named = samples.satellite not in ((), (NO_SP3_ID,)) or title[1] == UNNAMED
    satellite = samples.satellite if named else (*samples.satellite, title[1])
    return replace(samples, satellite=satellite, noisy=samples.noisy or RAW_FIXES in head)
